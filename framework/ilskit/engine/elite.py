"""The best distinct local optima of a search, for `--solutions`."""

import heapq
from collections.abc import Hashable
from typing import Any

from ilskit.components import Outcome
from ilskit.context import Context
from ilskit.contracts import fingerprint_of, objective_of
from ilskit.engine.trajectory import Trajectory
from ilskit.method_hooks import ilskit_essence
from ilskit.problem import State
from ilskit.result import Progress


class Elite:
    """Up to `count` snapshots that differ. Among equals, the first met stay."""

    def __init__(self, count: int, sense: int) -> None:
        self._count, self._sense = count, sense
        self._heap: list[tuple[float, int, Hashable, Any]] = []
        self._keys: set[Hashable] = set()
        self._taken = 0

    def offer(self, state: State, objective: float) -> None:
        merit, full = self._sense * objective, len(self._heap) == self._count
        if full and merit <= self._heap[0][0]:
            return
        has_essence = ilskit_essence.is_implemented_by(state)
        key = ilskit_essence(state, state.save()) if has_essence else fingerprint_of(state)
        if key in self._keys:
            return
        if full:
            self._keys.remove(heapq.heappop(self._heap)[2])
        self._taken += 1
        self._keys.add(key)
        heapq.heappush(self._heap, (merit, -self._taken, key, state.save()))

    def snapshots(self) -> list[tuple[float, Any]]:
        """Each with its objective, best first."""
        ranked = sorted(self._heap, reverse=True)
        return [(self._sense * merit, snapshot) for merit, _, _, snapshot in ranked]


class EliteTrajectory(Trajectory):
    def __init__(
        self, context: Context, trace: list[Progress], keeps_all: bool, elite: Elite
    ) -> None:
        super().__init__(context, trace, keeps_all)
        self._elite = elite

    def begin(self) -> None:
        super().begin()
        self._elite.offer(self._state, objective_of(self._state))

    def descend(self, arm: int) -> Outcome:
        outcome = super().descend(arm)
        self._elite.offer(self._state, outcome.objective)
        return outcome
