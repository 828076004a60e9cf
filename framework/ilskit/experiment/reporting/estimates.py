"""95% confidence intervals, and the expected running time."""

import math
from collections.abc import Iterable, Sequence
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from ilskit.experiment.reporting.data import Run
from ilskit.experiment.reporting.index import TOLERANCE, StoredCase
from ilskit.experiment.reporting.statistics import LEVEL, MIN_CASES, special

Interval = tuple[float, float]
MIN_BLOCKS = 5
_CAUTION = 7
"""Set by simulation, so that the level holds on gaps as skewed as a lognormal law's."""


def rate_interval(successes: int, runs: int) -> Interval:
    """Clopper and Pearson's."""
    beta_quantile = special("a confidence interval").betaincinv
    misses = runs - successes
    return (
        beta_quantile(successes, misses + 1, LEVEL / 2) if successes else 0.0,
        beta_quantile(successes + 1, misses, 1 - LEVEL / 2) if misses else 1.0,
    )


def mean_interval(cases: Sequence[Sequence[float]]) -> Interval | str:
    """For the mean of all the gaps, or else the reason why there is none.

    Gaps are mostly zero with a few large ones, on which Student's interval fails. This one
    extends Clopper and Pearson's from two values to any, as Gaffke's bound does: each end is a
    quantile of the mean under random weights, after one more block has been added on its side.
    A gap has no known limit, so that block lies beyond those seen, and the further out the fewer
    blocks differ from the rest.
    """
    # As in the tests, a block is a case if there are enough of them, and otherwise a run.
    groups = cases if len(cases) >= MIN_CASES else [[gap] for case in cases for gap in case]
    if len(groups) < MIN_BLOCKS:
        return "too few runs"
    means, sizes = np.array(list(map(fmean, groups))), np.array(list(map(len, groups)))
    ends = means.min(), means.max()
    if not (telling := min(np.count_nonzero(~np.isclose(means, x, TOLERANCE, 0)) for x in ends)):
        return "all gaps equal"
    mean = np.average(means, weights=sizes)
    blocks = mean + (means - mean) * sizes / sizes.mean()
    reach = 1 + _CAUTION / math.sqrt(telling)
    floor = 0.0 if min(map(min, cases)) >= 0 else -math.inf
    below = max(mean - reach * (mean - blocks.min()), floor)
    above = mean + reach * (blocks.max() - mean)
    return (
        max(_weighted_mean_quantile(np.append(blocks, below), LEVEL / 2), floor),
        _weighted_mean_quantile(np.append(blocks, above), 1 - LEVEL / 2),
    )


def _weighted_mean_quantile(values: NDArray[np.float64], share: float) -> float:
    """Under uniform Dirichlet weights, by the beta law with the same range, mean and variance."""
    least, width = values.min(), np.ptp(values)
    scaled = (values - least) / width
    mean, variance = scaled.mean(), scaled.var() / (len(values) + 1)
    size = mean * (1 - mean) / variance - 1
    beta_quantile = special("a confidence interval").betaincinv
    return float(least + width * beta_quantile(mean * size, (1 - mean) * size, share))


def expected_effort(runs: Iterable[tuple[StoredCase, Run]], unit: str) -> float:
    """What is spent for each success, if a run that misses is followed by another. A failed run
    counts as its case's horizon."""
    spent, successes = 0.0, 0
    for case, run in runs:
        successes += run.hit is not None
        used = None if run.objective is None else getattr(run.hit or run, unit)
        spent += case.horizons[unit] if used is None else used
    return spent / successes if successes else math.inf
