"""One run of one or more threads on a loaded instance, up to its verified result."""

from __future__ import annotations

import json
import logging
import math
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from ilskit.algorithm import Algorithm
from ilskit.elite import Elite
from ilskit.engine import Search, clock
from ilskit.errors import InvalidSolution, PluginError
from ilskit.initial import Initial
from ilskit.log import Log
from ilskit.params import settings
from ilskit.problem import Problem, plain, verify
from ilskit.remarks import on_choice
from ilskit.result import ActionTable, Progress, Result, Solution, jsonable
from ilskit.signals import raise_waiting
from ilskit.stop import Stop
from ilskit.team import Team
from ilskit.version import __version__

_PATIENCE = 3.0
"""Seconds without a solution after which the user is told."""
_SEED_STEP = 0x9E3779B97F4A7C15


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
        name = problem.name
        raise PluginError(f"the search for {name!r} returned a wrong solution: {error}") from error


@dataclass(frozen=True, kw_only=True)
class Run:
    """`pulse` is called between slices, even before there is a solution. With `keep`, the result
    has up to so many of the best distinct local optima."""

    problem: Problem
    loaded: Loaded
    algorithm: Algorithm
    stop: Stop
    seed: int
    jobs: int = 1
    initial: Initial | None = None
    log: Log | None = None
    keep: int | None = None
    progress: Callable[[Progress], object] | None = None
    new_best: Callable[[Progress], object] = lambda point: None
    pulse: Callable[[], object] = lambda: None

    def result(self) -> Result:
        """Search. After Ctrl-C the result's `stop_reason` says so, if there is a solution yet."""
        started = clock()
        searches = [self._search(job, started) for job in range(self.jobs)]
        team = Team(searches, lockstep=self.stop.budget in ("moves", "iterations"))
        interrupted = False
        try:
            try:
                prepared = self.problem.prepare(self.loaded.instance, searches[0].context)
                raise_waiting()
                team.run(prepared, self._ticker(team, started))
            except KeyboardInterrupt:
                if not team.started():
                    raise
                interrupted = True
            if not team.started():
                failures = (search.failure() for search in searches)
                raise min(failures, key=lambda error: error.violation)
            result = self._summary(team, interrupted)
            return replace(result, solutions=self._local_optima(team, result))
        finally:
            for search in searches:
                search.close()

    def _search(self, job: int, started: float) -> Search:
        seed, stop = (self.seed + job * _SEED_STEP) % 2**64, self.stop.share(job, self.jobs)
        elite = Elite(self.keep, 1 if self.problem.maximize else -1) if self.keep else None
        search = Search(self.problem, self.algorithm, stop, seed, started, self.initial, elite)
        search.context.job = job
        if self.log is not None:
            search.log_to(self.log, job)
        return search

    def _ticker(self, team: Team, started: float) -> Callable[[], None]:
        seen, best, patience = [0] * self.jobs, None, _PATIENCE

        def tick() -> None:
            nonlocal best, patience
            self.pulse()
            for job, search in enumerate(team.searches):
                for point in search.trace[seen[job] :]:
                    seen[job] += 1
                    if best is None or search.context.sense * (point.objective - best) > 0:
                        best = point.objective
                        self.new_best(point)
            if self.progress and best is not None:
                self.progress(Progress(best, clock() - started, *team.counts()))
            if best is None and clock() - started > patience:
                patience = math.inf
                logging.getLogger("ilskit").warning("still looking for a first feasible solution")

        return tick

    def _local_optima(self, team: Team, result: Result) -> list[Solution]:
        """The best solution comes first, even if a move only passed through it."""
        if not self.keep:
            return []
        found = [Solution(result.objective, result.solution)]
        for search in team.started():
            assert search.elite is not None
            for claimed, snapshot in search.elite.snapshots():
                solution = search.state.solution(snapshot)
                found.append(checked(self.problem, self.loaded.instance, solution, claimed))
        found[1:] = sorted(found[1:], key=lambda x: x.objective, reverse=self.problem.maximize)
        distinct: dict[str, Solution] = {}
        for one in found:
            distinct.setdefault(self._as_text(one.solution), one)
        return list(distinct.values())[: self.keep]

    def _as_text(self, solution: Any) -> str:
        try:
            return json.dumps(self.problem._ilskit_to_json(solution), default=jsonable)
        except (TypeError, ValueError):
            return repr(solution)

    def _summary(self, team: Team, interrupted: bool) -> Result:
        search = team.leader()
        seconds = clock() - search.started
        claimed, solution = search.best()
        objective, _ = checked(self.problem, self.loaded.instance, solution, claimed)
        bound, trace, (iterations, moves) = team.bound(), team.trace(), team.counts()
        optimal = bound is not None and search.context.sense * (claimed - bound) >= 0
        reasons = ["interrupted" if interrupted else None, "optimal" if optimal else None]
        reasons += [member.stop_reason for member in (search, *team.searches)]
        notes = [note for member in team.searches for note in member.context._notes]
        return Result(
            objective=objective,
            solution=solution,
            verified=True,
            bound=None if bound is None else plain(bound),
            optimal=optimal,
            stop_reason=next(filter(None, reasons)),
            load_seconds=self.loaded.seconds,
            seconds=seconds,
            seconds_to_best=trace[-1].seconds,
            iterations=iterations,
            moves=moves,
            seed=self.seed,
            jobs=len(team.searches),
            problem=settings(search.problem),
            instance=dict(self.loaded.facts),
            algorithm=self.algorithm.to_dict(),
            backend=search.backend,
            version=__version__,
            trace=trace,
            actions=reduce(ActionTable.merged, (member.actions() for member in team.searches)),
            cost_unit="seconds" if search.run.timed else "moves",
            notes=list(dict.fromkeys([*notes, *on_choice(team.searches, self.algorithm)])),
        )
