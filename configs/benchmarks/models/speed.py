"""What a model costs: its evaluations per second against a bare loop, in Python and with two jobs,
and its memory and its overrun of a time limit as the size grows."""

import functools
import logging
import multiprocessing
import resource
import time
from statistics import median
from typing import Any

import numba
import numpy as np
from cases import cases, compiled

import ilskit

ROUNDS, EVALUATIONS, SECONDS = 5, 300_000, 1
SHOPS = {case.path.stem: case for case in cases("flowshop")}


def rate(model: Any, source: Any, **options: Any) -> float:
    result = ilskit.solve(model, source, **options)
    return result.moves / result.seconds


def running_end(x: Any, times: Any) -> int:
    """The flow shop with an inner loop so quick that the search's own work shows."""
    ends = np.zeros(times.shape[1], np.int64)
    for j in x:
        t = 0
        for i in range(times.shape[1]):
            ends[i] = t = max(t, ends[i]) + times[j, i]
    return int(ends[-1])


def against_bare_loop(name: str, **members: Any) -> None:
    """The loop only swaps two random jobs and evaluates, so that no branch is easier to predict."""
    model: Any = type("Shop", (SHOPS[name].model,), members)
    path = SHOPS[name].path
    objective, times = compiled(model.objective), np.ascontiguousarray(model().load(path))

    @numba.njit(boundscheck=True)  # type: ignore[untyped-decorator]
    def loop(x: Any, times: Any, pairs: Any) -> int:
        total = 0
        for at in range(len(pairs)):
            i, j = pairs[at, 0], pairs[at, 1]
            x[i], x[j] = x[j], x[i]
            total += objective(x, times)
        return total

    pairs = np.random.default_rng(1).integers(len(times), size=(EVALUATIONS, 2))
    loop(np.arange(len(times)), times, pairs[:1])
    ratios = []
    for seed in range(ROUNDS):
        started = time.perf_counter()
        loop(np.arange(len(times)), times, pairs)
        bare = EVALUATIONS / (time.perf_counter() - started)
        ratios.append((ours := rate(model, path, moves=EVALUATIONS, seed=seed)) / bare)
    print(f"{name}: {ours:,.0f} evaluations a second, {median(ratios):.0%} of a bare loop")


def against_python() -> None:
    for kind in ("flowshop", "knapsack", "colouring"):
        case = list(cases(kind))[5]
        names = [
            name
            for name in ("objective", "violation", "reassign_delta")
            if name in vars(case.model)
        ]
        hidden = {name: functools.partial(getattr(case.model, name)) for name in names}
        slow = type("Slow", (case.model,), hidden)
        rates = [
            rate(model, case.path, time=SECONDS, **case.params) for model in (case.model, slow)
        ]
        print(f"{case.path.stem}: {rates[0] / rates[1]:.0f} times as fast as in Python")


def two_jobs() -> None:
    model, path = SHOPS["ta051"].model, SHOPS["ta051"].path
    ratios = [
        rate(model, path, time=SECONDS, jobs=2) / rate(model, path, time=SECONDS)
        for _ in range(ROUNDS)
    ]
    print(f"two jobs: {median(ratios):.2f} times the evaluations")


def at_size(jobs: int) -> None:
    model = type("Shop", (SHOPS["ta051"].model,), {"load": lambda _, times: times})
    rng = np.random.default_rng(1)
    ilskit.solve(model, rng.integers(1, 100, (20, 5)), moves=1000)
    times = rng.integers(1, 100, (jobs, 5))
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    result = ilskit.solve(model, times, time=SECONDS)
    grown = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024
    print(f"{jobs:,} jobs: {grown:.0f} MiB more, {result.seconds - SECONDS:.3f} s over the limit")


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    against_bare_loop("ta021")
    against_bare_loop("ta051")
    against_bare_loop("ta051", objective=running_end)
    against_python()
    two_jobs()
    for size in (10_000, 100_000, 1_000_000):
        process = multiprocessing.get_context("spawn").Process(target=at_size, args=(size,))
        process.start()
        process.join()
