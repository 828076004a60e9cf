"""The models of the suite for selectors, beside the three examples of the manual."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from neighbourhoods import distances
from scipy.sparse.csgraph import shortest_path

from ilskit_plugins.models import Binary, Permutation


def numbers_in(source: str) -> Any:
    return np.array(re.sub("#.*", "", Path(source).read_text()).split(), np.int64)


class Tour(Permutation):
    """Only one neighbourhood has a delta, so the others cost a hundred times as much."""

    size = staticmethod(len)

    def load(self, source: str) -> Any:
        return distances(Path(source))

    @staticmethod
    def objective(x: Any, d: Any) -> Any:
        length = 0
        for at in range(len(x)):
            length += d[x[at - 1], x[at]]
        return length

    @staticmethod
    def reverse_delta(x: Any, i: int, j: int, d: Any) -> Any:
        if j - i + 1 == len(x):
            return 0
        before, after = x[i - 1], x[(j + 1) % len(x)]
        return d[before, x[j]] + d[x[i], after] - d[before, x[i]] - d[x[j], after]


class JobShop(Permutation):
    """An element stands for the next operation of the job that its quotient names."""

    def load(self, source: str) -> Any:
        numbers = numbers_in(source)
        return numbers[2:].reshape(numbers[0], numbers[1], 2)

    def size(self, steps: Any) -> int:
        return int(steps.shape[0] * steps.shape[1])

    @staticmethod
    def objective(x: Any, steps: Any) -> Any:
        jobs, machines, _ = steps.shape
        done, job_end = np.zeros(jobs, np.int64), np.zeros(jobs, np.int64)
        machine_end = np.zeros(machines, np.int64)
        for element in x:
            job = element // machines
            machine, time = steps[job, done[job], 0], steps[job, done[job], 1]
            job_end[job] = machine_end[machine] = max(job_end[job], machine_end[machine]) + time
            done[job] += 1
        return job_end.max()


class Median(Binary):
    """The p-median problem, where every flip of a feasible solution is infeasible."""

    def load(self, source: str) -> Any:
        numbers = numbers_in(source)
        lengths = np.zeros((numbers[0], numbers[0]))
        for a, b, length in numbers[3:].reshape(-1, 3):
            lengths[a - 1, b - 1] = lengths[b - 1, a - 1] = length
        return shortest_path(lengths).astype(np.int64), int(numbers[2])

    def size(self, instance: Any) -> int:
        return len(instance[0])

    @staticmethod
    def objective(x: Any, instance: Any) -> Any:
        d = instance[0]
        nearest = np.full(len(x), 10**6)
        for site in range(len(x)):
            if x[site]:
                for client in range(len(x)):
                    nearest[client] = min(nearest[client], d[site, client])
        return nearest.sum()

    @staticmethod
    def violation(x: Any, instance: Any) -> Any:
        return abs(x.sum() - instance[1])
