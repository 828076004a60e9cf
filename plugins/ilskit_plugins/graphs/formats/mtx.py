"""Matrix Market. SciPy's reader refuses the banner with one % that some published files have."""

import re
from dataclasses import replace

import numpy as np

from ilskit_plugins.graphs.edges import EDGES, Edges, check_size
from ilskit_plugins.graphs.formats.numbers import Numbers
from ilskit_plugins.graphs.matrices import from_entries
from ilskit_plugins.graphs.tables.source import Source

_COMMENTED_SIZES = re.compile(
    rb"(?:%.*\n)*?(?P<mark>%+)[ \t]*(?P<n>\d+)[ \t]+(?P=n)[ \t]+(?P<entries>\d{1,18})[ \t]*\n(?!%)"
)


def _with_sizes(source: Source) -> Source:
    """Some files of Network Repository have their line of sizes as the last comment."""
    text = source.text
    sizes = _COMMENTED_SIZES.match(text)
    if not sizes:
        return source
    first = text[sizes.end() : sizes.end() + 100].partition(b"\n")[0].split()
    count_fits = source.lines_from(sizes.end()) == int(sizes["entries"])
    if len(first) == 3 and (not count_fits or first[0] == first[1] == sizes["n"]):
        return source  # The sizes follow the comment, as they should.
    return replace(source, text=text[: sizes.start("mark")] + text[sizes.end("mark") :])


def read(source: Source) -> Edges:
    banner = re.match(rb"(?i)\s*%%? ?MatrixMarket(.*)", source.text)
    kinds = banner[1].lower().split() if banner else []
    if b"complex" in kinds:
        raise source.error("a complex matrix is not a graph")
    source = _with_sizes(source)
    numbers = Numbers(source)
    dense = b"array" in kinds
    form = "the numbers of rows" + (" and columns" if dense else ", columns and entries")
    n, columns, *declared = numbers.counts((2,) if dense else (3,), form)
    check_size(n, sum(declared), source.name)
    if n != columns:
        raise source.error(f"an adjacency matrix must be square, and this is {n} by {columns}")
    return _dense(numbers, n, kinds) if dense else _sparse(numbers, n, declared[0])


def _dense(numbers: Numbers, n: int, kinds: list[bytes]) -> Edges:
    """A symmetric matrix lists one triangle, and a skew one leaves out the diagonal too."""
    triangle = any(b"symmetric" in kind for kind in kinds)
    offset = 1 if b"skew-symmetric" in kinds else 0
    count = (n - offset) * (n - offset + 1) // 2 if triangle else n * n
    EDGES.check(count, numbers.source.name)
    values = numbers.table((1,), count)[:, 0]
    places = np.triu_indices(n, offset) if triangle else np.divmod(np.arange(count), n)
    return from_entries(range(1, n + 1), np.column_stack(places), values, "mtx")


def _sparse(numbers: Numbers, n: int, count: int) -> Edges:
    table = numbers.table((2, 3), count)
    has_values = table.shape[1] == 3
    values = table[:, 2] if has_values else np.ones(len(table))
    edges = from_entries(range(1, n + 1), numbers.vertices(table, n), values, "mtx")
    if not has_values:
        edges.weights = None
    if zeros := np.count_nonzero(values == 0):
        edges.notes.append(f"entries of zero dropped: {zeros:,}")
    return edges
