"""The class form of a problem given by operators, and `ilskit.search`, which makes one."""

import inspect
import math
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any, ClassVar

import numpy as np

from ilskit.context import Context
from ilskit.contracts import as_number
from ilskit.errors import InvalidSolution, PluginError
from ilskit.hooks import hookimpl
from ilskit.messages import unknown
from ilskit.operators.copying import constants
from ilskit.operators.functions import NO_INSTANCE, Function, functions, labelled
from ilskit.operators.state import OperatorState, Recipe
from ilskit.operators.storing import from_data, to_data
from ilskit.problem import Move, Problem
from ilskit.result import Result
from ilskit.solving.request import keywords_of, solve

Operator = Callable[..., Any]

_STRENGTHS = [(1, strength) for strength in (0.05, 0.35, 1.0)]
_REPEATS = [(count, 1.0) for count in (1, 2, 4, 8)]


class Operators(Problem):
    """A problem whose search is given by functions, as for `ilskit.search`.

    Define `construct(rng)` and `objective(solution)`, and list the operators. Each of these may be
    a method or a plain function, and gets what `load` returned if it has a parameter `instance`.
    """

    default_preset = "auto"

    construct: ClassVar[Any]
    """Returns a first solution."""
    objective: ClassVar[Any]
    """Returns a number. An infinitely bad one marks a solution as infeasible."""
    operators: ClassVar[Sequence[Operator]] = ()
    destroy: ClassVar[Sequence[Operator]] = ()
    repair: ClassVar[Sequence[Operator]] = ()
    improve: ClassVar[Sequence[Operator]] = ()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.moves = _moves(_steps(cls))

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        cls = type(self)
        for needed in ("construct", "objective"):
            if inspect.getattr_static(cls, needed, None) is None:
                raise PluginError(f"{cls.__name__} must define {needed}")
        self._recipe = Recipe(
            start=Function(inspect.getattr_static(cls, "construct"), "start", cls),
            objective=Function(inspect.getattr_static(cls, "objective"), "objective", cls),
            steps=_steps(cls),
            improve=functions(cls.improve, "improve", cls),
        )
        if bool(cls.destroy) != bool(cls.repair):
            raise PluginError("destroy and repair work in pairs, so give both or neither")
        if not self._recipe.steps:
            raise PluginError(
                "there is nothing to search with; give operators, or destroy and repair"
            )

    def load(self, source: Any) -> Any:
        return source

    def start(self, instance: Any, context: Context) -> OperatorState:
        return OperatorState(self._recipe, self, instance, context)

    def evaluate(self, instance: Any, solution: Any) -> Any:
        """The objective once more. Override it to check a solution by other means too."""
        objective = self._recipe.objective.bound(self, instance)(solution)
        if as_number(objective) == (-math.inf if self.maximize else math.inf):
            raise InvalidSolution("its objective is infinite")
        return objective

    @hookimpl
    def ilskit_blame(self, flaw: InvalidSolution) -> PluginError | None:
        """Unless `evaluate` is the user's, the objective has contradicted itself."""
        if type(self).evaluate is Operators.evaluate:
            return self._recipe.objective.unsteady(f"at the end {flaw}")
        return None

    @hookimpl
    def ilskit_to_json(self, solution: Any) -> Any:
        return to_data(solution, set(constants(solution)))

    @hookimpl
    def ilskit_from_json(self, instance: Any, data: Any) -> Any:
        return from_data(data, self._recipe.start.bound(self, instance)(np.random.default_rng(0)))


def _steps(cls: type[Operators]) -> dict[str, list[Function]]:
    """For each move, the functions to apply in turn."""
    singles = labelled(functions(cls.operators, "operator", cls))
    destroyers = labelled(functions(cls.destroy, "destroy", cls))
    repairers = labelled(functions(cls.repair, "repair", cls))
    steps = {label: [function] for label, function in singles.items()}
    for (first, destroy), (second, repair) in product(destroyers.items(), repairers.items()):
        steps[f"{first}/{second}"] = [destroy, repair]
    return steps


def _moves(steps: dict[str, list[Function]]) -> list[Move]:
    """An operator gets harder by its strength or, without one, by being repeated."""
    moves = []
    for label, step in steps.items():
        if any(function.has_strength for function in step):
            moves.append(Move(label, _STRENGTHS))
        else:
            moves.append(Move(label, _REPEATS if len(step) == 1 else _REPEATS[:1]))
    return moves + [Move(name, []) for name in ("directed", "random") if name not in steps]


def search(
    start: Callable[[np.random.Generator], Any],
    objective: Callable[[Any], Any],
    *,
    operators: Iterable[Operator] = (),
    destroy: Iterable[Operator] = (),
    repair: Iterable[Operator] = (),
    improve: Iterable[Operator] = (),
    maximize: bool = False,
    **options: Any,
) -> Result:
    """Search with your own operators, and learn which of them pay.

    `start(rng)` returns a solution, which is any object, and `objective(solution)` a number. Each
    of the other functions takes `(solution, rng)` and returns a solution; it gets a copy, which it
    may change. One with a parameter `strength` gets a number from 0 to 1. An action is one of the
    `operators`, or a `destroy` followed by a `repair`. The local searches in `improve` follow every
    action. The other keywords are those of `ilskit.solve`.
    """
    keywords = [*keywords_of(search), *keywords_of(solve)]
    if strangers := [name for name in options if name not in keywords]:
        raise unknown("keyword", strangers[0], keywords)
    lists = {"operators": operators, "destroy": destroy, "repair": repair, "improve": improve}
    members: dict[str, Any] = {
        key: list(given) if isinstance(given, Iterable) else [given] for key, given in lists.items()
    }
    members |= {"construct": start, "objective": objective, "maximize": bool(maximize)}
    return solve(type("Search", (Operators,), members), NO_INSTANCE, **options)
