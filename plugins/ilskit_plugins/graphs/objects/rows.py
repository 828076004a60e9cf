"""Lists of pairs, of triples and of records."""

import dataclasses
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

from ilskit_plugins.graphs.edges import Edges, header_note
from ilskit_plugins.graphs.objects.building import from_links
from ilskit_plugins.graphs.objects.tables import Table, from_table
from ilskit_plugins.graphs.options import AUTO, Options
from ilskit_plugins.graphs.tables import headings


def from_rows(rows: list[Any], format: str, options: Options) -> Edges:
    if rows and all(dataclasses.is_dataclass(row) for row in rows):
        fields = [field.name for field in dataclasses.fields(rows[0])]
        rows = [{name: getattr(row, name) for name in fields} for row in rows]
    if rows and all(isinstance(row, Mapping) for row in rows):
        return from_table(Table.from_records(rows), "records", options)
    if not rows or not all(isinstance(row, list | tuple) for row in rows):
        return from_links(rows, format, options)
    if _is_adjacency(rows):
        links = ((u, v) for u, row in enumerate(rows) for v in row)
        return from_links(links, "adjacency list", options, range(len(rows)))
    header = getattr(rows[0], "_fields", None)
    if header and (headings.named_ends(header) or len(header) > 3 or options.column_names):
        return from_table(Table.from_rows(header, rows), "records", options)
    if options.header == "yes" or (options.header == AUTO and _starts_with_header(rows)):
        edges = from_table(Table.from_rows(rows[0], rows[1:]), format, options)
        edges.notes.insert(0, header_note(rows[0]))
    elif options.column_names or (set(map(len, rows)) == {3} and not _has_attributes(rows)):
        edges = from_table(Table.from_rows(None, rows), format, options)
    else:
        edges = from_links(rows, format, options)
    edges.used_flags.add("header")
    return edges


def _has_attributes(rows: list[Any]) -> bool:
    """Whether the third items leave no doubt that the first two are the ends."""
    numeric = all(isinstance(row[2], numbers.Number) for row in rows)
    alike = all(type(row[0]) is type(row[1]) for row in rows)
    keyed = any(row[2] is None or isinstance(row[2], Mapping) for row in rows)
    return keyed or (numeric and alike and all(row[2] for row in rows))


def _starts_with_header(rows: list[Sequence[Any]]) -> bool:
    """Whether the first row names the two ends, as in the rows that csv.reader gives."""
    first = rows[0]
    if len(rows) < 2 or not all(isinstance(cell, str) for cell in first):
        return False
    ends = headings.named_ends(first)
    if not ends or any(first[at][-1:].isdigit() for at in ends):
        return False
    return not any(isinstance(cell, str) and cell in first for row in rows[1:] for cell in row)


def _is_adjacency(rows: list[Sequence[Any]]) -> bool:
    """Whether list v holds the neighbours of v, each of which has v in its own."""
    triangle = len(rows) < 4 and set(map(len, rows)) == {2}
    if triangle or any(type(row) is not list for row in rows):
        return False
    if not all(type(v) is int and 0 <= v < len(rows) for row in rows for v in row):
        return False
    arcs = {(u, v) for u, row in enumerate(rows) for v in row}
    return len(arcs) == sum(map(len, rows)) and all(u != v and (v, u) in arcs for u, v in arcs)
