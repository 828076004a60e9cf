"""Turns a doubt into a refusal. A flag is advised only after it has been tried."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterator
from dataclasses import replace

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
        if edges.doubts and not (options.column_names or options.format == "adjlist"):
            raise edges.doubts[0]
        edges.notes += [doubt.cause for doubt in edges.doubts]
        return edges
    except Doubt as error:
        doubt = error.with_traceback(None)  # Its frames would keep a whole graph in memory.
    outcomes = list(_trials(read, options, doubt, {}, []))
    fault = doubt if doubt.way_out or not outcomes else outcomes[0]
    readings = " or ".join(outcome for outcome in outcomes if isinstance(outcome, str))
    # If the likeliest reading shows what is wrong with the file, another would only hide that.
    if readings and (fault is doubt or not getattr(fault, "way_out", "")):
        raise InputError(f"{doubt.cause}; use {readings}; {SEE_INSPECT}")
    raise InputError(str(fault))


def _trials(
    read: Reader, options: Options, doubt: InputError, earlier: Flags, tried: list[Flags]
) -> Iterator[str | InputError]:
    """A flag may lead to another doubt, which a further flag settles. A format starts afresh."""
    for remedy in getattr(doubt, "remedies", ()):
        flags = remedy if "format" in remedy else earlier | remedy
        given = any(getattr(options, flag) != AUTO for flag in flags)
        if given or flags in tried or len(tried) == _MOST_TRIED:
            continue
        tried.append(flags)
        trial = replace(options, **flags)
        typed = (f"--{flag.replace('_', '-')} {shlex.quote(x)}" for flag, x in flags.items())
        try:
            yield f"{' '.join(typed)} ({_summary(read(trial), trial)})"
        except InputError as error:
            further = _trials(read, options, error.with_traceback(None), flags, tried)
            final = getattr(error, "way_out", "")
            yield from (x for x in further if isinstance(x, str) or not final)
            yield error


def _summary(edges: Edges, options: Options) -> str:
    if edges.doubts:
        raise edges.doubts[0]
    weights.apply(edges, options)
    facts = Graph(edges, weighted=options.weighted).inspection()
    if not facts["edges"]:
        raise InputError("there are no edges in it")
    first = " ".join(repr(part)[:40] for part in facts["first_edges"][0])
    return f"{facts['vertices']:,} vertices, {facts['edges']:,} edges, the first {first}"
