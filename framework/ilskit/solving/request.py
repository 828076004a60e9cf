"""From a problem, an instance and an algorithm to a verified result."""

import inspect
import logging
import os
from annotationlib import Format
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from random import SystemRandom
from typing import Any

from ilskit.display.progress import StatusLine, search_in_notebook
from ilskit.engine.clock import clock
from ilskit.engine.initial_solution import Given, Initial
from ilskit.engine.iteration_log import Log
from ilskit.engine.stop_rules import Stop
from ilskit.errors import InputError, Interrupted, InvalidSolution, with_result
from ilskit.loading.algorithm import AlgorithmSpec, resolve
from ilskit.loading.earlier_presets import with_fitting_presets
from ilskit.loading.registry import registry
from ilskit.messages import log_notes, nearest, unknown
from ilskit.method_hooks import ilskit_breakdown, ilskit_result_notes
from ilskit.params import Param
from ilskit.precedence import later_method, split_keywords
from ilskit.problem import Problem
from ilskit.result import Progress, Result
from ilskit.solving.exports import Exports, Paths, unwritten
from ilskit.solving.notes import untold
from ilskit.solving.run import Loaded, Run
from ilskit.solving.several_solutions import solve_several

SEED = Param(None, "Random unless given", min=0, max=2**63 - 1, kind=int)
JOBS = Param(1, "Threads that search at once and share the budget", min=1, max=1024, kind=int)
SOLUTIONS = Param(None, "How many different solutions to give", min=1, max=10_000, kind=int)

notes_logger = logging.getLogger("ilskit.notes")


def solve(
    problem: str | type[Problem] | Problem,
    instance: Any,
    /,
    *,
    algorithm: AlgorithmSpec = None,
    seed: int | None = None,
    time: float | str | None = None,
    moves: int | None = None,
    iterations: int | None = None,
    stagnation: int | str | None = None,
    target: float | None = None,
    jobs: int = 1,
    progress: Callable[[Progress], object] | None = None,
    export: Paths = (),
    export_all: Paths = (),
    initial: Any = None,
    log: str | os.PathLike[str] | None = None,
    solutions: int | None = None,
    **params: Any,
) -> Result:
    """Search for the best solution of an instance, given as a path or as the problem's own object.

    `algorithm` is a preset, a YAML file, or a mapping such as
    `{"preset": "bls-rle", "selector": {"name": "ucb", "c": 1.5}}`, where a class may stand for a
    name. The run ends at the first stop rule that is met, or after 10 seconds if it has no budget.
    `stagnation` is iterations, or a duration such as "5s". `jobs` threads search at once, and split
    a move or iteration budget between them. `progress` is called many times a second with a
    `Progress`, and ends the run if it raises StopIteration. `export` and
    `export_all` name files for the solution, and for the instance with the solution marked.
    `initial` is a solution to start from, a `Result` or the JSON file of one. `log` names a CSV
    file that gets a row for each iteration. `solutions` asks for so many different ones, best
    first. Further keywords are the problem's parameters, unless it is given as an object that has
    them already.

    An exception during the search has the best so far, or None, as its `ilskit_result`.
    """
    given = problem if isinstance(problem, Problem) else registry().get("problem", problem)
    later = {"initial": initial, "log": log, "solutions": solutions}
    taken, (initial, log, solutions) = split_keywords(given.params, later)
    configured = _configured(given, params | taken)
    resolved, preset_notes = with_fitting_presets(
        lambda release: resolve(algorithm, type(configured), release=release)
    )
    budgets = {"time": time, "moves": moves, "iterations": iterations, "stagnation": stagnation}
    stop = Stop.parse({**budgets, "target": target})
    seed = SystemRandom().getrandbits(31) if seed is None else SEED.convert(seed, "seed")
    jobs = JOBS.convert(jobs, "jobs")
    solutions = None if solutions is None else SOLUTIONS.convert(solutions, "solutions")
    exports = Exports(configured, [instance, initial, algorithm], export, export_all)
    if log is not None:
        if not isinstance(log, str | os.PathLike):
            raise InputError(f"log must be the path of a CSV file, not {log!r}")
        exports.claim(Path(log), "log")
    loaded = Loaded(configured, instance)
    start = None if initial is None else Initial(initial, configured, loaded.instance)
    rows = None if log is None else Log(Path(log))

    def deliver(result: Result) -> Result:
        result.notes.extend(preset_notes)
        result.notes.extend(ilskit_result_notes(configured, loaded.instance, result))
        result.notes.extend(exports.notes(result))
        log_notes(untold(result.notes), notes_logger)
        with _keeping(result):
            exports.write(loaded.instance, result)
        if rows and rows.failure:
            raise unwritten(rows.path, rows.failure, result)
        return result

    run = Run(
        problem=configured,
        loaded=loaded,
        algorithm=resolved,
        stop=stop,
        seed=seed,
        jobs=jobs,
        initial=start,
        log=rows,
        explains=True,
    )
    try:
        with search_in_notebook(progress) as watcher:
            if isinstance(watcher, StatusLine):
                run = replace(run, seeking=watcher.seeking)
            result = solve_loaded(replace(run, progress=watcher), solutions)
        return deliver(result)
    except Interrupted as interrupted:
        deliver(interrupted.result)
        raise
    except Exception as error:
        if best := getattr(error, "ilskit_result", None):
            message = "the best so far, of objective %s, is the exception's ilskit_result"
            notes_logger.warning(message, best.objective)
        raise
    finally:
        if rows:
            rows.close()


