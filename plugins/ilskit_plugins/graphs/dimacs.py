"""The DIMACS formats: text, and the binary .clq.b."""

from __future__ import annotations

import re

import numpy as np

from ilskit import InputError
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.graph import EDGES, Graph, check_size, pointer

_HEADER = re.compile(
    rb"^[ \t]*p[ \t]+[a-z]+[ \t]+(\d{1,30})[ \t]+(\d{1,30})[ \t]*\r?$", re.M | re.I
)
_BINARY = re.compile(rb" *(\d{1,9}) *\n[cp]\s")


def is_binary(data: bytes) -> bool:
    start = _BINARY.match(data)
    return bool(start and _HEADER.search(data, 0, start.end() + int(start[1])))


def _header(text: bytes, source: object) -> tuple[int, int, int]:
    """The declared vertices and edges, and where the header line ends."""
    header = _HEADER.search(text)
    if not header:
        raise InputError(f"{source}: there is no DIMACS header 'p edge VERTICES EDGES'")
    n, m = int(header[1]), int(header[2])
    check_size(n, m, source)
    if not n:
        raise InputError(f"{source}: the graph has no vertices")
    return n, m, header.end()


def read_text(text: bytes, source: object) -> Graph:
    n, declared, header_end = _header(text, source)
    capacity = min(text.count(b"\n") + 1, EDGES.value)
    pairs = np.empty((capacity, 2), np.int32)
    scan = ffi.new("dimacs_scan *")
    lib.dimacs_read(text, len(text), header_end, n, pointer(pairs), capacity, scan)
    if scan.fault == lib.DIMACS_FULL:
        EDGES.check(capacity + 1, source)
    if scan.fault:
        line = text[scan.line_start : scan.line_start + 60].partition(b"\n")[0]
        cause = {
            lib.DIMACS_RANGE: f"a vertex is outside 1 to {n}",
            lib.DIMACS_EARLY: "an edge comes before the header",
        }.get(scan.fault, "expected 'e VERTEX VERTEX'")
        raise InputError(f"{source}, line {scan.line}: {cause}: {line.decode(errors='replace')!r}")
    graph = Graph(range(1, n + 1), pairs[: scan.edges], "dimacs")
    _compare_count(graph, scan.edges, declared, source)
    if scan.weighted:
        graph.notes.append("weights ignored")
    return graph


def _compare_count(graph: Graph, listed: int, declared: int, source: object) -> None:
    if declared in (listed, graph.edges):
        return
    if declared == 2 * listed and not graph.repeats:
        # The DSJC files do this.
        graph.notes.append(
            f"the header gives {declared:,} edges and the file lists half of that; either the "
            "header counts both directions or the file is cut short"
        )
    elif listed < declared:
        raise InputError(f"{source}: the file is cut short: it has {listed} of {declared} edges")
    else:
        graph.notes.append(f"the header gives {declared:,} edges and the file lists {listed:,}")


def read_binary(data: bytes, source: object) -> Graph:
    """After a preamble, row v of the lower triangle takes v // 8 + 1 bytes, high bit first."""
    start = _BINARY.match(data)
    if not start:
        raise InputError(f"{source}: a binary DIMACS file starts with the length of its preamble")
    preamble = data.index(b"\n") + 1
    body = np.frombuffer(data, np.uint8)[preamble + int(start[1]) :]
    n, declared, _ = _header(data[preamble : preamble + int(start[1])], source)
    full, rest = divmod(n, 8)
    needed = (4 * full + rest) * (full + 1)
    if len(body) != needed:
        fault = "cut short" if len(body) < needed else "damaged"
        raise InputError(
            f"{source}: the file is {fault}: its matrix has {len(body)} of {needed} bytes"
        )
    EDGES.check(int.from_bytes(body).bit_count(), source)
    rows = np.split(body, np.cumsum(np.arange(n - 1) // 8 + 1))
    graph = Graph.from_lower_triangle(
        (np.unpackbits(row, count=v + 1) for v, row in enumerate(rows)), "dimacs-binary"
    )
    if declared not in (graph.edges, graph.edges + graph.loops, 2 * graph.edges):
        raise InputError(f"{source}: the file is damaged: it has {graph.edges} of {declared} edges")
    return graph
