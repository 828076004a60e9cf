"""Matrix Market. SciPy's reader refuses the banner with one % that some published files have."""

import re
from dataclasses import replace

import numpy as np

from ilskit_plugins.graphs.edges import EDGES, Edges, check_size
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.matrices import from_entries

_COMMENTED_SIZES = re.compile(rb"(?:%.*\n)*?(%+)[ \t]*(\d+)[ \t]+\2[ \t]+(\d{1,18})[ \t]*\n(?!%)")


def _with_sizes(source: Source) -> Source:
    """Some files of Network Repository have their line of sizes as the last comment."""
    if not (match := _COMMENTED_SIZES.match(source.text)):
        return source
    first = source.text[match.end() : match.end() + 100].partition(b"\n")[0].split()
    lines = source.lines_from(match.end())
    if len(first) == 3 and (lines != int(match[3]) or first[:2] == [match[2]] * 2):
        return source
    return replace(source, text=source.text[: match.start(1)] + source.text[match.end(1) :])


def read(source: Source) -> Edges:
    banner = re.match(rb"(?i)\s*%%? ?MatrixMarket(.*)", source.text)
    kinds = banner[1].lower().split() if banner else []
    if b"complex" in kinds:
        raise source.error("a complex matrix is not a graph")
    source = _with_sizes(source)
    numbers, dense = source.numbers(), b"array" in kinds
    form = "the numbers of rows" + (" and columns" if dense else ", columns and entries")
    n, columns, *declared = source.counts(numbers, (2,) if dense else (3,), form)
    check_size(n, sum(declared), source.name)
    if n != columns:
        raise source.error(f"an adjacency matrix must be square, and this is {n} by {columns}")
    if dense:
        skew, triangle = b"skew-symmetric" in kinds, any(b"symmetric" in kind for kind in kinds)
        count = (n - skew) * (n - skew + 1) // 2 if triangle else n * n
        EDGES.check(count, source.name)
        values = source.table(numbers, (1,), count)[:, 0]
        places = np.triu_indices(n, skew) if triangle else np.divmod(np.arange(count), n)
        pairs = np.column_stack(places)
    else:
        table = source.table(numbers, (2, 3), declared[0])
        pairs = source.vertices(numbers, table, n)
        values = table[:, 2] if table.shape[1] == 3 else np.ones(len(table))
    edges = from_entries(range(1, n + 1), pairs, values, "mtx")
    if not dense and table.shape[1] == 2:
        edges.weights = None
    if not dense and (zeros := np.count_nonzero(values == 0)):
        edges.notes.append(f"entries of zero dropped: {zeros:,}")
    return edges
