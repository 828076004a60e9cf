"""Turns a doubt into a refusal. A flag is advised only after it has been tried."""

import shlex
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs import weights
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.graph import Graph
from ilskit_plugins.graphs.options import AUTO, SEE_INSPECT, Doubt, Flags, Options

Reader = Callable[[Options], Edges]

_MOST_TRIED = 12


def read_or_advise(read: Reader, options: Options) -> Edges:
    """The edges, or a refusal that shows each set of flags whose graph raises no doubt."""
    try:
        edges = read(options)
        user_has_decided = options.column_names or options.format == "adjlist"
        if edges.doubts and not user_has_decided:
            raise edges.doubts[0]
        edges.notes += [doubt.cause for doubt in edges.doubts]
        return edges
    except Doubt as error:
        doubt = error.with_traceback(None)  # Its frames would keep a whole graph in memory.
    outcomes = list(_trials(read, options, doubt, earlier={}, tried=[]))
    fault = doubt if doubt.way_out or not outcomes else outcomes[0]
    readings = " or ".join(outcome for outcome in outcomes if isinstance(outcome, str))
    # If the likeliest reading shows what is wrong with the file, another would only hide that.
    if readings and (fault is doubt or not _has_way_out(fault)):
        raise InputError(f"{doubt.cause}; use {readings}; {SEE_INSPECT}")
    raise InputError(str(fault))


def _trials(
    read: Reader, options: Options, doubt: InputError, earlier: Flags, tried: list[Flags]
) -> Iterator[str | InputError]:
    """Tries each remedy, and yields the advice if it works and the refusal if not.

    A flag may lead to another doubt, which a further flag settles. A format starts afresh.
    """
    if not isinstance(doubt, Doubt):
        return
    for remedy in doubt.remedies:
        flags: dict[str, Any] = remedy if "format" in remedy else earlier | remedy
        overrules_user = any(getattr(options, flag) != AUTO for flag in flags)
        if overrules_user or flags in tried or len(tried) == _MOST_TRIED:
            continue
        tried.append(flags)
        trial = replace(options, **flags)
        try:
            yield f"{_as_typed(flags)} ({_summary(read(trial), trial)})"
        except InputError as error:
            for outcome in _trials(read, options, error.with_traceback(None), flags, tried):
                if isinstance(outcome, str) or not _has_way_out(error):
                    yield outcome
            yield error


def _has_way_out(outcome: str | InputError) -> bool:
    return isinstance(outcome, Doubt) and bool(outcome.way_out)


def _as_typed(flags: Flags) -> str:
    return " ".join(
        f"--{flag.replace('_', '-')} {shlex.quote(value)}" for flag, value in flags.items()
    )


def _summary(edges: Edges, options: Options) -> str:
    """Describes the graph that a trial gives, or raises if that is in doubt too."""
    if edges.doubts:
        raise edges.doubts[0]
    weights.apply(edges, options)
    facts = Graph(edges, weighted=options.weighted).inspection()
    if not facts["edges"]:
        raise InputError("there are no edges in it")
    first = " ".join(repr(part)[:40] for part in facts["first_edges"][0])
    return f"{facts['vertices']:,} vertices, {facts['edges']:,} edges, the first {first}"
