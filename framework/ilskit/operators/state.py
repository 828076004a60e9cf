"""The search state that applies a user's functions."""

import math
import time
from collections.abc import Callable, Hashable
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ilskit.context import Context
from ilskit.contracts import as_number, bad_objective
from ilskit.errors import PluginError
from ilskit.hooks import hookimpl
from ilskit.operators.copying import clone, constants, digest, wastefully_copied
from ilskit.operators.descent import Change, Descent
from ilskit.operators.functions import Function, advise
from ilskit.problem import State, plain, same_objective

_SLOW_COPY = 0.001
"""Seconds. Copies that take longer than this, and much of the run, are worth a note."""
_FIRST_RECHECK = 64
"""The objective is repeated at the start, after so many calls, and whenever those have doubled."""


class Recipe(NamedTuple):
    start: Function
    objective: Function
    steps: dict[str, list[Function]]
    """For each move, the functions to apply in turn."""
    improve: list[Function]


class Held:
    """A solution that nothing will change, so that it is its own snapshot."""

    __slots__ = ("fingerprint", "objective", "solution")

    def __init__(self, solution: Any, objective: float) -> None:
        self.solution, self.objective = solution, objective
        self.fingerprint: int | None = None


class OperatorState(State):
    def __init__(self, recipe: Recipe, problem: object, instance: Any, context: Context) -> None:
        self._recipe, self._context = recipe, context
        self._rng = np.random.default_rng(context.rng.getrandbits(64))
        used = (recipe.start, recipe.objective, *recipe.improve, *chain(*recipe.steps.values()))
        self._calls = {function: function.bound(problem, instance) for function in used}
        self._born, self._copies, self._copy_seconds = time.perf_counter(), 0, 0.0
        self._evaluations, self._recheck_at = 0, _FIRST_RECHECK
        first = self._call(recipe.start, self._rng)
        self._constants = constants(first, instance)
        if kind := wastefully_copied(first, self._constants):
            context.note(
                f"{kind.__name__}.__copy__ is not used, since a shallow copy may share what an "
                "operator changes; so the large data that it shares is copied with every solution; "
                "to share that, give the class a method copy() that duplicates only the rest"
            )
        self._now = self._origin = self._hold(self._copy(first), None)
        if not math.isfinite(self._now.objective):
            raise PluginError(f"{recipe.start} returned a solution whose objective is infinite")
        if context.job == 0:
            self._recheck()
        self._descent = Descent(recipe.improve, context, self._improve, self._is_back)
        self._change: Change | None = None
        context._copy_solution = self._copy

    @hookimpl
    def ilskit_moves(self) -> dict[str, Callable[[int, float], None]]:
        """They have the user's names, which may be those of methods."""
        return {
            "random": partial(self._apply_any, 1),
            "directed": partial(self._apply_any, 2),
            **{name: partial(self._apply, step) for name, step in self._recipe.steps.items()},
        }

    def _apply(self, step: list[Function], count: int, strength: float) -> None:
        self._origin, started = self._now, time.perf_counter()
        changed = self._changed(self._now, step * count, strength)
        if math.isfinite(changed.objective):
            self._now = changed
        self._note_change(step[0], started, count)

    def _apply_any(self, tries: int, count: int, strength: float) -> None:
        """For presets that know only `random` and `directed`: the best of some random operators."""
        self._origin, steps = self._now, list(self._recipe.steps.values())
        started = time.perf_counter()
        for _ in range(count):
            drawn = self._context.rng.choices(steps, k=tries)
            results = [self._changed(self._now, step, strength) for step in drawn]
            best = max(results, key=lambda held: self._context.sense * held.objective)
            if math.isfinite(best.objective):
                self._now = best
            if self._context.stopped():
                break
        self._note_change(tries, started, count * tries)

    def _note_change(self, operator: Hashable, started: float, calls: int) -> None:
        if self._recipe.improve:
            lead = self._context.sense * (self._now.objective - self._origin.objective)
            self._change = Change(operator, lead, self._descent.cost(started, max(calls, 1)))

    def _changed(self, held: Held, step: list[Function], strength: float) -> Held:
        solution = self._copy(held.solution)
        for function in step:
            keywords = {"strength": strength} if function.has_strength else {}
            solution = self._call(function, solution, self._rng, **keywords)
        self._evaluations += 1
        if self._evaluations == self._recheck_at:
            self._recheck_at *= 2
            self._recheck()
        return self._hold(solution, step[-1])

    def _call(self, function: Function, *arguments: Any, **keywords: float) -> Any:
        try:
            solution = self._calls[function](*arguments, **keywords)
        except AttributeError as error:
            advise(error)
            raise
        if solution is None:
            raise function.missing_solution()
        return solution

    def _recheck(self) -> None:
        """The best is the luckiest, so noise shows most in it."""
        held = self._context._best[1] if self._context._best else self._now
        before, now = held.objective, self._hold(held.solution, None).objective
        if not same_objective(before, now):
            raise self._recipe.objective.unsteady(f"{plain(before)} and {plain(now)}")

    def _hold(self, solution: Any, maker: Function | None) -> Held:
        function = self._recipe.objective
        value = self._calls[function](solution)
        objective = as_number(value)
        if not self._context.sense * objective < math.inf:
            raise bad_objective(f"after {maker}, {function}" if maker else str(function), value)
        return Held(solution, objective)

    def _copy(self, solution: Any) -> Any:
        before = time.perf_counter()
        try:
            twin = clone(solution, self._constants.copy())
        except (TypeError, RecursionError) as error:
            kind = type(solution).__name__
            raise PluginError(
                f"a solution of the type {kind} cannot be copied ({error}); give its class a "
                "__deepcopy__ and a __hash__"
            ) from error
        self._copy_seconds += (now := time.perf_counter()) - before
        self._copies += 1
        slow = self._copies % 10 == 0 and self._copy_seconds > self._copies * _SLOW_COPY
        if slow and self._copy_seconds > (now - self._born) / 3:
            self._context.note(
                "copying solutions takes much of the time; if they refer to the problem's data, "
                "give their class a method copy() that shares it"
            )
        return twin

    def descend(self) -> int:
        if not self._recipe.improve:
            return 0
        change, self._change = self._change, None
        try:
            calls = self._descent.run(change)
        except BaseException:
            self._context.report()  # What the descent has gained is sound.
            raise
        if change and change.lead < 0 and not calls:
            # No local search was thought able to win the loss back.
            self._now = self._origin
        return calls

    def _improve(self, function: Function, strength: float) -> float:
        """Apply a local search unless it does harm, and return its gain."""
        changed = self._changed(self._now, [function], strength)
        gain = self._context.sense * (changed.objective - self._now.objective)
        if gain >= 0:
            self._now = changed
        return gain

    def _is_back(self) -> bool:
        """Whether the solution is the local optimum that was perturbed."""
        origin = self._origin
        return (
            self._context._c.iteration > 0
            and self._now.objective == origin.objective
            and self.fingerprint() == origin.fingerprint
        )

    def objective(self) -> float:
        return self._now.objective

    def fingerprint(self) -> int:
        now = self._now
        if now.fingerprint is None:
            now.fingerprint = hash((now.objective, digest(now.solution, set(self._constants))))
        return now.fingerprint

    def save(self) -> Held:
        return self._now

    def restore(self, snapshot: Held) -> None:
        self._now, self._change = snapshot, None

    def solution(self, snapshot: Held) -> Any:
        return snapshot.solution

    def snapshot_of(self, solution: Any) -> Held:
        return self._hold(self._copy(solution), None)
