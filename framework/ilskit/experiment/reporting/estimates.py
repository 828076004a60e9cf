"""95% confidence intervals, and the expected running time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from statistics import fmean

from ilskit.experiment.reporting.data import Run, StoredCase
from ilskit.experiment.reporting.statistics import LEVEL, MIN_CASES, special

Interval = tuple[float, float]


def rate_interval(successes: int, runs: int) -> Interval:
    """Clopper and Pearson's."""
    beta_quantile = special("a confidence interval").betaincinv
    misses = runs - successes
    return (
        beta_quantile(successes, misses + 1, LEVEL / 2) if successes else 0.0,
        beta_quantile(successes + 1, misses, 1 - LEVEL / 2) if misses else 1.0,
    )


def mean_interval(cases: Sequence[Sequence[float]]) -> Interval | None:
    """Student's, for the mean of all values. As in the tests, a block is a case if there are
    enough of them, and otherwise a run."""
    values = [value for case in cases for value in case]
    blocks = cases if len(cases) >= MIN_CASES else [[value] for value in values]
    if len(blocks) < 2:
        return None
    mean, freedom = fmean(values), len(blocks) - 1
    squares = sum((math.fsum(block) - len(block) * mean) ** 2 for block in blocks)
    error = math.sqrt(squares * len(blocks) / freedom) / len(values)
    student_quantile = special("a confidence interval").stdtrit
    reach = float(student_quantile(freedom, 1 - LEVEL / 2)) * error
    return mean - reach, mean + reach


def expected_time(runs: Iterable[tuple[StoredCase, Run]]) -> float:
    """The seconds spent for each success, if a run that misses is followed by another. A failed run
    counts as its case's horizon."""
    spent, successes = 0.0, 0
    for case, run in runs:
        if (seconds := run.time_to_target) is not None:
            successes += 1
        else:
            seconds = case.horizon if run.objective is None else run.seconds
        spent += seconds
    return spent / successes if successes else math.inf
