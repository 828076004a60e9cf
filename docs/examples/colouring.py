import numpy as np

import ilskit
from ilskit_plugins.graphs import load_graph
from ilskit_plugins.models import Assignment

# The neighbours of vertex v are neighbours[offsets[v] : offsets[v + 1]].
Graph = tuple[np.ndarray, np.ndarray]


class Colouring(Assignment):
    """The fewest edges whose ends have the same colour."""

    colours: int = ilskit.param(3, "How many may be used", min=1, search_only=True)

    def load(self, source: str) -> Graph:
        graph = load_graph(source)
        return graph.offsets, graph.neighbours

    def size(self, graph: Graph) -> int:
        return len(graph[0]) - 1

    def values(self, graph: Graph) -> int:
        return self.colours

    @staticmethod
    def objective(x: np.ndarray, graph: Graph) -> int:
        offsets, neighbours = graph
        clashes = 0
        for v in range(len(x)):
            for other in neighbours[offsets[v] : offsets[v + 1]]:
                clashes += x[other] == x[v]
        return clashes // 2

    @staticmethod
    def reassign_delta(x: np.ndarray, v: int, colour: int, graph: Graph) -> int:
        offsets, neighbours = graph
        change, old = 0, x[v]
        for other in neighbours[offsets[v] : offsets[v + 1]]:
            change += int(x[other] == colour) - int(x[other] == old)
        return change
