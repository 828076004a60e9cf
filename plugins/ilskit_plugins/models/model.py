"""What all models share."""

import math
import operator
import os
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from functools import partial
from typing import Any, ClassVar

import numpy as np

import ilskit
from ilskit import InfeasibleSolution, InputError, Move, PluginError
from ilskit.messages import shown
from ilskit_plugins.auto.walks import ModelWalk
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import WHOLE, Form, Function, Routine
from ilskit_plugins.models.evaluation.moves import UsersMove
from ilskit_plugins.models.evaluation.overflow import GLANCE
from ilskit_plugins.models.evaluation.score import Row, Score, row
from ilskit_plugins.models.evaluation.terms import Term
from ilskit_plugins.models.evaluation.trying import try_out
from ilskit_plugins.models.members import ROLES, ready_made, roles_in_parts, without_effect
from ilskit_plugins.models.neighbourhoods import Neighbourhood, moves_of, with_users
from ilskit_plugins.models.search.infeasible import no_solution, rounding_hint
from ilskit_plugins.models.search.state import ModelState
from ilskit_plugins.models.spaces import Space

SIZE = ilskit.files.Limit("positions", "ILSKIT_MAX_SIZE", 10_000_000)
_MOST_THAT_C_TAKES = 2**28
_SLOW = "which makes loops hundreds of times slower and gains nothing from more jobs"
_CHECKED = ContextVar[tuple[Any, Score] | None]("checked", default=None)
"""What `evaluate` has just found, so that a breakdown need not call the functions again."""


def checked_size(given: Any, label: str) -> int:
    is_whole = hasattr(given, "__index__") and not np.ndim(given)
    if not is_whole or operator.index(given) < 0:
        raise PluginError(f"{label} must return a whole number from 0 up, not {shown(given)}")
    size = operator.index(given)
    SIZE.check(size, label)
    if size > _MOST_THAT_C_TAKES:
        raise InputError(f"{label} is {size:,}, and no model takes over {_MOST_THAT_C_TAKES:,}")
    return size


def wholes(problem: Model, form: Form = WHOLE) -> list[Function]:
    """Those of `objective` and `violation` that the model defines."""
    given = (role for role in ROLES if getattr(problem, role) is not None)
    return [Function.member(problem, role, form) for role in given]


def given_size(problem: Model, instance: Any) -> Any:
    if isinstance(instance, str | os.PathLike) and type(problem).load is Model.load:
        raise InputError(
            f"{type(problem).__name__} has no load(source), so it cannot read {instance}"
        )
    return problem.size(instance)


def bind(problem: Model, space: Space, instance: Any, terms: Sequence[Term], **rest: Any) -> Bound:
    """Adds the model's deltas and moves to the other fields of a `Bound`."""
    cls = type(problem)
    neighbourhoods = with_users(cls, cls._neighbourhoods())
    deltas, moves = {}, {}
    for one in neighbourhoods:
        delta = f"{one.name}_delta"
        if one.member:
            moves[one] = UsersMove(problem, one, space)
        elif one.delta and None not in (problem.objective, getattr(problem, delta, None)):
            deltas[one] = Function.member(problem, delta, Form(numbers=one.delta, is_delta=True))
    return Bound(space, instance, neighbourhoods, terms, deltas, moves, **rest)


def _compiled(bound: Bound) -> Bound:
    bound.compile()
    _try_briefly(bound, list(bound.compiled))
    return bound


def _try_briefly(bound: Bound, functions: Sequence[Routine]) -> None:
    for function in functions:
        try_out(bound, function, rounds=4 if function.is_term else 24, seconds=0.05)


def _optimum_if_few(bound: Bound, maximize: bool) -> float | None:
    """If there are so few solutions that all can be tried, the best objective among them."""
    few = [np.array(x, np.int64) for x in bound.space.all_if_few()]
    if not few:
        return None
    values = list(map(bound.values, few))
    feasible = [objective for objective, violation in values if not violation]
    if not any(map(math.isfinite, feasible)):
        violations = [violation for _, violation in values]
        raise no_solution(bound, few[violations.index(min(violations))], "every solution was tried")
    return max(feasible) if maximize else min(feasible)


class _Moves:
    """A model's moves follow from its neighbourhoods."""

    def __get__(self, model: object, cls: type[Model]) -> tuple[Move, ...]:
        moves = tuple(moves_of(with_users(cls, cls._neighbourhoods())))
        for walk in (move for move in moves if isinstance(move, ModelWalk)):
            walk.has_penalties = cls.violation is not None or "violation" in roles_in_parts(cls)
        return moves


