"""Adjacency lists: each row has a vertex and then its neighbours, as networkx writes them. They
may also stand after a colon, in brackets, or together in a second cell. Each neighbour may be
followed by a weight."""

import io
import re
from collections.abc import Callable, Iterable
from functools import partial
from itertools import batched
from typing import NamedTuple

from ilskit_plugins.graphs.edges import Edges, header_note
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.options import AUTO, WRITE_EDGES, Doubt
from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.cells import (
    GROUPED,
    MISSING,
    all_differ,
    is_number,
    whole,
)
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.tables.syntax import BLANKS, is_comment, split
from ilskit_plugins.graphs.weights import names_a_weight

FLAGS = ("delimiter", "header", "comments")

Splitter = Callable[[str], list[str]]
_AFTER_HEAD = re.compile(r":(?=\s|$|\[)|\t| ->(?= |$)| (?=\[)")
_HEAD_MARK = re.compile(r":(\s|$|\[)|\t[^\t]*,|\[")
_WEIGHT_MARK = re.compile(r"\s*[:,=()\[\]{}]\s*")
_AS_FLOAT = str.maketrans(",\N{MINUS SIGN}", ".-")
_BY_CHANCE = 5
"""So many rows or edges may look as if they had weights by chance."""
_NETWORKX = re.compile(rb"#.*\n# GMT .*\n#")
"""The comments that networkx writes above an adjacency list."""


def _lines(source: Source, lines: Iterable[str]) -> Iterable[str]:
    names = source.options.comments == "no"
    return (
        line.rstrip("\n") for line in lines if line.strip() and not is_comment(line, names=names)
    )


def _items(cell: str, inner: str) -> list[str]:
    cell = cell.strip()
    if cell[:1] + cell[-1:] in ("[]", "{}", "()"):
        cell = cell[1:-1]
    return [item.strip("'") for item in split(cell, inner) if item]


def _splitters(source: Source, lines: list[str]) -> list[Splitter]:
    """The ways in which the rows may be written, the plainest last."""
    delimiter = source.delimiter

    def plain(inner: str, line: str) -> list[str]:
        return [cell for cell in split(line, inner) if cell]

    def after_head(inner: str, line: str) -> list[str]:
        head, *rest = _AFTER_HEAD.split(line.strip(), maxsplit=1)
        return [head.strip(), *_items("".join(rest), inner)]

    def in_second_cell(inner: str, line: str) -> list[str]:
        cells = split(line, delimiter)
        return [*cells[:1], *_items("".join(cells[1:2]), inner)]

    ways: list[Splitter] = []
    if delimiter != BLANKS and all(len(split(line, delimiter)) <= 2 for line in lines):
        ways += [partial(in_second_cell, inner) for inner in ",;| "]
    if source.options.delimiter == AUTO:
        marked = sum(bool(_HEAD_MARK.search(line)) for line in lines)
        if any("," in line for line in lines):
            marked += sum(" -> " in line for line in lines)
        if marked > len(lines) / 2:
            ways += [partial(after_head, inner) for inner in ", "]
        if _NETWORKX.match(source.text):
            ways += [partial(plain, inner) for inner in ",;|\t "]
    return [*ways, partial(plain, delimiter)]


def _has_header(source: Source, rows: list[list[str]]) -> bool:
    if source.options.header != AUTO:
        return source.options.header == "yes"
    first = rows[0]
    below = {cell for row in rows[1:] for cell in row}
    named = headings.are_nominations(first[1:]) or all(map(headings.is_usual, first[:2]))
    named = named or any(map(names_a_weight, first[2::2]))
    return len(rows) > 1 and len(first) > 1 and named and below.isdisjoint(first)


def _closure(rows: list[list[str]]) -> float:
    """The share of the neighbours that have a row of their own."""
    heads = {row[0] for row in rows if row}
    neighbours = [v for row in rows for v in row[1:]]
    return sum(v in heads for v in neighbours) / max(len(neighbours), 1)


def _apart(row: list[str]) -> list[str]:
    """For weights that are joined to their neighbours, as in `ann:5` or `(ann, 5)`."""
    parts = (part.strip("'") for cell in row for part in _WEIGHT_MARK.split(cell))
    return list(filter(None, parts))


