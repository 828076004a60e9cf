"""METIS: after a header, line v lists the neighbours of v, and is empty if there are none."""

import re

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError
from ilskit_plugins.graphs.edges import VERTEX_WEIGHTS_IGNORED, Edges, check_size, keys_both_ways
from ilskit_plugins.graphs.formats.numbers import Numbers, outside
from ilskit_plugins.graphs.tables.cells import is_count, is_number
from ilskit_plugins.graphs.tables.source import Source


def fits(source: Source) -> bool:
    """An edge list can start the same way, so without the usual name only a whole reading tells."""
    first, *rows = source.words or [[]]
    if not 2 <= len(first) <= 4 or not all(map(is_count, first)):
        return False
    if not all(is_number(word) for row in rows for word in row):
        return False
    if re.search(r"\.graph(\.\w+)?$", source.name) and len({len(row) for row in rows}) > 1:
        return True
    n = int(first[0])
    if not n <= source.line_ends <= n + len(source.sample) + 10:  # There may be comments too.
        return False
    try:
        pairs = read(source).pairs
    except InputError:
        return False
    return bool((pairs[:, 0] != pairs[:, 1]).all())


def read(source: Source) -> Edges:
    numbers = Numbers(source)
    counts = numbers.counts((2, 3, 4), "VERTICES EDGES [CODE]")
    n, m, code, constraints = (*counts, 0, 0)[:4]
    check_size(n, m, source.name)
    if not re.fullmatch("[01]{1,3}", str(code)):
        raise source.error(f"{code} is not a METIS format code")
    has_size, has_vertex_weights, weighted = (digit == "1" for digit in f"{code:03}")
    # A line starts with `skip` numbers about its vertex, and then has `step` for each neighbour.
    skip = 1 if has_size else 0
    if has_vertex_weights:
        skip += min(constraints or 1, 2**30)
    step = 2 if weighted else 1

    lines = _vertex_lines(source, numbers, n)
    lengths = numbers.lengths[lines]
    values = numbers.values[len(counts) :]
    if len(odd := lines[(lengths < skip) | ((lengths - skip) % step != 0)]):
        raise source.line_error("a weight is missing", odd[0])
    owners = np.repeat(np.arange(len(lines)), lengths)
    line_starts = np.cumsum(lengths) - lengths
    places = np.arange(len(values)) - line_starts[owners] - skip
    at = np.flatnonzero((places >= 0) & (places % step == 0))
    if len(bad := at[outside(values[at], n)]):
        raise source.line_error(f"a vertex is outside 1 to {n}", lines[owners[bad[0]]])

    pairs = np.column_stack([owners[at], values[at] - 1]).astype(np.int32)
    forward, backward = np.sort(keys_both_ways(pairs, n), axis=0).T
    lower = pairs[:, 0] >= pairs[:, 1]
    if m not in (np.count_nonzero(lower), len(pairs) / 2) or (forward != backward).any():
        found = f"its {len(pairs)} entries do not list {m} edges from both ends"
        raise source.error(f"the file is cut short or is not METIS: {found}")
    weights = values[at[lower] + 1] if weighted else None
    notes = [VERTEX_WEIGHTS_IGNORED] if skip else []
    return Edges(range(1, n + 1), pairs[lower], "metis", weights, weighted, notes)


def _vertex_lines(source: Source, numbers: Numbers, n: int) -> NDArray[np.intp]:
    """The first n lines below the header that are no comments. Any others must be empty."""
    below_header = numbers.filled_lines[0] + 1
    lines = below_header + np.flatnonzero(numbers.lengths[below_header:] >= 0)
    if len(extra := lines[n:][numbers.lengths[lines[n:]] > 0]):
        raise source.line_error(f"there are more lines than the {n} vertices", extra[0])
    return np.asarray(lines[:n])
