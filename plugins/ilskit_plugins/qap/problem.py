"""The problem, its search state and its independent checker."""

from pathlib import Path
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.qap.instance import Matrices, load_matrices


class Assignment(ilskit.native.State):
    def __init__(self, instance: Matrices, context: ilskit.Context) -> None:
        self._arrays = [ffi.from_buffer("double[]", matrix) for matrix in instance]
        pointer = lib.qap_new(context.pointer, len(instance.flows), *self._arrays)
        super().__init__(pointer, context, Qap.moves)

    def solution(self, snapshot: bytes) -> list[int]:
        return [place + 1 for place in np.frombuffer(snapshot, np.int32).tolist()]

    def snapshot_of(self, solution: Any) -> bytes:
        return (np.array(solution, np.int32) - 1).tobytes()


class Qap(ilskit.Problem):
    """The permutation p, counted from 1, with the least sum of A[i][j] * B[p[i]][p[j]]."""

    name = "qap"
    moves = ("directed", "random", "tabu")
    default_preset = "qap-tabu"
    best_known = Path(__file__).with_name("best_known.csv")

    def load(self, source: Any) -> Matrices:
        return load_matrices(source)

    def describe(self, instance: Matrices) -> dict[str, Any]:
        return {"size": len(instance.flows)}

    def before_clock(self, instance: Matrices) -> None:
        """The bound's sorting cannot be interrupted, so it counts as loading."""
        _ = instance.bound

    def start(self, instance: Matrices, context: ilskit.Context) -> Assignment:
        context.bound = instance.bound
        return Assignment(instance, context)

    def evaluate(self, instance: Matrices, solution: Any) -> int:
        n = len(instance.flows)
        listed = isinstance(solution, list | tuple | np.ndarray)
        whole = listed and all(type(p) is int or isinstance(p, np.integer) for p in solution)
        if not whole or sorted(solution) != list(range(1, n + 1)):
            raise ilskit.InvalidSolution(f"the solution must be a permutation of 1 to {n}")
        places = np.array(solution) - 1
        # Every partial sum is below MAX_COST, and so exact.
        rows = zip(instance.flows, places, strict=True)
        return int(sum(flows @ instance.distances[place][places] for flows, place in rows))