class Model(ilskit.Problem):
    default_preset = "auto"
    moves = _Moves()

    objective: ClassVar[Any] = None
    """A static function `(x, instance)` that returns a number."""
    violation: ClassVar[Any] = None
    """Optional, likewise: 0 if x is feasible, and the larger the further it is from that."""

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        self._ready: tuple[Any, Bound] | None = None
        cls = type(self)
        if tuple(cls.moves) != _Moves().__get__(None, cls):
            raise PluginError(
                f"{cls.__name__} cannot change a model's moves; add one with @move, or choose "
                "among them with the setting perturbation.use"
            )
        if self.objective is None and not roles_in_parts(cls):
            first = "items, k" if hasattr(ready_made(cls)[0], "lists") else "x"
            raise PluginError(f"{cls.__name__} must define objective({first}, instance)")

    def load(self, source: Any) -> Any:
        """By default the source itself, for data that is in memory."""
        return source

    @abstractmethod
    def size(self, instance: Any, /) -> Any:
        """The length of x."""

    @classmethod
    @abstractmethod
    def _neighbourhoods(cls) -> Sequence[Neighbourhood]:
        """The built-in ones."""
        return ()

    @abstractmethod
    def _bind(self, instance: Any) -> Bound: ...

    def _size(self, instance: Any) -> int:
        return checked_size(given_size(self, instance), f"{type(self).__name__}.size")

    def describe(self, instance: Any) -> dict[str, Any]:
        return {"size": self._size(instance)}

    def before_clock(self, instance: Any) -> None:
        """Compiles the functions, and tries those that compile on a few random solutions."""
        self._ready = instance, _compiled(self._bind(instance))

    def prepare(self, instance: Any, context: ilskit.Context) -> Bound:
        known, bound = self._ready or (None, None)
        if bound is None or known is not instance:
            bound = _compiled(self._bind(instance))
        # Calls in Python may be dear, so they are on the clock. The search's own first call is
        # trial enough for a function of the whole x.
        in_python = (function for function in bound.functions if function not in bound.compiled)
        _try_briefly(bound, [function for function in in_python if function.form.numbers])
        for obstacle in dict.fromkeys(bound.obstacles):
            context.note(f"{obstacle}; so the search calls Python, {_SLOW}")
        for sentence in without_effect(self, bound):
            context.note(sentence)
        return bound

    def start(self, instance: Bound, context: ilskit.Context) -> ModelState:
        optimum = _optimum_if_few(instance, self.maximize)
        if optimum is not None:
            context.bound = optimum
        if all(term.function.is_violation for term in instance.terms):
            context.bound = 0
        return ModelState(instance, context)

    def evaluate(self, instance: Any, solution: Any) -> float:
        """By the Python functions, never by compiled code, by deltas or from memory."""
        bound = self._bind(instance)
        may_be_slow = self._ready is None or self._ready[1].obstacles
        _CHECKED.set(None)
        x = bound.space.checked(solution)
        for breach in bound.space.breaches(x):
            raise InfeasibleSolution(breach.text)
        score = bound.score(x, effort=0 if may_be_slow else GLANCE)
        _CHECKED.set((solution, score))
        objective, violation = score.objective, score.violation
        if not violation and math.isfinite(objective):
            return objective
        flaw = f"its violation is {violation:.12g}" if violation else "its objective is infinite"
        if culprits := score.culprits():
            flaw += f", from {culprits}"
        raise InfeasibleSolution(flaw + rounding_hint(violation))

    @ilskit.hookimpl
    def ilskit_breakdown(self, instance: Any, solution: Any) -> list[Row]:
        """A broken restriction counts as a violation of 1."""
        checked = _CHECKED.get()
        _CHECKED.set(None)
        if checked and checked[0] is solution:
            return list(checked[1].rows())
        bound = self._bind(instance)
        x = bound.space.checked(solution)
        breaches = [row(label, part, "violation", 1) for label, part, _ in bound.space.breaches(x)]
        try:
            return [*breaches, *bound.score(x).rows()]
        except PluginError:
            if breaches:  # A forbidden value may cost NaN.
                return breaches
            raise

    def extra_checks(self, instance: Any) -> Mapping[str, Callable[[], object]]:
        """Tries each delta and move, and holds compiled code against Python."""
        bound = self._bind(instance)
        bound.compile()

        def check(label: str) -> None:
            for function in (one for one in bound.functions if one.label == label):
                was_compiled = function in bound.compiled
                try_out(bound, function, rounds=2000, seconds=2)
                if was_compiled and function not in bound.compiled:
                    raise PluginError(bound.obstacles[-1])

        return {function.label: partial(check, function.label) for function in bound.functions}
