"""The search state: the C kernel for this processor."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs import Graph
from ilskit_plugins.graphs.edges import pointer
from ilskit_plugins.graphs.graph import bit_matrix
from ilskit_plugins.kplex.around import surroundings
from ilskit_plugins.kplex.board import Board
from ilskit_plugins.kplex.parts import induced

DENSE_DEGREE, DENSE_SHARE = 48, 0.2
"""The reductions remove next to nothing from a graph whose mean degree is above both."""
EFFORTS = ("auto", "always", "never")
"""In the order of `kplex_effort`."""
MOVES = ("directed", "random", "restart", "drop", "push", "jump", "rare", "squeeze", "kick")
"""In the kernel's order."""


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
    """What the threads share. The search runs on `part`, whose vertex i is `vertices[i]` of the
    graph; without `vertices` the two are the same."""

    graph: Graph
    part: Graph
    vertices: NDArray[np.intp] | None
    rows: NDArray[np.uint64] | None
    """The matrix of the part, if that is searched whole."""
    native: Any
    board: Board = field(default_factory=Board)


def prepare(
    graph: Graph, k: int, effort: str, pins: list[int], banned: list[int], context: ilskit.Context
) -> Prepared:
    """The k-plex must have the `pins`, and none of the `banned` vertices."""
    vertices, beyond = None, 0
    if pins:
        vertices, beyond = surroundings(graph, pins, min(k, graph.n), banned)
    elif banned:
        vertices = np.setdiff1d(np.arange(graph.n), banned, assume_unique=True)
    part = graph if vertices is None else induced(graph, vertices)
    dense = 2 * part.edges / part.n > max(DENSE_DEGREE, DENSE_SHARE * part.n)
    rows = bit_matrix(part) if pins or dense else None
    given = {
        "n": part.n,
        "k": min(k, part.n),
        "offsets": pointer(part.offsets),
        "neighbours": pointer(part.neighbours),
        "rows": pointer(rows),
        "effort": EFFORTS.index(effort),
        "pins": len(pins),
        "beyond": beyond,
    }
    if not (native := lib.kplex_prepare(context.pointer, ffi.new("kplex_input *", given))):
        raise MemoryError
    return Prepared(graph, part, vertices, rows, ffi.gc(native, lib.kplex_prepared_free))


class KPlexState(ilskit.native.State):
    def __init__(self, prepared: Prepared, context: ilskit.Context) -> None:
        self._prepared = prepared
        self._graph = prepared.graph
        index = _choose_instruction_set()
        self.instruction_set = instruction_sets()[index]
        self._pointer = lib.kplex_new(context.pointer, index, prepared.native)
        super().__init__(self._pointer, context, MOVES)

    def solution(self, snapshot: bytes) -> list[Any]:
        numbers = np.frombuffer(snapshot, np.int32)
        count = numbers[0]
        members: NDArray[np.integer] = numbers[1 : 1 + count]
        if self._prepared.vertices is not None:
            members = self._prepared.vertices[members]
        return [self._graph.names[v] for v in sorted(members.tolist())]

    def snapshot_of(self, solution: Any) -> bytes:
        members = self._graph.indices(solution)
        vertices = self._prepared.vertices
        if vertices is not None:
            members = np.flatnonzero(np.isin(vertices, members)).tolist()
            if len(members) < len(solution):
                raise ilskit.InputError(
                    "the given solution has a vertex outside the part of the graph that is "
                    f"searched, which has {len(vertices):,} vertices"
                )
        # The reductions have kept only what can beat the greedy solution, so that one must count.
        if self._prepared.rows is None and self.objective() > max(len(members), self._context.best):
            self._context.report()
        return np.array([len(members), *members], np.int32).tobytes()

    @ilskit.hookimpl
    def ilskit_share_news(self, job: int, jobs: int, best: Callable[[], bytes]) -> None:
        lib.kplex_join(self._pointer, job, jobs)
        self._prepared.board.exchange(self._pointer, self._context, best)
