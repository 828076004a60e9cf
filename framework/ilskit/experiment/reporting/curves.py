"""The numbers behind the plots of a report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit.experiment.labels import stem, swept
from ilskit.experiment.reporting.data import Data, Run
from ilskit.experiment.reporting.index import SECONDS, StoredAlgorithm, StoredCase
from ilskit.result import Progress

Grid = NDArray[np.float64]
Lines = dict[str, dict[float, float]]
"""For each line's label, the mean gap at each value."""


def grid(data: Data, unit: str) -> Grid | None:
    """None if no run has used any of the unit."""
    lengths = (getattr(run, unit) or 0 for x in data.algorithms for _, run in data.all_of(x))
    if not (end := max(lengths, default=0)):
        return None
    start = max(end / 1e5, min(1e-4, end / 100)) if unit == SECONDS else 1
    return np.geomspace(start, 1.05 * end, 200)


class Descent(NamedTuple):
    """Some runs on one case. Until its first solution, a run counts with that one's gap."""

    total_gaps: Grid
    firsts: list[float]
    """When each run had its first solution."""

    @classmethod
    def of(cls, case: StoredCase, runs: Iterable[Run], grid: Grid, unit: str) -> Descent:
        column = Progress._fields.index(unit)
        times, changes, firsts = [], [], []
        for run in runs:
            last = 0.0
            for index, point in enumerate(run.points()):
                times.append(point[column] if index else 0)
                changes.append((gap := case.gap(point[0])) - last)
                last = gap
                firsts += [] if index else [point[column]]
        steps = np.bincount(np.searchsorted(grid, times), changes, len(grid))
        return cls(steps[: len(grid)].cumsum(dtype=float), firsts)


def convergence(descents: Sequence[Descent], grid: Grid) -> Grid:
    """The mean gap is always over the same runs, and starts once half of them have a solution."""
    if not (firsts := sorted(first for descent in descents for first in descent.firsts)):
        return np.full(len(grid), np.nan)
    means = np.sum([descent.total_gaps for descent in descents], axis=0) / len(firsts)
    return np.where(grid >= firsts[(len(firsts) - 1) // 2], means.round(12), np.nan)


def reached(data: Data, algorithm: StoredAlgorithm, grid: Grid, unit: str) -> Grid:
    """Misses stay in the denominator."""
    runs = data.all_of(algorithm)
    hits = sorted(getattr(run.hit, unit) for _, run in runs if run.hit)
    return np.asarray(np.searchsorted(hits, grid, side="right") / max(len(runs), 1))


def sweeps(data: Data) -> Iterator[tuple[str, Lines]]:
    """Each number that is swept, in an algorithm or in the problem, with the gaps against it."""
    found: dict[str, Lines] = defaultdict(lambda: defaultdict(dict))
    for algorithm in data.algorithms:
        values = swept(algorithm.label, algorithm.config)
        for key, value in values.items():
            if _is_number(value) and (gaps := data.gaps(algorithm)):
                others = ", ".join(f"{k}={v}" for k, v in values.items() if k != key)
                label = stem(algorithm.label) + (f"[{others}]" if others else "")
                found[key][label][value] = fmean(gaps)
    for key in data.varied:
        for value, cases in _cases_by_value(data, key).items():
            for algorithm in data.algorithms:
                if gaps := data.gaps(algorithm, cases):
                    found[key][algorithm.label][value] = fmean(gaps)
    for key, lines in found.items():
        if lines := {label: points for label, points in lines.items() if len(points) > 1}:
            yield key, lines


def _cases_by_value(data: Data, key: str) -> dict[float, list[StoredCase]]:
    """Only of instances that have every value, or the plot would compare instances."""
    by_value: dict[Any, list[StoredCase]] = defaultdict(list)
    for case in data.cases:
        if _is_number(value := case.params.get(key)):
            by_value[value].append(case)
    names = [{case.name for case in cases} for cases in by_value.values()]
    shared = set.intersection(*names) if names else set()
    return {x: [c for c in cases if c.name in shared] for x, cases in by_value.items() if shared}


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
