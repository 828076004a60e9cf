"""Edge lists: SNAP, KONECT, CSV, TSV and whatever else has one edge per row."""

from __future__ import annotations

import os
import re
from array import array
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.edges import (
    DIRECTION_IGNORED,
    EDGES,
    MOST_VERTICES,
    VERTICES,
    Edges,
    check_size,
    pointer,
)
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables import dictionaries, doubts
from ilskit_plugins.graphs.formats.tables.cells import BLANKS
from ilskit_plugins.graphs.formats.tables.layout import Layout, find_layout
from ilskit_plugins.graphs.options import SEE_INSPECT

FLAGS = ("delimiter", "header", "columns", "comments")

_FAULTS = {
    lib.LIST_OPEN_QUOTE: "a quote is not closed where its cell ends",
    lib.LIST_BAD_WEIGHT: "the weight is missing or not a number; --columns chooses the columns",
}
_COMMENT_BYTES = 4096


def read(source: Source) -> Edges:
    edges = _with_dictionaries(source) if dictionaries.has_dictionaries(source) else _table(source)
    head = source.text[:_COMMENT_BYTES]
    declared = re.search(rb"(?m)^# Nodes: \d+ Edges: (\d{1,18})|\A%.*\n% (\d{1,18}) \d+ \d+$", head)
    if declared and len(edges.pairs) < (count := int(declared[1] or declared[2])):
        edges.notes.append(
            f"the file may be cut short: a comment gives {count:,} edges, not {len(edges.pairs):,}"
        )
    if re.match(rb"% ?asym|# Directed", head):
        edges.notes.append(DIRECTION_IGNORED)
    return _two_sided(edges) if re.match(rb"% ?bip\b", head) else edges


def _with_dictionaries(source: Source) -> Edges:
    """networkx writes no header and no other columns, and quotes nothing."""
    bare, attributes = dictionaries.take_out(source)
    options = source.options
    named = len(options.column_names) == 3
    columns = ",".join(options.column_names[:2]) if named else options.columns
    header = "no" if options.header == "auto" else options.header
    bare = replace(bare, options=replace(options, header=header, columns=columns))
    edges = _table(bare, only_pairs=True)
    with source.named_in_errors():
        attributes.attach(edges)
    if edges.weights is not None and len(edges.weights) != len(edges.pairs):
        raise source.error(
            "some rows have attributes and no edge, or the other way round; if names start with #, "
            "use --comments no"
        )
    return edges


def _table(source: Source, *, only_pairs: bool = False) -> Edges:
    layout, options = find_layout(source, only_pairs=only_pairs), source.options
    edges, scan = _scan(source, layout)
    if not options.column_names:
        _check_widths(source, layout, scan, only_pairs)
    choice = layout.choice
    choice.record(layout.header, edges)
    if scan.max_columns > 2 + edges.weighted:
        edges.notes.append(
            f"edges taken from the columns {edges.columns['source']} and "
            f"{edges.columns['target']}; --columns names others, and {SEE_INSPECT}"
        )
    with source.named_in_errors():
        if not scan.integers:
            doubts.mend_names(edges)
        signs = doubts.about_columns(layout.header, layout.sample, choice, edges)
        doubts.settle(signs, edges, choice, options)
        if isinstance(edges.names[0], str):
            signs = doubts.about_names(edges, layout.header, source.text)
            doubts.settle(signs, edges, choice, options)
            edges.notes += doubts.remarks(edges.names)
        doubts.about_zeros(edges, scan.zero_weights, options)
    if scan.lone_rows:
        edges.notes.append(f"rows with one vertex and no edge: {scan.lone_rows:,}")
    return edges


