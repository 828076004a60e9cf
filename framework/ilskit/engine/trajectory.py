"""The way of a search from one local optimum to the next, and the books that C keeps on it."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from ilskit._native import ffi, lib
from ilskit.components import Outcome, Selector
from ilskit.context import Context
from ilskit.contracts import (
    FINGERPRINT_MASK,
    checked_fingerprint,
    checked_objective,
    fingerprint_of,
    move_count,
    objective_of,
)
from ilskit.engine.turns import Turns
from ilskit.problem import State, plain
from ilskit.result import Progress

_PLAIN = (int, float)
_observe, _settle, _conclude = lib.ils_run_observe, lib.ils_run_settle, lib.ils_run_conclude


class Fault(Exception):
    """A strategy has broken its contract. The argument is one of the ILS_FAULT codes."""


class Trajectory:
    """The steps that the Python loop takes between its calls of the strategies."""

    def __init__(self, context: Context, trace: list[Progress], keeps_all: bool) -> None:
        self._context, self._trace, self._keeps_all = context, trace, keeps_all
        self._state: State = context._state
        self._run = context._run
        self._run.keeps_all = keeps_all
        self._outcome: Outcome = ffi.addressof(self._run, "outcome")
        self._active: Sequence[int] = ()
        self._arms = 0
        self._kept: Any = None
        self.keeps_noted = False
        self.noted: tuple[float, Any] = (0, None)
        """If it keeps that: the trace's last objective with a snapshot that C does not write to."""

    def offer(self, active: Sequence[int], selector: Selector) -> None:
        """Make the pool's active actions the selector's arms."""
        if isinstance(selector, Turns):
            selector.end()  # While the arm of its last turn still means the same action.
        self._active, actions = tuple(active), self._context.actions
        if not 0 < len(self._active) <= actions or not all(0 <= a < actions for a in self._active):
            raise Fault(lib.ILS_FAULT_POOL)
        self._arms = len(self._active)
        self._context._active = self._active
        selector.reset(self._arms)

    def begin(self) -> None:
        """Record the first local optimum."""
        lib.ils_run_begin(self._run, objective_of(self._state), fingerprint_of(self._state))
        self.note_best()
        if not self._keeps_all:
            self._kept = self._state.save()

    def action_of(self, arm: int) -> int:
        if not 0 <= arm < self._arms:
            raise Fault(lib.ILS_FAULT_ARM)
        return self._active[arm]

    def descend(self, arm: int) -> Outcome:
        """Descend to a local optimum, and keep it if it is the best so far."""
        state = self._state
        made = state.descend()
        if made is not None and (type(made) is not int or made):
            self._context._moves[0] += move_count(made, state, "descend")
        objective, fingerprint = state.objective(), state.fingerprint()
        # The usual values pass at once, and the others are converted or refused.
        if not (type(objective) in _PLAIN and isfinite(objective)):
            objective = checked_objective(objective, state)
        if type(fingerprint) is not int:
            fingerprint = checked_fingerprint(fingerprint, state)
        fingerprint &= FINGERPRINT_MASK
        if _observe(self._run, arm, self._arms, self._active[arm], objective, fingerprint):
            self.note_best()
        return self._outcome

    def settle(self, accepted: bool) -> None:
        """Go on from the new local optimum, or return to the previous one."""
        if self._keeps_all:
            return
        if accepted:
            self._kept = self._state.save()
        else:
            self._state.restore(self._kept)
        _settle(self._run, bool(accepted))

    def conclude(self, reward: float) -> bool:
        """Close the iteration, and return whether the slice goes on."""
        if _conclude(self._run, reward):
            return True
        if self._run.returning:
            self._run.returning = False
            self._kept = self.best_snapshot()
            self._state.restore(self._kept)
        return False

    def note_best(self) -> None:
        """Add a new best, if there is one, to the trace."""
        run = self._run
        if run.improved:
            self._context._keep_best()
            best, seconds = plain(run.context.best), run.best_time - run.started
            if self.keeps_noted:
                self.noted = best, self.best_snapshot()
            self._trace.append(Progress(best, seconds, run.best_iteration, run.best_moves))
            run.improved = False

    def best_snapshot(self) -> Any:
        if self._context._best is not None:
            return self._context._best[1]
        size = self._run.context.state.snapshot_size
        return bytes(ffi.buffer(self._run.best_snapshot, size))
