"""Edge lists: SNAP, KONECT, CSV, TSV and whatever else has one edge per row."""

import os
import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.edges import DIRECTION_IGNORED, Edges, check_size, most_vertices, pointer
from ilskit_plugins.graphs.options import AUTO, SEE_INSPECT, WRITE_EDGES, Doubt, either
from ilskit_plugins.graphs.tables import dictionaries, doubts, names
from ilskit_plugins.graphs.tables.cells import GROUPED, Kind
from ilskit_plugins.graphs.tables.columns import Choice, choose
from ilskit_plugins.graphs.tables.headings import RELATIONS
from ilskit_plugins.graphs.tables.layout import Layout, find_layout
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.tables.syntax import BLANKS

FLAGS = ("delimiter", "header", "columns", "comments")
_COMMENT_BYTES = 4096
_DECLARED_EDGES = re.compile(
    rb"(?m)^# Nodes: \d+ Edges: (?P<snap>\d{1,18})|\A%.*\n% (?P<konect>\d{1,18}) \d+ \d+$"
)
_NO_MARK = b"\0"
_PLAINLY = "write each weight as a plain number, without a unit"


def read(source: Source) -> Edges:
    edges = _with_dictionaries(source) if dictionaries.has_dictionaries(source) else _table(source)
    head = source.text[:_COMMENT_BYTES]
    if declared := _DECLARED_EDGES.search(head):
        count = int(declared["snap"] or declared["konect"])
        if len(edges.pairs) < count:
            found = f"a comment gives {count:,} edges, not {len(edges.pairs):,}"
            edges.notes.append(f"the file may be cut short: {found}")
    if re.match(rb"% ?asym|# Directed", head):
        edges.notes.append(DIRECTION_IGNORED)
    return _two_sided(edges) if re.match(rb"% ?bip\b", head) else edges


def _with_dictionaries(source: Source) -> Edges:
    """networkx writes no header and no other columns, and quotes nothing."""
    bare, attributes = dictionaries.take_out(source)
    options = source.options
    columns = ",".join(options.column_names[:2]) or AUTO  # A third names an attribute.
    header = "no" if options.header == AUTO else options.header
    bare = replace(bare, options=replace(options, header=header, columns=columns))
    edges = _table(bare, only_pairs=True)
    attributes.attach(edges)
    if edges.weights is not None and len(edges.weights) != len(edges.pairs):
        cause = "some rows have attributes and no edge, or the other way round"
        raise Doubt(cause, {"comments": "no"}, way_out="complete or remove those rows")
    return edges


def _table(source: Source, *, only_pairs: bool = False) -> Edges:
    options = source.options
    layout = find_layout(source, only_pairs=only_pairs)
    width = 2 if only_pairs else layout.columns
    choice = choose(layout.header, layout.sample, width, options)
    edges, scan = _scan(source, layout, choice)
    choice.record(edges)
    if scan.max_columns > (3 if edges.weighted else 2):
        ends = f"the columns {choice.source.title} and {choice.target.title}"
        edges.notes.append(f"edges taken from {ends}; --columns names others, and {SEE_INSPECT}")
    if not scan.integers:
        names.mend(edges)
    edges.doubts += _about_widths(source, layout, choice, scan, only_pairs)
    edges.doubts += doubts.about_columns(choice, edges)
    if isinstance(edges.names[0], str):
        edges.doubts += names.doubts(edges, bool(layout.header), source)
        edges.notes += names.remarks(edges.names)
    doubts.about_zeros(edges, scan.zero_weights, options)
    if scan.lone_rows:
        edges.notes.append(f"rows with one vertex and no edge: {scan.lone_rows:,}")
    return edges


def _scan(source: Source, layout: Layout, choice: Choice) -> tuple[Edges, Any]:
    """Reads all rows in C. The `list_scan` tells what they were like."""
    weight = choice.weight
    pairs, weights = source.room_for_edges(weighted=bool(weight))
    dialect = {
        "delimiter": _NO_MARK if source.delimiter == BLANKS else source.delimiter.encode(),
        "source": choice.source.at,
        "target": choice.target.at,
        "weight": weight.at if weight else -1,
        "marked_names": layout.marked_names,
        "fill_down": _fills_down(layout, choice),
        "thousands": _NO_MARK if weights is None else _thousands(source.delimiter, layout, choice),
        "max_vertices": most_vertices(),
        # Only the speed depends on it: no file can be made to collide in the hash table.
        "hash_seed": int.from_bytes(os.urandom(8)),
    }
    scan = ffi.new("list_scan *")
    try:
        body = source.text, layout.start, layout.end
        buffers = pointer(pairs), pointer(weights), len(pairs)
        lib.edge_list_read(*body, ffi.new("list_dialect *", dialect), *buffers, scan)
        _refuse_fault(source, scan)
        listed = scan.edges + 1 if scan.fault == lib.LIST_TOO_MANY_EDGES else scan.edges
        check_size(scan.vertices, listed, source.name)
        blob = bytes(ffi.buffer(scan.names, scan.names_size - 1))
    finally:
        lib.edge_list_free(scan)
    found = _integers(blob) if scan.integers else blob.decode().split("\0")
    weights = None if weights is None else weights[: scan.edges]
    return Edges(found, pairs[: scan.edges], "edges", weights, bool(weight), layout.notes), scan


