"""The search state that applies a user's functions."""

from __future__ import annotations

import math
import time
from collections.abc import Hashable
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ilskit.context import Context
from ilskit.contracts import as_number, bad_objective
from ilskit.errors import PluginError
from ilskit.operators.copying import clone, constants, digest
from ilskit.operators.descent import Change, Descent
from ilskit.operators.functions import Function
from ilskit.problem import State

_SLOW_COPY = 0.001
"""Seconds. Copies that take longer than this, and most of the run, are worth a note."""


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
        if (first := self._calls[recipe.start](self._rng)) is None:
            raise recipe.start.missing_solution()
        self._constants = constants(first, instance)
        self._now = self._origin = self._hold(self._copy(first), None)
        if not math.isfinite(self._now.objective):
            raise PluginError(f"{recipe.start} returned a solution whose objective is infinite")
        self._descent = Descent(recipe.improve, context, self._improve, self._is_back)
        self._change: Change | None = None
        self._ilskit_moves = {
            "random": partial(self._apply_any, 1),
            "directed": partial(self._apply_any, 2),
            **{name: partial(self._apply, step) for name, step in recipe.steps.items()},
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
            if function.has_strength:
                solution = self._calls[function](solution, self._rng, strength=strength)
            else:
                solution = self._calls[function](solution, self._rng)
            if solution is None:
                raise function.missing_solution()
        return self._hold(solution, step[-1])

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
        if self._copies == 10 and self._copy_seconds > max(10 * _SLOW_COPY, (now - self._born) / 3):
            self._context._notes.append(
                "copying solutions takes much of the time; if they refer to the problem's data, "
                "give their class a method copy() that shares it"
            )
        return twin

    def descend(self) -> int:
        if not self._recipe.improve:
            return 0
        change, self._change = self._change, None
        calls = self._descent.run(change)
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
        self._now = snapshot

    def solution(self, snapshot: Held) -> Any:
        return snapshot.solution

    def snapshot_of(self, solution: Any) -> Held:
        return self._hold(self._copy(solution), None)