def _scan(source: Source, layout: Layout) -> tuple[Edges, Any]:
    text, weight = source.text, layout.choice.weight
    capacity = min(source.line_ends + 1, EDGES.value)
    pairs = np.empty((capacity, 2), np.int32)
    weights = np.empty(capacity) if source.options.needs_weights and weight is not None else None
    dialect = {
        "delimiter": b"\0" if layout.delimiter == BLANKS else layout.delimiter.encode(),
        "source": layout.choice.source,
        "target": layout.choice.target,
        "weight": -1 if weight is None else weight,
        "marked_names": layout.marked_names,
        "max_vertices": min(VERTICES.value, MOST_VERTICES),
        # Only the speed depends on it: no file can be made to collide in the hash table.
        "hash_seed": int.from_bytes(os.urandom(8)),
    }
    scan = ffi.new("list_scan *")
    try:
        buffers = pointer(pairs), pointer(weights), capacity
        lib.edge_list_read(
            text, layout.start, len(text), ffi.new("list_dialect *", dialect), *buffers, scan
        )
        if scan.fault == lib.LIST_SHORT_ROW:
            raise source.error(_why_short(source, scan), scan.row)
        if scan.fault in _FAULTS:
            raise source.error(_FAULTS[scan.fault], scan.row)
        if scan.fault == lib.LIST_NO_MEMORY:
            raise MemoryError
        check_size(scan.vertices, scan.edges + (scan.fault == lib.LIST_TOO_MANY_EDGES), source.name)
        blob = bytes(ffi.buffer(scan.names, scan.names_size - 1))
    finally:
        lib.edge_list_free(scan)
    names = _integers(blob) if scan.integers else blob.decode().split("\0")
    weights = None if weights is None else weights[: scan.edges]
    edges = Edges(names, pairs[: scan.edges], "edges", weights, weight is not None, layout.notes)
    return edges, scan


def _why_short(source: Source, scan: Any) -> str:
    if scan.edges and source.text.find(b"\n", scan.row) < 0:
        return "an edge needs two vertices, and this is the last line, so the file may be cut"
    if scan.edges:
        return "an edge needs two vertices; if this is an adjacency list, use --format adjlist"
    return (
        "this is no graph in a format that ilskit knows; as an edge list, each row needs two "
        "vertices, and --delimiter names what separates them"
    )


def _integers(blob: bytes) -> Sequence[int]:
    """An array, since ten million Python integers would take half a gigabyte."""
    numbers = np.fromstring(blob.replace(b"\0", b" "), np.int64, sep=" ")
    if numbers.max() < 2**31:
        return array("i", numbers.astype(np.int32).tobytes())
    return array("q", numbers.tobytes())


def _check_widths(source: Source, layout: Layout, scan: Any, only_pairs: bool) -> None:
    """Refuse rows whose width suggests that a name was split, or that this is no edge list."""
    remedy = "quote them or give --delimiter; if the first two columns are right, use --columns 1,2"
    expected = len(layout.header) if layout.header else layout.width
    uneven, wordy = scan.max_columns > scan.min_columns, scan.wordy_row >= 0 and not scan.integers
    explained = layout.header or (layout.choice[:2] != (0, 1) and not uneven)
    if layout.delimiter == BLANKS and (only_pairs and scan.max_columns > 2):
        raise source.error(f"names may have spaces in them here: {remedy}", scan.widest_row)
    if layout.delimiter == BLANKS and wordy and not explained:
        raise source.error(f"names may have spaces in them here: {remedy}", scan.wordy_row)
    if (uneven and scan.max_columns > expected and wordy) or (only_pairs and scan.max_columns > 2):
        raise source.error(f"names may hold the delimiter here: {remedy}", scan.widest_row)
    if layout.header and uneven and scan.max_columns > expected and not scan.integers:
        raise source.error(f"a row is wider than the header: {remedy}", scan.widest_row)
    if scan.max_columns > scan.min_columns + 1 and not layout.header and scan.wordy_row < 0:
        raise source.error(
            "the rows differ in length, as in an adjacency list; use --format adjlist if each "
            "starts with its vertex, --format metis for METIS, or --columns 1,2 if each is an edge",
            scan.widest_row,
        )


def _two_sided(edges: Edges) -> Edges:
    """KONECT numbers each side of a bipartite graph from 1."""
    n = len(edges.names)
    used, pairs = np.unique(edges.pairs + np.array([0, n]), return_inverse=True)
    edges.names = [f"{'right' if v >= n else 'left'}-{edges.names[v % n]}" for v in used.tolist()]
    edges.pairs = pairs.reshape(-1, 2)
    edges.notes.append("the graph is bipartite, so its vertices are named left-N and right-N")
    return edges
