"""Tables in memory, whose columns are chosen by the rules for files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.tables import columns, doubts
from ilskit_plugins.graphs.objects.building import from_links, in_one_type, is_missing, listed
from ilskit_plugins.graphs.options import AUTO, Options

_SAMPLE_ROWS = 500


def column_cells(column: Any) -> list[Any]:
    """A column may be a mapping from the rows' labels, as a frame's to_dict gives it."""
    return listed(column.values() if isinstance(column, Mapping) else column)


@dataclass
class Table:
    header: Sequence[Any] | None
    columns: Sequence[Sequence[Any]]
    index: Sequence[Any] | None = None
    """The rows' labels, for messages."""

    @classmethod
    def from_columns(cls, named: Mapping[Any, Any]) -> Table:
        lists = list(map(column_cells, named.values()))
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
    left, right = (list(table.columns[end.at]) for end in (choice.source, choice.target))
    for row, (u, v) in enumerate(zip(left, right, strict=True)):
        if is_missing(u) or is_missing(v):
            label = table.index[row] if table.index else row
            raise InputError(f"row {label!r} of the table lacks a vertex")
    converted = in_one_type(left, right) if header else None
    parts = list(converted or (left, right))
    if choice.weight:
        parts.append(list(table.columns[choice.weight.at]))
    edges = from_links(zip(*parts, strict=True), format, replace(options, columns=AUTO))
    choice.record(edges)
    if converted:
        edges.notes.insert(0, "some labels differ only in type, and were taken as the same vertex")
    edges.used_flags.add("columns")
    if len(table.columns) > (3 if edges.weighted else 2):
        edges.notes.append(f"edges taken from {choice.source.title!r} and {choice.target.title!r}")
    if header and (len(header) > 2 or not header[0].isdecimal()):
        edges.doubts += doubts.about_columns(choice, edges)
    if edges.weighted:
        zeros = sum(not is_missing(weight) and weight in (0, "0") for weight in parts[2])
        doubts.about_zeros(edges, zeros, options)
    return edges


def _sample(table: Table) -> list[list[str]]:
    """Rows from all over the table, with their cells as a file would have them."""
    spread = (column[:: 1 + len(column) // _SAMPLE_ROWS] for column in table.columns)
    rows = zip(*spread, strict=True)
    return [["" if is_missing(cell) else str(cell) for cell in row] for row in rows]
