"""Puts a state through seeded random steps, and looks at it in between."""

import copy
import random
from collections.abc import Iterator
from typing import Any, NamedTuple

from ilskit.context import Context
from ilskit.contracts import objective_of
from ilskit.engine.clock import clock
from ilskit.problem import Problem, State, plain, solution_text

STEPS = 300
SECONDS = 5.0
"""Each check ends after this long, however few steps it has made."""


class Sight(NamedTuple):
    """What can be seen of a state at one moment."""

    solution: Any
    text: str
    objective: float
    fingerprint: int
    bound: float | None


class Trial:
    def __init__(self, problem: Problem, state: State, context: Context) -> None:
        self.state, self.context, self._plan = state, context, random.Random(0)
        self._problem = problem

    def text(self, snapshot: Any) -> str:
        return solution_text(self._problem, self.state.solution(snapshot))

    def steps(self, count: int = STEPS) -> Iterator[str]:
        """Yields the name of each step after taking it."""
        deadline = clock() + SECONDS
        yield "start"
        for _ in range(count):
            if clock() > deadline:
                return
            yield self.step()

    def step(self) -> str:
        name = self._plan.choice([*self.context.move_names, "descend"])
        if name == "descend":
            self.context._descend()
        else:
            self.context.move(name, self._plan.choice((1, 1, 2, 3, 10)), self._plan.random())
        return name

    def look(self) -> Sight:
        snapshot = self.state.save()
        solution = copy.deepcopy(self.state.solution(snapshot))
        objective = plain(objective_of(self.state))
        text, fingerprint = self.text(snapshot), self.state.fingerprint()
        return Sight(solution, text, objective, fingerprint, self.context.bound)
