"""Whole functions, parts and `total = max` do as well in any units. test_unseen.py has routes."""

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Assignment, Binary, Lists

PRICES, WEIGHTS = np.random.default_rng(1).integers(10, 99, (2, 60, 6)).astype(float)


class Knapsack(Binary):
    def size(self, units):
        return 60

    def objective(x, units):
        lost = 0.0
        for item in range(60):
            lost += (1 - x[item]) * PRICES[item, 0]
        return lost * units[0] + units[2]

    def violation(x, units):
        return load(x, 1, units, 1200)


def load(x, k, units, room):
    total = 0.0
    for item in range(60):
        total += (x[item] == k) * WEIGHTS[item, k]
    return max(total - room, 0) * units[1]


def price(agent, job, units):
    return PRICES[job, agent[0]] * units[0] + units[2] / 60


def overload(x, agent, units):
    return load(x, agent, units, 330)


class Agents(Assignment):
    def size(self, units):
        return 60

    def values(self, units):
        return 6

    def objective_parts(self, units):
        return {price: np.arange(60)[:, None]}

    def violation_parts(self, units):
        return {overload: [range(60)] * 6}


class Makespan(Lists):
    ordered, total = False, max

    def size(self, units):
        return 60

    def lists(self, units):
        return 6

    def objective(jobs, machine, units):
        total = 0.0
        for job in jobs:
            total += PRICES[job, machine]
        return total * units[0] + units[2]


@pytest.mark.parametrize("model", [Knapsack, Agents, Makespan])
def test_factors_and_offsets_do_not_matter(model):
    def mean(scale=1, unit=1, offset=0):
        units = np.array([scale, unit, offset], float)
        runs = (ilskit.solve(model, units, moves=40_000, seed=seed) for seed in range(4))
        return np.mean([(run.objective - offset) / scale for run in runs])

    changed = [mean(scale=1e6), mean(scale=1e-6), mean(unit=1e6), mean(unit=1e-6), mean(offset=1e6)]
    assert max(changed) < 1.03 * mean()
