"""The one rule for what a weight is, and `--min-weight`."""

import re
from array import array
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges, check_weights
from ilskit_plugins.graphs.options import Doubt, Options, either

_ITSELF = ("weight", "weights")
_ENDINGS = (*_ITSELF, "value", "score")
_WORDS = ("w", "cost", "capacity", "count", "strength")
"""These count only as a whole name, or they would catch `account` and `show`."""

CERTAIN, LIKELY, POSSIBLE = range(3)


def rank(name: object) -> int | None:
    """How surely the name is a weight's, or None if it is not."""
    word = re.sub(r"[\W_]", "", str(name).lower())
    if word in _ITSELF:
        return CERTAIN
    if word in _ENDINGS or word in _WORDS:
        return LIKELY
    return POSSIBLE if word.endswith(_ENDINGS) else None


def names_a_weight(name: object) -> bool:
    return rank(name) is not None


def likeliest(names: Sequence[Any], numeric: Sequence[bool]) -> list[int]:
    """Which columns or attributes may be the weight. Only `weight` itself need not hold numbers."""
    ranks = list(map(rank, names))
    for level in (CERTAIN, LIKELY, POSSIBLE):
        found = [
            at for at, own in enumerate(ranks) if own == level and (numeric[at] or own == CERTAIN)
        ]
        if found:
            return found if level == POSSIBLE else found[:1]
    return []


class Attributes:
    """Collects the attributes of edges, of which one may be the weight."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._keep = options.needs_weights
        self._count = 0
        self._numbers: dict[Any, tuple[array[int], array[float]]] = {}
        """For each attribute, the edges that have it and their values."""
        self._faults: dict[Any, Any] = {}
        """For each attribute, a value that is no number."""

    def add(self, attributes: Iterable[tuple[Any, Any]]) -> None:
        """Takes the names and values of the next edge's attributes."""
        for name, value in attributes:
            if value is None or (isinstance(value, str) and not value.strip()):
                continue
            if name not in self._numbers:
                self._numbers[name] = array("q"), array("d")
            elif not self._keep:
                continue
            try:
                self._numbers[name][1].append(float(value))
                self._numbers[name][0].append(self._count)
            except TypeError, ValueError, OverflowError:
                self._faults.setdefault(name, value)
        self._count += 1

    def attach(self, edges: Edges, defaults: Mapping[str, str] | None = None) -> Edges:
        """Give the edges their weights. `defaults` are for edges that lack an attribute."""
        defaults = defaults or {}
        names = list(dict.fromkeys([*self._numbers, *defaults]))
        for name, value in defaults.items():
            try:
                float(value)
            except ValueError:
                self._faults[name] = value
        numeric = [name not in self._faults for name in names]
        at = self._choose(names, numeric)
        if len(self._options.column_names) == 3:
            edges.used_flags.add("columns")
        edges.passed_over = [str(name) for i, name in enumerate(names) if numeric[i] and i != at]
        if at is None:
            return edges
        name = names[at]
        edges.weighted = True
        edges.columns["weight"] = str(name)
        if self._keep:
            if name in self._faults:
                raise InputError(f"the weight {self._faults[name]!r} is not a number")
            places, numbers = self._numbers.get(name, (array("q"), array("d")))
            edges.weights = np.full(self._count, float(defaults.get(name, 1)))
            edges.weights[np.array(places, np.int64)] = numbers
            lacking = self._count - len(places)
            if lacking and name not in defaults:
                edges.notes.append(f"edges without a weight, which weigh 1: {lacking:,}")
        return edges

    def _choose(self, names: list[Any], numeric: list[bool]) -> int | None:
        wanted = self._options.weight_name
        texts = list(map(str, names))
        lowered = [text.lower() for text in texts]
        if wanted and wanted.lower() in lowered:
            return lowered.index(wanted.lower())
        if wanted and self._keep and not wanted.isdecimal():
            known = ", ".join(texts[:12]) or "none"
            raise InputError(f"the edges have no attribute {wanted!r}; they have {known}")
        found = likeliest(names, numeric)
        if len(found) > 1 and self._keep:
            cause = f"cannot tell which of {', '.join(texts[at] for at in found)} is the weight"
            remedies = either("columns", *(f"1,2,{texts[at]}" for at in found))
            raise Doubt(cause, *remedies, way_out="keep only one of them")
        return next(iter(found), None)


def apply(edges: Edges, options: Options) -> None:
    """Drop the edges below `--min-weight`, and say what became of the weights."""
    others = ", ".join(edges.passed_over[:6])
    remedy = "--columns SOURCE,TARGET,WEIGHT can name them"
    passed_over = f"; {others} was passed over, and {remedy}" if others else ""
    threshold = options.threshold
    if threshold is not None:
        if edges.weights is None:
            raise InputError(f"--min-weight needs weights, and none were found{passed_over}")
        check_weights(edges.weights)
        kept = edges.weights >= threshold
        edges.pairs, edges.weights = edges.pairs[kept], edges.weights[kept]
        edges.notes.append(f"edges that weigh less than {threshold:g} dropped: {(~kept).sum():,}")
    if not options.weighted:
        if edges.weighted and threshold is None:
            edges.notes.append("weights ignored")
    elif edges.weights is None:
        hint = f"; {remedy}" if "source" in edges.columns else ""
        edges.notes.append(f"no weights found, so each edge weighs 1{passed_over or hint}")
    elif others:
        taken = edges.columns.get("weight")
        edges.notes.append(f"weights taken from {taken}, and not from {others}; {remedy}")
