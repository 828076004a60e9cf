"""From a problem, an instance and an algorithm to a verified result."""

from __future__ import annotations

import logging
import math
import os
import random
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any

from ilskit.algorithm import Algorithm, AlgorithmSpec, resolve
from ilskit.engine import Search, clock
from ilskit.errors import InputError, Interrupted, InvalidSolution, PluginError, printable
from ilskit.exports import Exports, Paths, unwritten
from ilskit.initial import Initial
from ilskit.log import Log
from ilskit.params import Param, settings
from ilskit.problem import Problem, plain, verify
from ilskit.registry import registry
from ilskit.remarks import on_choice
from ilskit.result import ActionTable, Progress, Result
from ilskit.stop import Stop
from ilskit.team import Team
from ilskit.version import __version__

SEED = Param(None, "Random unless given", min=0, max=2**63 - 1, kind=int)
JOBS = Param(1, "Threads that search at once and share the budget", min=1, max=1024, kind=int)
_PATIENCE = 3.0
"""Seconds without a solution after which the user is told."""
_SEED_STEP = 0x9E3779B97F4A7C15

notes_logger = logging.getLogger("ilskit.notes")


def solve(
    problem: str | type[Problem],
    instance: Any,
    /,
    *,
    algorithm: AlgorithmSpec = None,
    seed: int | None = None,
    time: float | str | None = None,
    moves: int | None = None,
    iterations: int | None = None,
    stagnation: int | None = None,
    target: float | None = None,
    jobs: int = 1,
    progress: Callable[[Progress], object] | None = None,
    export: Paths = (),
    export_all: Paths = (),
    initial: Any = None,
    log: str | os.PathLike[str] | None = None,
    **params: Any,
) -> Result:
    """Search for the best solution of an instance, given as a path or as the problem's own object.

    `algorithm` is a preset, a YAML file, or a mapping such as
    `{"preset": "bls-rle", "selector": {"name": "ucb", "c": 1.5}}`, where a class may stand for a
    name. The run ends at the first stop rule that is met, or after 10 seconds if it has no budget.
    `jobs` threads search at once, and split a move or iteration budget between them. `progress` is
    called many times a second. `export` and `export_all` name files for the solution, and for
    the instance with the solution marked. `initial` is a solution to start from, a `Result` or the
    JSON file of one. `log` names a CSV file that gets a row for each iteration. Further keywords
    are the problem's parameters.
    """
    cls = registry().get("problem", problem)
    # A problem's own parameter of the same name keeps its meaning.
    if "initial" in cls.params and initial is not None:
        params["initial"], initial = initial, None
    if "log" in cls.params and log is not None:
        params["log"], log = log, None
    configured: Problem = cls(**params)
    resolved = resolve(algorithm, type(configured))
    budgets = {"time": time, "moves": moves, "iterations": iterations, "stagnation": stagnation}
    stop = Stop.parse({**budgets, "target": target})
    seed = random.SystemRandom().getrandbits(31) if seed is None else SEED.convert(seed, "seed")
    jobs = JOBS.convert(jobs, "jobs")
    exports = Exports(configured, [instance, initial, algorithm], export, export_all)
    if log is not None:
        if not isinstance(log, str | os.PathLike):
            raise InputError(f"log must be the path of a CSV file, not {log!r}")
        exports.claim(Path(log), "log")
    loaded = Loaded(configured, instance)
    start = None if initial is None else Initial(initial, configured, loaded.instance)
    rows = None if log is None else Log(Path(log))

    def deliver(result: Result) -> Result:
        for note in result.notes:
            notes_logger.warning("note: %s", printable(note))
        exports.write(loaded.instance, result)
        if rows and rows.failure:
            raise unwritten(rows.path, rows.failure, result)
        return result

    options: dict[str, Any] = {"jobs": jobs, "progress": progress, "initial": start, "log": rows}
    try:
        return deliver(solve_loaded(configured, loaded, resolved, stop, seed, **options))
    except Interrupted as interrupted:
        deliver(interrupted.result)
        raise
    finally:
        if rows:
            rows.close()


