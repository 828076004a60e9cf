"""The families whose solutions are permutations."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ilskit_plugins.models import Permutation, move

from .reading import numbers


class Shop(NamedTuple):
    machines: np.ndarray  # By job and step, as are the times.
    times: np.ndarray
    job: np.ndarray  # An entry of the order stands for the next step of this job.


class JobShop(Permutation):
    """Each job visits the machines in its own order, and a machine does one job at a time.

    The objective is the makespan. The format is that of OR-Library (J. E. Beasley), as in JSPLIB.
    """

    def load(self, source: str) -> Shop:
        values = numbers(source)
        jobs, machines = values[:2]
        steps = values[2:].reshape(jobs, machines, 2)
        job = np.repeat(np.arange(jobs), machines)
        return Shop(steps[..., 0].copy(), steps[..., 1].copy(), job)

    def size(self, shop: Shop) -> int:
        return shop.times.size

    @staticmethod
    def objective(order: np.ndarray, shop: Shop) -> int:
        jobs, machines = shop.times.shape
        done = np.zeros(jobs, np.int64)
        job_free = np.zeros(jobs, np.int64)
        machine_free = np.zeros(machines, np.int64)
        for entry in order:
            job = shop.job[entry]
            machine = shop.machines[job, done[job]]
            end = max(job_free[job], machine_free[machine]) + shop.times[job, done[job]]
            job_free[job] = machine_free[machine] = end
            done[job] += 1
        return int(job_free.max())


class Tasks(NamedTuple):
    first: np.ndarray  # Task t comes before successors[first[t] : first[t + 1]].
    successors: np.ndarray
    waits: np.ndarray  # How many predecessors each task has.
    times: np.ndarray
    uses: np.ndarray  # By task and resource.
    capacities: np.ndarray
    back_first: np.ndarray  # These three are first, waits and successors with the arcs reversed.
    back_waits: np.ndarray
    predecessors: np.ndarray


class JustifiedProject(Permutation):
    """Tasks follow their predecessors and share resources. The objective is the makespan.

    The serial scheme starts each task in turn as early as it can, and a task that comes before its
    predecessors waits for them. The format is that of PSPLIB (R. Kolisch and A. Sprecher).
    """

    def load(self, source: str) -> Tasks:
        text = Path(source).read_text()

        def table(title: str) -> list[list[int]]:
            lines = text.split(title)[1].split("***")[0].splitlines()
            return [list(map(int, line.split())) for line in lines if line.strip()[:1].isdigit()]

        arcs = table("PRECEDENCE RELATIONS")
        requests = np.array(table("REQUESTS/DURATIONS"))
        first = np.cumsum([0] + [row[2] for row in arcs])
        successors = np.concatenate([np.array(row[3:], int) - 1 for row in arcs])
        waits = np.bincount(successors, minlength=len(requests))
        tails = np.repeat(np.arange(len(requests)), np.diff(first))
        return Tasks(
            first=first,
            successors=successors,
            waits=waits,
            times=requests[:, 2].copy(),
            uses=requests[:, 3:].copy(),
            capacities=np.array(table("RESOURCEAVAILABILITIES")[0]),
            back_first=np.r_[0, np.cumsum(waits)],
            back_waits=np.diff(first),
            predecessors=tails[np.argsort(successors, kind="stable")],
        )

    def size(self, tasks: Tasks) -> int:
        return len(tasks.times)

    @staticmethod
    def objective(order: np.ndarray, tasks: Tasks) -> int:
        waits = tasks.waits + 1
        ready = np.zeros(len(order), np.int64)
        stack = np.empty(len(order), np.int64)
        used = np.zeros((tasks.times.sum() + 1, len(tasks.capacities)), np.int32)
        for entry in order:
            waits[entry] -= 1
            stack[0] = entry
            top = int(waits[entry] == 0)
            while top:
                top -= 1
                task = stack[top]
                start = time = ready[task]
                while time < start + tasks.times[task]:
                    for resource in range(len(tasks.capacities)):
                        need = used[time, resource] + tasks.uses[task, resource]
                        if need > tasks.capacities[resource]:
                            start = time + 1
                            break
                    time += 1
                for time in range(start, start + tasks.times[task]):
                    for resource in range(len(tasks.capacities)):
                        used[time, resource] += tasks.uses[task, resource]
                for later in tasks.successors[tasks.first[task] : tasks.first[task + 1]]:
                    ready[later] = max(ready[later], start + tasks.times[task])
                    waits[later] -= 1
                    if waits[later] == 0:
                        stack[top] = later
                        top += 1
        return int(ready[-1])

    @staticmethod
    @move
    def justify(order: np.ndarray, rng: np.random.Generator, tasks: Tasks) -> None:
        """Moves three tasks, and then shifts the schedule to the right and back."""
        for _ in range(3):
            old = rng.integers(0, len(order))
            new = rng.integers(0, len(order))
            step = 1 if new > old else -1
            task = order[old]
            for at in range(old, new, step):
                order[at] = order[at + step]
            order[new] = task
        end = ends(order, tasks.first, tasks.successors, tasks.waits, tasks)
        backwards = np.argsort(-end, kind="mergesort")
        end = ends(backwards, tasks.back_first, tasks.predecessors, tasks.back_waits, tasks)
        order[:] = np.argsort(-end, kind="mergesort")


def ends(
    order: np.ndarray, first: np.ndarray, successors: np.ndarray, waits: np.ndarray, tasks: Tasks
) -> np.ndarray:
    """When each task ends under the serial scheme, along the given arcs."""
    waits = waits + 1
    ready = np.zeros(len(order), np.int64)
    stack = np.empty(len(order), np.int64)
    end = np.zeros(len(order), np.int64)
    used = np.zeros((tasks.times.sum() + 1, len(tasks.capacities)), np.int32)
    for entry in order:
        waits[entry] -= 1
        stack[0] = entry
        top = int(waits[entry] == 0)
        while top:
            top -= 1
            task = stack[top]
            start = time = ready[task]
            while time < start + tasks.times[task]:
                for resource in range(len(tasks.capacities)):
                    need = used[time, resource] + tasks.uses[task, resource]
                    if need > tasks.capacities[resource]:
                        start = time + 1
                        break
                time += 1
            for time in range(start, start + tasks.times[task]):
                for resource in range(len(tasks.capacities)):
                    used[time, resource] += tasks.uses[task, resource]
            end[task] = start + tasks.times[task]
            for later in successors[first[task] : first[task + 1]]:
                ready[later] = max(ready[later], end[task])
                waits[later] -= 1
                if waits[later] == 0:
                    stack[top] = later
                    top += 1
    return end


class Options(NamedTuple):
    most: np.ndarray
    windows: np.ndarray
    needs: np.ndarray  # By option and car.


class Cars(Permutation):
    """Of any `windows[o]` cars in a row, at most `most[o]` should have option o.

    The objective counts the overloaded windows. The format is that of CSPLib's problem 1.
    """

    def load(self, source: str) -> Options:
        values = numbers(source)
        count = values[1]
        classes = values[3 + 2 * count :].reshape(-1, count + 2)
        return Options(
            most=values[3 : 3 + count],
            windows=values[3 + count : 3 + 2 * count],
            needs=np.repeat(classes[:, 2:], classes[:, 1], 0).T.copy(),
        )

    def size(self, options: Options) -> int:
        return int(options.needs.shape[1])

    @staticmethod
    def objective(order: np.ndarray, options: Options) -> int:
        bad = 0
        for option in range(len(options.most)):
            count, window = 0, options.windows[option]
            for i in range(len(order)):
                count += options.needs[option, order[i]] - (
                    options.needs[option, order[i - window]] if i >= window else 0
                )
                bad += i >= window - 1 and count > options.most[option]
        return bad
