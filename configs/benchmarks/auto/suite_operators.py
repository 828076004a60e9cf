"""The problems of the suite for selectors that are given as operators.

Each function reads a file and returns the arguments of `ilskit.search`. As a user's would, the
operators differ in worth and in cost.
"""

from pathlib import Path
from typing import Any

import neighbourhoods
import numpy as np
from numpy.random import Generator
from suite_models import numbers_in


def _swap(x: Any, rng: Generator) -> Any:
    i, j = rng.integers(len(x), size=2)
    x[i], x[j] = x[j], x[i]
    return x


def _reverse(x: Any, rng: Generator) -> Any:
    i, j = sorted(rng.integers(len(x) + 1, size=2))
    x[i:j] = x[i:j][::-1].copy()
    return x


def _insert(x: Any, rng: Generator) -> Any:
    i, j = sorted(rng.integers(len(x) + 1, size=2))
    x[i:j] = np.roll(x[i:j], rng.choice((-1, 1)))
    return x


def _scramble(x: Any, rng: Generator, strength: float) -> Any:
    places = rng.choice(len(x), 3 + int(strength * len(x) / 2), replace=False)
    x[places] = x[rng.permutation(places)]
    return x


def plain_tour(source: str) -> dict[str, Any]:
    """Random changes of a tour, with no local search."""
    d = neighbourhoods.distances(Path(source))
    return {
        "start": lambda rng: rng.permutation(len(d)),
        "objective": lambda x: int(d[x[:-1], x[1:]].sum() + d[x[-1], x[0]]),
        "operators": [_swap, _reverse, _insert, _scramble],
    }


def repaired_tour(source: str) -> dict[str, Any]:
    """The operators of the comparison with `alns`."""
    kit = neighbourhoods.tsp(Path(source))
    return {**kit._asdict(), "objective": lambda tour: tour.objective()}


def assignment(source: str) -> dict[str, Any]:
    """A symmetric quadratic assignment, by kicks and steepest descent."""
    numbers = numbers_in(source)
    flows, lengths = numbers[1:].reshape(2, numbers[0], numbers[0]).astype(float)

    def best_swap(x: Any, rng: Generator) -> Any:
        placed = lengths[x][:, x]
        costs = flows @ placed
        own = costs.diagonal()
        changes = costs + costs.T - own - own[:, None] + 2 * flows * placed
        i, j = divmod(changes.argmin(), len(x))
        x[i], x[j] = x[j], x[i]
        return x

    return {
        "start": lambda rng: rng.permutation(len(flows)),
        "objective": lambda x: int((flows * lengths[x][:, x]).sum()),
        "operators": [_swap, _reverse, _scramble],
        "improve": [best_swap],
    }


def cover(source: str) -> dict[str, Any]:
    """Set covering, by three ways to destroy and two to repair."""
    rows, columns, *rest = numbers_in(source)
    costs, covers, at = np.array(rest[:columns]), np.zeros((rows, columns), np.float32), columns
    for row in covers:
        row[np.array(rest[at + 1 : at + 1 + rest[at]]) - 1] = 1
        at += 1 + rest[at]

    def drop_random(chosen: list[int], rng: Generator, strength: float) -> list[int]:
        return list(rng.permutation(chosen)[2 + int(strength * len(chosen) / 2) :])

    def drop_dearest(chosen: list[int], rng: Generator) -> list[int]:
        return sorted(chosen, key=lambda column: costs[column] * rng.random())[:-4]

    def drop_oldest(chosen: list[int], rng: Generator) -> list[int]:
        return chosen[3:]

    def repaired(chosen: list[int], rng: Generator, noise: float) -> list[int]:
        counts, prices = covers[:, chosen].sum(axis=1), costs * (1 + noise * rng.random(columns))
        while (bare := counts == 0).any():
            chosen.append(int((covers[bare].sum(axis=0) / prices).argmax()))
            counts += covers[:, chosen[-1]]
        spare = np.array(chosen)[(counts == 1) @ covers[:, chosen] == 0]
        for column in sorted(spare, key=lambda column: -costs[column]):
            if (counts > covers[:, column] * 1.5).all():
                chosen.remove(column)
                counts -= covers[:, column]
        return [int(column) for column in chosen]

    def greedy(chosen: list[int], rng: Generator) -> list[int]:
        return repaired(chosen, rng, 0.3)

    def careless(chosen: list[int], rng: Generator) -> list[int]:
        return repaired(chosen, rng, 100)

    return {
        "start": lambda rng: careless([], rng),
        "objective": lambda chosen: int(costs[chosen].sum()),
        "destroy": [drop_random, drop_dearest, drop_oldest],
        "repair": [greedy, careless],
    }


def packing(source: str) -> dict[str, Any]:
    """A multidimensional knapsack, where an overfull one is infinitely bad."""
    n, m, *rest = numbers_in(source)
    profits, weights, capacities = np.split(np.array(rest), [n, n + m * n])
    weights = weights.reshape(m, n)
    worth = profits / (weights / capacities[:, None]).sum(axis=0)

    def flip(x: Any, rng: Generator) -> Any:
        x[rng.integers(n)] ^= True
        return x

    def refill(x: Any, rng: Generator, strength: float) -> Any:
        x[rng.permutation(np.flatnonzero(x))[: 1 + int(10 * strength)]] = False
        room, appeal = capacities - weights @ x, worth * rng.uniform(1, 1.3, n)
        while (fits := ~x & (weights <= room[:, None]).all(axis=0)).any():
            x[item := (appeal * fits).argmax()] = True
            room -= weights[:, item]
        return x

    return {
        "start": lambda rng: np.zeros(n, bool),
        "objective": lambda x: int(profits @ x) if (weights @ x <= capacities).all() else -np.inf,
        "operators": [flip, _swap, refill],
        "maximize": True,
    }