def explain(
    problem: str | type[Problem] | Problem, instance: Any, solution: Any, /, **params: Any
) -> list[dict[str, Any]]:
    """What the score of a model's solution is made of, whether it is feasible or not.

    There is a row for each call of a function whose value is not 0, with the keys `function`,
    `part`, `objective` and `violation`. The solution may be a `Result` or the JSON file of one, and
    the other arguments are as for `solve`. For a problem that is no model there are no rows.
    """
    given = problem if isinstance(problem, Problem) else registry().get("problem", problem)
    configured = _configured(given, params)
    loaded = configured.load(instance)
    plan = Given(solution, configured, loaded, "the solution")
    try:
        return ilskit_breakdown(configured, loaded, plan.solution)
    except InvalidSolution as error:
        raise InputError(f"the solution cannot be explained: {error}") from None


def solve_loaded(run: Run, solutions: int | None = None) -> Result:
    """`run.pulse` is also called as the clock starts."""
    hook, problem, loaded = registry().hook, run.problem, run.loaded
    before = clock()
    later_method(problem, "before_clock")(loaded.instance)
    load_seconds = loaded.seconds + clock() - before
    run.pulse()
    hook.ilskit_run_started(problem=problem, algorithm=run.algorithm.to_dict(), seed=run.seed)
    progress = None if run.progress is None else _Stoppable(run.progress)
    run = replace(
        run, progress=progress, new_best=lambda point: hook.ilskit_new_best(progress=point)
    )
    result = run.result() if solutions is None else solve_several(run, solutions)
    result = replace(result, load_seconds=load_seconds)
    with _keeping(result):
        hook.ilskit_run_finished(result=result)
    if result.stop_reason == "interrupted" and not (progress and progress.stopped):
        raise Interrupted(result)
    return result


class _Stoppable:
    """A user's `progress`, whose StopIteration ends the run in the way of Ctrl-C."""

    def __init__(self, progress: Callable[[Progress], object]) -> None:
        self._progress, self.stopped = progress, False

    def __call__(self, now: Progress) -> None:
        try:
            self._progress(now)
        except StopIteration:
            self.stopped = True
            raise KeyboardInterrupt from None


@contextmanager
def _keeping(result: Result) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        with_result(error, result)
        raise


def keywords_of(function: Callable[..., Any]) -> list[str]:
    parameters = inspect.signature(
        function, annotation_format=Format.FORWARDREF
    ).parameters.values()
    return [one.name for one in parameters if one.kind is one.KEYWORD_ONLY]


def _configured(problem: type[Problem] | Problem, params: dict[str, Any]) -> Problem:
    """A keyword that the problem refuses may be a slip for one of `solve`."""
    if isinstance(problem, Problem):
        if params:
            raise unknown("keyword", next(iter(params)), keywords_of(solve))
        return problem
    try:
        return problem(**params)
    except InputError:
        ours = keywords_of(solve)
        for key in params:
            if key not in problem.params and nearest(key, [*problem.params, *ours]) in ours:
                raise unknown("keyword", key, ours) from None
        raise
