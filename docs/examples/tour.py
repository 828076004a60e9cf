"""Round trips through random cities, with two good operators and two poor ones."""

import numpy as np
from numpy.random import Generator

import ilskit


def reverse(tour: list[int], rng: Generator) -> list[int]:
    i, j = sorted(rng.integers(len(tour) + 1, size=2))
    return tour[:i] + tour[i:j][::-1] + tour[j:]


def insert(tour: list[int], rng: Generator) -> list[int]:
    i, j = rng.integers(len(tour), size=2)
    tour.insert(j, tour.pop(i))
    return tour


def swap(tour: list[int], rng: Generator) -> list[int]:
    i, j = rng.integers(len(tour), size=2)
    tour[i], tour[j] = tour[j], tour[i]
    return tour


def scramble(tour: list[int], rng: Generator) -> list[int]:
    i = rng.integers(len(tour))
    return tour[:i] + [int(city) for city in rng.permutation(tour[i : i + 12])] + tour[i + 12 :]


class Tour(ilskit.Operators):
    """An instance is a name such as cities-60."""

    operators = (reverse, insert, swap, scramble)

    def load(self, source: str) -> list[list[int]]:
        word, _, count = str(source).partition("-")
        if word != "cities" or not count.isdecimal() or not 2 <= int(count) <= 2000:
            raise ilskit.InputError(f"{source}: expected a name from cities-2 to cities-2000")
        cities = np.random.default_rng(int(count)).integers(1000, size=(int(count), 2))
        lengths = np.linalg.norm(cities[:, None] - cities, axis=2)
        distances: list[list[int]] = lengths.round().astype(int).tolist()
        return distances

    def construct(self, rng: Generator, instance: list[list[int]]) -> list[int]:
        return [int(city) for city in rng.permutation(len(instance))]

    def objective(self, tour: list[int], instance: list[list[int]]) -> int:
        return sum(instance[tour[at - 1]][city] for at, city in enumerate(tour))
