"""A descent through several local searches, which learns their order and which ones to spare."""

import time
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from ilskit.context import Context
from ilskit.operators.functions import Function
from ilskit.operators.thrift import History, Thrift

STRENGTH = 0.2
"""For a local search that takes one."""
_SHARE_AHEAD, _SHARE_BEHIND = 0.01, 0.04
"""Of the budget, the most that one search takes in one descent, with a lead and without. A search
that always gains a little would otherwise keep the operators from ever being tried."""


class Change(NamedTuple):
    """What an operator has just done."""

    operator: Hashable
    lead: float
    """Over the solution that it was given. It is negative for a loss."""
    cost: float


class Descent:
    """Applies each search until it fails, the most gain per cost first.

    The cost is in seconds if a time limit is the only budget, and otherwise in calls.
    """

    def __init__(
        self,
        functions: Sequence[Function],
        context: Context,
        improve: Callable[[Function, float], float],
        is_back: Callable[[], bool],
    ) -> None:
        """`improve` applies a search and returns its gain."""
        self._thrift, self._context = Thrift(functions), context
        self._improve, self._is_back = improve, is_back
        self._timed, self._random = context._run.timed, context.rng.random
        self._change: Change | None = None
        self._lead, self._calls, self._over = 0.0, 0, False

    def cost(self, started: float, calls: int) -> float:
        """Of some calls that began at that reading of `time.perf_counter`."""
        return max(time.perf_counter() - started, 1e-9) if self._timed else calls

    def run(self, change: Change | None) -> int:
        """Returns the number of calls. There is no change before the first descent."""
        self._change, self._calls, self._over = change, 0, False
        self._lead = change.lead if change else 0
        if change:
            self._thrift.add_change(*change)
        order, cost = self._thrift.order(), 0.0
        for history in order:
            if not self._over:
                cost += self._repeat(history, order[0])
        if change:
            self._thrift.add_iteration(self._lead, change.cost + cost)
        return self._calls

    def _repeat(self, history: History, first: History) -> float:
        """Call one search for as long as it pays, and return the cost."""
        total = chase = 0.0
        while self._goes_on(history, first, total):
            ahead, started = self._is_ahead(), time.perf_counter()
            gain = max(self._improve(history.function, STRENGTH), 0)
            cost = self.cost(started, 1)
            history.add_call(gain, cost, repeated=total > 0)
            if ahead:
                history.add_call_ahead(gain, cost, first_descent=self._change is None)
            if chase or not ahead:
                chase += cost
            total += cost
            self._calls += 1
            self._lead += gain
            if not (gain > 0 and self._random() < history.repeat_chance()):
                break
        if chase and self._change:
            history.add_chase(self._change.operator, self._lead, chase)
        return total

    def _is_ahead(self) -> bool:
        return self._lead > 0 or self._change is None

    def _goes_on(self, history: History, first: History, spent: float) -> bool:
        """Whether to call a search that has `spent` so much in this descent."""
        self._over = self._is_back() or self._context.stopped()
        ahead = self._is_ahead()
        if self._over or spent > (_SHARE_AHEAD if ahead else _SHARE_BEHIND) * self._budget():
            return False
        calls_are_free = self._context.budget not in ("time", "moves")
        if self._change is None or calls_are_free or (spent and not ahead):
            return True
        chance = self._thrift.chance_at_pace(history, self._change.operator, ahead)
        if not spent and history is not first:
            chance = min(chance, self._thrift.chance_beside(history, first))
        return self._random() < chance

    def _budget(self) -> float:
        run = self._context._run
        return float(run.deadline - run.started if self._timed else self._context._c.move_limit)
