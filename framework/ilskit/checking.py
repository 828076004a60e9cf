"""Conformance checks that tell the author of a problem what is wrong with it."""

from __future__ import annotations

import copy
import json
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ilskit.bridge import Bridge
from ilskit.context import Context
from ilskit.engine import clock
from ilskit.errors import InvalidSolution, PluginError
from ilskit.problem import Problem, State, plain, same_objective
from ilskit.registry import registry
from ilskit.result import jsonable

STEPS = 300
SECONDS = 5.0
"""Each check ends after this long, however few steps it has made."""


class _Fault(Exception):
    pass


class _Sight(NamedTuple):
    """What can be seen of a state at one moment."""

    solution: Any
    objective: float
    fingerprint: int


def _text(solution: Any) -> str:
    return json.dumps(solution, default=jsonable)


class _Walk:
    """A state that takes seeded random steps."""

    def __init__(self, state: State, context: Context) -> None:
        self.state, self.context, self._plan = state, context, random.Random(0)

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
            self.state.descend()
        else:
            self.context.move(name, self._plan.choice((1, 1, 2, 3, 10)), self._plan.random())
        return name

    def look(self) -> _Sight:
        solution = copy.deepcopy(self.state.solution(self.state.save()))
        return _Sight(solution, self.state.objective(), self.state.fingerprint())


class _Checker:
    def __init__(self, problem: Problem, instance: Any) -> None:
        self.problem, self.instance = problem, instance
        self.sense = 1 if problem.maximize else -1

    @contextmanager
    def walk(self) -> Iterator[_Walk]:
        context = Context(1, self.sense, 1, self.problem.moves)
        state = self.problem.start(self.problem.prepare(self.instance, context), context)
        bridge = Bridge(state, context)
        try:
            yield _Walk(state, context)
        finally:
            bridge.detach()

    def recompute(self, solution: Any) -> float | None:
        try:
            return self.problem.evaluate(self.instance, solution)
        except InvalidSolution:
            return None

    def sound(self, sight: _Sight) -> bool:
        value = self.recompute(sight.solution)
        return value is not None and same_objective(value, sight.objective)

    def feasibility(self, walk: _Walk) -> None:
        for step in walk.steps():
            try:
                self.problem.evaluate(self.instance, walk.look().solution)
            except InvalidSolution as error:
                raise _Fault(f"the state is infeasible after {step}: {error}") from None

    def objective(self, walk: _Walk) -> None:
        balance, before = 0, None
        for step in walk.steps():
            solution, objective, _ = walk.look()
            if (value := self.recompute(solution)) is None:
                return
            if not same_objective(value, objective):
                raise _Fault(
                    f"it drifts after {step}: {objective}, where evaluate gives {plain(value)}"
                )
            if (
                (bound := walk.context.bound) is not None
                and self.sense * (value - bound) > 0
                and not same_objective(value, bound)
            ):
                raise _Fault(f"a solution of {plain(value)} beats the bound {plain(bound)}")
            if step == "descend" and before is not None and value != before:
                balance += 1 if self.sense * (value - before) > 0 else -1
            before = value
        if balance < 0:
            raise _Fault(f"descend makes it worse; should maximize be {not self.problem.maximize}?")

    def snapshots(self, walk: _Walk) -> None:
        """Skipped where moves alone go wrong, since a restore could not be blamed."""
        with self.walk() as other:
            if not all(self.sound(other.look()) for _ in other.steps()):
                return
        state = walk.state
        for _ in walk.steps(STEPS // 4):
            saved, before = state.save(), walk.look()
            for attempt in ("a", "a second"):
                for _ in range(2):
                    step = walk.step()
                    if not self.sound(walk.look()):
                        raise _Fault(f"restore loses something: {step} goes wrong only after one")
                if _text(state.solution(saved)) != _text(before.solution):
                    raise _Fault("later moves change a snapshot; save and restore must both copy")
                state.restore(saved)
                after = walk.look()
                if _text(after.solution) != _text(before.solution):
                    raise _Fault(f"{attempt} restore gives back another solution")
                if not same_objective(after.objective, before.objective):
                    raise _Fault(
                        f"restore loses the objective: {before.objective} became {after.objective}"
                    )

    def fingerprint(self, walk: _Walk) -> None:
        known: dict[str, int] = {}

        def compare(when: str) -> None:
            solution, _, fingerprint = walk.look()
            if not hasattr(fingerprint, "__index__"):
                raise _Fault(f"it must be an int, not a {type(fingerprint).__name__}")
            if known.setdefault(_text(solution), fingerprint) != fingerprint:
                raise _Fault(f"it is unstable: one solution has two fingerprints {when}")

        saved = []
        for step in walk.steps():
            compare(f"after {step}")
            compare("when asked twice")
            saved.append(walk.state.save())
        for snapshot in saved[::10]:
            walk.state.restore(snapshot)
            compare("after restore")
        if len(known) >= 10 and 4 * len(set(known.values())) < len(known):
            raise _Fault(f"{len(known)} solutions share {len(set(known.values()))} fingerprints")

    def seed(self, walk: _Walk) -> None:
        first = [_text(walk.look().solution) for _ in walk.steps()]
        with self.walk() as again:
            for expected, step in zip(first, again.steps(), strict=False):
                if _text(again.look().solution) != expected:
                    raise _Fault(
                        f"the same seed does not repeat, first after {step}; draw only from "
                        "context.rng, and leave the instance unchanged"
                    )

    def stored(self, walk: _Walk) -> None:
        sight = walk.look()
        if self.sound(sight) and not self.sound(
            sight._replace(solution=json.loads(_text(sight.solution)))
        ):
            raise _Fault("evaluate rejects a solution that has been through JSON")


def findings(problem: Problem, source: Any) -> Iterator[tuple[str, str | None]]:
    """The name of each check, and its fault if it found one."""
    checker = _Checker(problem, problem.load(source))
    checks: dict[str, Callable[[_Walk], None]] = {
        "feasibility": checker.feasibility,
        "objective": checker.objective,
        "save and restore": checker.snapshots,
        "fingerprint": checker.fingerprint,
        "seed": checker.seed,
        "JSON": checker.stored,
    }
    for name, run in checks.items():
        fault = None
        with checker.walk() as walk:
            try:
                run(walk)
            except _Fault as found:
                fault = str(found)
        yield name, fault


def check(problem: str | type[Problem], instance: Any, /, **params: Any) -> None:
    """Put a problem through random moves on a small instance. Raises PluginError with every fault.

    One call makes a whole pytest test. The keywords are the problem's parameters.
    """
    configured: Problem = registry().get("problem", problem)(**params)
    if faults := [f"{name}: {fault}" for name, fault in findings(configured, instance) if fault]:
        raise PluginError("\n".join([f"the problem {configured.name!r} has faults", *faults]))
