"""Adjacency lists: each row has a vertex and then its neighbours, as networkx writes them. They
may also stand after a colon, in brackets, or together in a second cell."""

import io
import re
from collections.abc import Callable, Iterable
from functools import partial

from ilskit_plugins.graphs.edges import Edges, header_note
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import MISSING, all_differ, is_number
from ilskit_plugins.graphs.formats.tables.syntax import BLANKS, is_comment, split
from ilskit_plugins.graphs.options import AUTO, Doubt

FLAGS = ("delimiter", "header", "comments")

Splitter = Callable[[str], list[str]]
_AFTER_HEAD = re.compile(r":(?=\s|$|\[)|\t| -> | (?=\[)")
_HEAD_MARK = re.compile(r":(\s|$|\[)|\t[^\t]*,|\[")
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
    return len(rows) > 1 and len(first) > 1 and named and below.isdisjoint(first)


def _closure(rows: list[list[str]]) -> float:
    """The share of the neighbours that have a row of their own."""
    heads = {row[0] for row in rows if row}
    neighbours = [v for row in rows for v in row[1:]]
    return sum(v in heads for v in neighbours) / max(len(neighbours), 1)


def _best(source: Source) -> tuple[Splitter, list[list[str]], bool]:
    """The way that gives the most neighbours a row, the sample's rows, and whether it is plain."""
    lines = list(_lines(source, (line[:100_000] for _, line in source.sample)))
    ways = _splitters(source, lines)
    readings = [[row for line in lines if (row := way(line))] for way in ways]
    at = max(reversed(range(len(ways))), key=lambda at: round(_closure(readings[at]), 1))
    return ways[at], readings[at], readings[at] == readings[-1]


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
    _, rows, plain = _best(source)
    if len(rows) < 2:
        return False
    header = rows.pop(0) if _has_header(source, rows) else None
    heads = [row[0] for row in rows]
    if not all_differ(heads) or not all(all_differ(row[1:]) for row in rows):
        return False
    closure = _closure(rows)
    if not plain:
        return closure > (0.6 if source.sample_is_whole else 0)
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
    way, sample, _ = _best(source)
    if not sample:
        raise source.error("there are no vertices in it, only comments")
    graph = Collector(source)
    rows = filter(None, map(way, _lines(source, io.StringIO(source.text.decode()))))
    fillers: set[str] = set()
    if _has_header(source, sample):
        graph.notes.append(header_note(sample[0]))
        next(rows, None)
        fillers = set(MISSING) - {row[0] for row in sample}  # A table pads its short rows so.
    heads = []
    repeats = False
    for head, *neighbours in rows:
        heads.append(head)
        repeats |= not all_differ(neighbours)
        graph.mention(head)
        for neighbour in neighbours:
            if neighbour not in fillers:
                graph.mention(neighbour)
                graph.add_edge(head, neighbour, (), 0)
    edges = graph.finish("adjlist")
    unlike = repeats or not all_differ(heads) or len(heads) <= len(edges.names) / 2
    if unlike and source.options.format == "adjlist":
        edges.doubts.append(Doubt("not every vertex has one row, with each neighbour once"))
    return edges
