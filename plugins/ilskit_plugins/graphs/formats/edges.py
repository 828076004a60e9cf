"""Edge lists: SNAP, KONECT, CSV, TSV and whatever else has one edge per row."""

from __future__ import annotations

import os
import re
import unicodedata
from array import array
from collections.abc import Sequence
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
from ilskit_plugins.graphs.formats.source import Source, is_count
from ilskit_plugins.graphs.formats.tables.cells import BLANKS, is_number
from ilskit_plugins.graphs.formats.tables.layout import Layout, find_layout

_FAULTS = {
    lib.LIST_SHORT_ROW: "an edge needs two vertices; the file may be cut, or need --delimiter",
    lib.LIST_OPEN_QUOTE: "a quote is not closed where its cell ends",
    lib.LIST_BAD_WEIGHT: "the weight is missing or not a number; --columns chooses the columns",
}
_COMMENT_BYTES = 4096
_COMPARED_NAMES = 200_000


def read(source: Source) -> Edges:
    if re.search(rb"[ \t]\{('|\}\n)", source.text[:_COMMENT_BYTES]):
        # networkx writes each edge's attributes as a dictionary.
        text = re.sub(rb"\{.*?'weight': ([^,}\n]+).*", rb"\1", source.text)
        filler = b"" if text == source.text else b" 1"
        source = Source(re.sub(rb"(?m)[ \t]\{.*\}$", filler, text), source.name, source.options)
    layout = find_layout(source)
    if _starts_with_sizes(source, layout):
        layout.notes.append(f"the first line was read as the sizes: {' '.join(layout.first)}")
        layout.start = source.text.index(b"\n", layout.start) + 1
    edges = _scan(source, layout)
    head = source.text[:_COMMENT_BYTES]
    declared = re.search(rb"(?m)^# Nodes: \d+ Edges: (\d{1,18})|\A%.*\n% (\d{1,18}) \d+ \d+$", head)
    if declared and len(edges.pairs) < (count := int(declared[1] or declared[2])):
        edges.notes.append(
            f"the file may be cut short: a comment gives {count:,} edges, not {len(edges.pairs):,}"
        )
    if re.match(rb"% ?asym|# Directed", head):
        edges.notes.append(DIRECTION_IGNORED)
    return _two_sided(edges) if re.match(rb"% ?bip\b", head) else edges


def _starts_with_sizes(source: Source, layout: Layout) -> bool:
    """Whether the first row is VERTICES EDGES. If it could be an edge as well, a note says so."""
    first = layout.first
    if source.options.header != "auto" or len(first) not in (2, 3) or not all(map(is_count, first)):
        return False
    n, m = int(first[0]), int(first[-1])
    if not m or (len(first) == 3 and (first[0] != first[1] or layout.width != 2)):
        return False
    before, tail = source.text[: layout.start], source.text[-100:]
    if source.line_ends - before.count(b"\n") - tail[len(tail.rstrip()) :].count(b"\n") != m:
        return False
    if not all(is_count(x) and int(x) <= n for row in source.words[1:] for x in row[:2]):
        return False
    if m <= n and len(first) == 2:
        layout.notes.append(
            f"the first line ({n} {m}) was read as an edge; if it gives the sizes, use --header yes"
        )
        return False
    return True


def _scan(source: Source, layout: Layout) -> Edges:
    text, (left, right, weight) = source.text, layout.columns
    capacity = min(source.line_ends + 1, EDGES.value)
    pairs = np.empty((capacity, 2), np.int32)
    weights = np.empty(capacity) if source.options.weighted and weight is not None else None
    dialect = {
        "delimiter": b"\0" if layout.delimiter == BLANKS else layout.delimiter.encode(),
        "source": left,
        "target": right,
        "weight": -1 if weights is None else weight,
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
        if scan.fault in _FAULTS:
            raise source.error(_FAULTS[scan.fault], scan.row)
        if scan.fault == lib.LIST_NO_MEMORY:
            raise MemoryError
        check_size(scan.vertices, scan.edges + (scan.fault == lib.LIST_TOO_MANY_EDGES), source.name)
        _check_rows(source, layout, scan)
        blob = bytes(ffi.buffer(scan.names, scan.names_size - 1))
    finally:
        lib.edge_list_free(scan)
    names = _integers(blob) if scan.integers else blob.decode().split("\0")
    numeric = len(layout.first) < 3 or is_number(layout.first[2])
    weighted = weight is not None and (numeric or weights is not None)
    notes = layout.notes
    if scan.max_columns > 2 + weighted:
        shown = [
            layout.header[i] if layout.header and i < len(layout.header) else i + 1
            for i in (left, right)
        ]
        notes.append(
            f"edges taken from the columns {shown[0]} and {shown[1]}; --columns names others"
        )
    if not scan.integers and len(names) <= _COMPARED_NAMES:
        notes += _lookalikes(names)
    if scan.lone_rows:
        notes.append(f"rows with one vertex and no edge: {scan.lone_rows:,}")
    weights = None if weights is None else weights[: scan.edges]
    return Edges(names, pairs[: scan.edges], "edges", weights, weighted, notes)


def _lookalikes(names: Sequence[Any]) -> list[str]:
    seen: dict[str, str] = {}
    for name in names:
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        if (other := seen.setdefault(key, name)) != name:
            return [f"some names look alike but are different vertices: {other!r} and {name!r}"]
    return []


def _integers(blob: bytes) -> Sequence[int]:
    """An array, since ten million Python integers would take half a gigabyte."""
    return array("q", np.fromstring(blob.replace(b"\0", b" "), np.int64, sep=" ").tobytes())


def _check_rows(source: Source, layout: Layout, scan: Any) -> None:
    """Refuse rows whose width suggests that a name was split, or that this is no edge list."""
    if source.options.columns != "auto":
        return
    remedy = "quote them or give --delimiter; if the first two columns are right, use --columns 1,2"
    expected = len(layout.header) if layout.header else layout.width
    if (
        layout.delimiter == BLANKS
        and scan.wordy_row >= 0
        and not layout.header
        and not scan.integers
    ):
        raise source.error(f"names may have spaces in them here: {remedy}", scan.wordy_row)
    uneven = scan.max_columns > scan.min_columns
    if uneven and scan.max_columns > expected and scan.wordy_row >= 0 and not scan.integers:
        raise source.error(f"names may hold the delimiter here: {remedy}", scan.widest_row)
    if scan.max_columns > scan.min_columns + 1 and not layout.header and scan.wordy_row < 0:
        raise source.error(
            "the rows differ in length, as in an adjacency list; use --format metis for METIS, or "
            "--columns 1,2 if each row is one edge",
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
