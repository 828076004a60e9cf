"""Paired tests between algorithms, after Demšar (2006)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, combinations, islice, pairwise
from statistics import fmean
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit.experiment.reporting.data import Data, Run
from ilskit.experiment.reporting.index import SECONDS, StoredCase
from ilskit.experiment.reporting.signed_rank import sign_flip, signed_rank, signed_scores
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
    """Corrected for the number of pairs."""
    effect: float
    exact: bool


@dataclass(frozen=True)
class Comparison:
    ranks: list[float]
    order: list[int]
    """The algorithms, best-ranked first."""
    friedman: tuple[float, float] | None
    """Its p and Kendall's W, for three algorithms or more."""
    pairs: list[Pair]
    control: int | None
    """If there is one, it is the second of every pair."""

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


def effort_cost(unit: str) -> Callable[[StoredCase, Run], float]:
    """The logarithm of the effort to the target, where a miss is censored at the horizon."""
    least = _RESOLUTION if unit == SECONDS else 1

    def cost(case: StoredCase, run: Run) -> float:
        return math.log(max(getattr(run.hit, unit) if run.hit else case.horizons[unit], least))

    return cost


@dataclass(frozen=True)
class Sample:
    """For each case, the costs on the seeds that every algorithm has run, a row for each seed."""

    cases: list[Costs]

    @classmethod
    def of(cls, data: Data, cost: Callable[[StoredCase, Run], float]) -> Sample:
        shared = ((case, rows) for case, rows in data.shared() if case.reference is not None)
        return cls(
            [np.array([[cost(case, x) for x in row] for row in rows]) for case, rows in shared]
        )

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
    """In each block, from 1 for the lowest. Ties share their mean rank."""
    rows = zip(np.sort(costs), costs, strict=True)
    doubled = [x.searchsorted(row, "left") + x.searchsorted(row, "right") + 1 for x, row in rows]
    return np.asarray(np.array(doubled) / 2)


def mean_ranks(costs: Costs) -> list[float]:
    return list(map(float, _ranks(costs).mean(axis=0)))


def _friedman(ranks: Costs, weights: Costs) -> tuple[float, float]:
    """Its p and Kendall's W, corrected for ties, from the ranks in each block. The blocks' weights
    add up to 1."""
    centred, freedom = ranks - (ranks.shape[1] + 1) / 2, ranks.shape[1] - 1
    if not centred.any():
        return 1.0, 0.0
    between, within = np.square(weights @ centred).sum(), np.square(centred).sum(axis=1)
    chi_squared = freedom * between / (np.square(weights) @ within)
    chi_squared_tail = special("testing for significance").chdtrc
    return float(chi_squared_tail(freedom, chi_squared)), float(between / (weights @ within))


def compare(costs: Costs, control: int | None = None) -> Comparison:
    """On one problem."""

    def test(first: int, second: int, pairs: int) -> Pair:
        differences = costs[:, second] - costs[:, first]
        limit = _EXACT_FOR_FEW if pairs <= _FEW_PAIRS else _EXACT_FOR_MANY
        return Pair(first, second, *_record(differences), *signed_rank(differences, limit))

    return _compare([costs], control, test)


def compare_problems(problems: Sequence[Costs], control: int | None = None) -> Comparison:
    """Each problem weighs the same, however many blocks it has. Wins count problems."""

    def test(first: int, second: int, _: int) -> Pair:
        scores = [signed_scores(costs[:, second] - costs[:, first]) for costs in problems]
        effects = np.round([of_problem.sum() for of_problem in scores], 12)
        p = sign_flip(np.concatenate(scores))
        return Pair(first, second, *_record(effects), p, float(effects.mean()), exact=False)

    return _compare(problems, control, test)


def _record(differences: Costs) -> tuple[int, int, int]:
    return int((differences > 0).sum()), int((differences == 0).sum()), int((differences < 0).sum())


def _compare(
    problems: Sequence[Costs], control: int | None, test: Callable[[int, int, int], Pair]
) -> Comparison:
    """Without a control the data choose which pairs a reader looks at, so the correction is for all
    pairs. `test` takes two algorithms and the number of pairs."""
    in_blocks = _ranks(np.vstack(problems))
    weights = np.concatenate([np.full(len(x), 1 / len(x) / len(problems)) for x in problems])
    ranks = (weights @ in_blocks).round(10)
    order, algorithms = np.argsort(ranks, kind="stable").tolist(), len(ranks)
    friedman = _friedman(in_blocks, weights) if algorithms > 2 else None
    if control is None:
        family, limit = math.comb(algorithms, 2), None if algorithms <= MAX_HOLM else algorithms - 1
        chosen = list(islice(combinations(order, 2), limit))
    else:
        family, chosen = algorithms - 1, [(other, control) for other in order if other != control]
    pairs = [test(first, second, family) for first, second in chosen]
    raw = [pair.p for pair in pairs]
    corrected = holm(raw) if len(raw) == family else [min(p * family, 1.0) for p in raw]
    pairs = [replace(pair, p=p) for pair, p in zip(pairs, corrected, strict=True)]
    return Comparison(ranks.tolist(), order, friedman, pairs, control)
