"""Tables in memory, whose columns are chosen by the rules for files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.objects.building import (
    from_columns,
    in_one_type,
    is_missing,
    is_numeric,
    listed,
)
from ilskit_plugins.graphs.options import AUTO, Options
from ilskit_plugins.graphs.tables import columns, doubts

_SAMPLE_ROWS = 500


def column_cells(column: Any) -> list[Any]:
    """A column may be a mapping from the rows' labels, as a frame's to_dict gives it."""
    return listed(column.values() if isinstance(column, Mapping) else column)


@dataclass
class Table:
    header: Sequence[Any] | None
    columns: Sequence[Any]
    """Each is a list, or an array of numbers."""
    index: Sequence[Any] | None = None
    """The rows' labels, for messages."""

    @classmethod
    def from_columns(cls, named: Mapping[Any, Any]) -> Table:
        lists = [x if is_numeric(x) else column_cells(x) for x in named.values()]
        if len(set(map(len, lists))) > 1:
            raise InputError("the columns of the table differ in length")
        return cls(list(named), lists)

    @classmethod
    def from_rows(cls, header: Sequence[Any] | None, rows: Sequence[Sequence[Any]]) -> Table:
        width = len(header or ()) or max(map(len, rows), default=0)
        lists = [[row[at] if at < len(row) else None for row in rows] for at in range(width)]
        return cls(header, lists)

    @classmethod
    def from_records(cls, records: Sequence[Mapping[Any, Any]]) -> Table:
        keys = list(dict.fromkeys(key for record in records for key in record))
        return cls(keys, [[record.get(key) for record in records] for key in keys])


def from_table(table: Table, format: str, options: Options) -> Edges:
    if len(table.columns) < 2:
        raise InputError("a table of edges needs two columns")
    header = list(map(str, table.header or ()))
    choice = columns.choose(header, _sample(table), len(table.columns), options)
    left, right = (table.columns[end.at] for end in (choice.source, choice.target))
    converted = in_one_type(left, right) if header else None
    parts = list(converted or (left, right))
    if choice.weight:
        parts.append(table.columns[choice.weight.at])
    try:
        edges = from_columns(parts, format, replace(options, columns=AUTO))
    except InputError:
        _refuse_missing(table, left, right)
        raise
    choice.record(edges)
    if converted:
        edges.notes.insert(0, "some labels differ only in type, and were taken as the same vertex")
    edges.used_flags.add("columns")
    if len(table.columns) > (3 if edges.weighted else 2):
        edges.notes.append(f"edges taken from {choice.source.title!r} and {choice.target.title!r}")
    if header and (len(header) > 2 or not header[0].isdecimal()):
        edges.doubts += doubts.about_columns(choice, edges)
    if edges.weighted:
        doubts.about_zeros(edges, _zeros(parts[2]), options)
    return edges


def _refuse_missing(table: Table, left: Any, right: Any) -> None:
    for row, (u, v) in enumerate(zip(left, right, strict=True)):
        if is_missing(u) or is_missing(v):
            label = row if table.index is None else listed(table.index)[row]
            raise InputError(f"row {label!r} of the table lacks a vertex") from None


def _zeros(weights: Any) -> int:
    if is_numeric(weights):
        return int(np.count_nonzero(weights == 0))
    return sum(not is_missing(weight) and weight in (0, "0") for weight in weights)


def _sample(table: Table) -> list[list[str]]:
    """Rows from all over the table, with their cells as a file would have them."""
    spread = (listed(column[:: 1 + len(column) // _SAMPLE_ROWS]) for column in table.columns)
    rows = zip(*spread, strict=True)
    return [["" if is_missing(cell) else str(cell) for cell in row] for row in rows]
