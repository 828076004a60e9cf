"""The one rule for which two columns are the ends of the edges: each pair scores points."""

from __future__ import annotations

import math
import re
from collections import Counter
from itertools import combinations

from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import Kind, form_of, is_count
from ilskit_plugins.graphs.formats.tables.profile import Column
from ilskit_plugins.graphs.weights import rank

Ends = tuple[Column, Column]

_CUSTOM, _NAMED, _SURELY = 4, 5, 4
_TIE, _CLEAR_LEAD, _CLOSE, _POSSIBLE = 0.5, 2, 7, 10
_MOST_CANDIDATES = 16
_TIMES = {"time", "timestamp", "ts", "datetime", "date", "year"}
_OTHER_THINGS = {*_TIMES, "layer", "type", "kind", "relation"}


def likely_ends(columns: list[Column]) -> tuple[list[Ends], bool]:
    """The best pair and its close rivals, and whether it is clear enough to be taken. Custom, which
    favours the first two columns that may be names, settles a tie."""
    usable = sorted((column for column in columns if column.filled), key=_unfit)
    names = [column.name for column in columns]
    named = [(columns[i], columns[j]) for i, j in headings.all_named_ends(names)]
    if len(columns) < 3 or sum(not column.fractions for column in usable) < 2:
        return [*named, (columns[0], columns[1])][:1], True
    pairs = combinations(usable[:_MOST_CANDIDATES], 2)
    others = [(a, b) if a.at < b.at else (b, a) for a, b in pairs]
    custom = next((pair for pair in named if not any(map(_unfit, pair))), others[0])
    bonus = {x: _NAMED + _SURELY * (headings.plain(x[0].name) in ("source", "src")) for x in named}
    pairs_once = (*named, *(pair for pair in others if pair[::-1] not in named))
    points = {x: _points(*x) + _CUSTOM * (x == custom) + bonus.get(x, 0) for x in pairs_once}
    tie = _TIE * (custom[0].kind is custom[1].kind and not any(x.few for x in custom))
    graphs: dict[tuple[int, ...], Ends] = {}  # Ids and names side by side give one graph twice.
    for pair in sorted(points, key=lambda pair: -points[pair] - tie * (pair == custom)):
        graphs.setdefault(_numbered(pair), pair)
    best, *rivals = graphs.values()
    only = not any(names) or len(usable) < 3 or _unfit(usable[2]) > _unfit(usable[1])
    grounded = best in named or best[0].shares(best[1]) or (best == custom and only)
    ahead = best == custom or not rivals or points[best] - points[rivals[0]] >= _CLEAR_LEAD
    margin = _CLOSE if grounded and ahead else _POSSIBLE
    return [best, *(x for x in rivals[:8] if points[best] - points[x] < margin)], grounded and ahead


def _points(a: Column, b: Column) -> float:
    """Each sign is from 0 to 1, and those that chance may give count less in a short table."""
    rows = [row for row in zip(a.cells, b.cells, strict=True) if all(row)]
    count, names = len(a.cells), a.values + b.values
    sure, loops = count / (count + 4), sum(u == v for u, v in rows)
    # Any two columns may have small numbers in common, and the rows' numbers include many.
    telling = any(len(x) > 2 or not x.isdecimal() for x in a.values.keys() & b.values.keys())
    telling &= not any(x.numbering and x.rises and x.unique for x in (a, b))
    same_names = telling * math.pow(a.share_in(b) * b.share_in(a), 0.25)
    forms = Counter(map(form_of, a.filled)) & Counter(map(form_of, b.filled))
    numbers = list(map(int, names)) if all(map(is_count, names)) else []
    gapless = bool(numbers) and max(numbers) - min(numbers) < len(numbers)
    lopsided = abs(math.log((1 + len(a.values)) / (1 + len(b.values)), count + 1))
    repeats = len(set(map(frozenset, rows))) < len(rows)
    only_kinds = len(names) < 4 and not a.shares(b)
    return (
        11 * same_names * (1 - loops / count)
        + 5 * sure * (forms.total() / count + gapless - lopsided)
        + (a.kind is b.kind)
        - 4 * (_range(a) != _range(b))
        + (abs(a.at - b.at) == 1)
        - 9 * loops / (loops + 1)
        - repeats * (5 + 3 * sure * only_kinds)
        - sum(8 * sure * (x.rises and x.unique) + 5 * (_unfit(x) > 1) for x in (a, b))
    )


def _range(column: Column) -> tuple[bool, bool]:
    """Whether it has negative numbers, and whether it has only Unix times."""
    negative = column.kind is Kind.NUMBER and any(x.startswith("-") for x in column.values)
    return negative, all(re.fullmatch(r"1[2-9]\d{8}(\d{3})?", x) for x in column.values)


def _unfit(column: Column) -> int:
    """The weight is the least fit. Then come measures, kinds and times, and the rows' numbers."""
    if column.kind is Kind.DATE or column.fractions or rank(column.name) is not None:
        return 3 + (rank(column.name) == 0)
    other = not _OTHER_THINGS.isdisjoint(headings.words(column.name)[-1:])
    return 2 if other or set() < set(column.values) <= headings.RELATIONS else int(column.numbering)


def _numbered(pair: Ends) -> tuple[int, ...]:
    """The graph without its names. Columns that share none have too little shape to go by."""
    numbers: dict[str, int] = {}
    cells = (cell for column in sorted(pair, key=lambda x: x.at) for cell in column.cells)
    shape = (numbers.setdefault(cell, len(numbers)) for cell in cells)
    return tuple(shape) if pair[0].shares(pair[1]) else (pair[0].at, pair[1].at)
