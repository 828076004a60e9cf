"""A descent through several local searches, which learns their order and which ones to spare."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence

from ilskit.context import Context
from ilskit.operators.functions import Function

STRENGTH = 0.2
"""For a local search that takes one."""
_FADING = 0.995
_REPEATS = 3
"""A search is repeated after this many successes before its record of repeats counts."""
_LENIENCE = 1.5
"""A search always runs if its successes per cost are within this factor of the first one's."""


class _Record:
    """Fading totals of one local search."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.cost = self.successes = self.gain = 0.0
        self.repeats = self.repeat_successes = 0
        """Calls that came straight after a success."""

    def add(self, gain: float, cost: float, repeated: bool) -> None:
        self.cost = _FADING * self.cost + cost
        self.successes = _FADING * self.successes + (gain > 0)
        self.gain = _FADING * self.gain + max(gain, 0)
        self.repeats += repeated
        self.repeat_successes += repeated and gain > 0

    def success_rate(self) -> float:
        return (self.successes + 1) / self.cost

    def repeat_chance(self) -> float:
        """Falls towards 0 for a search that reaches its local optimum in one call."""
        return 1 if self.repeat_successes else _REPEATS / (self.repeats + 1)


class Descent:
    """Applies each search until it fails, the most gain per cost first.

    The cost is in seconds if a time limit is the only budget, and otherwise in calls.
    """

    def __init__(self, functions: Sequence[Function], context: Context) -> None:
        self._records = [_Record(function) for function in functions]
        self._context, self._timed = context, context._run.timed

    def run(self, improve: Callable[[Function, float], float], is_back: Callable[[], bool]) -> int:
        """Returns the number of calls. `improve` applies a search and returns its gain."""
        if not self._records:
            return 0
        random, calls = self._context.rng.random, 0
        first, *_ = order = self._order()
        for record in order:
            if (
                record is not first
                and record.cost
                and random() > _LENIENCE * record.success_rate() / first.success_rate()
            ):
                continue
            going, repeated = True, False
            while going:
                if is_back() or self._context.stopped():
                    return calls
                before = time.perf_counter()
                gain = improve(record.function, STRENGTH)
                cost = max(time.perf_counter() - before, 1e-9) if self._timed else 1
                record.add(gain, cost, repeated)
                calls += 1
                going, repeated = gain > 0 and random() < record.repeat_chance(), True
        return calls

    def _order(self) -> list[_Record]:
        """Each is credited with one typical gain more than it has had. Untried ones come first."""
        if len(self._records) == 1:
            return self._records
        successes = sum(record.successes for record in self._records)
        typical = sum(record.gain for record in self._records) / successes if successes else 1
        return sorted(self._records, key=lambda record: record.cost / (record.gain + typical))
