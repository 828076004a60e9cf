"""The permutation flow shop, by destroy and repair."""

import numpy as np
from numpy.random import Generator

import ilskit

Times = list[list[int]]  # For each job, its time on each machine.


def makespan(order: list[int], instance: Times) -> int:
    ends = [0] * len(instance[0])
    for job in order:
        end = 0
        for machine, time in enumerate(instance[job]):
            end = ends[machine] = max(end, ends[machine]) + time
    return ends[-1]


def drop_random(order: list[int], rng: Generator, strength: float) -> list[int]:
    for _ in range(min(2 + int(6 * strength), len(order))):
        order.pop(rng.integers(len(order)))
    return order


def drop_block(order: list[int], rng: Generator) -> list[int]:
    at = rng.integers(len(order))
    return order[:at] + order[at + 3 :]


def insert_best(order: list[int], rng: Generator, instance: Times) -> list[int]:
    for job in rng.permutation(len(instance)).tolist():
        if job not in order:
            options = [[*order[:at], job, *order[at:]] for at in range(len(order) + 1)]
            order = min(options, key=lambda option: makespan(option, instance))
    return order


class Shop(ilskit.Operators):
    """The order of the jobs that ends soonest."""

    objective = staticmethod(makespan)
    destroy = (drop_random, drop_block)
    repair = (insert_best,)

    def load(self, source: str) -> Times:
        words = ilskit.files.read_text(source).split()
        numbers = [int(word) for word in words if word.isdecimal()]
        if len(words) < 3 or not len(words) == len(numbers) == 2 + numbers[0] * numbers[1]:
            raise ilskit.InputError(f"{source}: expected jobs, machines and a row for each machine")
        times: Times = np.reshape(numbers[2:], (numbers[1], numbers[0])).T.tolist()
        return times

    def construct(self, rng: Generator, instance: Times) -> list[int]:
        return insert_best([], rng, instance)

    def evaluate(self, instance: Times, solution: list[int]) -> int:
        if sorted(solution) != list(range(len(instance))):
            raise ilskit.InvalidSolution("an order holds every job once")
        return makespan(solution, instance)


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [Shop]
