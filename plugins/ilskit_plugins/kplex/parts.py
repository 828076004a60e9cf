"""Operations on sets of vertices, for the searches that work on a part of the graph."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ilskit_plugins.graphs import Graph
from ilskit_plugins.graphs.edges import Edges

Vertices = Sequence[int] | NDArray[np.integer]


def _entries(graph: Graph, vertices: Vertices) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """The vertices' neighbour lists end to end, and the length of each."""
    chosen = np.asarray(vertices, np.int64)
    starts = graph.offsets[chosen]
    lengths = graph.offsets[chosen + 1] - starts
    places = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
    places += np.arange(len(places))
    return graph.neighbours[places], lengths


def links(graph: Graph, vertices: Vertices) -> NDArray[np.int64]:
    """For every vertex, its number of neighbours among these."""
    return np.bincount(_entries(graph, vertices)[0], minlength=graph.n)


def induced(graph: Graph, vertices: Vertices) -> Graph:
    """The subgraph whose vertex i is `vertices[i]`, without the names."""
    renamed = np.full(graph.n, -1, np.int32)
    renamed[vertices] = numbers = np.arange(len(vertices), dtype=np.int32)
    neighbours, lengths = _entries(graph, vertices)
    sources, targets = np.repeat(numbers, lengths), renamed[neighbours]
    once = sources < targets
    return Graph(Edges(range(len(numbers)), np.column_stack([sources[once], targets[once]]), ""))


def joiners(graph: Graph, members: Vertices, k: int) -> NDArray[np.intp]:
    """The vertices of which any one can be added to this k-plex."""
    misses = len(members) - links(graph, members)
    critical = np.asarray(members)[misses[members] == k]
    fits = (misses < k) & (links(graph, critical) == len(critical))
    fits[members] = False
    return np.flatnonzero(fits)


def maximal(graph: Graph, members: Sequence[int], k: int) -> list[int]:
    """The k-plex, grown by the best-linked vertex until none fits."""
    grown = list(members)
    while len(fitting := joiners(graph, grown, k)):
        grown.append(int(fitting[links(graph, grown)[fitting].argmax()]))
    return sorted(grown)


def components(graph: Graph, members: Sequence[int]) -> list[int]:
    """The sizes of the connected parts of the subgraph, largest first."""
    left = set(members)
    sizes = []
    while left:
        reached = [left.pop()]
        for v in reached:
            found = left.intersection(graph.adjacent(v).tolist())
            left -= found
            reached += found
        sizes.append(len(reached))
    return sorted(sizes, reverse=True)