def _fills_down(layout: Layout, choice: Choice) -> bool:
    """Whether each source is written once, above its further targets. A row with an empty source
    may also list a vertex that has none, but such rows come last, and no other has that target."""
    sources, targets = choice.source.cells, choice.target
    sourceless = [v for u, v in zip(sources, targets.cells, strict=True) if not u]
    written_once = all(not u or u != below for u, below in pairwise(sources))
    not_last = len(sourceless) > 1 and not all(sources[: -len(sourceless)])
    recur = any(targets.values[v] > 1 for v in sourceless)
    fills = written_once and bool(sources[0]) and (not_last or recur)
    if fills:
        layout.notes.append("an empty source was taken to be the same as the one above it")
    return fills


def _thousands(delimiter: str, layout: Layout, choice: Choice) -> bytes:
    """The mark between groups of digits. That of `1,250` is one only if it also delimits the cells,
    or other weights have another decimal point."""
    at = choice.roles["weight"].at
    cells = [row[at] for row in layout.sample if at < len(row)]
    for mark, other in ((",", "."), (".", ",")):
        marked = [cell for cell in cells if mark in cell]
        if marked and all(map(GROUPED[mark].fullmatch, marked)):
            no_decimal_point = any(other in cell or cell.count(mark) > 1 for cell in cells)
            grouped = delimiter == mark or no_decimal_point
            if grouped or mark == "," or delimiter == ";":
                role = "a mark between thousands" if grouped else "a decimal point"
                layout.notes.append(f"in weights such as {marked[0]}, {mark!r} was read as {role}")
            return mark.encode() if grouped else _NO_MARK
    return b"," if delimiter == "," and not any("," in cell for cell in cells) else _NO_MARK


def _refuse_fault(source: Source, scan: Any) -> None:
    if scan.fault == lib.LIST_NO_MEMORY:
        raise MemoryError
    if scan.fault == lib.LIST_OPEN_QUOTE:
        raise source.error("a quote is not closed where its cell ends", scan.row)
    if scan.fault == lib.LIST_BAD_WEIGHT:
        raise source.error("the weight is missing or not a number", scan.row, way_out=_PLAINLY)
    if scan.fault != lib.LIST_SHORT_ROW:
        return
    cause = "an edge needs two vertices"
    if not scan.edges:
        cause = f"this is no graph in a format that ilskit knows, for {cause}"
        raise source.error(cause, scan.row, *either("delimiter", *":~&-"), way_out=WRITE_EDGES)
    if source.text.find(b"\n", scan.row) < 0:
        raise source.error(f"{cause}, and this is the last line, so the file may be cut", scan.row)
    raise source.error(cause, scan.row, doubts.AS_LISTS, way_out="complete or remove that row")


def _integers(blob: bytes) -> Sequence[int]:
    """An array, since ten million Python integers would take half a gigabyte."""
    numbers = np.fromstring(blob.replace(b"\0", b" "), np.int64, sep=" ")
    if numbers.max() < 2**31:
        return array("i", numbers.astype(np.int32).tobytes())
    return array("q", numbers.tobytes())


def _about_widths(
    source: Source, layout: Layout, choice: Choice, scan: Any, only_pairs: bool
) -> Iterator[Doubt]:
    """Rows whose width suggests that a name was split, or that this is no edge list."""
    uneven = scan.max_columns > scan.min_columns
    wordy = scan.wordy_row >= 0
    if source.delimiter == BLANKS and wordy and not layout.header:
        split = uneven or _are_split_names(choice)
    else:
        beyond_header = uneven and layout.width > len(layout.header) > 0
        too_wide = scan.max_columns > layout.columns or beyond_header
        split = too_wide and (wordy or bool(layout.header))
    if (split and not scan.integers) or (only_pairs and scan.max_columns > 2):
        what = "have spaces in them" if source.delimiter == BLANKS else "hold the delimiter"
        way_out = "put such names in double quotes, or else give every column a heading"
        yield source.error(f"names may {what} here", scan.widest_row, way_out=way_out)
    if scan.max_columns > scan.min_columns + 1 and not layout.header and not wordy:
        cause = "the rows differ in length, as in an adjacency list"
        remedies = doubts.AS_LISTS, {"format": "metis"}
        yield source.error(cause, scan.widest_row, *remedies, way_out=WRITE_EDGES)


def _are_split_names(choice: Choice) -> bool:
    """Whether the words beside the two ends are likely to be further parts of their names."""
    source, target = choice.source, choice.target
    words = [column for column in choice.others if column.kind is Kind.TEXT]
    if target.at > source.at + 1 and any(a.shares(b) for a, b in combinations(words, 2)):
        return True  # Each end is followed by a last name, for example.
    kinds = all(column.few or column.values.keys() <= RELATIONS for column in words)
    quoted = any(" " in name for name in (*source.values, *target.values))
    return not (source.shares(target) or kinds or quoted)


def _two_sided(edges: Edges) -> Edges:
    """KONECT numbers each side of a bipartite graph from 1."""
    n = len(edges.names)
    used, pairs = np.unique(edges.pairs + np.array([0, n]), return_inverse=True)
    edges.names = [f"{'right' if v >= n else 'left'}-{edges.names[v % n]}" for v in used.tolist()]
    edges.pairs = pairs.reshape(-1, 2)
    edges.notes.append("the graph is bipartite, so its vertices are named left-N and right-N")
    return edges
