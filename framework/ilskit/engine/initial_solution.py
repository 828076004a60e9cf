"""A solution that is given by `--initial` or `go_to`, and the JSON files that hold solutions."""

import json
import os
from typing import Any

from ilskit.context import Context
from ilskit.contracts import method_name, objective_of
from ilskit.errors import InfeasibleSolution, InputError, InvalidSolution, PluginError
from ilskit.files import read_text
from ilskit.method_hooks import ilskit_from_json
from ilskit.problem import Problem, State, plain, same_objective, takes_initial, verify
from ilskit.result import Result


def read_saved(path: str | os.PathLike[str]) -> dict[str, Any]:
    """What `--json` printed. A bare list stands for its `solution`."""
    text = read_text(path)
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not JSON: {error}") from None
    if isinstance(saved, list):
        return {"solution": saved}
    if not isinstance(saved, dict) or "solution" not in saved:
        raise InputError(f"{path}: there is no 'solution' in it")
    return saved


def require_snapshot_of(problem: Problem, state: State, occasion: str = "") -> None:
    if not takes_initial(state):
        raise InputError(
            f"the problem {problem.name!r} cannot start from a given solution{occasion}; to allow "
            f"it, define {method_name(state, 'snapshot_of')}(solution)"
        )


class Given:
    """A checked solution, from a JSON file, a `Result` or the solution itself."""

    def __init__(
        self, given: Any, problem: Problem, instance: Any, origin: str, *, is_text: bool = False
    ) -> None:
        """`origin` is what messages call it. A string is a path unless it `is_text`."""
        self._origin, saved = origin, {"solution": given}
        is_file = isinstance(given, str | os.PathLike) and not is_text
        if isinstance(given, Result):
            saved = vars(given)
        elif is_file:
            self._origin, saved = f"{origin} in {given}", read_saved(given)
        recorded = saved.get("problem")
        if isinstance(recorded, dict) and recorded.get("name", problem.name) != problem.name:
            raise InputError(
                f"{self._origin} is one of {recorded['name']!r}, not of {problem.name!r}"
            )
        self._claimed = saved.get("objective")
        self.flaw: str | None = None
        """Why it is infeasible, if it is."""
        try:
            self.solution = saved["solution"]
            if is_file:
                self.solution = ilskit_from_json(problem, instance, self.solution)
            self._objective = verify(problem, instance, self.solution, None)
        except InfeasibleSolution as error:
            self.flaw = str(error)
        except InvalidSolution as error:
            raise InputError(f"{self._origin} is invalid: {error}") from None

    def restore(self, state: State, solution: Any) -> None:
        """Make `solution`, which is this one or a copy, the state's."""
        try:
            state.restore(state.snapshot_of(solution))
        except Exception as error:
            error.add_note(
                f"to start from a given solution, {method_name(state, 'snapshot_of')}(solution) "
                "must return a snapshot that restore takes"
            )
            raise
        if self.flaw is None and not same_objective(found := objective_of(state), self._objective):
            raise PluginError(
                f"{method_name(state, 'snapshot_of')} gives a solution of {plain(found)} for "
                f"one of {self._objective}"
            )


class Initial(Given):
    def __init__(self, given: Any, problem: Problem, instance: Any) -> None:
        super().__init__(given, problem, instance, "the initial solution")

    def impose(self, problem: Problem, context: Context) -> None:
        """Make it the state's solution, and offer it as the best if it is feasible."""
        require_snapshot_of(problem, context._state)
        self.restore(context._state, self.solution)
        if self.flaw is not None:
            context.note(f"{self._origin} is infeasible ({self.flaw}), so it is repaired first")
            return
        claimed = self._claimed
        if isinstance(claimed, int | float) and not same_objective(claimed, self._objective):
            context._notes.append(
                f"{self._origin} was saved with the objective {claimed}, and here it has "
                f"{self._objective}; has the instance or the objective changed?"
            )
        context.report()
