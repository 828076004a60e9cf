"""Destroy and repair operators for flow shop and TSP, written as the `alns` package wants them.

They are of the kinds in its two examples: a solution has a method `objective`, a destroy operator
changes a copy, and a repair operator changes its argument.
"""

import copy
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Matrix = NDArray[np.int64]


class Kit(NamedTuple):
    start: Callable[[Generator], Any]
    destroy: list[Callable[..., Any]]
    repair: list[Callable[..., Any]]


def _completions(times: Matrix) -> Matrix:
    """For each machine and each position, when the job there ends. Column 0 is the empty start."""
    ends = np.zeros((len(times) + 1, times.shape[1] + 1), np.int64)
    for machine, row in enumerate(times):
        sums = row.cumsum()
        ends[machine + 1, 1:] = np.maximum.accumulate(ends[machine, 1:] - sums + row) + sums
    return ends[1:]


def flow_shop(path: Path) -> Kit:
    jobs, machines, *numbers = map(int, path.read_text().split())
    times = np.array(numbers).reshape(machines, jobs)

    class Schedule:
        def __init__(self, order: list[int], waiting: list[int]) -> None:
            self.order, self.waiting = order, waiting

        def objective(self) -> int:
            return int(_completions(times[:, self.order])[-1, -1])

    def without(schedule: Schedule, positions: Any) -> Schedule:
        result = copy.deepcopy(schedule)
        result.waiting = [result.order.pop(at) for at in sorted(positions, reverse=True)]
        return result

    def random_removal(schedule: Schedule, rng: Generator) -> Schedule:
        return without(schedule, rng.choice(jobs, 2, replace=False))

    def adjacent_removal(schedule: Schedule, rng: Generator) -> Schedule:
        return without(schedule, rng.integers(jobs - 1) + np.arange(2))

    def greedy_repair(schedule: Schedule, rng: Generator) -> Schedule:
        """The longest job first, each at its best place, by Taillard's acceleration."""
        for job in sorted(schedule.waiting, key=lambda job: -times[:, job].sum()):
            placed = times[:, schedule.order]
            heads, tails = _completions(placed), _completions(placed[::-1, ::-1])[::-1, ::-1]
            sums = times[:, [job]].cumsum(axis=0)
            ends = np.maximum.accumulate(heads - sums + times[:, [job]], axis=0) + sums
            schedule.order.insert(int((ends + tails).max(axis=0).argmin()), job)
        schedule.waiting = []
        return schedule

    def start(rng: Generator) -> Schedule:
        return greedy_repair(Schedule([], list(range(jobs))), rng)

    return Kit(start, [random_removal, adjacent_removal], [greedy_repair])


def distances(path: Path) -> Matrix:
    """The kinds of TSPLIB file that the data holds."""
    text = path.read_text()
    header = dict(re.findall(r"(?m)^(\w+)\s*:\s*(\S+)", text))
    n, kind = int(header["DIMENSION"]), header["EDGE_WEIGHT_TYPE"]
    section = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    numbers = np.array(re.split(r"[A-Z]{3}", text.partition(section)[2])[0].split(), float)
    if kind == "EXPLICIT":
        if header["EDGE_WEIGHT_FORMAT"] == "FULL_MATRIX":
            return numbers.reshape(n, n).astype(np.int64)
        lower = np.zeros((n, n), np.int64)
        lower[np.tril_indices(n)] = numbers
        return np.asarray(lower + lower.T)
    points = numbers.reshape(n, 3)[:, 1:]
    if kind == "GEO":
        latitude, longitude = (3.141592 * (np.trunc(points) + np.fmod(points, 1) * 5 / 3) / 180).T
        q1, q2 = (np.cos(np.subtract.outer(angle, angle)) for angle in (longitude, latitude))
        cosine = ((1 + q1) * q2 - (1 - q1) * np.cos(np.add.outer(latitude, latitude))) / 2
        return np.asarray(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1, np.int64)
    lengths = np.linalg.norm(points[:, None] - points, axis=2)
    return np.asarray(np.ceil(lengths / 10**0.5) if kind == "ATT" else lengths + 0.5, np.int64)


def tsp(path: Path) -> Kit:
    lengths = distances(path)
    n = len(lengths)
    removed = max(n // 10, 2)

    class Tour:
        def __init__(self, order: list[int], waiting: list[int]) -> None:
            self.order, self.waiting = order, waiting

        def edges(self) -> Any:
            return lengths[self.order, self.order[1:] + self.order[:1]]

        def objective(self) -> int:
            return int(self.edges().sum())

    def without(tour: Tour, positions: Any) -> Tour:
        result = copy.deepcopy(tour)
        result.waiting = [result.order.pop(at) for at in sorted(positions, reverse=True)]
        return result

    def random_removal(tour: Tour, rng: Generator) -> Tour:
        return without(tour, rng.choice(n, removed, replace=False))

    def path_removal(tour: Tour, rng: Generator) -> Tour:
        return without(tour, (rng.integers(n) + np.arange(removed)) % n)

    def worst_removal(tour: Tour, rng: Generator) -> Tour:
        return without(tour, tour.edges().argsort()[-removed:])

    def greedy_repair(tour: Tour, rng: Generator) -> Tour:
        """In random order, each city at its cheapest place."""
        order = np.array(tour.order)
        for city in rng.permutation(tour.waiting):
            after = np.concatenate((order[1:], order[:1]))
            extra = lengths[city, order] + lengths[city, after] - lengths[order, after]
            at = extra.argmin() + 1
            order = np.concatenate((order[:at], [city], order[at:]))
        tour.order, tour.waiting = order.tolist(), []
        return tour

    def start(rng: Generator) -> Tour:
        return greedy_repair(Tour([0], list(range(1, n))), rng)

    return Kit(start, [random_removal, path_removal, worst_removal], [greedy_repair])
