"""An adjacency matrix as a table, with or without names above it and beside it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, islice
from typing import Any, NamedTuple

import numpy as np

from ilskit_plugins.graphs import matrices
from ilskit_plugins.graphs.edges import Edges, check_size, typed_names
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables.cells import is_count, is_number
from ilskit_plugins.graphs.formats.tables.footer import find_footer
from ilskit_plugins.graphs.options import WRITE_EDGES, Doubt, either

FLAGS = ("delimiter", "header", "comments")

_BIT = re.compile(r"[01]([.,]0*)?(e\+00)?|(?i:true|false)")
_WORDS = dict.fromkeys(("", "false", "no", "-", "."), "0")
_WORDS |= dict.fromkeys(("true", "yes", "x", "✓", "✔"), "1")
_WORDS |= dict.fromkeys(("na", "<na>", "nan", "inf", "+inf", "infinity", "+infinity", "∞"), "nan")
_DIAGONAL_MARKS = ("x", "X", "*", "\\", "/", "\N{EM DASH}")
_CORNER = 30
"""Of a large matrix, only this many rows and columns are looked at to recognise it."""


class _Shape(NamedTuple):
    top: bool
    """The first row has names."""
    side: bool
    """So has the first column."""


def _rows(source: Source, end: int) -> Iterator[list[str]]:
    """The rows from the first with two cells on; what comes before is a title."""
    rows = source.rows(names=source.options.comments != "yes", end=end)
    spare = None
    for row in dropwhile(lambda row: sum(map(bool, row.cells)) < 2, rows):
        blanks = row.width - len(row.cells)
        if spare is None:  # Some programs end every row with the delimiter.
            spare = blanks > 0 and not all(is_number(cell) for cell in row.cells[1:] if cell)
        yield row.cells + [""] * (blanks - spare)


def _sample(source: Source) -> tuple[list[list[str]], int, list[str]]:
    """The first rows, where the last one ends, and any notes."""
    end, notes = find_footer(source, names=source.options.comments != "yes")
    return list(_rows(source, min(end, source.sample_end))), end, notes


def _entry(cell: str) -> str:
    return _WORDS.get(cell.lower(), cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _WORDS


def _corner(rows: Sequence[Sequence[str]], shape: _Shape) -> Any:
    """The top left square of the entries, or None if it has something else than numbers."""
    body = rows[shape.top :]
    size = min(len(body), _CORNER, *(len(row) - shape.side for row in body[:_CORNER]))
    cells = [list(row[shape.side : shape.side + size]) for row in body[:size]]
    for v, row in enumerate(cells):
        row[v] = "" if row[v] in _DIAGONAL_MARKS else row[v]
    if size < 1 or not all(_is_entry(cell) for row in cells for cell in row):
        return None
    return np.nan_to_num(np.array([list(map(_entry, row)) for row in cells], float))


def _height(source: Source, rows: list[list[str]]) -> int:
    """The number of rows. Past the sample, every line counts."""
    return len(rows) + (0 if source.sample_is_whole else source.lines_from(source.sample_end) - 1)


def _shape(source: Source, rows: list[list[str]]) -> _Shape:
    head, second, given = rows[0], rows[1], source.options.header
    height, firsts = _height(source, rows), [row[0] for row in rows]
    named_rows = not all(map(_is_entry, firsts[1:]))
    if given == "no":
        return _Shape(False, named_rows or (len(head) == height + 1))
    named_columns = not all(map(_is_entry, head[1:]))
    distinct = len(set(head)) == len(head) and len(set(firsts[1:])) == len(firsts) - 1
    if len(second) == len(head) + 1 or (not head[0] and (named_columns or distinct)):
        return _Shape(True, True)
    if named_columns or given == "yes":
        return _Shape(True, named_rows or (distinct and height == len(head)))
    if len(head) == height + 1 and len(set(firsts)) == len(firsts) and (named_rows or height > 2):
        return _Shape(False, True)
    if not _is_entry(head[0]) and height == len(head) + 1 and not named_rows:
        return _Shape(True, False)
    if distinct and head[1 : len(firsts)] == firsts[1:] and len(head) > 2:
        counted = head == [str(v) for v in range(len(head))] and len(head) > 4
        bits = (corner := _corner(rows, _Shape(True, True))) is not None and corner.max() == 1
        if not _is_entry(head[0]) or (counted and bits):
            return _Shape(True, True)
    numbered = len(set(head)) == len(head) and all(map(is_count, head))
    return _Shape(numbered and height == len(head) + 1, named_rows)


def fits(source: Source, least: int = 2) -> bool:
    """A narrow table could be an edge list too, and must look the part. A damaged matrix must come
    here as well, and not pass for an edge list. It must have `least` columns."""
    pairs = all(len(row) == 2 and all(map(is_count, row)) for row in source.words[:12])
    if (pairs and len(source.sample) > 40) or len(rows := _sample(source)[0]) < 2:
        return False
    shape = _shape(source, rows)
    body, n = rows[shape.top :], len(rows[1]) - shape.side
    height, corner = _height(source, rows) - shape.top, _corner(rows, shape)
    even = all(len(row) == len(body[0]) for row in body)
    if n < least or (n <= 3 and not even and all(map(is_count, rows[0]))):
        return False
    if shape.top and shape.side:
        names, firsts = rows[0][-n:] if n else [], [row[0] for row in body]
        if 2 * len(set(firsts).intersection(names)) > len(body):
            return n > 3 or corner is not None
        if corner is not None and height == n and matrices.match_labels(firsts, names):
            return True
    bits = [bool(_BIT.fullmatch(x)) for row in body[:_CORNER] for x in row[shape.side : 200]]
    if n > 4 and sum(bits) > 0.8 * len(bits):
        return True
    if corner is None or height > n or n < 3:
        return False
    # A table of edges has none of these but by chance.
    square, symmetric = height == n, bool(np.allclose(corner, corner.T))
    binary, hollow = bool(np.isin(corner, (0, 1)).all()), not corner.diagonal().any()
    if shape.side:
        return square and (symmetric or (n > 3 and all(bits)))
    if shape.top and all(map(is_count, rows[0])):
        return symmetric or binary
    if square and len(corner) > 1 and (symmetric or binary or hollow):
        return True
    if n == 3 or all(bits) or (hollow and len(body) > 1):
        return n > 3
    # A column of times or ids lies far above another column.
    timed = corner.min(axis=0).max() > max(1900, 10 * corner.max(axis=0).min())
    if (fits := square and not shape.top and not timed) and n == 4:
        cause = "four rows of four numbers could be a matrix, or edges with two more columns"
        raise Doubt(cause, *either("format", "matrix", "edges"))
    return fits


def read(source: Source) -> Edges:
    sample, end, notes = _sample(source)
    if len(sample) < 2:
        raise source.error("an adjacency matrix needs two rows and two columns")
    shape, head = _shape(source, sample), sample[0]
    corner_cell = shape.side and not (shape.top and len(sample[1]) == len(head) + 1)
    head, firsts = head[corner_cell:], {row[0] for row in sample[1:]}
    kept = {at: name for at, name in enumerate(head) if name in firsts}
    others = [x for row in sample[1:] for at, x in enumerate(row[1:]) if at not in kept]
    width, remarks = len(head), any(others) and not any(map(is_number, others))
    if remarks := remarks and all(shape) and len(kept) == _height(source, sample) - 1:
        notes.append(f"columns left out: {', '.join(x for x in head if x not in firsts)[:60]}")
        head = list(kept.values())
    check_size(n := len(head), 0, source.name)
    labels, pairs, values, count = [], [], [], 0
    for v, row in enumerate(islice(_rows(source, end), int(shape.top), None)):
        where = f"row {v + 1} of the matrix"
        if len(row) - shape.side != width:
            raise source.error(f"{where} has {len(row) - shape.side} of {width} entries")
        labels.append(row[0])
        cells = [row[at + 1] for at in kept] if remarks else row[shape.side :]
        if v < n and cells[v] in _DIAGONAL_MARKS:
            cells[v] = ""
        try:
            entries = np.array(cells, float)
        except ValueError:
            if stranger := next((cell for cell in cells if not _is_entry(cell)), None):
                raise source.error(f"{where}: {stranger[:30]!r} is not a number") from None
            entries = np.array(list(map(_entry, cells)), float)
        columns = np.flatnonzero(entries)
        check_size(n, (count := count + len(columns)) // 2, source.name)
        pairs.append(np.column_stack([np.full(len(columns), v), columns]))
        values.append(entries[columns])
    places, numbers = np.concatenate(pairs), np.concatenate(values)
    if source.options.format != "matrix" and not any(shape) and _may_be_incidence(places, numbers):
        cause = "every column has two entries, as in an incidence matrix"
        raise Doubt(cause, way_out=WRITE_EDGES)
    edges = _edges(shape, head, labels, places, numbers)
    edges.notes += notes
    return edges


def _may_be_incidence(places: Any, values: Any) -> bool:
    if not len(places) or (np.bincount(places[:, 1]) != 2).any() or (np.abs(values) != 1).any():
        return False
    entries = set(map(tuple, places.tolist()))
    return any((v, u) not in entries for u, v in entries) and any(u == v for u, v in entries)


def _edges(shape: _Shape, head: list[str], labels: list[str], pairs: Any, values: Any) -> Edges:
    if shape.top and shape.side:
        edges = matrices.from_labelled(labels, head, pairs, values, "matrix")
        edges.names = typed_names(list(edges.names))
        return edges
    n, height = len(head), len(labels)
    if height < n and not (pairs[:, 0] == pairs[:, 1]).any():
        raise Doubt(f"the matrix is cut short, or has two modes: it has {height} of {n} rows")
    if height != n:
        cause = f"the matrix is {height} by {n}, like a two-mode or incidence matrix"
        raise Doubt(cause, way_out=WRITE_EDGES)
    texts = head if shape.top else labels if shape.side else None
    if texts and len(set(texts)) < n:
        raise Doubt(f"two {'columns' if shape.top else 'rows'} of the matrix have the same name")
    names = typed_names(texts) if texts else range(1, n + 1)
    return matrices.from_entries(names, pairs, values, "matrix")
