"""An adjacency matrix as a table, with or without names above it and beside it."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, islice
from typing import Any, NamedTuple

import numpy as np

from ilskit_plugins.graphs import matrices
from ilskit_plugins.graphs.edges import Edges, check_size, typed_names
from ilskit_plugins.graphs.options import WRITE_EDGES, Doubt, either
from ilskit_plugins.graphs.tables.cells import (
    BEFORE_ANY_TIME,
    all_differ,
    is_count,
    is_number,
)
from ilskit_plugins.graphs.tables.footer import find_footer
from ilskit_plugins.graphs.tables.source import Source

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
    """Whether the first row has names. As a number, it says how many rows to pass over."""
    side: bool
    """The same for the first column."""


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
    """The cell in a form that `float` reads."""
    return _WORDS.get(cell.lower(), cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _WORDS


def _corner(rows: Sequence[Sequence[str]], shape: _Shape) -> Any:
    """The top left square of the entries, or None if it has something else than numbers."""
    body = rows[shape.top :]
    size = min(len(body), _CORNER, *(len(row) - shape.side for row in body[:_CORNER]))
    cells = [list(row[shape.side : shape.side + size]) for row in body[:size]]
    for v, row in enumerate(cells):
        if row[v] in _DIAGONAL_MARKS:
            row[v] = ""
    if size < 1 or not all(_is_entry(cell) for row in cells for cell in row):
        return None
    return np.nan_to_num(np.array([list(map(_entry, row)) for row in cells], float))


def _height(source: Source, rows: list[list[str]]) -> int:
    """The number of rows. Past the sample, every line counts."""
    return len(rows) + (0 if source.sample_is_whole else source.lines_from(source.sample_end) - 1)


def _shape(source: Source, rows: list[list[str]]) -> _Shape:
    """Where the names are. Numbers may be names too, if the rest is square without them."""
    head, second = rows[:2]
    firsts = [row[0] for row in rows]
    height, width = _height(source, rows), len(head)
    named_rows = not all(map(_is_entry, firsts[1:]))
    if source.options.header == "no":
        return _Shape(top=False, side=named_rows or width == height + 1)
    named_columns = not all(map(_is_entry, head[1:]))
    distinct = all_differ(head) and all_differ(firsts[1:])
    if len(second) == width + 1 or (not head[0] and (named_columns or distinct)):
        return _Shape(top=True, side=True)
    if named_columns or source.options.header == "yes":
        return _Shape(top=True, side=named_rows or (distinct and height == width))
    if width == height + 1 and all_differ(firsts) and (named_rows or height > 2):
        return _Shape(top=False, side=True)
    if not _is_entry(head[0]) and height == width + 1 and not named_rows:
        return _Shape(top=True, side=False)
    if distinct and head[1 : len(firsts)] == firsts[1:] and width > 2:
        both = _Shape(top=True, side=True)
        counted = head == [str(v) for v in range(width)] and width > 4
        corner = _corner(rows, both)
        bits = corner is not None and corner.max() == 1
        if not _is_entry(head[0]) or (counted and bits):
            return both
    numbered = all_differ(head) and all(map(is_count, head))
    return _Shape(top=numbered and height == width + 1, side=named_rows)


def fits(source: Source, least_columns: int = 2) -> bool:
    """A narrow table could be an edge list too, and must look the part. A damaged matrix must come
    here as well, and not pass for an edge list."""
    pairs = all(len(row) == 2 and all(map(is_count, row)) for row in source.words[:12])
    if pairs and len(source.sample) > 40:
        return False
    rows, _, _ = _sample(source)
    if len(rows) < 2:
        return False
    shape = _shape(source, rows)
    body = rows[shape.top :]
    n = len(rows[1]) - shape.side
    height = _height(source, rows) - shape.top
    corner = _corner(rows, shape)
    even = all(len(row) == len(body[0]) for row in body)
    counts_on_top = all(map(is_count, rows[0]))
    if n < least_columns or (n <= 3 and not even and counts_on_top):
        return False
    if shape.top and shape.side:
        names = rows[0][-n:]
        firsts = [row[0] for row in body]
        if len(set(firsts).intersection(names)) > len(body) / 2:
            top_left_is_blank = not rows[0][0]
            return n > 3 or corner is not None or (top_left_is_blank and firsts == names)
        if corner is not None and height == n and matrices.match_labels(firsts, names):
            return True
    bits = [bool(_BIT.fullmatch(cell)) for row in body[:_CORNER] for cell in row[shape.side : 200]]
    if n > 4 and sum(bits) > 0.8 * len(bits):
        return True
    if corner is None or height > n or n < 3:
        return False
    # A table of edges has none of these but by chance.
    square = height == n
    symmetric = bool(np.allclose(corner, corner.T))
    binary = bool(np.isin(corner, (0, 1)).all())
    hollow = not corner.diagonal().any()
    if shape.side:
        return square and (symmetric or (n > 3 and all(bits)))
    if shape.top and counts_on_top:
        return symmetric or binary
    if square and len(corner) > 1 and (symmetric or binary or hollow):
        return True
    if n == 3 or all(bits) or (hollow and len(body) > 1):
        return n > 3
    if not square or shape.top or _has_times(corner):
        return False
    if n == 4:
        cause = "four rows of four numbers could be a matrix, or edges with two more columns"
        raise Doubt(cause, *either("format", "matrix", "edges"))
    return True


def _has_times(corner: Any) -> bool:
    """A column of times or ids lies far above another column."""
    highest_floor, lowest_ceiling = corner.min(axis=0).max(), corner.max(axis=0).min()
    return bool(highest_floor > max(BEFORE_ANY_TIME, 10 * lowest_ceiling))


def read(source: Source) -> Edges:
    sample, end, notes = _sample(source)
    if len(sample) < 2:
        raise source.error("an adjacency matrix needs two rows and two columns")
    shape = _shape(source, sample)
    head = sample[0]
    lacks_corner = shape.top and len(sample[1]) == len(head) + 1
    if shape.side and not lacks_corner:
        head = head[1:]
    width = len(head)
    kept = _beside_remarks(source, sample, head) if shape.top and shape.side else None
    if kept is not None:
        left_out = (name for at, name in enumerate(head) if at not in kept)
        notes.append(f"columns left out: {', '.join(left_out)[:60]}")
        head = list(kept.values())
    n = len(head)
    check_size(n, 0, source.name)
    labels, pairs, values = [], [], []
    count = 0
    for v, row in enumerate(islice(_rows(source, end), int(shape.top), None)):
        where = f"row {v + 1} of the matrix"
        cells = row[shape.side :]
        if len(cells) != width:
            raise source.error(f"{where} has {len(cells)} of {width} entries")
        labels.append(row[0])
        if kept is not None:
            cells = [cells[at] for at in kept]
        if v < n and cells[v] in _DIAGONAL_MARKS:
            cells[v] = ""
        entries = _numbers(source, cells, where)
        columns = np.flatnonzero(entries)
        count += len(columns)
        check_size(n, count // 2, source.name)
        pairs.append(np.column_stack([np.full(len(columns), v), columns]))
        values.append(entries[columns])
    places, numbers = np.concatenate(pairs), np.concatenate(values)
    if source.options.format != "matrix" and not any(shape) and _may_be_incidence(places, numbers):
        cause = "every column has two entries, as in an incidence matrix"
        raise Doubt(cause, way_out=WRITE_EDGES)
    edges = _edges(shape, head, labels, places, numbers)
    edges.notes += notes
    return edges


def _beside_remarks(
    source: Source, sample: list[list[str]], head: list[str]
) -> dict[int, str] | None:
    """The places and names of the vertices' columns, if there are others that hold only words."""
    firsts = {row[0] for row in sample[1:]}
    kept = {at: name for at, name in enumerate(head) if name in firsts}
    others = [cell for row in sample[1:] for at, cell in enumerate(row[1:]) if at not in kept]
    are_remarks = any(others) and not any(map(is_number, others))
    return kept if are_remarks and len(kept) == _height(source, sample) - 1 else None


def _numbers(source: Source, cells: list[str], where: str) -> Any:
    try:
        return np.array(cells, float)
    except ValueError:
        if stranger := next((cell for cell in cells if not _is_entry(cell)), None):
            raise source.error(f"{where}: {stranger[:30]!r} is not a number") from None
        return np.array(list(map(_entry, cells)), float)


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
    names: Sequence[Any] = range(1, n + 1)
    if shape.top or shape.side:
        what, texts = ("columns", head) if shape.top else ("rows", labels)
        if not all_differ(texts):
            raise Doubt(f"two {what} of the matrix have the same name")
        names = typed_names(texts)
    return matrices.from_entries(names, pairs, values, "matrix")
