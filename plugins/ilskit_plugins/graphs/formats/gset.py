"""Gset: a line with the numbers of vertices and edges, then one edge and its weight per line."""

from ilskit_plugins.graphs.edges import Edges, check_size
from ilskit_plugins.graphs.formats.numbers import Numbers
from ilskit_plugins.graphs.tables.cells import is_count
from ilskit_plugins.graphs.tables.source import Source


def fits(source: Source) -> bool:
    """The last line is not looked at, since that is where a file is cut."""
    first, *rows = source.words or [[]]
    triples = all(len(row) == 3 and all(map(is_count, row[:2])) for row in rows[:-1] or rows)
    return len(first) == 2 and all(map(is_count, first)) and bool(rows) and triples


def read(source: Source) -> Edges:
    numbers = Numbers(source)
    n, m = numbers.counts((2,), "the numbers of vertices and edges")
    check_size(n, m, source.name)
    table = numbers.table((3, 2), m)
    weights = table[:, 2] if table.shape[1] == 3 else None
    weighted = weights is not None and bool((weights != 1).any())
    from_zero = m and table[:, :2].min() == 0 and table[:, :2].max() < n
    names = range(n) if from_zero else range(1, n + 1)
    pairs = numbers.vertices(table + 1 if from_zero else table, n)
    return Edges(names, pairs, "gset", weights, weighted)
