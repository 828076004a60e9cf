"""`--initial`: a solution to start from, and the JSON files that hold solutions."""

from __future__ import annotations

import json
import os
from typing import Any

from ilskit.context import Context
from ilskit.contracts import method_name, objective_of
from ilskit.errors import InfeasibleSolution, InputError, InvalidSolution, PluginError
from ilskit.files import read_text
from ilskit.method_hooks import ilskit_from_json
from ilskit.problem import Problem, plain, same_objective, takes_initial, verify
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


class Initial:
    """A checked solution, from a JSON file, a `Result` or the solution itself."""

    def __init__(self, given: Any, problem: Problem, instance: Any) -> None:
        self._origin, saved = "the initial solution", {"solution": given}
        if isinstance(given, Result):
            saved = vars(given)
        elif isinstance(given, str | os.PathLike):
            self._origin, saved = f"the initial solution in {given}", read_saved(given)
        recorded = saved.get("problem")
        if isinstance(recorded, dict) and recorded.get("name", problem.name) != problem.name:
            raise InputError(
                f"{self._origin} is one of {recorded['name']!r}, not of {problem.name!r}"
            )
        self._claimed = saved.get("objective")
        self._flaw: str | None = None
        try:
            self._solution = saved["solution"]
            if isinstance(given, str | os.PathLike):
                self._solution = ilskit_from_json(problem, instance, self._solution)
            self._objective = verify(problem, instance, self._solution, None)
        except InfeasibleSolution as error:
            self._flaw = str(error)
        except InvalidSolution as error:
            raise InputError(f"{self._origin} is invalid: {error}") from None

    def impose(self, problem: Problem, context: Context) -> None:
        """Make it the state's solution, and offer it as the best if it is feasible."""
        state = context._state
        if not takes_initial(state):
            raise InputError(
                f"the problem {problem.name!r} cannot start from a given solution; to allow it, "
                f"define {method_name(state, 'snapshot_of')}(solution)"
            )
        try:
            state.restore(state.snapshot_of(self._solution))
        except Exception as error:
            error.add_note(
                f"to start from a given solution, {method_name(state, 'snapshot_of')}(solution) "
                "must return a snapshot that restore takes"
            )
            raise
        if self._flaw is not None:
            context.note(f"{self._origin} is infeasible ({self._flaw}), so it is repaired first")
            return
        if not same_objective(restored := objective_of(state), self._objective):
            raise PluginError(
                f"{method_name(state, 'snapshot_of')} gives a solution of {plain(restored)} for "
                f"one of {self._objective}"
            )
        if isinstance(self._claimed, int | float) and not same_objective(self._claimed, restored):
            context._notes.append(
                f"{self._origin} was saved with the objective {self._claimed}, and here it has "
                f"{self._objective}; is it of another instance?"
            )
        context.report()
