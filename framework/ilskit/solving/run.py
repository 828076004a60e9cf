"""One run of one or more threads on a loaded instance, up to its verified result."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

from ilskit.engine.clock import clock
from ilskit.engine.elite import Elite
from ilskit.engine.initial_solution import Initial
from ilskit.engine.interrupts import raise_waiting
from ilskit.engine.iteration_log import Log
from ilskit.engine.search import Search
from ilskit.engine.stop_rules import Stop
from ilskit.errors import InvalidSolution, PluginError, with_result
from ilskit.loading.algorithm import Algorithm
from ilskit.method_hooks import check_arguments, ilskit_blame, ilskit_breakdown
from ilskit.params import settings
from ilskit.problem import Problem, plain, sense_of, verify
from ilskit.result import WATCHED, ActionTable, Progress, Result, Solution
from ilskit.solving.notes import NoteTaker
from ilskit.solving.shortlist import Shortlist
from ilskit.solving.threads import Threads
from ilskit.version import __version__

_SEED_STEP = 0x9E3779B97F4A7C15
"""Between the seeds of threads. It is large, so that runs with nearby seeds share no thread."""


class Loaded:
    """An instance, with its description and the time that it took to read."""

    def __init__(self, problem: Problem, source: Any) -> None:
        started = clock()
        self.instance = problem.load(source)
        self.seconds = clock() - started
        named = {"source": os.fspath(source)} if isinstance(source, str | os.PathLike) else {}
        self.facts: dict[str, Any] = {**named, **problem.describe(self.instance)}


def checked(problem: Problem, instance: Any, solution: Any, claimed: float | None) -> Solution:
    """A solution that the search has given, once the problem's checker has passed it."""
    try:
        return Solution(verify(problem, instance, solution, claimed), solution)
    except InvalidSolution as error:
        wrong = PluginError(f"the search for {problem.name!r} returned a wrong solution: {error}")
        raise ilskit_blame(problem, error) or wrong from error


