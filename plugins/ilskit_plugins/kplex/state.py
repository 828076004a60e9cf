"""The search state: the C kernel for this processor."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs import Graph
from ilskit_plugins.graphs.edges import pointer

DENSE_DEGREE, DENSE_SHARE = 48, 0.2


def instruction_sets() -> list[str]:
    """Those that this processor runs, slowest first."""
    names: list[str] = []
    while name := lib.kplex_instruction_set(len(names)):
        names.append(ffi.string(name).decode())
    return names


def _choose_instruction_set() -> int:
    names = instruction_sets()
    wanted = os.environ.get("ILSKIT_BACKEND") or "auto"
    if wanted in ("auto", "python"):
        return len(names) - 1
    if wanted != "generic" and wanted not in names:
        raise ilskit.InputError(f"ILSKIT_BACKEND is {wanted}, which this processor lacks")
    return 0 if wanted == "generic" else names.index(wanted)


@dataclass(frozen=True)
class Prepared:
    """A graph and, unless it is dense, what the reductions leave of it."""

    graph: Graph
    k: int
    reduced: Any


def prepare(graph: Graph, k: int, context: ilskit.Context) -> Prepared:
    """The reductions remove nothing from a dense graph, and a proof is out of reach there."""
    degree = 2 * graph.edges / graph.n
    if graph.matrix is not None and degree > max(DENSE_DEGREE, DENSE_SHARE * graph.n):
        return Prepared(graph, k, None)
    lists = pointer(graph.offsets), pointer(graph.neighbours)
    if not (reduced := lib.kplex_prepare(context.pointer, graph.n, *lists, k)):
        raise MemoryError
    return Prepared(graph, k, ffi.gc(reduced, lib.kplex_prepared_free))


class KPlexState(ilskit.native.State):
    def __init__(self, prepared: Prepared, context: ilskit.Context) -> None:
        self._prepared, self._graph = prepared, prepared.graph
        graph, index = prepared.graph, _choose_instruction_set()
        self.instruction_set = instruction_sets()[index]
        if prepared.reduced is not None:
            state = lib.kplex_sparse_new(context.pointer, index, prepared.reduced)
        else:
            assert graph.matrix is not None
            rows = pointer(graph.matrix)
            state = lib.kplex_dense_new(context.pointer, index, rows, graph.n, prepared.k)
        super().__init__(state, context)

    def solution(self, snapshot: bytes) -> list[Any]:
        numbers = np.frombuffer(snapshot, np.int32)
        return [self._graph.names[v] for v in sorted(numbers[1 : 1 + numbers[0]].tolist())]

    def snapshot_of(self, solution: Any) -> bytes:
        members = self._graph.indices(solution)
        # The reductions have kept only what can beat the greedy solution, so that one must count.
        if self._prepared.reduced is not None and self.objective() > len(members):
            self._context.report()
        return np.array([len(members), *members], np.int32).tobytes()
