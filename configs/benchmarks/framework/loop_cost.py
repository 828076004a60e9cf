"""The Python loop's own cost per iteration, beside that of the `alns` package.

Every component is trivial and written in Python, so only the two loops are measured.
"""

import logging
import time
from typing import Any

import numpy as np
from alns import ALNS
from alns.stop import MaxIterations

import ilskit

ITERATIONS = 200_000


class Still(ilskit.State):
    def nothing(self, *arguments: Any) -> int:
        return 0

    def random(self, count: int, strength: float) -> None:
        pass

    descend = objective = fingerprint = save = nothing

    def restore(self, snapshot: Any) -> None:
        pass


class Nothing(ilskit.Problem):
    moves = ("random",)

    def load(self, source: Any) -> None:
        pass

    def start(self, instance: Any, context: ilskit.Context) -> Still:
        return Still()

    def evaluate(self, instance: Any, solution: Any) -> int:
        return 0


class OneMove(ilskit.Perturbation):
    def actions(self) -> list[str]:
        return ["random"]

    moves = actions

    def apply(self, action: int) -> None:
        self.context.move("random")


class First(ilskit.Selector):
    def reset(self, arms: int) -> None:
        pass

    def select(self) -> int:
        return 0


class Zero(ilskit.Reward):
    def score(self, outcome: ilskit.Outcome) -> float:
        return 0.0


class Only(ilskit.Pool):
    def active(self) -> list[int]:
        return [0]


class AlnsFirst:
    def __call__(self, *arguments: Any) -> tuple[int, int]:
        return 0, 0

    def update(self, *arguments: Any) -> None:
        pass


def time_ilskit() -> float:
    algorithm = {"perturbation": OneMove, "selector": First, "reward": Zero, "pool": Only}
    return ilskit.solve(Nothing, None, algorithm=algorithm, iterations=ITERATIONS).seconds


def time_alns() -> float:
    search = ALNS(np.random.default_rng(1))
    search.add_destroy_operator(lambda state, rng: state, "destroy")
    search.add_repair_operator(lambda state, rng: state, "repair")
    started = time.perf_counter()
    search.iterate(Still(), AlnsFirst(), lambda *_: True, MaxIterations(ITERATIONS))
    return time.perf_counter() - started


if __name__ == "__main__":
    logging.disable(logging.WARNING)  # The note that one action leaves no choice.
    ours, theirs = np.median([(time_ilskit(), time_alns()) for _ in range(5)], axis=0)
    scale = 1e6 / ITERATIONS
    print(f"ilskit {ours * scale:.2f} µs, alns {theirs * scale:.2f} µs, ratio {ours / theirs:.2f}")
