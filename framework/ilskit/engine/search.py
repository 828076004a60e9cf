"""One iterated local search, advanced in short slices by the Python loop or the C loop."""

import math
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from ilskit import native
from ilskit._native import ffi, lib
from ilskit.components import SLOTS, Action
from ilskit.context import Context
from ilskit.contracts import as_number, explain_failure
from ilskit.engine.bridge import Bridge, table_of
from ilskit.engine.clock import SLICE_SECONDS, clock
from ilskit.engine.elite import Elite, EliteTrajectory
from ilskit.engine.first_descent import first_descent
from ilskit.engine.initial_solution import Initial
from ilskit.engine.interrupts import raise_waiting
from ilskit.engine.iteration_log import Log
from ilskit.engine.jumps import Jumps
from ilskit.engine.loop import Strategies, iterate
from ilskit.engine.stop_rules import Stop
from ilskit.engine.trajectory import Fault, Trajectory
from ilskit.engine.turns import Turns
from ilskit.errors import NoFeasibleSolution, PluginError
from ilskit.loading.algorithm import Algorithm
from ilskit.messages import unknown
from ilskit.method_hooks import ilskit_share_news, ilskit_violation
from ilskit.problem import Problem, lacks_solution, sense_of
from ilskit.result import ActionTable, Progress

BACKENDS = ("auto", "python", "generic", "avx2", "avx512", "neon")
UNLIMITED = 2**64 - 1
_IDLE_DESCENTS = 10_000
"""A state that seeks a feasible solution is stuck after this many descents without a move."""

_FAULTS = {
    lib.ILS_FAULT_ARM: ("selector", "chose an arm that the pool does not have"),
    lib.ILS_FAULT_POOL: ("pool", "must hold from one to all of the perturbation's actions"),
    lib.ILS_FAULT_REWARD: ("reward", "returned a score that is not a finite number"),
    lib.ILS_FAULT_OBJECTIVE: ("problem", "returned an objective that is not a finite number"),
}


def _backend() -> str:
    if (backend := os.environ.get("ILSKIT_BACKEND") or "auto") not in BACKENDS:
        raise unknown("ILSKIT_BACKEND", backend, BACKENDS)
    return backend


def _plain_labels(labels: Sequence[str]) -> Sequence[str]:
    """For results, whose pickles should not need the problem's classes."""
    is_described = any(issubclass(kind, Action) for kind in set(map(type, labels)))
    return list(map(str, labels)) if is_described else labels


