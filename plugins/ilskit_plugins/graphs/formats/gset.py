"""Gset: a line with the numbers of vertices and edges, then one edge and its weight per line."""

from ilskit_plugins.graphs.edges import Edges, check_size
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables.cells import is_count


def fits(source: Source) -> bool:
    """The last line is not looked at, since that is where a file is cut."""
    first, *rows = source.words or [[]]
    triples = all(len(row) == 3 and all(map(is_count, row[:2])) for row in rows[:-1] or rows)
    return len(first) == 2 and all(map(is_count, first)) and bool(rows) and triples


def read(source: Source) -> Edges:
    numbers = source.numbers()
    n, m = source.counts(numbers, (2,), "the numbers of vertices and edges")
    check_size(n, m, source.name)
    table = source.table(numbers, (3, 2), m)
    weights = table[:, 2] if table.shape[1] == 3 else None
    weighted = weights is not None and bool((weights != 1).any())
    first = 0 if m and table[:, :2].min() == 0 and table[:, :2].max() < n else 1
    pairs = source.vertices(numbers, table if first else table + 1, n)
    return Edges(range(first, n + first), pairs, "gset", weights, weighted)
