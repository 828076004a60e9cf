"""Conformance checks that tell the author of a problem what is wrong with it."""

from __future__ import annotations

import copy
import inspect
import json
import random
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise, tee
from typing import Any, NamedTuple

from ilskit.context import Context
from ilskit.contracts import method_name, objective_of
from ilskit.engine.bridge import Bridge
from ilskit.engine.first_descent import first_descent
from ilskit.engine.search import clock
from ilskit.errors import InvalidSolution, PluginError, log_notes
from ilskit.loading.registry import registry
from ilskit.problem import (
    Problem,
    State,
    crosses_infeasibility,
    lacks_solution,
    plain,
    same_objective,
    takes_initial,
    verify,
)
from ilskit.result import jsonable
from ilskit.solving.misspellings import misspellings
from ilskit.solving.request import notes_logger

STEPS = 300
SECONDS = 5.0
"""Each check ends after this long, however few steps it has made."""


class _Fault(Exception):
    pass


class _Sight(NamedTuple):
    """What can be seen of a state at one moment."""

    solution: Any
    text: str
    objective: float
    fingerprint: int
    bound: float | None


class _Walk:
    """A state that takes seeded random steps."""

    def __init__(self, problem: Problem, state: State, context: Context) -> None:
        self.state, self.context, self._plan = state, context, random.Random(0)
        self._problem = problem

    def text(self, snapshot: Any) -> str:
        return json.dumps(
            self._problem._ilskit_to_json(self.state.solution(snapshot)), default=jsonable
        )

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

    def look(self) -> _Sight:
        snapshot = self.state.save()
        solution = copy.deepcopy(self.state.solution(snapshot))
        objective = plain(objective_of(self.state))
        text, fingerprint = self.text(snapshot), self.state.fingerprint()
        return _Sight(solution, text, objective, fingerprint, self.context.bound)


