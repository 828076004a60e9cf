"""METIS: after a header, line v lists the neighbours of v, and is empty if there are none."""

import re

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges, check_size
from ilskit_plugins.graphs.formats.source import Source, outside
from ilskit_plugins.graphs.formats.tables.cells import is_count, is_number


def fits(source: Source) -> bool:
    """An edge list can start the same way, so without the usual name only a whole reading tells."""
    first, *rows = source.words or [[]]
    if not 2 <= len(first) <= 4 or not all(map(is_count, first)):
        return False
    if not all(is_number(word) for row in rows for word in row):
        return False
    if re.search(r"\.graph(\.\w+)?$", source.name) and len({len(row) for row in rows}) > 1:
        return True
    if not int(first[0]) <= source.line_ends <= int(first[0]) + len(source.sample) + 10:
        return False
    try:
        pairs = read(source).pairs
    except InputError:
        return False
    return bool((pairs[:, 0] != pairs[:, 1]).all())


def read(source: Source) -> Edges:
    numbers = source.numbers()
    counts = source.counts(numbers, (2, 3, 4), "VERTICES EDGES [CODE]")
    n, m, code, constraints = (*counts, 0, 0)[:4]
    check_size(n, m, source.name)
    if not re.fullmatch("[01]{1,3}", str(code)):
        raise source.error(f"{code} is not a METIS format code")
    skip = code // 100 + code // 10 % 10 * min(constraints or 1, 2**30)
    step = 1 + code % 10
    header = int(np.argmax(numbers.lengths > 0))
    lines = header + 1 + np.flatnonzero(numbers.lengths[header + 1 :] >= 0)
    if len(extra := lines[n:][numbers.lengths[lines[n:]] > 0]):
        raise source.line_error(f"there are more lines than the {n} vertices", extra[0])
    lines = lines[:n]
    lengths, values = numbers.lengths[lines], numbers.values[numbers.lengths[header] :]
    if len(odd := lines[(lengths < skip) | ((lengths - skip) % step != 0)]):
        raise source.line_error("a weight is missing", odd[0])
    owners = np.repeat(np.arange(len(lines)), lengths)
    places = np.arange(len(values)) - (np.cumsum(lengths) - lengths)[owners] - skip
    at = np.flatnonzero((places >= 0) & (places % step == 0))
    if len(bad := at[outside(values[at], n)]):
        raise source.line_error(f"a vertex is outside 1 to {n}", lines[owners[bad[0]]])
    pairs = np.column_stack([owners[at], values[at] - 1]).astype(np.int32)
    keys = np.sort(pairs.astype(np.int64) @ np.array([[n, 1], [1, n]]), axis=0)
    lower = pairs[:, 0] >= pairs[:, 1]
    if m not in (np.count_nonzero(lower), len(pairs) / 2) or (keys[:, 0] != keys[:, 1]).any():
        found = f"its {len(pairs)} entries do not list {m} edges from both ends"
        raise source.error(f"the file is cut short or is not METIS: {found}")
    weights = values[at[lower] + 1] if step == 2 else None
    notes = ["vertex weights ignored"] * (skip > 0)
    return Edges(range(1, n + 1), pairs[lower], "metis", weights, step == 2, notes)
