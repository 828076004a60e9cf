"""From a problem, an instance and an algorithm to a verified result."""

from __future__ import annotations

import os
import random
from collections.abc import Callable
from typing import Any

from ilskit.algorithm import Algorithm, AlgorithmSpec, resolve
from ilskit.engine import Search, clock
from ilskit.errors import Interrupted, InvalidSolution, PluginError
from ilskit.params import Param, settings
from ilskit.problem import Problem, plain, verify
from ilskit.registry import registry
from ilskit.result import Progress, Result
from ilskit.stop import Stop
from ilskit.version import __version__

SEED = Param(None, "Random unless given", min=0, max=2**63 - 1, kind=int)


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
    progress: Callable[[Progress], object] | None = None,
    **params: Any,
) -> Result:
    """Search for the best solution of an instance, given as a path or as the problem's own object.

    `algorithm` is a preset, a YAML file, or a mapping such as
    `{"preset": "bls-rle", "selector": {"name": "ucb", "c": 1.5}}`, where a class may stand for a
    name. The run ends at the first stop rule that is met, or after 10 seconds if it has no budget.
    `progress` is called many times a second. Further keywords are the problem's parameters.
    """
    configured: Problem = registry().get("problem", problem)(**params)
    resolved = resolve(algorithm, type(configured))
    budgets = {"time": time, "moves": moves, "iterations": iterations, "stagnation": stagnation}
    stop = Stop.parse({**budgets, "target": target})
    seed = random.SystemRandom().getrandbits(31) if seed is None else SEED.convert(seed, "seed")
    loaded = Loaded(configured, instance)
    return solve_loaded(configured, loaded, resolved, stop, seed, progress=progress)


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
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    hook = registry().hook
    hook.ilskit_run_started(problem=problem, algorithm=algorithm.to_dict(), seed=seed)
    started = clock()
    search = Search(problem, algorithm, stop, seed, started)
    try:
        try:
            search.start(problem.prepare(loaded.instance, search.context))
            announced = 0
            while True:
                for point in search.trace[announced:]:
                    hook.ilskit_new_best(progress=point)
                announced = len(search.trace)
                if progress:
                    counts = search.run.iterations, search.context.moves
                    progress(Progress(search.trace[-1].objective, clock() - started, *counts))
                if reason := search.stop_reason:
                    break
                search.advance()
        except KeyboardInterrupt:
            if not search.trace:
                raise
            reason = "interrupted"
        result = _result(search, loaded, algorithm, seed, reason)
    finally:
        search.close()
    hook.ilskit_run_finished(result=result)
    if reason == "interrupted":
        raise Interrupted(result)
    return result


def _result(search: Search, loaded: Loaded, algorithm: Algorithm, seed: int, reason: str) -> Result:
    seconds = clock() - search.started
    claimed, solution = search.best()
    try:
        objective = verify(search.problem, loaded.instance, solution, claimed)
    except InvalidSolution as error:
        name = search.problem.name
        raise PluginError(f"the search for {name!r} returned a wrong solution: {error}") from error
    bound = search.context.bound
    return Result(
        objective=objective,
        solution=solution,
        verified=True,
        bound=None if bound is None else plain(bound),
        optimal=bound is not None and search.context.sense * (claimed - bound) >= 0,
        stop_reason=reason,
        load_seconds=loaded.seconds,
        seconds=seconds,
        seconds_to_best=search.trace[-1].seconds,
        iterations=search.run.iterations,
        moves=search.context.moves,
        seed=seed,
        problem=settings(search.problem),
        instance=dict(loaded.facts),
        algorithm=algorithm.to_dict(),
        backend=search.backend,
        version=__version__,
        trace=search.trace,
        actions=search.actions(),
    )