def _unweighted(rows: list[list[str]]) -> list[list[str]]:
    return [[row[0], *row[1::2]] for row in rows]


def _alternate(rows: list[list[str]]) -> bool:
    """Whether a number follows each neighbour."""
    seconds = (cell for row in rows for cell in row[2::2])
    odd = all(len(row) % 2 for row in rows) and any(len(row) > 1 for row in rows)
    return odd and all(map(is_number, seconds))


def _have_weights(rows: list[list[str]]) -> bool:
    """Whether those numbers are unlike the names, or each edge has the same from both its ends.
    A few rows may be damaged."""
    listing = sum(len(row) > 1 for row in rows)
    rows = [row for row in rows if _alternate([row])]
    if not rows or len(rows) < 0.75 * listing:
        return False
    names = [name for row in _unweighted(rows) for name in row]
    if not any(map(is_number, names)):
        return True
    arcs = {(row[0], *arc) for row in rows for arc in batched(row[1:], 2, strict=True)}
    if any(_is_fraction(weight) for *_, weight in arcs):
        return not any(map(_is_fraction, names))
    heads = {row[0] for row in rows}
    mirrored = [(v, u, weight) in arcs and u != v for u, v, weight in arcs if v in heads]
    return len(mirrored) > _BY_CHANCE and all(mirrored)


def _have_joined_weights(rows: list[list[str]]) -> bool:
    parted = list(map(_apart, rows))
    if not _alternate(parted) or max(map(len, rows)) <= 2:
        return False
    in_twos = all(len(parts) == 2 * len(row) - 1 for row, parts in zip(rows, parted, strict=True))
    return (in_twos or _have_weights(parted)) and _closure(_unweighted(parted)) > _closure(rows)


def _is_fraction(cell: str) -> bool:
    return is_number(cell) and not whole(cell).lstrip("-").isdecimal()


class _Reading(NamedTuple):
    way: Splitter
    rows: list[list[str]]
    """Those of the sample."""
    weighted: bool

    def closure(self) -> float:
        return round(_closure(_unweighted(self.rows) if self.weighted else self.rows), 1)


def _reading(source: Source, lines: list[str], way: Splitter) -> _Reading:
    rows = [row for line in lines if (row := way(line))]
    body = rows[1:] if rows and _has_header(source, rows) else rows
    weighted = _have_weights(body)
    if not weighted and _have_joined_weights(body):
        return _Reading(lambda line: _apart(way(line)), list(map(_apart, rows)), weighted=True)
    return _Reading(way, rows, weighted)


def _best(source: Source) -> tuple[_Reading, bool]:
    """The reading that gives the most neighbours a row, and whether it is the plain one."""
    lines = list(_lines(source, (line[:100_000] for _, line in source.sample)))
    readings = [_reading(source, lines, way) for way in reversed(_splitters(source, lines))]
    best = max(readings, key=_Reading.closure)
    return best, best.rows == readings[0].rows


def _is_symmetric(rows: list[list[str]]) -> bool:
    arcs = {(row[0], v) for row in rows for v in row[1:]}
    return all((v, u) in arcs and u != v for u, v in arcs)


def fits(source: Source) -> bool:
    """No vertex has two rows, and the rows are unlike those of an edge list."""
    if _NETWORKX.match(source.text):
        return True
    heads = [row[0] for row in source.words[:200]]
    if len(heads) < 2 or (not all_differ(heads) and all(map(is_number, heads))):
        return False
    (_, rows, weighted), plain = _best(source)
    if len(rows) < 2:
        return False
    header = rows.pop(0) if _has_header(source, rows) else None
    rows = _unweighted(rows) if weighted else rows
    heads = [row[0] for row in rows]
    if not all_differ(heads) or not all(all_differ(row[1:]) for row in rows):
        return False
    closure = _closure(rows)
    if not plain:
        return closure > (0.6 if source.sample_is_whole else 0)
    if weighted:  # The rows of an edge list would be even, and have no further vertices.
        known = {name for row in rows for name in row[:2]}
        further = [name in known for row in rows for name in row[2:]]
        return len(set(map(len, rows))) > 1 and sum(further) > len(further) / 2
    numeric = {is_number(cell) for row in rows for cell in row if cell not in MISSING}
    if numeric == {False, True} and closure < 1:
        return False
    if header:
        sure = not is_number(heads[0]) or len(header) > 3 or _is_symmetric(rows)
        return headings.are_nominations(header[1:]) and sure and closure > 0.5
    return _are_unlike_edges(source, rows, closure, only_words=not any(numeric))


