"""An adjacency matrix as a table, with or without names above it and beside it."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from ilskit_plugins.graphs.edges import Edges, check_size, typed_names
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables.cells import delimiter_of, is_comment, is_number, split

_BIT = re.compile(r"[01]([.,]0*)?(e\+00)?")


def _rows(source: Source, lines: Iterator[str]) -> Iterator[list[str]]:
    """The rows from the first with two cells on; what comes before is a title."""
    delimiter, spare = delimiter_of(source), None
    for line in lines:
        cells = [] if is_comment(line, names=True) else split(line.rstrip("\n"), delimiter)
        if spare is None and sum(map(bool, cells)) > 1:
            # Some programs end every row with the delimiter.
            spare = not cells[-1] and not all(is_number(cell) for cell in cells[1:] if cell)
        if spare is not None and any(cells):
            yield cells[:-1] if spare and not cells[-1] else cells


def _layout(head: list[str], second: list[str]) -> tuple[list[str] | None, int]:
    """The names above the columns if there are any, and 1 if the rows start with names too."""
    if not head[0] or (len(second) == len(head) + 1 and second[0] in head):
        return head[not head[0] :], 1
    if all(map(is_number, head)):
        return None, 0
    return (head[1:], 1) if second[0] in head[1:] and not is_number(head[0]) else (head, 0)


def fits(source: Source) -> bool:
    """A table of up to three columns could be an edge list too, and must look the part."""
    rows = list(_rows(source, (line for _, line in source.sample)))
    if len(rows) < 2:
        return False
    names, side = _layout(rows[0], rows[1])
    body = rows[names is not None :]
    cells = [row[side:] for row in body]
    n = len(names or rows[0])
    # One that is damaged must come here too, and not pass for an edge list.
    if names and side and 2 * sum(row[0] in names for row in body) > len(body):
        return n > 3 or all(is_number(cell) for row in cells for cell in row if cell)
    bits = [bool(_BIT.fullmatch(cell)) for row in cells[:30] for cell in row[:200]]
    if n > 4 and sum(bits) > 0.8 * len(bits):
        return True
    if side or len(body) > n or not all(is_number(cell) for row in cells[:30] for cell in row):
        return False
    binary = all(bits)
    hollow = all(not row[v : v + 1] or not row[v].strip("0.,e+") for v, row in enumerate(cells))
    if n > 3:
        return binary or (hollow and len(body) > 1) or (names is None and len(body) == n)
    return n == len(body) == 3 and (binary or hollow)


def read(source: Source) -> Edges:
    rows = _rows(source, io.StringIO(source.text.decode()))
    head, second = next(rows, None), next(rows, None)
    if head is None or second is None:
        raise source.error("an adjacency matrix needs two rows and two columns")
    names, side = _layout(head, second)
    n = len(names or head)
    check_size(n, 0, source.name)
    index = {name: v for v, name in enumerate(names or [])}
    if names and len(index) < n:
        raise source.error("two columns of the matrix have the same name")
    pairs, values, seen = [], [], set[int]()
    for count, row in enumerate(chain([head] * (names is None), [second], rows)):
        where = f"row {count + 1} of the matrix"
        v = index.get(row[0], -1) if side else count
        if not 0 <= v < n or v in seen:
            raise source.error(
                f"{where} has no column of its own; if this is an edge list, use --format edges"
            )
        if len(row) - side != n:
            raise source.error(f"{where} has {len(row) - side} of {n} entries")
        try:
            entries = np.array([cell.replace(",", ".") or "0" for cell in row[side:]], float)
        except ValueError as error:
            raise source.error(f"{where}: {error}") from None
        seen.add(v)
        columns = np.flatnonzero(entries)
        pairs.append(np.column_stack([np.full(len(columns), v), columns]))
        values.append(entries[columns])
    if len(seen) < n:
        raise source.error(
            f"the matrix is cut short: it has {len(seen)} of {n} rows; if this is an edge list, "
            "use --format edges"
        )
    named = typed_names(names) if names else range(1, n + 1)
    return Edges.from_entries(named, np.concatenate(pairs), np.concatenate(values), "matrix")
