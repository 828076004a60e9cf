"""What must hold for every problem. Each check is a method that raises Fault."""

import copy
import inspect
import json
from annotationlib import Format
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise, tee
from typing import Any

from ilskit.checking.trial import SECONDS, STEPS, Sight, Trial
from ilskit.context import Context
from ilskit.contracts import method_name, objective_of
from ilskit.engine.bridge import Bridge
from ilskit.engine.clock import clock
from ilskit.engine.jumps import Jumps
from ilskit.errors import InvalidSolution
from ilskit.messages import log_notes
from ilskit.method_hooks import ilskit_from_json
from ilskit.problem import (
    Problem,
    crosses_infeasibility,
    lacks_solution,
    plain,
    same_objective,
    sense_of,
    takes_initial,
    verify,
)
from ilskit.solving.request import notes_logger


class Fault(Exception):
    pass


class Checker:
    def __init__(self, problem: Problem, instance: Any) -> None:
        self.problem, self.instance = problem, instance
        self.sense = sense_of(problem)
        self._sights: Iterator[tuple[str, Sight]] = iter(())

    @contextmanager
    def trial(self) -> Iterator[Trial]:
        context = Context(1, self.sense, 1, self.problem.moves)
        context.instance = self.instance
        state = self.problem.start(self.problem.prepare(self.instance, context), context)
        bridge = Bridge(self.problem, state, context)
        Jumps(self.problem, self.instance, context, "a move")
        try:
            deadline = clock() + SECONDS
            while lacks_solution(state, self.sense) and clock() < deadline:
                context._descend()
            yield Trial(self.problem, state, context)
        finally:
            bridge.detach()

    def share(self, trial: Trial) -> None:
        """The checks that only look follow this one trial, so that its moves are made once."""
        self._sights = ((step, trial.look()) for step in trial.steps())

    def sights(self) -> Iterator[tuple[str, Sight]]:
        """The shared trial from its start."""
        self._sights, replay = tee(self._sights)
        return replay

    def on_new_trial(self, check: Callable[[Trial], None]) -> None:
        with self.trial() as trial:
            check(trial)

    def recompute(self, solution: Any) -> float | None:
        """On a copy, since `evaluate` may write to a solution that other checks still need."""
        try:
            return verify(self.problem, self.instance, copy.deepcopy(solution), None)
        except InvalidSolution:
            return None

    def sound(self, sight: Sight) -> bool:
        value = self.recompute(sight.solution)
        return value is not None and same_objective(value, sight.objective)

    def feasibility(self) -> None:
        for step, sight in self.sights():
            try:
                self.problem.evaluate(self.instance, copy.deepcopy(sight.solution))
            except InvalidSolution as error:
                raise Fault(f"the state is infeasible after {step}: {error}") from None

    def objective(self) -> None:
        for step, (solution, _, objective, _, bound) in self.sights():
            if (value := self.recompute(solution)) is None:
                return
            if not same_objective(value, objective):
                raise Fault(
                    f"it drifts after {step}: {objective}, where evaluate gives {plain(value)}"
                )
            if (
                bound is not None
                and self.sense * (value - bound) > 0
                and not same_objective(value, bound)
            ):
                raise Fault(f"a solution of {plain(value)} beats the bound {plain(bound)}")
        if self.worsens((step, sight.objective) for step, sight in self.sights()):
            self.on_new_trial(self.direction)

    def worsens(self, steps: Iterable[tuple[str, float]]) -> bool:
        """Whether more descents lose than gain, given the objective after each step."""
        gains = [
            self.sense * (after - before)
            for (_, before), (step, after) in pairwise(steps)
            if step == "descend" and not same_objective(before, after)
        ]
        return sum(gain < 0 for gain in gains) > sum(gain > 0 for gain in gains)

    def direction(self, trial: Trial) -> None:
        """A state may show its last feasible solution while it stands on another, whose repair
        may rightly end worse. So its descents are judged from the solution that it shows."""
        state = trial.state

        def from_shown() -> Iterator[tuple[str, float]]:
            for step in trial.steps():
                state.restore(state.save())
                yield step, objective_of(state)

        if not crosses_infeasibility(state) or self.worsens(from_shown()):
            raise Fault(f"descend makes it worse; should maximize be {not self.problem.maximize}?")

    def snapshots(self, trial: Trial) -> None:
        """Skipped where moves alone go wrong, since a restore could not be blamed."""
        if not all(self.sound(sight) for _, sight in self.sights()):
            return
        state = trial.state
        for _ in trial.steps(STEPS // 4):
            saved, before = state.save(), trial.look()
            for attempt in ("a", "a second"):
                for _ in range(2):
                    step = trial.step()
                    if not self.sound(trial.look()):
                        raise Fault(f"restore loses something: {step} goes wrong only after one")
                if trial.text(saved) != before.text:
                    raise Fault("later moves change a snapshot; save and restore must both copy")
                state.restore(saved)
                after = trial.look()
                if after.text != before.text:
                    raise Fault(f"{attempt} restore gives back another solution")
                if not same_objective(after.objective, before.objective):
                    raise Fault(
                        f"restore loses the objective: {before.objective} became {after.objective}"
                    )

    def fingerprint(self, trial: Trial) -> None:
        known: dict[str, int] = {}

        def compare(when: str) -> None:
            _, text, _, fingerprint, _ = trial.look()
            if not hasattr(fingerprint, "__index__"):
                raise Fault(f"it must be an int, not a {type(fingerprint).__name__}")
            if known.setdefault(text, fingerprint) != fingerprint:
                raise Fault(f"it is unstable: one solution has two fingerprints {when}")

        saved = []
        for step in trial.steps():
            compare(f"after {step}")
            compare("when asked twice")
            saved.append(trial.state.save())
        for snapshot in saved[::10]:
            trial.state.restore(snapshot)
            compare("after restore")
        if len(known) >= 10 and 4 * len(set(known.values())) < len(known):
            raise Fault(f"{len(known)} solutions share {len(set(known.values()))} fingerprints")

    def seed(self, trial: Trial) -> None:
        first = [sight.text for _, sight in self.sights()]
        for expected, step in zip(first, trial.steps(), strict=False):
            if trial.look().text != expected:
                raise Fault(
                    f"the same seed does not repeat, first after {step}; draw only from "
                    "context.rng, and leave the instance unchanged"
                )

    def stored(self, trial: Trial) -> None:
        sight = trial.look()
        try:
            stored = ilskit_from_json(self.problem, self.instance, json.loads(sight.text))
        except InvalidSolution as error:
            raise Fault(f"a solution does not survive JSON: {error}") from None
        if self.sound(sight) and not self.sound(sight._replace(solution=stored)):
            raise Fault("evaluate rejects a solution that has been through JSON")

    def initial(self, trial: Trial) -> None:
        """Skipped unless the problem can start from a given solution."""
        state, first = trial.state, trial.look()
        if not takes_initial(state) or not self.sound(first):
            return
        for _ in trial.steps(10):
            pass
        method = method_name(state, "snapshot_of")
        try:
            state.restore(state.snapshot_of(first.solution))
            after = trial.look()
            if after.text == first.text:
                return
            is_meant = (
                "solution"
                in inspect.signature(
                    state.snapshot_of, annotation_format=Format.FORWARDREF
                ).parameters
            )
            is_meant = is_meant and self.sound(after)
        except Exception:
            is_meant = False
        if is_meant:
            raise Fault("snapshot_of and restore do not give back the solution")
        # It may be a helper of the user's own, with another meaning.
        note = f"{method} does not turn a solution into its snapshot, so `initial` cannot be used"
        log_notes([note], notes_logger)