@dataclass(frozen=True, kw_only=True)
class Run:
    problem: Problem
    loaded: Loaded
    algorithm: Algorithm
    stop: Stop
    seed: int
    jobs: int = 1
    initial: Initial | None = None
    log: Log | None = None
    keep: Shortlist | None = None
    """If given, it gets the best local optima, and the result has all that it then holds."""
    explains: bool = False
    """Whether the result has a breakdown."""
    progress: Callable[[Progress], object] | None = None
    seeking: Callable[[float, float, int], object] = lambda violation, seconds, moves: None
    """Called in place of `progress` while nothing is feasible."""
    new_best: Callable[[Progress], object] = lambda point: None
    pulse: Callable[[], object] = lambda: None
    """Called between slices, even before there is a solution."""

    def result(self) -> Result:
        """Search. After Ctrl-C the result's `stop_reason` says so, if there is a solution yet. Any
        other exception gets the best so far as its `ilskit_result`."""
        check_arguments(self.problem)
        started = clock()
        searches = [self._search(job, started) for job in range(self.jobs)]
        threads = Threads(searches, lockstep=self.stop.budget in ("moves", "iterations"))
        notes = NoteTaker(searches, self.algorithm)
        result = None
        try:
            ending = self._drive(threads, notes)
            result = self._unverified(threads, notes, ending)
            result = self._verified(result)
            return replace(result, solutions=self._local_optima(threads, result))
        except BaseException as error:
            if result is None and not isinstance(error, KeyboardInterrupt):
                result = self._salvaged(threads, notes)
            with_result(error, result and replace(result, stop_reason="error"))
            raise
        finally:
            for search in searches:
                search.close()

    def _drive(self, threads: Threads, notes: NoteTaker) -> str | None:
        """Returns the reason for stopping, unless it is that of one of the searches."""
        try:
            prepared = self.problem.prepare(self.loaded.instance, threads.searches[0].context)
            raise_waiting()
            threads.run(prepared, self._ticker(threads, notes))
        except KeyboardInterrupt:
            for search in threads.searches:
                search.salvage(lambda solution, claimed: False)
            if not threads.started():
                raise
            return "interrupted"
        if not threads.started():
            failures = (search.failure() for search in threads.searches)
            failure = min(failures, key=lambda error: error.violation)
            for note in notes.on_components(is_solved=False):
                failure.add_note(note)
            raise failure
        return None

    def _salvaged(self, threads: Threads, notes: NoteTaker) -> Result | None:
        """No further exception may hide the first."""

        def is_sound(solution: Any, claimed: float) -> bool:
            return bool(checked(self.problem, self.loaded.instance, solution, claimed))

        for search in threads.searches:
            search.salvage(is_sound)
        result = None
        with suppress(Exception):
            if threads.started():
                result = self._unverified(threads, notes, "error")
                result = self._verified(result)
        return result

    def _search(self, job: int, started: float) -> Search:
        seed = (self.seed + job * _SEED_STEP) % 2**64
        stop = self.stop.share(job, self.jobs)
        elite = Elite(self.keep.count, sense_of(self.problem)) if self.keep else None
        search = Search(
            self.problem,
            self.loaded.instance,
            self.algorithm,
            stop,
            seed,
            started,
            self.initial,
            elite,
        )
        search.context.job, search.is_watched = job, self.progress is not None
        if self.log is not None:
            search.log_to(self.log, job)
        return search

    def _ticker(self, threads: Threads, notes: NoteTaker) -> Callable[[], None]:
        """What to do between slices: tell of new bests and of the progress."""
        started = threads.searches[0].started
        points_seen = [0] * self.jobs
        best = None

        def tick() -> None:
            nonlocal best
            self.pulse()
            for job, search in enumerate(threads.searches):
                for point in search.trace[points_seen[job] :]:
                    points_seen[job] += 1
                    if best is None or search.context.sense * (point.objective - best) > 0:
                        best = point.objective
                        self.new_best(point)
            notes.look(best, clock() - started)
            self._show_progress(threads, clock() - started)

        return tick

    def _show_progress(self, threads: Threads, seconds: float) -> None:
        if self.progress is None:
            return
        if bests := [search.watched() for search in threads.started()]:
            best, fetch = max(bests, key=lambda one: sense_of(self.problem) * one[0])
            with WATCHED.set((now := Progress(best, seconds, *threads.counts()), fetch)):
                self.progress(now)
        elif violations := [x.violation for x in threads.searches if x.violation is not None]:
            self.seeking(min(violations), seconds, threads.counts()[1])

    def _local_optima(self, threads: Threads, result: Result) -> list[Solution]:
        """The best solution comes first, even if a move only passed through it."""
        if not self.keep:
            return []

        def at(search: Search, claimed: float, snapshot: Any) -> Solution:
            solution = search.state.solution(snapshot)
            return checked(self.problem, self.loaded.instance, solution, claimed)

        leader, best = threads.leader(), Solution(result.objective, result.solution)
        self.keep.add(leader, leader.best_snapshot(), lambda: best)
        for search in threads.started():
            assert search.elite is not None
            for claimed, snapshot in search.elite.snapshots():
                self.keep.add(search, snapshot, partial(at, search, claimed, snapshot))
        return self.keep.ranked()

    def _verified(self, result: Result) -> Result:
        claimed, sense = result.objective, sense_of(self.problem)
        objective, _ = checked(self.problem, self.loaded.instance, result.solution, claimed)
        optimal = result.bound is not None and sense * (claimed - result.bound) >= 0
        reason = result.stop_reason
        if optimal and reason not in ("interrupted", "error"):
            reason = "optimal"
        if self.explains:
            rows = ilskit_breakdown(self.problem, self.loaded.instance, result.solution)
            result = replace(result, breakdown=rows)
        return replace(
            result, objective=objective, verified=True, optimal=optimal, stop_reason=reason
        )

    def _unverified(self, threads: Threads, notes: NoteTaker, ending: str | None) -> Result:
        search = threads.leader()
        seconds = clock() - search.started
        claimed, solution = search.best()
        bound, trace = threads.bound(), threads.trace()
        iterations, moves = threads.counts()
        reasons = [ending, *(member.stop_reason for member in (search, *threads.searches))]
        return Result(
            objective=plain(claimed),
            solution=solution,
            verified=False,
            bound=None if bound is None else plain(bound),
            optimal=False,
            stop_reason=next(filter(None, reasons)),
            load_seconds=self.loaded.seconds,
            seconds=seconds,
            seconds_to_best=trace[-1].seconds,
            iterations=iterations,
            moves=moves,
            seed=self.seed,
            jobs=len(threads.searches),
            problem=settings(search.problem),
            instance=dict(self.loaded.facts),
            algorithm=self.algorithm.to_dict(),
            backend=search.backend,
            version=__version__,
            trace=trace,
            actions=reduce(ActionTable.merged, (member.actions() for member in threads.searches)),
            cost_unit="seconds" if search.run.timed else "moves",
            notes=notes.final(claimed),
        )
