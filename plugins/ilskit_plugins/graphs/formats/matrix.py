"""An adjacency matrix as a table, with or without names above it and beside it."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs import matrices
from ilskit_plugins.graphs.edges import Edges, check_size, typed_names
from ilskit_plugins.graphs.formats.source import Source, is_count
from ilskit_plugins.graphs.formats.tables.cells import delimiter_of, is_comment, is_number, split

FLAGS = ("delimiter", "header", "comments")

_BIT = re.compile(r"[01]([.,]0*)?(e\+00)?|(?i:true|false)")
_WORDS = {"": "0", "true": "1", "false": "0", "na": "nan", "-": "0", ".": "0", "<na>": "nan"}
_DIAGONAL_MARKS = ("x", "X", "*", "\\", "/", "\N{EM DASH}")
_CORNER = 30
"""Of a large matrix, only this many rows and columns are looked at to recognise it."""


class _Shape(NamedTuple):
    top: bool
    """The first row has names."""
    side: bool
    """So has the first column."""


def _rows(source: Source, lines: Iterator[str]) -> Iterator[list[str]]:
    """The rows from the first with two cells on; what comes before is a title."""
    delimiter, spare = delimiter_of(source), None
    names = source.options.comments != "yes"
    for line in lines:
        cells = [] if is_comment(line, names=names) else split(line.rstrip("\n"), delimiter)
        if spare is None and sum(map(bool, cells)) > 1:
            # Some programs end every row with the delimiter.
            spare = not cells[-1] and not all(is_number(cell) for cell in cells[1:] if cell)
        if spare is not None and any(cells):
            yield cells[:-1] if spare and not cells[-1] else cells


def _sample(source: Source) -> list[list[str]]:
    return list(_rows(source, (line for _, line in source.sample)))


def _entry(cell: str) -> str:
    return _WORDS.get(cell.lower(), cell.replace(",", "."))


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _WORDS or cell.lower() == "nan"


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


def _looks_the_part(corner: Any) -> bool:
    """Bits, a zero diagonal or symmetry, none of which a table of edges has but by chance."""
    if corner is None or len(corner) < 2:
        return False
    return bool(
        np.isin(corner, (0, 1)).all()
        or not corner.diagonal().any()
        or np.allclose(corner, corner.T)
    )


def _height(source: Source, rows: list[list[str]]) -> int:
    """The number of rows. Past the sample, every line counts."""
    if source.sample_is_whole:
        return len(rows)
    return len(rows) + source.last_line - source.text.count(b"\n", 0, source.sample_end)


def _shape(source: Source, rows: list[list[str]]) -> _Shape:
    head, second, given = rows[0], rows[1], source.options.header
    height, firsts = _height(source, rows), [row[0] for row in rows]
    named_rows = not all(map(_is_entry, firsts[1:]))
    if given == "no":
        return _Shape(False, named_rows or (len(head) == height + 1))
    if len(second) == len(head) + 1 or (not head[0] and not all(map(_is_entry, head[1:]))):
        return _Shape(True, True)
    distinct = len(set(head)) == len(head) and len(set(firsts[1:])) == len(firsts) - 1
    if not head[0] and distinct:
        return _Shape(True, True)
    if not all(map(_is_entry, head[1:])) or given == "yes":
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
    first = source.words[:12]
    if len(source.sample) > 40 and all(len(row) == 2 and all(map(is_count, row)) for row in first):
        return False
    rows = _sample(source)
    if len(rows) < 2:
        return False
    shape = _shape(source, rows)
    body, n = rows[shape.top :], len(rows[1]) - shape.side
    height, corner = _height(source, rows) - shape.top, _corner(rows, shape)
    even = all(len(row) == len(body[0]) for row in body)
    if n < least or (n <= 3 and not even and all(map(is_count, rows[0]))):
        return False
    if shape.top and shape.side:
        names, firsts = rows[0][-n:] if n else [], [row[0] for row in body]
        if (
            2 * sum(name in names for name in firsts) > len(body)
            and len(set(firsts)) > len(body) / 2
        ):
            return n > 3 or corner is not None
        if corner is not None and height == n and matrices.match_labels(firsts, names):
            return True
    bits = [bool(_BIT.fullmatch(x)) for row in body[:_CORNER] for x in row[shape.side : 200]]
    if n > 4 and sum(bits) > 0.8 * len(bits):
        return True
    if corner is None or height > n or n < 3:
        return False
    if shape.top and not shape.side and all(map(is_count, rows[0])):
        return bool(np.allclose(corner, corner.T) or np.isin(corner, (0, 1)).all())
    if shape.side:
        return height == n and bool(np.allclose(corner, corner.T) or (n > 3 and all(bits)))
    if n == 3:
        return height == 3 and _looks_the_part(corner)
    hollow = len(body) > 1 and not corner.diagonal().any()
    if all(bits) or hollow or (height == n and _looks_the_part(corner)):
        return True
    if height == n and not shape.top and n == 4:
        raise source.error(
            "four rows of four numbers could be a matrix or edges with two more columns; use "
            "--format matrix or --format edges"
        )
    return height == n and not shape.top


def read(source: Source) -> Edges:
    if len(sample := _sample(source)) < 2:
        raise source.error("an adjacency matrix needs two rows and two columns")
    shape, head = _shape(source, sample), sample[0]
    corner_cell = shape.side and not (shape.top and len(sample[1]) == len(head) + 1)
    n = len(head) - corner_cell
    check_size(n, 0, source.name)
    rows = islice(_rows(source, io.StringIO(source.text.decode())), int(shape.top), None)
    labels, pairs, values, count = [], [], [], 0
    for v, row in enumerate(rows):
        where = f"row {v + 1} of the matrix"
        if len(row) - shape.side != n:
            raise source.error(f"{where} has {len(row) - shape.side} of {n} entries")
        labels.append(row[0])
        cells = row[shape.side :]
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
        raise source.error(
            "every column has two entries, as in an incidence matrix; write that as an edge list, "
            "and if this is an adjacency matrix, use --format matrix"
        )
    with source.named_in_errors():
        return _edges(shape, head[-n:], labels, places, numbers)


def _may_be_incidence(places: Any, values: Any) -> bool:
    entries = (
        set(map(tuple, places.tolist()))
        if len(places) == 2 * (places.max(initial=0) + 1)
        else set()
    )
    pairs_in_columns = bool(entries) and bool((np.bincount(places[:, 1]) == 2).all())
    skew = any((v, u) not in entries for u, v in entries) and any(u == v for u, v in entries)
    return pairs_in_columns and skew and bool((np.abs(values) == 1).all())


def _edges(shape: _Shape, head: list[str], labels: list[str], pairs: Any, values: Any) -> Edges:
    if shape.top and shape.side:
        edges = matrices.from_labelled(labels, head, pairs, values, "matrix")
        edges.names = typed_names(list(edges.names))
        return edges
    n, height = len(head), len(labels)
    if height != n:
        square = pairs[:, 1] < height
        hollow = height < n and not (pairs[square, 0] == pairs[square, 1]).any()
        fault = f"cut short: it has {height} of {n} rows" if hollow else f"{height} by {n}"
        raise InputError(
            f"the matrix is {fault}; write a two-mode or incidence matrix as an edge list, and if "
            "this is one, use --format edges"
        )
    texts = head if shape.top else labels if shape.side else None
    if texts and len(set(texts)) < n:
        raise InputError(
            f"two {'columns' if shape.top else 'rows'} of the matrix have the same name"
        )
    names = typed_names(texts) if texts else range(1, n + 1)
    return matrices.from_entries(names, pairs, values, "matrix")
