"""Paired tests between algorithms, after Demšar (2006)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, combinations, islice, pairwise
from statistics import fmean
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit.experiment.reporting.data import Data, Run, StoredCase
from ilskit.experiment.reporting.signed_rank import signed_rank
from ilskit.messages import require

MIN_CASES = 10
"""With fewer cases than this, each seed of each case is a block of its own."""
LEVEL = 0.05
MAX_HOLM = 100
"""Of more algorithms, only the best-ranked is tested against the others, under Bonferroni."""
_FEW_PAIRS, _EXACT_FOR_FEW, _EXACT_FOR_MANY = 28, 1000, 200
"""An exact test takes time in the cube of the number of differences."""
_RESOLUTION = 1e-5
_ROUNDING = 1e-14

Costs = NDArray[np.float64]
"""One column per algorithm. Lower is better, and a failed run is infinite."""


@dataclass(frozen=True)
class Pair:
    first: int
    second: int
    wins: int
    ties: int
    losses: int
    p: float
    """Corrected for all pairs of algorithms."""
    exact: bool


@dataclass(frozen=True)
class Comparison:
    ranks: list[float]
    order: list[int]
    """The algorithms, best-ranked first."""
    friedman: tuple[float, float] | None
    """Its p and Kendall's W, for three algorithms or more."""
    pairs: list[Pair]

    def groups(self) -> list[range]:
        """The longest stretches of `order` in which no two algorithms differ significantly."""
        place = {algorithm: at for at, algorithm in enumerate(self.order)}
        ends = [len(self.order)] * len(self.order)
        for pair in self.pairs:
            if pair.p < LEVEL:
                ends[place[pair.first]] = min(ends[place[pair.first]], place[pair.second])
        ends = list(accumulate(reversed(ends), min))[::-1]
        return [range(at, end) for at, end in enumerate(ends) if not at or end > ends[at - 1]]


def objective_cost(case: StoredCase, run: Run) -> float:
    """The gap. A failed run is worse than any that ended."""
    return math.inf if run.objective is None else case.gap(run.objective)


def time_cost(case: StoredCase, run: Run) -> float:
    """The logarithm of the time to the target, where a miss is censored at the horizon."""
    seconds = run.time_to_target
    return math.log(max(case.horizon if seconds is None else seconds, _RESOLUTION))


@dataclass(frozen=True)
class Sample:
    """For each case, the costs on the seeds that every algorithm has run, a row for each seed."""

    cases: list[Costs]

    @classmethod
    def of(cls, data: Data, cost: Callable[[StoredCase, Run], float]) -> Sample:
        cases = []
        for case in data.cases:
            runs = [data.of(case, algorithm) for algorithm in data.algorithms]
            seeds = sorted(set(runs[0]).intersection(*runs[1:]))
            if seeds and case.reference is not None:
                cases.append(np.array([[cost(case, of[seed]) for of in runs] for seed in seeds]))
        return cls(cases)

    @property
    def unit(self) -> str:
        return "cases" if len(self.cases) >= MIN_CASES else "pairs of case and seed"

    def _blocks(self, cases: list[Costs]) -> Costs:
        if len(self.cases) >= MIN_CASES:
            cases = [np.array([list(map(fmean, costs.T))]) for costs in cases]
        return _merge_equals(np.vstack(cases))

    def ranked(self) -> Costs:
        """A row for each block, in which a failed run costs more than any other of its case."""
        worst = (costs[np.isfinite(costs)].max(initial=0) + 1 for costs in self.cases)
        return self._blocks(list(map(np.minimum, self.cases, worst, strict=False)))

    def margin(self, pair: Pair) -> tuple[float, float] | None:
        """The second's mean cost less the first's, and the rank-biserial correlation. Both are
        over the seeds on which neither failed, and None if there is none."""
        both = (costs[:, [pair.first, pair.second]] for costs in self.cases)
        ended = [rows for costs in both if len(rows := costs[np.isfinite(costs).all(axis=1)])]
        if not ended:
            return None
        differences = np.diff(self._blocks(ended))[:, 0]
        return float(differences.mean()), signed_rank(differences, 0).effect


def _merge_equals(costs: Costs) -> Costs:
    """Equal means must tie, whatever their terms were."""
    order = np.argsort(costs, axis=1)
    ascending = np.take_along_axis(costs, order, axis=1)
    for left, right in pairwise(ascending.T):
        np.copyto(right, left, where=right - left <= _ROUNDING * np.maximum(abs(left), abs(right)))
    np.put_along_axis(costs, order, ascending, axis=1)
    return costs


def holm(ps: Sequence[float]) -> list[float]:
    adjusted, floor = [0.0] * len(ps), 0.0
    for rank, index in enumerate(np.argsort(ps)):
        adjusted[index] = floor = max(floor, min(1.0, (len(ps) - rank) * ps[index]))
    return adjusted


def special(purpose: str) -> Any:
    """SciPy's special functions. Importing scipy.stats would take longer than most reports."""
    return require("scipy.special", "scipy", purpose)


def _ranks(costs: Costs) -> Costs:
    """From 1 for the lowest. Ties share their mean rank."""
    ascending = np.sort(costs)
    return (ascending.searchsorted(costs, "left") + ascending.searchsorted(costs, "right") + 1) / 2


def _friedman(ranks: Costs) -> tuple[float, float]:
    """Its p and Kendall's W, corrected for ties, from the ranks in each block."""
    count, algorithms = ranks.shape
    centred = ranks - (algorithms + 1) / 2
    if not centred.any():
        return 1.0, 0.0
    concordance = float(np.square(centred.sum(axis=0)).sum() / np.square(centred).sum() / count)
    chi_squared_tail, freedom = special("testing for significance").chdtrc, algorithms - 1
    return float(chi_squared_tail(freedom, count * freedom * concordance)), concordance


def compare(costs: Costs) -> Comparison:
    """The data choose which pairs a reader looks at, so the correction is for all pairs."""
    count, algorithms = costs.shape
    in_blocks = np.array(list(map(_ranks, costs)))
    ranks = in_blocks.mean(axis=0)
    friedman = _friedman(in_blocks) if algorithms > 2 else None
    order, all_pairs = np.argsort(ranks, kind="stable").tolist(), math.comb(algorithms, 2)
    chosen = list(
        islice(combinations(order, 2), None if algorithms <= MAX_HOLM else algorithms - 1)
    )
    limit = _EXACT_FOR_FEW if all_pairs <= _FEW_PAIRS else _EXACT_FOR_MANY
    pairs = []
    for first, second in chosen:
        differences = costs[:, second] - costs[:, first]
        wins, losses = int((differences > 0).sum()), int((differences < 0).sum())
        p, _, exact = signed_rank(differences, limit)
        pairs.append(Pair(first, second, wins, count - wins - losses, losses, p, exact))
    raw = [pair.p for pair in pairs]
    corrected = holm(raw) if algorithms <= MAX_HOLM else [min(p * all_pairs, 1.0) for p in raw]
    pairs = [replace(pair, p=p) for pair, p in zip(pairs, corrected, strict=True)]
    return Comparison(ranks.tolist(), order, friedman, pairs)
