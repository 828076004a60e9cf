"""`Lists` against brute force, and what it says to bad input."""

import functools
import itertools
import math
from collections import namedtuple

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Lists
from support import steps

Data = namedtuple("Data", "distances loads room vans")


def tour(items, k, data):
    """Each van has its own depot."""
    total, depot = 0, len(data.loads) + k
    place = depot
    for item in items:
        total += data.distances[place, item]
        place = item
    return total + data.distances[place, depot]


def spread(items, k, data):
    total = 0
    for a in items:
        for b in items:
            total += data.distances[a, b] * (k + 1)
    return total


def overload(items, k, data):
    return max(data.loads[items].sum() - data.room - k, 0)


class Vans(Lists):
    objective = staticmethod(tour)

    def size(self, data):
        return len(data.loads)

    def lists(self, data):
        return data.vans


def variant(**members):
    return type("Vans", (Vans,), members)


def instance(items, vans, seed=0, room=None):
    rng = np.random.default_rng(seed)
    loads = rng.integers(1, 6, items)
    room = int(loads.sum()) // max(vans, 1) + 2 if room is None else room
    return Data(rng.integers(1, 99, (items + vans, items + vans)), loads, room, vans)


def optimum(problem, data):
    best = max if problem.maximize else min

    @functools.cache
    def value(items, k):
        if problem.violation and overload(np.array(items, int), k, data):
            return math.nan
        return best(problem.objective(order, k, data) for order in itertools.permutations(items))

    values = []
    for homes in itertools.product(range(data.vans), repeat=len(data.loads)):
        own = [tuple(np.flatnonzero(np.equal(homes, k))) for k in range(data.vans)]
        values.append([value(items, k) for k, items in enumerate(own)])
    return best(problem.total(row) for row in values if not np.isnan(row).any())


@pytest.mark.parametrize(
    "members",
    [
        {},
        {"violation": overload},
        {"violation": overload, "maximize": True},
        {"total": max},
        {"total": min, "maximize": True, "violation": overload},
        {"objective": spread, "ordered": False, "violation": overload},
    ],
)
def test_it_finds_the_optimum(members):
    problem = variant(**members)
    for seed in range(2):
        data = instance(6, 3, seed)
        result = ilskit.solve(problem, data, moves=60_000, seed=seed)
        assert (result.objective, result.backend) == (optimum(problem, data), "c-numba")
        assert (result.moves, result.notes) == (60_000, [])
        assert sorted(itertools.chain(*result.solution)) == list(range(6))
        assert problem.ordered or result.solution == list(map(sorted, result.solution))


@pytest.mark.parametrize(
    ("items", "vans"), [(0, 1), (0, 3), (1, 1), (1, 4), (2, 9), (3, 1), (6, 1)]
)
@pytest.mark.parametrize("members", [{}, {"objective": spread, "ordered": False}])
def test_the_smallest_sizes(items, vans, members):
    problem, data = variant(**members), instance(items, vans)
    result = ilskit.solve(problem, data, moves=20_000, seed=1)
    assert (result.objective, len(result.solution)) == (optimum(problem, data), vans)
    assert result.optimal or items > 1


def test_an_infinite_cost_keeps_a_list_out_of_bounds():
    def strict(items, k, data):
        return np.inf if overload(items, k, data) else float(tour(items, k, data))

    data = instance(6, 3)
    result = ilskit.solve(variant(objective=strict), data, moves=60_000, seed=1)
    assert result.objective == optimum(variant(violation=overload), data)


def test_a_seed_takes_the_same_steps_compiled_or_not_and_in_either_loop(monkeypatch):
    def run(wrap):
        problem = variant(objective=wrap(tour), violation=wrap(overload))
        return ilskit.solve(problem, instance(25, 4), moves=8000, seed=3)

    fast, slow = run(staticmethod), run(functools.partial)
    monkeypatch.setenv("ILSKIT_BACKEND", "python")
    looped = run(staticmethod)
    assert [r.backend for r in (fast, slow, looped)] == ["c-numba", "c-python", "python-numba"]
    assert steps(fast) == steps(slow) == steps(looped)


