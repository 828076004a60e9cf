"""A short round trip through 60 random cities."""

import numpy as np
from numpy.random import Generator

import ilskit

cities = np.random.default_rng(0).random((60, 2))


def start(rng: Generator) -> list[int]:
    return [int(city) for city in rng.permutation(len(cities))]


def length(tour: list[int]) -> float:
    return float(np.linalg.norm(cities[tour] - cities[np.roll(tour, 1)], axis=1).sum())


def swap(tour: list[int], rng: Generator) -> list[int]:
    i, j = rng.integers(len(tour), size=2)
    tour[i], tour[j] = tour[j], tour[i]
    return tour


def reverse(tour: list[int], rng: Generator) -> list[int]:
    i, j = sorted(rng.integers(len(tour) + 1, size=2))
    return tour[:i] + tour[i:j][::-1] + tour[j:]


result = ilskit.search(start, length, operators=[swap, reverse], iterations=6000, seed=1)
print(result.objective, result.solution)
result.plot("learned.svg")