class Loaded:
    """An instance, with its description and the time that it took to read."""

    def __init__(self, problem: Problem, source: Any) -> None:
        started = clock()
        self.instance = problem.load(source)
        self.seconds = clock() - started
        named = {"source": os.fspath(source)} if isinstance(source, str | os.PathLike) else {}
        self.facts: dict[str, Any] = {**named, **problem.describe(self.instance)}


def solve_loaded(
    problem: Problem,
    loaded: Loaded,
    algorithm: Algorithm,
    stop: Stop,
    seed: int,
    *,
    jobs: int = 1,
    progress: Callable[[Progress], object] | None = None,
    initial: Initial | None = None,
    log: Log | None = None,
    pulse: Callable[[], object] = lambda: None,
) -> Result:
    """`pulse` is called as the clock starts and between slices, even before there is a solution."""
    hook = registry().hook
    before = clock()
    # A problem may have a parameter of this name.
    if callable(warm_up := problem.before_clock):
        warm_up(loaded.instance)
    load_seconds = loaded.seconds + clock() - before
    pulse()
    hook.ilskit_run_started(problem=problem, algorithm=algorithm.to_dict(), seed=seed)
    started = clock()
    seeds = [(seed + job * _SEED_STEP) % 2**64 for job in range(jobs)]
    searches = [
        Search(problem, algorithm, stop.share(job, jobs), job_seed, started, initial)
        for job, job_seed in enumerate(seeds)
    ]
    if log is not None:
        for job, search in enumerate(searches):
            search.log_to(log, job)
    team = Team(searches, lockstep=stop.budget in ("moves", "iterations"))
    seen, best, patience = [0] * jobs, None, _PATIENCE

    def tick() -> None:
        nonlocal best, patience
        pulse()
        for job, search in enumerate(searches):
            for point in search.trace[seen[job] :]:
                seen[job] += 1
                if best is None or search.context.sense * (point.objective - best) > 0:
                    best = point.objective
                    hook.ilskit_new_best(progress=point)
        if progress and best is not None:
            progress(Progress(best, clock() - started, *team.counts()))
        if best is None and clock() - started > patience:
            patience = math.inf
            logging.getLogger("ilskit").warning("still looking for a first feasible solution")

    interrupted = False
    try:
        try:
            team.run(problem.prepare(loaded.instance, searches[0].context), tick)
        except KeyboardInterrupt:
            if not team.started():
                raise
            interrupted = True
        if not team.started():
            raise min((search.failure() for search in searches), key=lambda error: error.violation)
        result = _result(team, loaded, load_seconds, algorithm, seed, interrupted)
    finally:
        for search in searches:
            search.close()
    hook.ilskit_run_finished(result=result)
    if interrupted:
        raise Interrupted(result)
    return result


def _result(
    team: Team,
    loaded: Loaded,
    load_seconds: float,
    algorithm: Algorithm,
    seed: int,
    interrupted: bool,
) -> Result:
    search = team.leader()
    seconds = clock() - search.started
    claimed, solution = search.best()
    try:
        objective = verify(search.problem, loaded.instance, solution, claimed)
    except InvalidSolution as error:
        name = search.problem.name
        raise PluginError(f"the search for {name!r} returned a wrong solution: {error}") from error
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
        load_seconds=load_seconds,
        seconds=seconds,
        seconds_to_best=trace[-1].seconds,
        iterations=iterations,
        moves=moves,
        seed=seed,
        jobs=len(team.searches),
        problem=settings(search.problem),
        instance=dict(loaded.facts),
        algorithm=algorithm.to_dict(),
        backend=search.backend,
        version=__version__,
        trace=trace,
        actions=reduce(ActionTable.merged, (member.actions() for member in team.searches)),
        cost_unit="seconds" if search.run.timed else "moves",
        notes=list(dict.fromkeys([*notes, *on_choice(team.searches, algorithm)])),
    )
