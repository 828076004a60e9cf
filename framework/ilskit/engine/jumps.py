"""`context.solution()` and `context.go_to()`: the current solution, in the form that users know."""

from typing import Any

from ilskit import native
from ilskit.context import Context
from ilskit.engine.copies import Copier
from ilskit.engine.initial_solution import Given, require_snapshot_of
from ilskit.errors import InputError, PluginError
from ilskit.problem import Problem, lacks_solution

_REPAIR_DESCENTS = 100
"""A repair gets so many, and twice as many again as the first feasible solution took."""


class Jumps:
    """Serves the context from the moment that it has a state. `caller` is for messages."""

    def __init__(self, problem: Problem, instance: Any, context: Context, caller: str) -> None:
        self._problem, self._instance, self._context = problem, instance, context
        self._caller = caller
        self._origin = f"the solution that {caller} gave to go_to"
        self.first_descents = 0
        """How many the search has made to find its first feasible solution."""
        self.copy = context._copy_solution or Copier(instance)
        if isinstance(context._state, native.State):
            self.copy = lambda solution: solution  # Its snapshots are bytes.
        context._solution, context._go_to = self.solution, self.go_to

    def solution(self) -> Any:
        state = self._context._state
        return self.copy(state.solution(state.save()))

    def go_to(self, solution: Any) -> None:
        context, state = self._context, self._context._state
        require_snapshot_of(self._problem, state, f", as {self._caller} asks with go_to")
        if context._move_limit is not None and context._moves[0] >= context._move_limit:
            return
        is_text = isinstance(solution, str) and isinstance(self.solution(), str)
        try:
            given = Given(solution, self._problem, self._instance, self._origin, is_text=is_text)
        except InputError as error:
            raise PluginError(str(error)) from None
        context._moves[0] += 1
        previous = None if given.flaw is None else state.save()
        try:
            given.restore(state, self.copy(given.solution))
        except InputError as error:
            # The solution is valid, and its maker cannot know which part is being searched.
            context.note(f"go_to sometimes had no effect, because {error}")
            return
        if given.flaw is None:
            context.report()
        elif not self._repair():
            state.restore(previous)

    def _repair(self) -> bool:
        """Descend until the state is feasible, and return whether it is."""
        context = self._context
        left = _REPAIR_DESCENTS + 2 * self.first_descents
        while lacks_solution(context._state, context.sense):
            if context.stopped():
                return False
            if not left:
                context.note(f"{self._origin} could not always be repaired, and was then dropped")
                return False
            context._descend()
            left -= 1
        return True
