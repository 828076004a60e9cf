"""The one rule for which two columns are the ends of the edges: each pair scores points."""

import math
import re
from collections import Counter
from enum import IntEnum, auto
from itertools import combinations

from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.cells import Kind, form_of, is_count
from ilskit_plugins.graphs.tables.profile import Column
from ilskit_plugins.graphs.weights import CERTAIN, rank

Ends = tuple[Column, Column]

_CUSTOM = 4
"""Points for the pair that custom favours."""
_NAMED, _NAMED_SOURCE = 5, 9
"""Points for headings that name two ends, and for those of which the first is plainly `source`."""
_TIE = 0.5
"""The customary pair comes first if it is behind by less than this."""
_CLEAR_LEAD = 2
_CLOSE, _POSSIBLE = 7, 10
"""A rival is named if it is behind by less: by the first if the best is clear, else the second."""
_MOST_CANDIDATES = 16
_MOST_RIVALS = 8
_TIMES = {"time", "timestamp", "ts", "datetime", "date", "year"}
_OTHER_THINGS = {*_TIMES, "layer", "type", "kind", "relation"}
_UNIX_TIME = re.compile(r"1[2-9]\d{8}(\d{3})?")


class _Content(IntEnum):
    """What a column seems to hold, from the most fit to be an end to the least."""

    NAMES = auto()
    ROW_NUMBERS = auto()
    KINDS_OR_TIMES = auto()
    MEASURES = auto()
    WEIGHTS = auto()


def likely_ends(columns: list[Column]) -> tuple[list[Ends], bool]:
    """The best pair and its close rivals, and whether it is clear enough to be taken. Custom, which
    favours the first two columns that may be names, settles a tie."""
    usable = sorted((column for column in columns if column.filled), key=_content)
    names = [column.name for column in columns]
    named = [(columns[i], columns[j]) for i, j in headings.all_named_ends(names)]
    if len(columns) < 3 or sum(not column.fractions for column in usable) < 2:
        return named[:1] or [(columns[0], columns[1])], True
    pairs = [
        (a, b) if a.at < b.at else (b, a) for a, b in combinations(usable[:_MOST_CANDIDATES], 2)
    ]
    of_names = (pair for pair in named if max(map(_content, pair)) is _Content.NAMES)
    custom = next(of_names, pairs[0])
    points = _all_points(pairs, named, custom)
    best, *rivals = _ranked(points, custom)

    no_third = not any(names) or len(usable) < 3 or _content(usable[2]) > _content(usable[1])
    grounded = best in named or best[0].shares(best[1]) or (best == custom and no_third)
    ahead = best == custom or not rivals or points[best] - points[rivals[0]] >= _CLEAR_LEAD
    clear = grounded and ahead
    margin = _CLOSE if clear else _POSSIBLE
    close = [rival for rival in rivals[:_MOST_RIVALS] if points[best] - points[rival] < margin]
    return [best, *close], clear


def _all_points(pairs: list[Ends], named: list[Ends], custom: Ends) -> dict[Ends, float]:
    """Each pair stands once, and the way round in which the headings have it."""
    once = (*named, *(pair for pair in pairs if pair[::-1] not in named))
    points = {pair: _points(*pair) for pair in once}
    if custom in points:
        points[custom] += _CUSTOM
    for pair in set(named):
        plainly = headings.plain(pair[0].name) in ("source", "src")
        points[pair] += _NAMED_SOURCE if plainly else _NAMED
    return points


def _ranked(points: dict[Ends, float], custom: Ends) -> list[Ends]:
    """The pairs from the best down. Ids and names side by side give one graph, and count once."""
    source, target = custom
    tie = _TIE if source.kind is target.kind and not (source.few or target.few) else 0
    standing = {pair: own + tie if pair == custom else own for pair, own in points.items()}
    graphs: dict[tuple[int, ...], Ends] = {}
    for pair in sorted(standing, key=lambda pair: -standing[pair]):
        graphs.setdefault(_numbered(pair), pair)
    return list(graphs.values())


def _points(a: Column, b: Column) -> float:
    """Each sign is from 0 to 1, and those that chance may give count less in a short table."""
    rows = [row for row in zip(a.cells, b.cells, strict=True) if all(row)]
    count = len(a.cells)
    sure = count / (count + 4)
    names = a.values + b.values
    loops = sum(u == v for u, v in rows)
    forms = Counter(map(form_of, a.filled)) & Counter(map(form_of, b.filled))
    numbers = list(map(int, names)) if all(map(is_count, names)) else []
    gapless = bool(numbers) and max(numbers) - min(numbers) < len(numbers)
    lopsided = abs(math.log((1 + len(a.values)) / (1 + len(b.values)), count + 1))
    same_kind = a.kind is b.kind
    other_range = _range(a) != _range(b)
    side_by_side = abs(a.at - b.at) == 1
    repeats = len(set(map(frozenset, rows))) < len(rows)
    only_kinds = len(names) < 4 and not a.shares(b)
    return (
        11 * _same_names(a, b) * (1 - loops / count)
        + 5 * sure * (forms.total() / count + gapless - lopsided)
        + same_kind
        - 4 * other_range
        + side_by_side
        - 9 * loops / (loops + 1)
        - repeats * (5 + 3 * sure * only_kinds)
        - (_penalty(a, sure) + _penalty(b, sure))
    )


def _same_names(a: Column, b: Column) -> float:
    """Any two columns may have small numbers in common, and the rows' numbers include many."""
    if all(len(name) <= 2 and name.isdecimal() for name in a.values.keys() & b.values.keys()):
        return 0
    if any(column.numbering and column.rises and column.unique for column in (a, b)):
        return 0
    return math.pow(a.share_in(b) * b.share_in(a), 0.25)


def _penalty(column: Column, sure: float) -> float:
    serial = column.rises and column.unique
    no_names = _content(column) >= _Content.KINDS_OR_TIMES
    return 8 * sure * serial + 5 * no_names


def _range(column: Column) -> tuple[bool, bool]:
    """Whether it has negative numbers, and whether it has only Unix times."""
    negative = column.kind is Kind.NUMBER and any(cell.startswith("-") for cell in column.values)
    return negative, all(map(_UNIX_TIME.fullmatch, column.values))


def _content(column: Column) -> _Content:
    as_weight = rank(column.name)
    if as_weight == CERTAIN:
        return _Content.WEIGHTS
    if column.kind is Kind.DATE or column.fractions or as_weight is not None:
        return _Content.MEASURES
    last_word = headings.words(column.name)[-1:]
    relations = column.values and headings.RELATIONS.issuperset(column.values)
    if relations or _OTHER_THINGS.intersection(last_word):
        return _Content.KINDS_OR_TIMES
    return _Content.ROW_NUMBERS if column.numbering else _Content.NAMES


def _numbered(pair: Ends) -> tuple[int, ...]:
    """The graph without its names. Columns that share none have too little shape to go by."""
    a, b = pair
    if not a.shares(b):
        return a.at, b.at
    numbers: dict[str, int] = {}
    cells = a.cells + b.cells if a.at < b.at else b.cells + a.cells
    return tuple(numbers.setdefault(cell, len(numbers)) for cell in cells)
