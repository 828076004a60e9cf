"""The DIMACS formats: text, and the binary .clq.b."""

import re

import numpy as np

from ilskit import InputError
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.edges import EDGES, VERTEX_WEIGHTS_IGNORED, Edges, check_size, pointer
from ilskit_plugins.graphs.tables.source import Source

_HEADER = re.compile(rb"(?mi)^[ \t]*p[ \t]+[a-z]+[ \t]+(\d{1,30})[ \t]+(\d{1,30})[ \t]*\r?$")
_BINARY = re.compile(rb" *(\d{1,9}) *\n(?=[cp]\s)")
_EDGE_LINE = re.compile(rb"[ \t]*[ea][ \t]+\d")


def has_header(head: bytes) -> bool:
    """A row such as 'p q 1 2' in an edge list is no header: only comments may come before one."""
    header = _HEADER.search(head)
    if not header:
        return False
    before = (line.strip() for line in head[: header.start()].splitlines())
    after = head[header.end() :].lstrip()[:100]
    known = re.search(rb"(?i)p\s+(edges?|col|clq|sp|cep|td|tw|tww|ds|vc)\s", header[0])
    only_comments_before = all(line[:1] in b"cC#%" for line in before)
    return only_comments_before and bool(known or _EDGE_LINE.match(after))


def lacks_header(head: bytes) -> bool:
    """Whether it has rows such as 'e 1 2' and nothing else, which an edge list can have too."""
    return bool(re.match(rb"(e \d+ \d+\n)+\Z", head)) and not _HEADER.search(head)


def is_binary(data: bytes) -> bool:
    start = _BINARY.match(data)
    return bool(start and _HEADER.search(data, 0, start.end() + int(start[1])))


def _header(text: bytes, name: str) -> tuple[int, int, int]:
    """The declared vertices and edges, and where the header line ends."""
    header = _HEADER.search(text)
    if not header:
        raise InputError(f"{name}: there is no DIMACS header 'p edge VERTICES EDGES'")
    n, declared = int(header[1]), int(header[2])
    check_size(n, declared, name)
    return n, declared, header.end()


def read(source: Source) -> Edges:
    text = source.text
    n, declared, header_end = _header(text, source.name)
    pairs, weights = source.room_for_edges(weighted=True)
    scan = ffi.new("dimacs_scan *")
    room = len(pairs)
    lib.dimacs_read(text, len(text), header_end, n, pointer(pairs), pointer(weights), room, scan)
    EDGES.check(scan.edges, source.name)
    if scan.fault:
        causes = {
            lib.DIMACS_RANGE: f"a vertex is outside 1 to {n}",
            lib.DIMACS_EARLY: "an edge comes before the header",
        }
        raise source.error(causes.get(scan.fault, "expected 'e VERTEX VERTEX'"), scan.line_start)
    listed = scan.edges
    notes = [VERTEX_WEIGHTS_IGNORED] if scan.vertex_data else []
    if declared == 2 * listed > 0:
        # The DSJC files do this.
        notes.append(
            f"the header gives {declared:,} edges and the file lists half of that; either the "
            "header counts both directions or the file is cut short"
        )
    elif listed < declared:
        raise source.error(f"the file is cut short: it has {listed} of {declared} edges")
    elif listed not in (declared, 2 * declared):
        notes.append(f"the header gives {declared:,} edges and the file lists {listed:,}")
    weights = weights[:listed] if weights is not None and scan.weighted else None
    return Edges(range(1, n + 1), pairs[:listed], "dimacs", weights, scan.weighted, notes)


def read_binary(data: bytes, name: str) -> Edges:
    """After a preamble, row v of the lower triangle takes v // 8 + 1 bytes, high bit first."""
    start = _BINARY.match(data)
    assert start
    matrix_at = start.end() + int(start[1])
    n, declared, _ = _header(data[start.end() : matrix_at], name)
    body = np.frombuffer(data, np.uint8)[matrix_at:]
    octets, rest = divmod(n, 8)
    needed = (4 * octets + rest) * (octets + 1)  # The sum of the rows' bytes.
    if len(body) != needed:
        fault = "cut short" if len(body) < needed else "damaged"
        raise InputError(f"the file is {fault}: its matrix has {len(body)} of {needed} bytes")
    EDGES.check(int.from_bytes(data[matrix_at:]).bit_count(), name)
    rows = np.split(body, np.cumsum(np.arange(n - 1) // 8 + 1))
    bits = (np.unpackbits(row, count=v + 1) for v, row in enumerate(rows))
    edges = Edges.from_lower_triangle(bits, "dimacs")
    proper = np.count_nonzero(edges.pairs[:, 0] != edges.pairs[:, 1])
    if declared not in (proper, len(edges.pairs), 2 * proper):
        raise InputError(f"{name}: the file is damaged: it has {proper} of {declared} edges")
    return edges