def _are_unlike_edges(
    source: Source, rows: list[list[str]], closure: float, *, only_words: bool
) -> bool:
    """Whether plain rows without a header list each edge from both ends, or are too ragged."""
    widths = {len(row) for row in rows}
    if max(widths) > 2 and len(rows) > 3 and source.sample_is_whole and _is_symmetric(rows):
        return True
    # In an edge list, a row with one cell is a title at the top, or was cut at the bottom.
    titled = len(rows[0]) == 1 and all(len(row) > 1 for row in rows[1:])
    if 1 in widths and len(widths) > 1:
        cut_edge = len(rows[-1]) == 1 and not source.text.endswith(b"\n") and max(widths) == 2
        count_on_top = titled and is_number(rows[0][0])
        if closure == 1 and not cut_edge and not count_on_top:
            return True
        if only_words and max(widths) > 3 and any(len(row) == 1 for row in rows[1:-1]):
            return source.delimiter != BLANKS
    mostly_closed = closure > 0.7
    ragged = len(widths) > (2 if titled else 1)
    if ragged and len(rows) > 3 and only_words and mostly_closed:
        return True
    may_close_later = not source.sample_is_whole and closure > 0
    return len(widths) > 2 and max(widths) > 3 and (mostly_closed or may_close_later)


def read(source: Source) -> Edges:
    (way, sample, weighted), _ = _best(source)
    if not sample:
        raise source.error("there are no vertices in it, only comments")
    graph = Collector(source)
    rows = filter(None, map(way, _lines(source, io.StringIO(source.text.decode()))))
    fillers: set[str] = set()
    if _has_header(source, sample):
        graph.notes.append(header_note(sample.pop(0)))
        next(rows, None)
        fillers = set(MISSING) - {row[0] for row in sample}  # A table pads its short rows so.
    heads = []
    repeats = False
    for row in rows:
        if weighted and len(row) > 1 and not _alternate([row]):
            raise source.error(f"in the row of {row[0]!r}, a weight is missing or not a number")
        head, *neighbours = _unweighted([row])[0] if weighted else row
        heads.append(head)
        repeats |= not all_differ(neighbours)
        graph.mention(head)
        for at, neighbour in enumerate(neighbours, 1):
            if neighbour not in fillers:
                graph.mention(neighbour)
                weight = [("weight", row[2 * at].translate(_AS_FLOAT))] if weighted else ()
                graph.add_edge(head, neighbour, weight, 0)
    edges = graph.finish("adjlist")
    unlike = repeats or not all_differ(heads) or len(heads) <= len(edges.names) / 2
    if unlike and source.options.format == "adjlist":
        edges.doubts.append(Doubt("not every vertex has one row, with each neighbour once"))
    grouped = (cell for row in sample for cell in row[2::2] if GROUPED[","].fullmatch(cell))
    if weighted and (example := next(grouped, None)):
        edges.notes.append(f"in weights such as {example}, ',' was read as a decimal point")
    if not weighted and _may_have_weights(list(filter(None, map(_apart, sample)))):
        cause = "some of its numbers may be weights, and not vertices"
        edges.doubts.append(Doubt(cause, way_out=WRITE_EDGES))
    return edges


def _may_have_weights(rows: list[list[str]]) -> bool:
    if _alternate(rows) and len(rows) > _BY_CHANCE and len(set(map(len, rows))) > 1:
        return not _is_symmetric(rows)
    seconds = (cell for row in rows for cell in row[2::2])
    return any(map(_is_fraction, seconds)) and not any(_is_fraction(row[0]) for row in rows)
