"""The current solution of a search, and the books that C keeps on it. The loop's plumbing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ilskit._native import ffi, lib
from ilskit.components import Outcome
from ilskit.context import Context
from ilskit.contracts import fingerprint_of, objective_of
from ilskit.problem import State, plain
from ilskit.result import Progress


class Fault(Exception):
    """A strategy has broken its contract. The argument is one of the ILS_FAULT codes."""


class Walk:
    def __init__(self, context: Context, trace: list[Progress], keeps_all: bool) -> None:
        self._context, self._trace, self._keeps_all = context, trace, keeps_all
        self._state: State = context._state
        self._run = context._run
        self._outcome: Outcome = ffi.addressof(self._run, "outcome")
        self._active: Sequence[int] = ()
        self._kept: Any = None

    def offer(self, active: Sequence[int]) -> int:
        """Take the pool's active actions, and return how many arms that makes."""
        self._active, actions = list(active), self._context.actions
        if not 0 < len(self._active) <= actions or not all(0 <= a < actions for a in self._active):
            raise Fault(lib.ILS_FAULT_POOL)
        return len(self._active)

    def begin(self) -> None:
        """Record the first local optimum."""
        lib.ils_run_begin(self._run, objective_of(self._state), fingerprint_of(self._state))
        self.note_best()
        if not self._keeps_all:
            self._kept = self._state.save()

    def action_of(self, arm: int) -> int:
        if not 0 <= arm < len(self._active):
            raise Fault(lib.ILS_FAULT_ARM)
        return self._active[arm]

    def descend(self, arm: int) -> Outcome:
        """Descend to a local optimum, and keep it if it is the best so far."""
        self._context._descend()
        state, active = self._state, self._active
        objective, fingerprint = objective_of(state), fingerprint_of(state)
        if lib.ils_run_observe(self._run, arm, len(active), active[arm], objective, fingerprint):
            self.note_best()
        return self._outcome

    def settle(self, accepted: bool) -> None:
        """Go on from the new local optimum, or return to the previous one."""
        if not accepted:
            self._state.restore(self._kept)
        elif not self._keeps_all:
            self._kept = self._state.save()
        lib.ils_run_settle(self._run, bool(accepted))

    def conclude(self, reward: float) -> bool:
        """Close the iteration, and return whether the slice goes on."""
        if self._run.returning:
            self._kept = self.best_snapshot()
            self._state.restore(self._kept)
        return lib.ils_run_conclude(self._run, reward)  # type: ignore[no-any-return]

    def note_best(self) -> None:
        """Add a new best, if there is one, to the trace."""
        run = self._run
        if run.improved:
            self._context._keep_best()
            best, seconds = plain(run.context.best), run.best_time - run.started
            self._trace.append(Progress(best, seconds, run.best_iteration, run.best_moves))
            run.improved = False

    def best_snapshot(self) -> Any:
        if self._context._best is not None:
            return self._context._best[1]
        size = self._run.context.state.snapshot_size
        return bytes(ffi.buffer(self._run.best_snapshot, size))