class Search:
    """Create it, `start` it, `advance` it until it has a `stop_reason`, and `close` it."""

    def __init__(
        self,
        problem: Problem,
        instance: Any,
        algorithm: Algorithm,
        stop: Stop,
        seed: int,
        started: float,
        initial: Initial | None = None,
        elite: Elite | None = None,
    ) -> None:
        self.problem, self._instance = problem, instance
        self.started = started
        self.trace: list[Progress] = []
        self._initial, self.elite = initial, elite
        self._under_way = False
        self._seeking = False
        """Whether the state is still looking for its first feasible solution."""
        self.violation: float | None = None
        """The least until then, if the state tells it."""
        self._nearer_time = started
        self.is_watched = False
        """Whether another thread may ask for `watched`."""
        self._takes_turns = algorithm.turns
        self._force_python = _backend() == "python" or elite is not None
        self._write_log: Callable[[], None] = lambda: None
        self.strategies = Strategies._make(algorithm.create(slot, problem.moves) for slot in SLOTS)
        actions = self.strategies.perturbation.actions()
        self.labels = _plain_labels(actions)
        self.context = Context(seed, sense_of(problem), len(self.labels), problem.moves)
        self.context.action_names = actions
        self.context.instance = instance
        self.context.budget = stop.budget
        self.run = self.context._run
        """The `ils_run`, in which C keeps the books."""
        self._set_limits(stop)
        for strategy in self.strategies:
            strategy.context = self.context

    def _set_limits(self, stop: Stop) -> None:
        run = self.run
        run.started = self.started
        run.heed, run.heed_time = lib.python_heed, self.started + SLICE_SECONDS
        run.deadline = math.inf if stop.time is None else self.started + stop.time
        run.timed = stop.budget == "time"
        run.target = math.nan if stop.target is None else stop.target
        if stop.moves is not None:
            self.context._limit_moves(stop.moves)
        run.iteration_limit = UNLIMITED if stop.iterations is None else stop.iterations
        run.stagnation_limit = stop.idle_iterations or UNLIMITED
        self._idle_seconds = stop.idle_seconds

    def log_to(self, log: Log, job: int) -> None:
        self._write_log = log.follow(self.run, self.labels, job)

    def start(self, prepared: Any) -> None:
        """Set up the components, and descend from the first solution."""
        self.state = state = self.problem.start(prepared, self.context)
        self._bridge = Bridge(self.problem, state, self.context)
        caller = f"the perturbation {self.strategies.perturbation.name!r}"
        self._jumps = Jumps(self.problem, self._instance, self.context, caller)
        for strategy in self.strategies:
            strategy.setup()
        self._assemble_loop()
        needs_python = self._force_python or self._bridge.calls_back
        self._in_c = not needs_python and all(
            table is not None for table in [table_of(state), *self._tables]
        )
        self._perturb: Callable[[int], None] = self.strategies.perturbation.apply
        if isinstance(self.strategies.perturbation, native.Perturbation):
            self._perturb = self._bridge.guard(self._perturb)
        books = self.context, self.trace, self.strategies.acceptance.always
        self._trajectory = (
            Trajectory(*books) if self.elite is None else EliteTrajectory(*books, self.elite)
        )
        self._trajectory.keeps_noted = self.is_watched
        try:
            self._trajectory.offer(self.strategies.pool.active(), self.strategies.selector)
        except Fault as fault:
            raise self._blame(*fault.args) from None
        if self._initial is not None:
            self._initial.impose(self.problem, self.context)
            self._trajectory.note_best()
        self._under_way = True
        first_descent(self.context)
        self._begin_if_feasible()

    def _assemble_loop(self) -> None:
        """Line up the strategies as the Python loop calls them, and their tables for the C loop."""
        self._looped = strategies = self.strategies
        tables = {slot: table_of(getattr(strategies, slot)) for slot in SLOTS}
        if strategies.acceptance.always:
            tables["acceptance"] = ffi.NULL
        if self._takes_turns:
            turns = Turns(strategies.selector, tables["selector"], strategies.reward)
            self._looped, tables["selector"] = strategies._replace(selector=turns), turns.table
        self._tables = list(tables.values())

    def _begin_if_feasible(self) -> None:
        self._seeking = lacks_solution(self.state, self.context.sense)
        if not self._seeking:
            self._trajectory.begin()
            self._check()
        elif (violation := ilskit_violation(self.state)) != self.violation:
            self.violation, self._nearer_time = violation, clock()
        raise_waiting()

    def _heed_idle_time(self) -> None:
        run, since = self.run, max(self.run.best_time, self._nearer_time)
        if self._idle_seconds and not run.stop and clock() - since > self._idle_seconds:
            run.stop = lib.ILS_STOP_STAGNATION

    def _seek(self) -> None:
        """Descend once more, in search of a feasible solution. As many descents are allowed as
        iterations, though they do not count as such."""
        self._jumps.first_descents += 1
        run = self.run
        allowed = min(
            run.iteration_limit, run.stagnation_limit, self.context.moves + _IDLE_DESCENTS
        )
        if self.context.stopped() or self._jumps.first_descents > allowed:
            run.stop = run.stop or lib.ILS_STOP_STUCK
        else:
            self.context._descend()
            self._begin_if_feasible()

    def failure(self) -> NoFeasibleSolution:
        """Why a search that has ended has no solution."""
        try:
            explain_failure(self.state)
        except NoFeasibleSolution as error:
            return error
        return NoFeasibleSolution("no feasible solution was found", math.inf, None)

    def advance(self) -> None:
        """Iterate for one slice."""
        if self._seeking:
            self._seek()
            self._heed_idle_time()
            return
        lib.ils_run_resume(self.run, SLICE_SECONDS)
        try:
            if self._in_c:
                lib.ils_run_slice(self.run, *self._tables)
                self._trajectory.note_best()
            else:
                iterate(self._trajectory, self._perturb, self._looped)
        except Fault as fault:
            raise self._blame(*fault.args) from None
        finally:
            self._write_log()
        self._check()
        self._heed_idle_time()
        if self.run.stop and isinstance(turns := self._looped.selector, Turns):
            turns.end()

    def _blame(self, code: int) -> PluginError:
        kind, fault = _FAULTS[code]
        culprit = self.problem if kind == "problem" else getattr(self.strategies, kind)
        return PluginError(f"the {kind} {culprit.name!r} {fault}")

    def _check(self) -> None:
        raise_waiting()
        if self.run.stop == lib.ILS_FAULT_OBJECTIVE:
            explain_failure(self.state)
        if self.run.stop in _FAULTS:
            raise self._blame(self.run.stop)

    @property
    def stop_reason(self) -> str | None:
        if not self.run.stop:
            return None
        constant: str = ffi.string(ffi.cast("ils_stop", self.run.stop))
        return constant.removeprefix("ILS_STOP_").lower()

    @property
    def backend(self) -> str:
        instruction_set = getattr(self.state, "instruction_set", "")
        return "-".join(filter(None, ["c" if self._in_c else "python", instruction_set]))

    def salvage(self, is_sound: Callable[[Any, float], bool]) -> None:
        """After an exception, record a best that has been reported or that the state still holds.

        The state may be in the middle of a move, so its solution counts only if it `is_sound`.
        """
        if not self._under_way:
            return
        state, context = self.state, self.context
        with suppress(Exception):
            objective = as_number(state.objective())
            is_better = context.sense * (objective - context.best) > 0 and math.isfinite(objective)
            if is_better and is_sound(state.solution(state.save()), objective):
                context.report()
        with suppress(Exception):
            self._trajectory.note_best()

    def best(self) -> tuple[float, Any]:
        """The best objective and its solution."""
        # Ctrl-C can fall between a new best and the saving of a Python state.
        saved = self.context._best
        objective = self.context.best if saved is None else saved[0]
        if objective == self.context.best:
            self._trajectory.note_best()
        return objective, self.state.solution(self._trajectory.best_snapshot())

    def best_snapshot(self) -> Any:
        return self._trajectory.best_snapshot()

    def watched(self) -> tuple[float, Callable[[], Any]]:
        """The latest best that has been noted, and a way to a copy of its solution."""
        objective, snapshot = self._trajectory.noted
        return objective, lambda: self._jumps.copy(self.state.solution(snapshot))

    def share_news(self, job: int, jobs: int) -> None:
        if self.trace:
            ilskit_share_news(self.state, job, jobs, self._trajectory.best_snapshot)

    def actions(self) -> ActionTable:
        run = self.run
        tallies = ffi.buffer(run.tallies, self.context.actions * ffi.sizeof("ils_tally"))
        timeline = ffi.unpack(run.timeline, run.timeline_size)
        return ActionTable.from_rows(self.labels, bytes(tallies), timeline)

    def close(self) -> None:
        if hasattr(self, "_bridge"):
            self._bridge.detach()
