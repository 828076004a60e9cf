"""The problem, its search state and its independent checker."""

import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import ilskit
from ilskit_plugins._native import lib
from ilskit_plugins.graphs import Graph, GraphProblem
from ilskit_plugins.graphs.edges import pointer

MAX_TOTAL = 2**51
"""A limit on the sum of the weights' sizes, below which each gain and cut is exact in a double."""


class Cut(ilskit.native.State):
    def __init__(self, graph: Graph, weights: NDArray[np.float64], context: ilskit.Context) -> None:
        self._graph = graph
        self._weights = weights  # C reads them for as long as this state lives.
        arrays = pointer(graph.offsets), pointer(graph.neighbours), pointer(weights)
        super().__init__(lib.maxcut_new(context.pointer, graph.n, *arrays), context, MaxCut.moves)

    def solution(self, snapshot: bytes) -> list[Any]:
        sides = np.frombuffer(snapshot, np.uint8)
        return [self._graph.names[v] for v in np.flatnonzero(sides == sides[0]).tolist()]

    def snapshot_of(self, solution: Any) -> bytes:
        sides = np.zeros(self._graph.n, np.uint8)
        sides[self._graph.indices(solution)] = 1
        return sides.tobytes()


def _on_grid(graph: Graph) -> NDArray[np.float64]:
    """The weights as multiples of a power of two so fine that their sums are only just exact.

    Whole numbers are unchanged, and with fractions the search cannot drift or cycle.
    """
    assert graph.weights is not None
    exponent = math.frexp(np.abs(graph.weights).sum())[1] - sys.float_info.mant_dig
    return np.asarray(np.ldexp(np.rint(np.ldexp(graph.weights, -exponent)), exponent))


class MaxCut(GraphProblem):
    """Splits the vertices in two so that the edges between the sides weigh the most. The solution
    is the side of the first vertex."""

    name = "maxcut"
    maximize = weighted = True
    moves = ("directed", "random", "anneal")
    default_preset = "maxcut-reheat"
    best_known = Path(__file__).with_name("best_known.csv")

    def load(self, source: Any) -> Graph:
        graph = super().load(source)
        assert graph.weights is not None
        if np.minimum(np.abs(graph.weights), 2 * MAX_TOTAL).sum() / 2 >= MAX_TOTAL:
            raise ilskit.InputError(
                "the weights could overflow: their sizes must sum to less than 2^51"
            )
        rounding = np.abs(_on_grid(graph) - graph.weights).sum()
        if rounding > 1e-8 * max(graph.weights.clip(0).sum(), 1):
            raise ilskit.InputError("the weights span too many orders of magnitude to add exactly")
        return graph

    def prepare(
        self, instance: Graph, context: ilskit.Context
    ) -> tuple[Graph, NDArray[np.float64]]:
        return instance, _on_grid(instance)

    def start(self, instance: tuple[Graph, NDArray[np.float64]], context: ilskit.Context) -> Cut:
        graph, weights = instance
        context.bound = float(weights.clip(0).sum() / 2)
        return Cut(graph, weights, context)

    def evaluate(self, instance: Graph, solution: Any) -> float:
        assert instance.weights is not None
        inside = np.zeros(instance.n, bool)
        inside[instance.indices(solution)] = True
        leaving = inside[instance.sources()] & ~inside[instance.neighbours]
        return float(instance.weights[leaving].sum())
