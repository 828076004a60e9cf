from typing import NamedTuple

import numpy as np

import ilskit
from ilskit_plugins.models import Assignment, Combined, Permutation

Plan = tuple[np.ndarray, np.ndarray]


class Operations(NamedTuple):
    """Unsigned arrays make fast indices, but their differences cannot go below zero."""

    job: np.ndarray  # Of each operation. Those of one job are numbered in their order.
    first: np.ndarray  # The first operation of each job.
    first_option: np.ndarray  # Of each operation, and last the number of all options.
    machine: np.ndarray  # Of each option.
    time: np.ndarray  # Likewise.
    machines: int


class Schedule(Combined):
    """The flexible job shop: an order for all operations, and a machine for each."""

    kinds = Permutation, Assignment

    def load(self, source: str) -> Operations:
        header, _, body = ilskit.files.read_text(source).strip().partition("\n")
        numbers = map(int, body.split())
        job, options, first_option = [], [], [0]
        try:
            jobs, machines = map(int, header.split()[:2])
            for this in range(jobs):
                for _ in range(next(numbers)):
                    job.append(this)
                    options += [(next(numbers), next(numbers)) for _ in range(next(numbers))]
                    first_option.append(len(options))
            machine, time = np.transpose(options)
            surplus = list(numbers)
        except StopIteration, ValueError:
            raise ilskit.InputError("the file is cut short, or is not all whole numbers") from None
        if machine.max() == machines:  # Most files count the machines from 1.
            machine -= 1
        if surplus or machine.max() >= machines or min(machine.min(), time.min()) < 0:
            raise ilskit.InputError(f"this is no shop of {jobs} jobs on {machines} machines")
        arrays = job, np.searchsorted(job, range(jobs)), first_option, machine, time
        return Operations._make([*(np.array(array, np.uint32) for array in arrays), machines])

    def size(self, shop: Operations) -> tuple[int, int]:
        return len(shop.job), len(shop.job)

    def values(self, shop: Operations) -> tuple[None, np.ndarray]:
        return None, np.diff(shop.first_option)

    @staticmethod
    def objective(x: Plan, shop: Operations) -> int:
        return simulate(x, shop, None)


def simulate(x: Plan, shop: Operations, starts: np.ndarray | None) -> int:
    """The end of the last operation. An entry of the order stands for its job's next operation."""
    order, choice = x
    waiting = shop.first.copy()
    job_free, machine_free = np.zeros(len(waiting), np.int64), np.zeros(shop.machines, np.int64)
    for entry in order:
        job = shop.job[entry]
        operation = waiting[job]
        option = shop.first_option[operation] + np.uint32(choice[operation])
        machine = shop.machine[option]
        start = max(job_free[job], machine_free[machine])
        job_free[job] = machine_free[machine] = start + shop.time[option]
        waiting[job] += 1
        if starts is not None:
            starts[operation] = start
    return int(job_free.max())