@pytest.mark.parametrize(
    "options",
    [
        {"jobs": 2},
        {"algorithm": "ils"},
        {"algorithm": "bls-rle"},
        {"algorithm": {"selector": "ucb"}},
    ],
)
def test_other_ways_to_run(options):
    problem, data = variant(violation=overload), instance(6, 3)
    result = ilskit.solve(problem, data, moves=150_000, seed=1, **options)
    assert result.objective == optimum(problem, data)


@pytest.mark.parametrize(
    "members", [{"violation": overload}, {"objective": spread, "ordered": False}]
)
def test_it_passes_the_checks(members):
    ilskit.check(variant(**members), instance(9, 3))


def test_an_initial_solution_is_kept_or_repaired():
    problem, data = variant(violation=overload), instance(30, 4)
    good = ilskit.solve(problem, data, moves=50_000, seed=1)
    assert ilskit.solve(problem, data, moves=5, initial=good).objective <= good.objective
    repaired = ilskit.solve(problem, data, moves=5000, seed=1, initial=[[*range(30)], [], [], []])
    excess = data.loads.sum() - data.room
    assert repaired.notes == [
        f"the initial solution is infeasible (its violation is {excess}, from Vans.violation in "
        "list 0), so it is repaired first"
    ]


@pytest.mark.parametrize(
    ("initial", "message"),
    [
        ([[0, 1, 2]], "a solution is 2 lists of items"),
        ([0, 1], "a solution is 2 lists of items"),
        ([[0, 1], [1]], "each number from 0 to 2 once"),
        ([[0, 1], [2.0]], "each number from 0 to 2 once"),
    ],
)
def test_a_malformed_initial_solution(initial, message):
    with pytest.raises(ilskit.InputError, match=message):
        ilskit.solve(Vans, instance(3, 2), initial=initial)


def test_the_error_names_the_lists_that_stay_violated():
    data = instance(6, 2, room=-1)
    with pytest.raises(ilskit.NoFeasibleSolution, match=r"Vans.violation in lists? 0") as caught:
        ilskit.solve(variant(violation=overload), data, moves=3000, seed=1)
    assert caught.value.violation == data.loads.sum() + 1
    assert sorted(itertools.chain(*caught.value.solution)) == list(range(6))


def first_item(items, k, data):
    return items[0]


def late_overrun(items, k, data):
    return data.loads[99 * (len(items) == 7)] - len(items) ** 2


def late_nan(items, k, data):
    return np.nan if len(items) == 7 else -float(len(items) ** 2)


@pytest.mark.parametrize(
    ("members", "error", "message"),
    [
        ({"lists": lambda *_: 0}, ilskit.InputError, "lists is 0; there must be a list"),
        ({"lists": lambda *_: 2.5}, ilskit.PluginError, "lists must return a whole number"),
        ({"lists": lambda *_: 10**9}, ilskit.InputError, "ILSKIT_MAX_SIZE"),
        ({"total": min}, ilskit.PluginError, "total must be Python's sum or.* its max"),
        ({"ordered": False}, ilskit.PluginError, "ordered = False says that the order means"),
        ({"objective": None}, ilskit.PluginError, r"define objective\(items, k, instance\)"),
        ({"objective": lambda x, data: 0}, ilskit.PluginError, r"of \(items, k, instance\)"),
        ({"objective": first_item}, IndexError, r"called for list 2 with the items \[\]"),
        ({"objective": late_overrun}, IndexError, "index 99 is out of bounds"),
        ({"objective": late_nan}, ilskit.PluginError, r"returned nan for list \d with the items"),
    ],
)
def test_faults(members, error, message):
    with pytest.raises(error, match=message):
        ilskit.solve(variant(**members), instance(7, 3), moves=20_000, seed=1)
