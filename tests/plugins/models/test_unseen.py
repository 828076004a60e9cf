"""Kinds of problem that small moves alone cannot solve, each with an optimum that is known."""

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Binary, Lists

SEEDS = range(1, 5)


def plane(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


def circle(count, seed):
    angles = 2 * np.pi * np.random.default_rng(seed).permutation(count) / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


class Vans(Lists):
    """The depot is the last place. Lists after the first `vans` hold what is left out."""

    def size(self, data):
        return len(data[0]) - 1

    def lists(self, data):
        return data[1] + (data[2][4] > 0)

    def objective(items, k, data):
        distances, vans, (scale, offset, _, _, prize) = data[0], data[1], data[2]
        if k == vans:
            return prize * len(items)
        total, place = 0.0, -1
        for item in items:
            total += distances[place, item]
            place = item
        return scale * (total + distances[place, -1]) + offset

    def violation(items, k, data):
        return 0.0 if k == data[1] else data[2][3] * max(len(items) - data[2][2], 0)


def vans(points, count, room, scale=1.0, offset=0.0, unit=1.0, prize=0.0):
    return plane(points), count, (scale, offset, float(room), unit, prize)


@pytest.mark.parametrize(
    "units",
    [{}, {"scale": 1e6}, {"scale": 1e-6}, {"unit": 1e6}, {"unit": 1e-6}, {"offset": 1e5}],
    ids=str,
)
def test_units_do_not_matter(units):
    """Each of five far villages fills a van."""
    points = np.vstack([*(10 * circle(5, 1) + 0.1 * at for at in circle(6, 2)), [0, 0]])
    for seed in SEEDS:
        result = ilskit.solve(Vans, vans(points, 7, 6, **units), moves=40_000, seed=seed)
        villages = sorted({item % 5 for item in route}.pop() for route in result.solution if route)
        assert villages == [0, 1, 2, 3, 4]
        assert all(len({item % 5 for item in route}) <= 1 for route in result.solution)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_long_list_is_put_in_order(seed):
    data = vans(circle(1000, seed), 1, 1000)
    result = ilskit.solve(Vans, data, moves=600_000, seed=seed)
    assert result.objective == pytest.approx(2000 * np.sin(np.pi / 1000))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_list_is_opened_though_no_item_pays_for_it_alone(seed):
    points = np.vstack([[10, 0] + 0.1 * circle(20, seed), [0, 0]])
    data = vans(points, 2, 20, prize=1.5)
    result = ilskit.solve(Vans, data, moves=50_000, seed=seed, initial=[[], [], list(range(20))])
    assert result.solution[2] == []


class Bins(Lists):
    ordered = False
    size = staticmethod(len)

    def lists(self, weights):
        return len(weights) // 2

    def objective(items, k, weights):
        return int(len(items) > 0)

    def violation(items, k, weights):
        return max(weights[items].sum() - 100, 0)


@pytest.mark.parametrize("seed", SEEDS)
def test_lists_are_closed_until_all_are_full(seed):
    two = np.random.default_rng(seed).integers(26, 37, (15, 2))
    weights = np.append(two, 100 - two.sum(axis=1))
    assert ilskit.solve(Bins, weights, moves=500_000, seed=seed, target=15).objective == 15


class Workers(Lists):
    ordered = False

    def size(self, costs):
        return costs.shape[1]

    def lists(self, costs):
        return len(costs)

    def objective(jobs, k, costs):
        total = 0
        for job in jobs:
            total += costs[k, job]
        return total


@pytest.mark.parametrize("seed", SEEDS)
def test_each_job_finds_its_cheapest_worker(seed):
    costs = np.random.default_rng(seed).integers(1, 1000, (100, 300))
    best = costs.min(axis=0).sum()
    assert ilskit.solve(Workers, costs, moves=3_000_000, seed=seed).objective < 1.01 * best


class Cover(Binary):
    def size(self, rows):
        return 200

    def objective_parts(self, rows):
        return {lambda x, _, rows: x[0]: np.arange(200)[:, None]}

    def violation_parts(self, rows):
        return {lambda x, _, rows: x.sum() == 0: rows}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_planted_cover_is_found(seed):
    """Each row has one of the first ten columns, and the first ten rows share no column."""
    rng = np.random.default_rng(seed)
    others = [rng.choice(190, 12, replace=False) for _ in range(300)]
    others[:10] = np.arange(120).reshape(10, 12)
    rows = np.column_stack([np.arange(300) % 10, np.add(others, 10)])
    assert ilskit.solve(Cover, rows, moves=500_000, seed=seed, target=10).objective == 10
