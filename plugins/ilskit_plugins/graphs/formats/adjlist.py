"""Adjacency lists: each row has a vertex and then its neighbours, as networkx writes them. They
may also stand after a colon, in brackets, or together in a second cell."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import MISSING, is_number
from ilskit_plugins.graphs.formats.tables.syntax import BLANKS, is_comment, split
from ilskit_plugins.graphs.options import Doubt

FLAGS = ("delimiter", "header", "comments")

Splitter = Callable[[str], list[str]]
_AFTER_HEAD = re.compile(r":(?=\s|$|\[)|\t| -> | (?=\[)")
_NETWORKX = re.compile(rb"#.*\n# GMT .*\n#")


def _lines(source: Source, lines: Iterable[str]) -> Iterable[str]:
    names = source.options.comments == "no"
    return (x.rstrip("\n") for x in lines if x.strip() and not is_comment(x, names=names))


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

    paired = delimiter != BLANKS and all(len(split(line, delimiter)) <= 2 for line in lines)
    marked = sum(bool(re.search(r":(\s|$|\[)|\t[^\t]*,|\[", line)) for line in lines)
    marked += sum(" -> " in line for line in lines) * any("," in line for line in lines)
    free = source.options.delimiter == "auto"
    inners = {
        in_second_cell: ",;| " if paired else "",
        after_head: ", " if free and 2 * marked > len(lines) else "",
        plain: (",;|\t " if free and _NETWORKX.match(source.text) else "") + delimiter,
    }
    return [partial(way, inner) for way in inners for inner in inners[way]]


def _has_header(source: Source, rows: list[list[str]]) -> bool:
    if source.options.header != "auto":
        return source.options.header == "yes"
    first, below = rows[0], {cell for row in rows[1:] for cell in row}
    named = headings.are_nominations(first[1:]) or all(map(headings.is_usual, first[:2]))
    return len(rows) > 1 and len(first) > 1 and named and below.isdisjoint(first)


def _closure(rows: list[list[str]]) -> float:
    """The share of the neighbours that have a row of their own."""
    heads, neighbours = {row[0] for row in rows if row}, [x for row in rows for x in row[1:]]
    return sum(x in heads for x in neighbours) / max(len(neighbours), 1)


def _best(source: Source) -> tuple[Splitter, list[list[str]], bool]:
    """The way that gives the most neighbours a row, the sample's rows, and whether it is plain."""
    lines = list(_lines(source, (line[:100_000] for _, line in source.sample)))
    ways = _splitters(source, lines)
    readings = [[row for line in lines if (row := way(line))] for way in ways]
    at = max(reversed(range(len(ways))), key=lambda at: round(_closure(readings[at]), 1))
    return ways[at], readings[at], readings[at] == readings[-1]


def _is_symmetric(rows: list[list[str]]) -> bool:
    arcs = {(row[0], x) for row in rows for x in row[1:]}
    return all((v, u) in arcs and u != v for u, v in arcs)


def fits(source: Source) -> bool:
    """No vertex has two rows, and the rows are unlike those of an edge list."""
    if _NETWORKX.match(source.text):
        return True
    heads = [row[0] for row in source.words[:200]]
    if len(heads) < 2 or (len(set(heads)) < len(heads) and all(map(is_number, heads))):
        return False
    _, rows, plain = _best(source)
    if len(rows) < 2:
        return False
    header = rows.pop(0) if _has_header(source, rows) else None
    heads, widths = [row[0] for row in rows], {len(row) for row in rows}
    if len(set(heads)) < len(heads) or any(len(set(row[1:])) < len(row) - 1 for row in rows):
        return False
    whole, closure = source.sample_is_whole, _closure(rows)
    if not plain:
        return closure > (0.6 if whole else 0)
    cells = [cell for row in rows for cell in row if cell not in MISSING]
    if len({is_number(cell) for cell in cells}) > 1 and closure < 1:
        return False
    if header:
        sure = not is_number(heads[0]) or len(header) > 3 or _is_symmetric(rows)
        return headings.are_nominations(header[1:]) and sure and closure > 0.5
    if max(widths) > 2 and len(rows) > 3 and whole and _is_symmetric(rows):
        return True
    titled = len(rows[0]) == 1 and all(len(row) > 1 for row in rows[1:])
    if 1 in widths and len(widths) > 1:
        cut = len(rows[-1]) == 1 and not source.text.endswith(b"\n")
        inner_lone = any(len(row) == 1 for row in rows[1:-1])
        if closure == 1 and not (cut and max(widths) == 2) and not (titled and is_number(heads[0])):
            return True
        if inner_lone and max(widths) > 3 and not any(map(is_number, cells)):
            return source.delimiter != BLANKS
    if (
        len(widths) > 1 + titled
        and len(rows) > 3
        and not any(map(is_number, cells))
        and closure > 0.7
    ):
        return True
    return len(widths) > 2 and max(widths) > 3 and (closure > 0.7 or (not whole and closure > 0))


def read(source: Source) -> Edges:
    way, sample, _ = _best(source)
    if not sample:
        raise source.error("there are no vertices in it, only comments")
    graph, skip = Collector(source), _has_header(source, sample)
    rows = filter(None, map(way, _lines(source, io.StringIO(source.text.decode()))))
    known, heads, repeats = {row[0] for row in sample}, [], False
    graph.notes += [f"header skipped: {', '.join(sample[0])[:60]}"] * skip
    for head, *neighbours in islice(rows, int(skip), None):
        heads.append(head)
        repeats |= len(set(neighbours)) < len(neighbours)
        graph.mention(head)
        for neighbour in neighbours:
            if not (skip and neighbour in MISSING and neighbour not in known):
                graph.mention(neighbour)
                graph.add_edge(head, neighbour, (), 0)
    edges = graph.finish("adjlist")
    unlike = repeats or len(set(heads)) < len(heads) or 2 * len(heads) <= len(edges.names)
    if unlike and source.options.format == "adjlist":
        edges.doubts.append(Doubt("not every vertex has one row, with each neighbour once"))
    return edges
