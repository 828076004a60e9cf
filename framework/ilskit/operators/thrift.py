"""Which calls of the local searches are worth their cost.

A local search that only wins back what an operator lost has gained nothing. What counts is the
*lead*: how much better the solution is than the one that the operator was given.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from ilskit.operators.functions import Function

_SLOW_FADING, _FADING, _FAST_FADING, _FIRST_FADING = 0.995, 0.99, 0.95, 0.3
"""The shares of its totals that a ledger may keep as it adds an entry."""
_REPEATS = 3
"""A search is repeated after this many successes before its record of repeats counts."""
_SUCCESS_LENIENCE = 1.5
"""A search keeps up with the first if its successes per cost are within this factor."""
_LEAD_LENIENCE = 2
"""It keeps up with the whole run if its lead per cost is within this factor."""
_PACE_LENIENCE = 3
"""It keeps up with an operator that needs no local search if it is within this factor."""
_BORROWED_CALLS = 3
"""After one operator, a search is taken to have had this many calls like those after any."""
_LEAST_CHANCE = 0.01


class Ledger:
    """Fading totals."""

    def __init__(self) -> None:
        self.calls = self.cost = self.gain = self.successes = 0.0

    def add(self, gain: float, cost: float, fading: float) -> None:
        self.calls = fading * self.calls + 1
        self.cost = fading * self.cost + cost
        self.gain = fading * self.gain + gain
        self.successes = fading * self.successes + (gain > 0)

    def success_rate(self) -> float:
        """As if there had been one more."""
        return (self.successes + 1) / self.cost

    def proven_rate(self) -> float:
        """The gain per cost, less one success, which may have been luck."""
        if not self.gain:
            return 0
        return self.gain / self.cost * self.successes / (self.successes + 1)


class History:
    """The books of one local search."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.every_call = Ledger()
        self.calls_ahead = Ledger()
        """The calls on a solution that had a lead already."""
        self.chases = Ledger()
        """Its stretches of calls on a solution that had none, with the lead at their end."""
        self.chases_after: defaultdict[Hashable, Ledger] = defaultdict(Ledger)
        """The same for each operator."""
        self._repeats = self._repeat_successes = 0

    def add_call(self, gain: float, cost: float, repeated: bool) -> None:
        self.every_call.add(gain, cost, _SLOW_FADING)
        self._repeats += repeated
        self._repeat_successes += repeated and gain > 0

    def add_call_ahead(self, gain: float, cost: float, first_descent: bool) -> None:
        """The large gains early in the first descent will not come again."""
        self.calls_ahead.add(gain, cost, _FIRST_FADING if first_descent else _FAST_FADING)

    def add_chase(self, operator: Hashable, lead: float, cost: float) -> None:
        self.chases.add(max(lead, 0), cost, _FADING)
        self.chases_after[operator].add(max(lead, 0), cost, _FADING)

    def repeat_chance(self) -> float:
        """Falls towards 0 for a search that reaches its local optimum in one call."""
        return 1 if self._repeat_successes else _REPEATS / (self._repeats + 1)


class Thrift:
    """Compares each local search with the others, and with the operators on their own."""

    def __init__(self, functions: Sequence[Function]) -> None:
        self._histories = [History(function) for function in functions]
        self._operators: defaultdict[Hashable, Ledger] = defaultdict(Ledger)
        self._pace = 0.0
        """The most lead per cost that an operator gains before any local search."""
        self._iterations, self._total_cost = Ledger(), 0.0

    def add_change(self, operator: Hashable, lead: float, cost: float) -> None:
        self._operators[operator].add(max(lead, 0), cost, _FAST_FADING)
        self._pace = max(ledger.proven_rate() for ledger in self._operators.values())

    def add_iteration(self, lead: float, cost: float) -> None:
        """An iteration's weight is the square of the cost up to its end."""
        self._total_cost += cost
        self._iterations.add(max(lead, 0), cost, (1 - cost / self._total_cost) ** 2)

    def order(self) -> list[History]:
        """The most gain per cost first, with one typical gain added. Untried ones come first."""
        if len(self._histories) == 1:
            return self._histories
        ledgers = [history.every_call for history in self._histories]
        successes = sum(ledger.successes for ledger in ledgers)
        typical = sum(ledger.gain for ledger in ledgers) / successes if successes else 1
        return sorted(
            self._histories, key=lambda r: r.every_call.cost / (r.every_call.gain + typical)
        )

    def chance_beside(self, history: History, first: History) -> float:
        """Of starting a search that is not the first in the order. It may exceed 1."""
        if not (history.every_call.calls and first.every_call.calls):
            return 1
        chance = history.every_call.success_rate() / first.every_call.success_rate()
        chance *= _SUCCESS_LENIENCE
        if whole := self._iterations.gain and self._iterations.gain / self._iterations.cost:
            chance = max(chance, _LEAD_LENIENCE * history.chases.proven_rate() / whole)
        return chance

    def chance_at_pace(self, history: History, operator: Hashable, ahead: bool) -> float:
        """Of calling a search, when the time could go to an operator that gains without one."""
        calls = history.calls_ahead if ahead else history.every_call
        if not (self._pace and calls.calls):
            return 1
        share = min(_PACE_LENIENCE * self._hoped_rate(history, operator, ahead) / self._pace, 1)
        return max(share * share, _LEAST_CHANCE)

    def _hoped_rate(self, history: History, operator: Hashable, ahead: bool) -> float:
        """The lead per cost, as if there had been one more success."""
        calls, chases, iterations = history.every_call, history.chases, self._iterations
        hope = calls.gain / calls.successes if calls.successes else 0
        if iterations.gain and iterations.successes:
            hope = min(hope, iterations.gain / iterations.successes)
        if ahead:
            return (history.calls_ahead.gain + hope) / history.calls_ahead.cost
        if not chases.calls:
            return hope * calls.calls / calls.cost
        own, borrowed = history.chases_after[operator], _BORROWED_CALLS / chases.calls
        return (own.gain + borrowed * (chases.gain + hope)) / (own.cost + borrowed * chases.cost)
