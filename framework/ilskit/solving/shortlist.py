"""The best solutions that differ, gathered from all threads and from one run or more."""

from collections.abc import Callable, Hashable
from typing import Any

from ilskit.engine.search import Search
from ilskit.method_hooks import ilskit_essence
from ilskit.problem import Problem, solution_text
from ilskit.result import Solution


class Shortlist:
    def __init__(self, problem: Problem, count: int) -> None:
        self._problem, self.count = problem, count
        self._found: dict[Hashable, Solution] = {}

    def add(self, search: Search, snapshot: Any, checked: Callable[[], Solution]) -> None:
        """Of two that count as one, the first stays."""
        if not ilskit_essence.is_implemented_by(search.state):
            one = checked()
            self._found.setdefault(self._as_text(one.solution), one)
        elif (key := ilskit_essence(search.state, snapshot)) not in self._found:
            self._found[key] = checked()

    def ranked(self) -> list[Solution]:
        found, maximize = self._found.values(), self._problem.maximize
        return sorted(found, key=lambda one: one.objective, reverse=maximize)[: self.count]

    def _as_text(self, solution: Any) -> str:
        try:
            return solution_text(self._problem, solution)
        except TypeError, ValueError:
            return repr(solution)
