"""Looks at the vertices' names, for those that mean another vertex or none, or were cut wrongly."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit_plugins.graphs.edges import Edges, typed_names
from ilskit_plugins.graphs.options import WRITE_EDGES, Doubt
from ilskit_plugins.graphs.tables.cells import MISSING, is_count, is_number, whole
from ilskit_plugins.graphs.tables.source import Source

_LOOKED_AT = 2000
_COMPARED_NAMES = 200_000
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
    if len(set(names[:30]) - _ABSENT) < 2:
        return
    if not all(is_number(name) or name in _ABSENT for name in names):
        return
    markers = [name for name in names if name in _ABSENT]
    if markers:
        kept = ~np.array([name in _ABSENT for name in names])[edges.pairs].any(axis=1)
        edges.pairs = edges.pairs[kept]
        edges.weights = None if edges.weights is None else edges.weights[kept]
        what = f"rows with {' or '.join(markers)} for a vertex"
        edges.notes.append(f"{what}, taken as no edge: {(~kept).sum():,}")
    decimals = [name for name in names if whole(name) != name]
    is_decimal = np.array([whole(name) != name for name in names])[edges.pairs]
    one_style_a_column = (is_decimal == is_decimal[:1]).all() and not is_decimal.all()
    written_by_r = all("e" in name for name in decimals) and any(map(is_count, names))
    are_whole = bool(decimals) and (one_style_a_column or written_by_r)
    if are_whole:
        names = list(map(whole, names))
        edges.notes.append(f"names such as {decimals[0]} were read as whole numbers")
    if markers or are_whole:
        remaining = dict.fromkeys(name for name in names if name not in _ABSENT)
        index = {name: v for v, name in enumerate(remaining)}
        edges.pairs = np.array([index.get(name, 0) for name in names], np.int32)[edges.pairs]
        edges.names = typed_names(list(index))


def doubts(edges: Edges, headed: bool, source: Source) -> Iterator[Doubt]:
    """The doubts about names that are texts."""
    names, pairs = edges.names, edges.pairs
    first = names[:_LOOKED_AT]
    known = set(names if len(names) <= _COMPARED_NAMES else first)
    left, right = ({names[v] for v in end.tolist()} for end in pairs[:_LOOKED_AT].T)
    for is_odd, fault in (
        (_HALF_BRACKET.fullmatch, "half of a pair of brackets, as if they were split"),
        (_ARROW.fullmatch, "an arrow or a relation in them, like a whole edge"),
    ):
        odd = list(filter(is_odd, first))
        if len(odd) >= max(2, len(first) / 3):
            yield Doubt(f"names such as {odd[0]!r} have {fault}", way_out=WRITE_EDGES)
    if left.isdisjoint(right):
        yield from _about_last_marks(left)
        yield from _about_last_marks(right)
    if rounded := next(filter(_ROUNDED.fullmatch, first), None):
        cause = f"the name {rounded!r} looks like a long number that a spreadsheet has rounded"
        yield Doubt(cause, way_out="save the table again with that column as text")
    if twin := next((name for name in first if name != whole(name) and whole(name) in known), None):
        cause = f"both {whole(twin)!r} and {twin!r} are vertices, though they may mean the same"
        yield Doubt(cause, way_out="write them alike")
    totals = (name for name in first if name.endswith(" Total") and name not in right)
    if subtotals := [name for name in totals if name.removesuffix(" Total") in known]:
        yield Doubt(f"{min(subtotals)!r} looks like a subtotal", way_out="remove such rows")
    yield from _about_missing(edges, source.text)
    yield from _about_stray_headers(edges, known, headed, source.options.header == "no")


def _about_last_marks(column: set[str]) -> Iterator[Doubt]:
    endings = {name[-1] for name in column}
    if len(column) > 1 and len(endings) == 1 and endings <= set(",;:."):
        cause = f"every name in a column ends in {min(column)[-1]!r}, as {min(column)!r} does"
        yield Doubt(cause, way_out="remove that mark")


def _about_stray_headers(
    edges: Edges, known: set[str], headed: bool, first_is_an_edge: bool
) -> Iterator[Doubt]:
    """Headings that are vertices, and have no edge but to each other, come from a second header,
    unless the user has said that they are an edge in the first row."""
    own = [(edges.columns["source"], edges.columns["target"])] if headed else []
    for source, target in dict.fromkeys((*own, *_USUAL_HEADERS)):
        if source in known and target in known:
            ends = edges.names.index(source), edges.names.index(target)
            rows = np.flatnonzero(np.isin(edges.pairs, ends).any(axis=1))
            if (edges.pairs[rows] == ends).all() and (headed or (rows > 0).any()):
                cause = f"a header is repeated or stands among the edges ({source}, {target})"
                if first_is_an_edge and rows[0] == 0:
                    edges.notes.append(f"{cause}, and was read as an edge")
                else:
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
    # R quotes every name, but not its NA.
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
    """Whether the sources of these rows go on to further targets, in a table that is no log, for it
    repeats no row. A missing target would stand alone after a join, and last after sorting."""
    inner = rows[rows < len(pairs) - 1]
    first = pairs[:_LOOKED_AT]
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
