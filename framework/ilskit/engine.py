"""One iterated local search, advanced in short slices by the Python loop or the C loop."""

from __future__ import annotations

import math
import os
from array import array
from collections.abc import Callable, Sequence
from typing import Any, cast

from ilskit import native
from ilskit._native import ffi, lib
from ilskit.algorithm import Algorithm
from ilskit.bridge import FINGERPRINT_MASK, Bridge, table_of
from ilskit.components import SLOTS, Acceptance, Perturbation, Pool, Reward, Selector
from ilskit.context import Context
from ilskit.errors import PluginError, unknown
from ilskit.problem import Problem, plain
from ilskit.result import ActionTable, Progress
from ilskit.stop import Stop

SLICE_SECONDS = 0.02
BACKENDS = ("auto", "python", "generic", "avx2", "avx512", "neon")
UNLIMITED = 2**64 - 1

_FAULTS = {
    lib.ILS_FAULT_ARM: ("selector", "chose an arm that the pool does not have"),
    lib.ILS_FAULT_POOL: ("pool", "must hold from one to all of the perturbation's actions"),
    lib.ILS_FAULT_REWARD: ("reward", "returned a score that is not a finite number"),
    lib.ILS_FAULT_OBJECTIVE: ("problem", "returned an objective that is not a finite number"),
}


def clock() -> float:
    return float(lib.ils_clock())


def _backend() -> str:
    if (backend := os.environ.get("ILSKIT_BACKEND") or "auto") not in BACKENDS:
        raise unknown("ILSKIT_BACKEND", backend, BACKENDS)
    return backend


class Search:
    """Create it, `start` it, `advance` it until it has a `stop_reason`, and `close` it."""

    def __init__(
        self, problem: Problem, algorithm: Algorithm, stop: Stop, seed: int, started: float
    ) -> None:
        self.problem = problem
        self.started = started
        self.trace: list[Progress] = []
        self._force_python = _backend() == "python"
        parts = [algorithm.create(slot) for slot in SLOTS]
        self.perturbation, self.selector, self.reward, self.pool, self.acceptance = cast(
            tuple[Perturbation, Selector, Reward, Pool, Acceptance], parts
        )
        self.labels = self.perturbation.actions()
        self.context = Context(seed, 1 if problem.maximize else -1, len(self.labels), problem.moves)
        self.run = run = self.context._run
        run.deadline = math.inf if stop.time is None else started + stop.time
        run.target = math.nan if stop.target is None else stop.target
        if stop.moves is not None:
            self.context._limit_moves(stop.moves)
        run.iteration_limit = UNLIMITED if stop.iterations is None else stop.iterations
        run.stagnation_limit = stop.stagnation or UNLIMITED
        for part in parts:
            part.context = self.context

    def start(self, prepared: Any) -> None:
        """Set up the components, and descend from the problem's first solution."""
        self.state = state = self.problem.start(prepared, self.context)
        self._bridge = Bridge(state, self.context)
        parts = [self.perturbation, self.selector, self.reward, self.pool]
        for part in [*parts, self.acceptance]:
            part.setup()
        self._tables = [table_of(part) for part in parts]
        self._tables.append(ffi.NULL if self.acceptance.always else table_of(self.acceptance))
        self._in_c = not self._force_python and all(
            table is not None for table in [table_of(state), *self._tables]
        )
        self._active = self._open_pool()
        made = state.descend()
        self.run.context.moves += made or 0
        fingerprint = int(state.fingerprint()) & FINGERPRINT_MASK
        lib.ils_run_begin(self.run, state.objective(), fingerprint)
        self._note_best()
        self._check()

    def advance(self) -> None:
        """Iterate for one slice. Signals wait while C runs, so a slice is short."""
        self.run.pause_time = clock() + SLICE_SECONDS
        if self._in_c:
            lib.ils_run_slice(self.run, *self._tables)
            self._note_best()
        else:
            self._python_slice()
        self._check()

    def _python_slice(self) -> None:
        """Keep in step with `ils_run_slice`."""
        run, state, active = self.run, self.state, self._active
        arms, moves, outcome = len(active), self.context._moves, ffi.addressof(run, "outcome")
        observe, conclude = lib.ils_run_observe, lib.ils_run_conclude
        selector, reward, pool, acceptance = self.selector, self.reward, self.pool, self.acceptance
        perturb: Callable[[int], None] = self.perturbation.apply
        if isinstance(self.perturbation, native.Perturbation):
            perturb = self._bridge.guard(perturb)
        always = acceptance.always
        current = None if always else state.save()

        going = True
        while going:
            arm = selector.select()
            if not 0 <= arm < arms:
                raise self._fault(lib.ILS_FAULT_ARM)
            action = active[arm]
            perturb(action)
            if made := state.descend():
                moves[0] += made
            fingerprint = int(state.fingerprint()) & FINGERPRINT_MASK
            if improved := observe(run, arm, arms, action, state.objective(), fingerprint):
                self._note_best()

            accepted = always or bool(acceptance.accept(outcome))
            if not accepted:
                state.restore(current)
            elif not always:
                current = state.save()

            score = reward.score(outcome)
            selector.update(arm, score)
            if pool.update(outcome, score):
                active = self._active = self._open_pool()
                arms = len(active)
            going = conclude(run, accepted, score) and not improved

    def _open_pool(self) -> Sequence[int]:
        active, actions = list(self.pool.active()), self.context.actions
        if not 0 < len(active) <= actions or min(active) < 0 or max(active) >= actions:
            raise self._fault(lib.ILS_FAULT_POOL)
        self.selector.reset(len(active))
        return active

    def _note_best(self) -> None:
        run = self.run
        if run.improved:
            self.context._keep_best()
            seconds = run.best_time - self.started
            best = plain(run.context.best)
            self.trace.append(Progress(best, seconds, run.best_iteration, run.best_moves))
            run.improved = False

    def _fault(self, code: int) -> PluginError:
        kind, fault = _FAULTS[code]
        return PluginError(f"the {kind} {getattr(self, kind).name!r} {fault}")

    def _check(self) -> None:
        if self.run.stop in _FAULTS:
            raise self._fault(self.run.stop)

    @property
    def stop_reason(self) -> str | None:
        if not self.run.stop:
            return None
        return str(ffi.string(ffi.cast("ils_stop", self.run.stop))[len("ILS_STOP_") :].lower())

    @property
    def backend(self) -> str:
        instruction_set = getattr(self.state, "instruction_set", "")
        return "-".join(filter(None, ["c" if self._in_c else "python", instruction_set]))

    def best(self) -> tuple[float, Any]:
        """The best objective and its solution."""
        if isinstance(self.state, native.State):
            self._note_best()
            snapshot = bytes(ffi.buffer(self.run.best_snapshot, self.state._table.snapshot_size))
            return self.context.best, self.state.solution(snapshot)
        assert self.context._best is not None
        objective, saved = self.context._best
        if self.run.improved and objective == self.context.best:
            self._note_best()
        return objective, self.state.solution(saved)

    def actions(self) -> ActionTable:
        run, size = self.run, 8 * self.context.actions
        chosen = array("Q", bytes(ffi.buffer(run.chosen, size)))
        earned = array("d", bytes(ffi.buffer(run.earned, size)))
        return ActionTable(self.labels, chosen, earned, ffi.unpack(run.timeline, run.timeline_size))

    def close(self) -> None:
        if hasattr(self, "_bridge"):
            self._bridge.detach()