class _Checker:
    def __init__(self, problem: Problem, instance: Any) -> None:
        self.problem, self.instance = problem, instance
        self.sense = 1 if problem.maximize else -1
        self._sights: Iterator[tuple[str, _Sight]] = iter(())

    @contextmanager
    def walk(self) -> Iterator[_Walk]:
        context = Context(1, self.sense, 1, self.problem.moves)
        state = self.problem.start(self.problem.prepare(self.instance, context), context)
        bridge = Bridge(state, context)
        try:
            deadline = clock() + SECONDS
            while lacks_solution(state, self.sense) and clock() < deadline:
                context._descend()
            yield _Walk(self.problem, state, context)
        finally:
            bridge.detach()

    def share(self, walk: _Walk) -> None:
        """The checks that only look follow this one walk, so that its moves are made once."""
        self._sights = ((step, walk.look()) for step in walk.steps())

    def sights(self) -> Iterator[tuple[str, _Sight]]:
        """The shared walk from its start."""
        self._sights, replay = tee(self._sights)
        return replay

    def on_new_walk(self, check: Callable[[_Walk], None]) -> None:
        with self.walk() as walk:
            check(walk)

    def recompute(self, solution: Any) -> float | None:
        """On a copy, since `evaluate` may write to a solution that other checks still need."""
        try:
            return verify(self.problem, self.instance, copy.deepcopy(solution), None)
        except InvalidSolution:
            return None

    def sound(self, sight: _Sight) -> bool:
        value = self.recompute(sight.solution)
        return value is not None and same_objective(value, sight.objective)

    def feasibility(self) -> None:
        for step, sight in self.sights():
            try:
                self.problem.evaluate(self.instance, copy.deepcopy(sight.solution))
            except InvalidSolution as error:
                raise _Fault(f"the state is infeasible after {step}: {error}") from None

    def objective(self) -> None:
        for step, (solution, _, objective, _, bound) in self.sights():
            if (value := self.recompute(solution)) is None:
                return
            if not same_objective(value, objective):
                raise _Fault(
                    f"it drifts after {step}: {objective}, where evaluate gives {plain(value)}"
                )
            if (
                bound is not None
                and self.sense * (value - bound) > 0
                and not same_objective(value, bound)
            ):
                raise _Fault(f"a solution of {plain(value)} beats the bound {plain(bound)}")
        if self.worsens((step, sight.objective) for step, sight in self.sights()):
            self.on_new_walk(self.direction)

    def worsens(self, steps: Iterable[tuple[str, float]]) -> bool:
        """Whether more descents lose than gain, given the objective after each step."""
        gains = [
            self.sense * (after - before)
            for (_, before), (step, after) in pairwise(steps)
            if step == "descend" and not same_objective(before, after)
        ]
        return sum(gain < 0 for gain in gains) > sum(gain > 0 for gain in gains)

    def direction(self, walk: _Walk) -> None:
        """A state may show its last feasible solution while it stands on another, whose repair
        may rightly end worse. So its descents are judged from the solution that it shows."""
        state = walk.state

        def from_shown() -> Iterator[tuple[str, float]]:
            for step in walk.steps():
                state.restore(state.save())
                yield step, objective_of(state)

        if not crosses_infeasibility(state) or self.worsens(from_shown()):
            raise _Fault(f"descend makes it worse; should maximize be {not self.problem.maximize}?")

    def snapshots(self, walk: _Walk) -> None:
        """Skipped where moves alone go wrong, since a restore could not be blamed."""
        if not all(self.sound(sight) for _, sight in self.sights()):
            return
        state = walk.state
        for _ in walk.steps(STEPS // 4):
            saved, before = state.save(), walk.look()
            for attempt in ("a", "a second"):
                for _ in range(2):
                    step = walk.step()
                    if not self.sound(walk.look()):
                        raise _Fault(f"restore loses something: {step} goes wrong only after one")
                if walk.text(saved) != before.text:
                    raise _Fault("later moves change a snapshot; save and restore must both copy")
                state.restore(saved)
                after = walk.look()
                if after.text != before.text:
                    raise _Fault(f"{attempt} restore gives back another solution")
                if not same_objective(after.objective, before.objective):
                    raise _Fault(
                        f"restore loses the objective: {before.objective} became {after.objective}"
                    )

    def fingerprint(self, walk: _Walk) -> None:
        known: dict[str, int] = {}

        def compare(when: str) -> None:
            _, text, _, fingerprint, _ = walk.look()
            if not hasattr(fingerprint, "__index__"):
                raise _Fault(f"it must be an int, not a {type(fingerprint).__name__}")
            if known.setdefault(text, fingerprint) != fingerprint:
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
        first = [sight.text for _, sight in self.sights()]
        for expected, step in zip(first, walk.steps(), strict=False):
            if walk.look().text != expected:
                raise _Fault(
                    f"the same seed does not repeat, first after {step}; draw only from "
                    "context.rng, and leave the instance unchanged"
                )

    def stored(self, walk: _Walk) -> None:
        sight = walk.look()
        try:
            stored = self.problem._ilskit_from_json(self.instance, json.loads(sight.text))
        except InvalidSolution as error:
            raise _Fault(f"a solution does not survive JSON: {error}") from None
        if self.sound(sight) and not self.sound(sight._replace(solution=stored)):
            raise _Fault("evaluate rejects a solution that has been through JSON")

    def initial(self, walk: _Walk) -> None:
        """Skipped unless the problem can start from a given solution."""
        state, first = walk.state, walk.look()
        if not takes_initial(state) or not self.sound(first):
            return
        for _ in walk.steps(10):
            pass
        method = method_name(state, "snapshot_of")
        try:
            state.restore(state.snapshot_of(first.solution))
            after = walk.look()
            if after.text == first.text:
                return
            is_meant = "solution" in inspect.signature(state.snapshot_of).parameters
            is_meant = is_meant and self.sound(after)
        except Exception:
            is_meant = False
        if is_meant:
            raise _Fault("snapshot_of and restore do not give back the solution")
        # It may be a helper of the user's own, with another meaning.
        note = f"{method} does not turn a solution into its snapshot, so `initial` cannot be used"
        log_notes([note], notes_logger)


def findings(problem: Problem, source: Any) -> Iterator[tuple[str, str | None]]:
    """The name of each check, and its fault if it found one."""
    log_notes(misspellings(problem), notes_logger)
    checker = _Checker(problem, problem.load(source))
    checks: dict[str, Callable[[], None]] = {
        "feasibility": checker.feasibility,
        "objective": checker.objective,
        "save and restore": partial(checker.on_new_walk, checker.snapshots),
        "fingerprint": partial(checker.on_new_walk, checker.fingerprint),
        "seed": partial(checker.on_new_walk, checker.seed),
        "JSON": partial(checker.on_new_walk, checker.stored),
        "initial": partial(checker.on_new_walk, checker.initial),
    }
    # A problem may have parameters of these names.
    extras = problem.extra_checks(checker.instance) if callable(problem.extra_checks) else {}
    sound = True
    for name, extra in extras.items():
        try:
            extra()
        except PluginError as error:
            sound = False
            yield name, str(error)
        else:
            yield name, None
    if not sound:
        return  # The walks would only stumble over the same faults.
    if callable(problem.before_clock):
        problem.before_clock(checker.instance)
    with checker.walk() as walk:
        first_descent(walk.context)
        log_notes([*misspellings(walk.state, State), *walk.context._notes], notes_logger)
    with checker.walk() as walk:
        checker.share(walk)
        for name, run in checks.items():
            try:
                run()
            except _Fault as fault:
                yield name, str(fault)
            else:
                yield name, None


def check(problem: str | type[Problem], instance: Any, /, **params: Any) -> None:
    """Put a problem through random moves on a small instance. Raises PluginError with every fault.

    One call makes a whole pytest test. The keywords are the problem's parameters.
    """
    configured: Problem = registry().get("problem", problem)(**params)
    if faults := [f"{name}: {fault}" for name, fault in findings(configured, instance) if fault]:
        raise PluginError("\n".join([f"the problem {configured.name!r} has faults", *faults]))
