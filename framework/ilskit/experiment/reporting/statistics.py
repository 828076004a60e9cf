"""Paired tests between algorithms, after Demšar (2006)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ilskit.errors import require
from ilskit.experiment.reporting.data import Data, Run, StoredCase

MIN_CASES = 10
"""With fewer cases than this, each seed of each case is a block of its own."""
MAX_ALL_PAIRS = 6
"""With more algorithms than this, each is compared with the best-ranked one only."""
_RESOLUTION = 1e-5

Costs = NDArray[np.float64]
"""One row per block and one column per algorithm. Lower is better."""


@dataclass(frozen=True)
class Pair:
    first: int
    second: int
    wins: int
    ties: int
    losses: int
    effect: float
    """The matched-pairs rank-biserial correlation, from -1 to 1 in favour of the first."""
    difference: float
    """The second's mean cost less the first's."""
    p: float


@dataclass(frozen=True)
class Comparison:
    ranks: list[float]
    friedman: tuple[float, float] | None
    """Its p and Kendall's W, for three algorithms or more."""
    pairs: list[Pair]


def objective_cost(case: StoredCase, run: Run) -> float:
    """The gap. A failed run is worse than any that ended."""
    return math.inf if run.objective is None else case.gap(run.objective)


def time_cost(case: StoredCase, run: Run) -> float:
    """The logarithm of the time to the target, where a miss is censored at the horizon."""
    seconds = run.time_to_target(case)
    return math.log(max(case.horizon if seconds is None else seconds, _RESOLUTION))


def blocks(data: Data, cost: Callable[[StoredCase, Run], float]) -> tuple[Costs, str]:
    """The costs on the seeds that every algorithm has run, and what a block is."""
    per_case = []
    for case in data.cases:
        runs = [data.of(case, algorithm) for algorithm in data.algorithms]
        seeds = sorted(set(runs[0]).intersection(*runs[1:]))
        if seeds and case.reference is not None:
            costs = np.array([[cost(case, of[seed]) for of in runs] for seed in seeds])
            failed = np.isinf(costs)
            costs[failed] = costs[~failed].max(initial=0) + 1
            per_case.append(costs)
    if len(per_case) >= MIN_CASES:
        return np.array([costs.mean(axis=0) for costs in per_case]), "cases"
    return np.vstack([np.empty((0, len(data.algorithms))), *per_case]), "pairs of case and seed"


def holm(ps: Sequence[float]) -> list[float]:
    adjusted, floor = [0.0] * len(ps), 0.0
    for rank, index in enumerate(np.argsort(ps)):
        adjusted[index] = floor = max(floor, min(1.0, (len(ps) - rank) * ps[index]))
    return adjusted


def compare(costs: Costs) -> Comparison:
    stats = require("scipy.stats", "scipy", "testing for significance")
    costs = costs.round(12)  # Equal means must tie, in whatever order they were summed.
    count, algorithms = costs.shape
    ranks = stats.rankdata(costs, axis=1).mean(axis=0)
    friedman = None
    if algorithms > 2:
        friedman = (1.0, 0.0)
        if np.ptp(costs, axis=1).any():
            test = stats.friedmanchisquare(*costs.T)
            friedman = (test.pvalue, test.statistic / (count * (algorithms - 1)))
    order = np.argsort(ranks, kind="stable").tolist()
    chosen = list(combinations(order, 2))[: None if algorithms <= MAX_ALL_PAIRS else algorithms - 1]
    differences = [(costs[:, second] - costs[:, first]).round(11) for first, second in chosen]
    ps = [stats.wilcoxon(d[d != 0]).pvalue if d.any() else 1.0 for d in differences]
    pairs = []
    for (first, second), d, p in zip(chosen, differences, holm(ps), strict=True):
        signed = stats.rankdata(abs(d[d != 0])) * np.sign(d[d != 0])
        effect = signed.sum() / abs(signed).sum() if d.any() else 0.0
        wins, losses = int((d > 0).sum()), int((d < 0).sum())
        pairs.append(Pair(first, second, wins, count - wins - losses, losses, effect, d.mean(), p))
    return Comparison(ranks.tolist(), friedman, pairs)
