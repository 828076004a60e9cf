"""Looks at the vertices' names, for those that mean another vertex or none, or were cut wrongly."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit_plugins.graphs.edges import Edges, typed_names
from ilskit_plugins.graphs.formats.tables.cells import MISSING, is_count, is_number, whole
from ilskit_plugins.graphs.options import WRITE_EDGES, Doubt

_LOOKED_AT, _COMPARED_NAMES = 2000, 200_000
_MAY_BE_PEOPLE = ("NA", "None", "nan", "nil", "null")
_PLACEHOLDERS = ("?", "-", "--", ".", "none", "unknown", "Unknown")
_ABSENT = frozenset((*MISSING, *_PLACEHOLDERS))
_USUAL_HEADERS = (("source", "target"), ("Source", "Target"), ("from", "to"), ("From", "To"))
_HALF_BRACKET = re.compile(r"(?=.*[(\[{])[^)\]}]*|(?=.*[)\]}])[^(\[{]*")
_ARROW = re.compile(r".*(<?--?>|<?=>| -- |→| \(\w+\) ).*|--")
_ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+\d\d")
_DAY_AND_MONTH = re.compile(r"\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)")


def mend(edges: Edges) -> None:
    """Among numbers, NULL can only mean no vertex, and 2.0 or 2e+05 only the whole number."""
    names = edges.names
    if len(set(names[:30]) - _ABSENT) < 2 or not all(is_number(x) or x in _ABSENT for x in names):
        return
    if markers := [name for name in names if name in _ABSENT]:
        kept = ~np.array([name in _ABSENT for name in names])[edges.pairs].any(axis=1)
        edges.pairs = edges.pairs[kept]
        edges.weights = None if edges.weights is None else edges.weights[kept]
        what = f"rows with {' or '.join(markers)} for a vertex"
        edges.notes.append(f"{what}, taken as no edge: {(~kept).sum():,}")
    dressed = [name for name in names if whole(name) != name]
    decimal = np.array([whole(name) != name for name in names])[edges.pairs]
    one_style_a_column = (decimal == decimal[:1]).all() and not decimal.all()
    by_r = all("e" in name for name in dressed) and any(map(is_count, names))
    if undressed := bool(dressed) and (one_style_a_column or by_r):
        names = list(map(whole, names))
        edges.notes.append(f"names such as {dressed[0]} were read as whole numbers")
    if markers or undressed:
        index = {x: v for v, x in enumerate(dict.fromkeys(x for x in names if x not in _ABSENT))}
        edges.pairs = np.array([index.get(name, 0) for name in names], np.int32)[edges.pairs]
        edges.names = typed_names(list(index))


def doubts(edges: Edges, headed: bool, text: bytes) -> Iterator[Doubt]:
    """For names that are texts. `text` is the table, in which R quotes a name and not its NA."""
    names, pairs = edges.names, edges.pairs
    first = names[:_LOOKED_AT]
    known = set(names if len(names) <= _COMPARED_NAMES else first)
    left, right = ({names[v] for v in end.tolist()} for end in pairs[:_LOOKED_AT].T)
    for is_odd, fault in (
        (_HALF_BRACKET.fullmatch, "half of a pair of brackets, as if they were split"),
        (_ARROW.fullmatch, "an arrow or a relation in them, like a whole edge"),
    ):
        if len(odd := list(filter(is_odd, first))) >= max(2, len(first) / 3):
            yield Doubt(f"names such as {odd[0]!r} have {fault}", way_out=WRITE_EDGES)
    for column in (left, right) * left.isdisjoint(right):
        if len(column) > 1 and {name[-1] for name in column} in ({x} for x in ",;:."):
            cause = f"every name in a column ends in {min(column)[-1]!r}, as {min(column)!r} does"
            yield Doubt(cause, way_out="remove that mark")
    if name := next(filter(_ROUNDED.fullmatch, first), None):
        cause = f"the name {name!r} looks like a long number that a spreadsheet has rounded"
        yield Doubt(cause, way_out="save the table again with that column as text")
    if name := next((x for x in first if x != whole(x) and whole(x) in known), None):
        cause = f"both {whole(name)!r} and {name!r} are vertices, though they may mean the same"
        yield Doubt(cause, way_out="write them alike")
    if sums := [x for x in first if x not in right and x.endswith(" Total") and x[:-6] in known]:
        yield Doubt(f"{min(sums)!r} looks like a subtotal", way_out="remove such rows")
    yield from _about_missing(edges, text)
    titles = [(edges.columns["source"], edges.columns["target"])] * headed
    for source, target in dict.fromkeys((*titles, *_USUAL_HEADERS)):
        if source in known and target in known:
            u, v = names.index(source), names.index(target)
            rows = np.flatnonzero(np.isin(pairs, (u, v)).any(axis=1))
            if (pairs[rows] == (u, v)).all() and (headed or rows.any()):
                cause = f"a header is repeated or stands among the edges ({source}, {target})"
                yield Doubt(cause, way_out="keep only one table, with one header")


def _about_missing(edges: Edges, text: bytes) -> Iterator[Doubt]:
    """A person may be called NA. The grounds for that are quotes around it, or that such a word
    starts an edge too or is listed like any neighbour, or that all names are two letters."""
    markers = sorted(_ABSENT.intersection(edges.names))
    if not markers:
        return
    words = [v for v, name in enumerate(edges.names) if name in _ABSENT or name in ("Null", "Nil")]
    as_sources = np.isin(edges.pairs[:, 0], words).any()
    others = [name for name in edges.names[:10] if name not in markers]
    others_quoted = len(others) > 1 and all(f'"{name}"'.encode() in text for name in others)
    for marker in markers:
        is_code = marker == "NA" and all(len(name) == 2 for name in edges.names[:_LOOKED_AT])
        rows = np.flatnonzero((edges.pairs == edges.names.index(marker)).any(axis=1))
        once = len(rows) == 1 and marker in (*_MAY_BE_PEOPLE, *_PLACEHOLDERS)
        listed = marker in ("NA", "N/A", "None") and _amid_neighbours(edges.pairs, rows)
        by_a_program = marker in MISSING and (others_quoted or marker[0] in "#<\\")
        if is_code or f'"{marker}"'.encode() in text:
            continue
        if by_a_program or not (as_sources or once or listed):
            cause = f"{marker} is among the vertices, and may mean a missing one"
            yield Doubt(cause, way_out="remove its rows, or put a name in double quotes")
        else:
            edges.notes.append(f"{marker} was read as a name, and not as a missing one")


def _amid_neighbours(pairs: NDArray[Any], rows: NDArray[Any]) -> bool:
    """Whether their sources go on to further targets, in a table that is no log, for it repeats
    no row. A missing target would stand alone after a join, and last after sorting."""
    inner, first = rows[rows < len(pairs) - 1], pairs[:_LOOKED_AT]
    going_on = np.count_nonzero(pairs[inner, 0] == pairs[inner + 1, 0])
    return 2 * int(going_on) >= len(rows) and len(np.unique(first, axis=0)) == len(first)


def remarks(names: Sequence[Any]) -> Iterator[str]:
    """What may be meant as it is, and so is only noted."""
    if len(names) > _COMPARED_NAMES:
        return
    if name := next(filter(_DAY_AND_MONTH.fullmatch, names), None):
        yield f"the name {name!r} may be one that a spreadsheet has turned into a date"
    seen: dict[str, str] = {}
    for name in names:
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        if (other := seen.setdefault(key, name)) != name:
            yield f"some names look alike but are different vertices: {other!r} and {name!r}"
            return
