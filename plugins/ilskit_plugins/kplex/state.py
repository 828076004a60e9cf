"""The search state: the C kernel for this processor."""

from __future__ import annotations

import os
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs import Graph
from ilskit_plugins.graphs.graph import pointer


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


class KPlexState(ilskit.native.State):
    def __init__(self, graph: Graph, k: int, context: ilskit.Context) -> None:
        if graph.matrix is None:
            raise ilskit.InputError("a sparse graph may have at most 32,768 vertices")
        self._graph = graph
        index = _choose_instruction_set()
        self.instruction_set = instruction_sets()[index]
        min_degree = np.diff(graph.offsets).min()
        state = lib.kplex_new(context.pointer, index, pointer(graph.matrix), graph.n, min_degree, k)
        super().__init__(state, context)

    def solution(self, snapshot: bytes) -> list[Any]:
        numbers = np.frombuffer(snapshot, np.int32)
        return [self._graph.names[v] for v in sorted(numbers[1 : 1 + numbers[0]].tolist())]
