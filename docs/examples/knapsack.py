from typing import NamedTuple

import numpy as np

import ilskit
from ilskit_plugins.models import Binary


class Items(NamedTuple):
    profits: np.ndarray
    weights: np.ndarray  # A row for each constraint.
    capacities: np.ndarray


class Knapsack(Binary):
    """The most profitable items that stay within every capacity."""

    maximize = True

    def load(self, source: str) -> Items:
        words = ilskit.files.read_text(source).split()
        if len(words) > 1 and all(word.isdecimal() for word in words):
            n, m, *rest = map(int, words)
            if len(rest) == n + m * n + m:
                profits, weights, capacities = np.split(np.array(rest), [n, n + m * n])
                return Items(profits, weights.reshape(m, n), capacities)
        raise ilskit.InputError(f"{source}: expected two sizes, profits, weights and capacities")

    def size(self, items: Items) -> int:
        return len(items.profits)

    @staticmethod
    def objective(x: np.ndarray, items: Items) -> int:
        return total(items.profits, x)

    @staticmethod
    def violation(x: np.ndarray, items: Items) -> int:
        excess = 0
        for row, capacity in enumerate(items.capacities):
            excess += max(total(items.weights[row], x) - capacity, 0)
        return excess


def total(amounts: np.ndarray, x: np.ndarray) -> int:
    result = 0
    for item in range(len(x)):
        result += amounts[item] * x[item]
    return result
