"""Tables in memory, whose columns are chosen by the rules for files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.tables import columns, doubts
from ilskit_plugins.graphs.objects.building import from_links, in_one_type, is_missing, listed
from ilskit_plugins.graphs.options import Options

_SAMPLE = 500


@dataclass
class Table:
    header: Sequence[Any] | None
    columns: Sequence[Sequence[Any]]
    index: Sequence[Any] | None = None
    """The rows' labels, for messages."""

    @classmethod
    def from_columns(cls, named: Mapping[Any, Any]) -> Table:
        lists = [listed(x.values() if isinstance(x, Mapping) else x) for x in named.values()]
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
    spread = (column[:: 1 + len(column) // _SAMPLE] for column in table.columns)
    sample = [["" if is_missing(x) else str(x) for x in row] for row in zip(*spread, strict=True)]
    choice = columns.choose(header, sample, len(table.columns), options)
    left, right = (list(table.columns[end.at]) for end in (choice.source, choice.target))
    for row, (u, v) in enumerate(zip(left, right, strict=True)):
        if is_missing(u) or is_missing(v):
            label = table.index[row] if table.index else row
            raise InputError(f"row {label!r} of the table lacks a vertex")
    notes: list[str] = []
    parts = [*in_one_type(left, right, notes)] if header else [left, right]
    if choice.weight:
        parts.append(list(table.columns[choice.weight.at]))
    edges = from_links(zip(*parts, strict=True), format, replace(options, columns="auto"))
    choice.record(edges)
    edges.notes[:0] = notes
    edges.used_flags.add("columns")
    if len(table.columns) > 2 + edges.weighted:
        edges.notes.append(f"edges taken from {choice.source.title!r} and {choice.target.title!r}")
    if header and (len(header) > 2 or not header[0].isdecimal()):
        edges.doubts += doubts.about_columns(choice, edges)
    zeros = sum(not is_missing(x) and x in (0, "0") for x in parts[2]) if edges.weighted else 0
    doubts.about_zeros(edges, zeros, options)
    return edges
