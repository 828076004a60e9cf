"""A planner's job around the search: a partial start, the breakdown, balance and alternatives."""

import itertools
import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest

import ilskit
from ilskit.result import Solution
from ilskit_plugins.models import Assignment, Combined, Lists, Permutation

in_python = pytest.mark.usefixtures("uncompiled")
WAY = np.abs(np.subtract.outer(*2 * [np.random.default_rng(5).permutation(50)[:8] ** 2])) + 7
np.fill_diagonal(WAY, 0)


class Routes(Lists):
    def size(self, way):
        return len(way) - 1

    def lists(self, way):
        return 3

    def objective(items, k, way):
        total, place = 0, -1
        for item in items:
            total += way[place, item]
            place = item
        return total + way[place, -1]

    def violation(items, k, way):
        return max(len(items) - 3, 0)


def lengths(plan):
    return np.array([Routes.objective(own, 0, WAY) for own in plan])


def shortest_of_each_split():
    shortest = {
        own: min(Routes.objective(order, 0, WAY) for order in itertools.permutations(own))
        for size in range(4)
        for own in itertools.combinations(range(7), size)
    }
    for homes in itertools.product(range(3), repeat=7):
        plan = [tuple(item for item in range(7) if homes[item] == k) for k in range(3)]
        if max(map(len, plan)) <= 3:
            yield np.array([shortest[own] for own in plan])


class Order(Permutation):
    size = staticmethod(len)

    def objective(x, way):
        return way[x[:-1], x[1:]].sum()


def wish(values, nurse, wishes):
    return wishes[nurse, values[0]]


def clash(values, number, wishes):
    return len(values) - len(set(values.tolist()))


class Roster(Assignment):
    size = staticmethod(len)

    def values(self, wishes):
        return wishes.shape[1]

    def objective_parts(self, wishes):
        return {wish: {name: [at] for at, name in enumerate(["Ann", "Bo", "<Cy>", "Di"])}}

    def violation_parts(self, wishes):
        return {clash: {"ward": range(4)}}


WISHES = np.array([[0, 5, 9, 9, 2], [1, 7, 3, 9, 9], [0, 4, 9, 6, 9], [0, 0, 0, 8, 9]])


def placed(cls, data, initial, seed):
    """The first solution of a run."""
    seen = []

    def watch(now):
        seen.append(Solution(now.objective, now.solution()))

    result = ilskit.solve(cls, data, initial=initial, iterations=1, seed=seed, progress=watch)
    assert re.search("it (lacks|has no value at) the", " ".join(result.notes))
    return seen[0]


@in_python
@pytest.mark.parametrize("item", range(7))
def test_a_missing_item_goes_to_its_best_place_and_nothing_else_moves(item):
    given = [[x for x in own if x != item] for own in ([6, 0, 3], [2, 5], [4, 1])]
    options = [
        [[*own[:at], item, *own[at:]] if k == host else own for k, own in enumerate(given)]
        for host in range(3)
        for at in range(len(given[host]) + 1)
        if len(given[host]) < 3
    ]
    result = placed(Routes, WAY, given, item)
    assert result.solution in options
    assert result.objective == min(lengths(plan).sum() for plan in options)

    order = [x for x in range(8) if x != item]
    options = [[*order[:at], item, *order[at:]] for at in range(8)]
    for given in order, [None, *order]:
        result = placed(Order, WAY, given, item)
        assert result.solution in options
        assert result.objective == min(Order.objective(np.array(x), WAY) for x in options)


@in_python
def test_open_positions_get_their_best_values():
    for seed in range(5):
        result = placed(Roster, WISHES, [3, None, 0, 1], seed)
        assert result.solution == [3, 2, 0, 1]

    class Both(Combined):
        kinds = Permutation, Assignment

        def size(self, _):
            return 3, 2

        def values(self, _):
            return None, 9

        def objective(x, _):
            return x[0][-1] + abs(x[1] - 4).sum()

    result = placed(Both, 0, [[2, 1], [8, None]], 1)
    assert result.solution == [[2, 1, 0], [8, 4]]


@in_python
@pytest.mark.parametrize(
    ("cls", "data", "initial"),
    [
        (Routes, WAY, [[0, 0], [], []]),
        (Routes, WAY, [[7], [], []]),
        (Routes, WAY, [[0], []]),
        (Order, WAY, [1, None, 1]),
        (Roster, WISHES, [1, None]),
        (Roster, WISHES, [1, None, 5, 0]),
    ],
)
def test_a_start_that_is_wrong_and_not_just_partial_is_refused(cls, data, initial):
    with pytest.raises(ilskit.InputError, match="the initial solution is invalid"):
        ilskit.solve(cls, data, initial=initial, moves=9)


def rows(*tuples):
    keys = "function", "part", "objective", "violation"
    return [dict(zip(keys, one, strict=True)) for one in tuples]


@in_python
def test_a_breakdown_has_a_row_for_each_value_that_is_not_0():
    assert ilskit.explain(Roster, WISHES, [0, 0, 3, 0]) == rows(
        ("wish", "Bo", 1, 0), ("wish", "<Cy>", 6, 0), ("clash", "ward", 0, 2)
    )
    assert ilskit.explain(Order, WAY[:2, :2], [1, 0]) == rows(("objective", None, WAY[1, 0], 0))
    assert ilskit.explain("maxcut", [(0, 1)], [0]) == []
    with pytest.raises(ilskit.InputError, match=r"cannot be explained: it lacks the items \[6\]"):
        ilskit.explain(Routes, WAY, [[0, 1, 2], [3, 4, 5], []])

    result = ilskit.solve(Roster, WISHES, moves=2000, seed=1)
    assert (
        result.breakdown == ilskit.explain(Roster, WISHES, result) == result.to_dict()["breakdown"]
    )
    assert pd.DataFrame(result.breakdown).objective.sum() == result.objective == 5
    assert "5 from wish (Bo: 3, Ann: 2)" in result._repr_html_()


@in_python
def test_the_breakdown_costs_no_further_calls_and_is_never_stale():
    calls = []

    class Counted(Order):
        def objective(x, way):
            calls.append(1)
            return way[x[:-1], x[1:]].sum()

    problem, way, plan = Counted(), WAY.copy(), list(range(8))
    problem.evaluate(way, plan)
    checking, way = len(calls), 2 * way
    assert ilskit.explain(problem, way, plan)[0]["objective"] == np.diag(way, 1).sum()
    assert len(calls) == 2 * checking


@in_python
def test_verify_prints_the_breakdown(cli, tmp_path):
    ilskit.register(type("Ward", (Roster,), {"load": lambda self, source: WISHES}))
    for solution, status, lines in [
        ([4, 2, 0, 1], 0, ["valid: objective 5", "  objective 5 from wish (Bo: 3, Ann: 2)"]),
        (
            [0, 0, 0, 1],
            1,
            [
                "invalid: its violation is 2, from clash in part ward",
                "  violation 2 from clash (ward: 2)",
                "  objective 1 from wish (Bo: 1)",
            ],
        ),
        ([0, None, 2, 1], 1, ["invalid: it has no value at the positions [1]"]),
    ]:
        (saved := tmp_path / "plan.json").write_text(json.dumps(solution))
        done = cli("verify", "ward", saved, saved)
        assert (done.status, done.out.splitlines()) == (status, lines)


class Bins(Lists):
    ordered = False
    size = staticmethod(len)

    def lists(self, weights):
        return 3

    def objective(items, k, weights):
        return len(items) > 0

    def violation(items, k, weights):
        return max(weights[items].sum() - 10, 0)


def failure(cls, data, **budget):
    with pytest.raises(ilskit.NoFeasibleSolution) as raised:
        ilskit.solve(cls, data, seed=1, **budget)
    return pickle.loads(pickle.dumps(raised.value))


@in_python
def test_a_failure_says_what_would_help():
    error = failure(Bins, np.array([1, 12, 2, 3, 1]), moves=3000)
    assert "item 1 cannot be in any list, even alone" in str(error)
    assert "had not fallen since move" in str(error)
    assert "too few" not in str(error)
    assert [(row["part"], row["violation"]) for row in error.breakdown if row["violation"]] == [
        (error.solution.index([1]), 2)
    ]
    assert "there may be too few `lists`" in str(failure(Bins, np.full(4, 6), moves=3000))

    class Teams(Bins):
        def violation(items, k, weights):
            return max(4 - len(items), 0)

    assert "too few" not in str(failure(Teams, np.ones(10), moves=1000))

    class Zeros(Assignment):
        size = staticmethod(len)

        def values(self, _):
            return 2

        def objective(x, _):
            return 0

        def violation(x, _):
            return x.sum()

    assert "was still falling" in str(failure(Zeros, np.zeros(2000), moves=1500))


def test_a_failure_keeps_the_note_that_the_model_runs_in_python():
    class Texts(Bins):
        def violation(items, k, weights):
            return max(sum(int(weights[item]) for item in items) - 10, 0)

    error = failure(Texts, np.array(["9"] * 5, object), moves=300)
    assert "the search calls Python" in " ".join(error.__notes__)


@in_python
def test_weights_in_tenths_pass_the_check_in_whatever_order_they_were_summed():
    class Tenths(Bins):
        def lists(self, weights):
            return 8

        def violation(items, k, weights):
            return max(sum(weights[items]) - 0.6, 0)

    weights = np.array([0.1, 0.2, 0.3] * 4)
    for seed in range(8):
        plan = ilskit.solve(Tenths, weights, moves=1500, seed=seed).solution
        assert max(sum(weights[own]) for own in plan) <= 0.6


@pytest.mark.parametrize("sense", [1, -1])
def test_a_total_of_ones_own_is_met_as_by_brute_force(sense, request):
    class Fair(Routes):
        def total(costs, way):
            return costs.sum() + 4 * (costs.max() - costs.min())

    class Gains(Routes):
        maximize = True

        def objective(items, k, way):
            return -Routes.objective(items, k, way)

        def total(gains, way):
            return gains.sum() - 4 * np.ptp(gains)

    if sense < 0:
        request.getfixturevalue("uncompiled")
    result = ilskit.solve(Fair if sense > 0 else Gains, WAY, moves=20_000, seed=1)
    own = lengths(result.solution)
    assert sense * result.objective == own.sum() + 4 * np.ptp(own)
    # A detour may lengthen the shortest route, so this is only a bound.
    assert sense * result.objective <= min(
        x.sum() + 4 * np.ptp(x) for x in shortest_of_each_split()
    )
    assert result.breakdown[-1:] == rows(("total", None, sense * 4 * np.ptp(own), 0))
    assert result.backend == ("c-numba" if sense > 0 else "c-python")


def test_a_high_price_on_the_spread_does_not_leave_the_routes_equally_bad():
    class Even(Routes):
        violation = None

        def lists(self, way):
            return 4

        def total(costs, way):
            return costs.sum() + 10 * (costs.max() - costs.min())

    # The depot is the centre of a circle, whose quarters are equally long.
    points = np.r_[np.exp(2j * np.pi * np.random.default_rng(0).permutation(80) / 80), 0]
    quarters = 4 * (2 + 19 * 2 * np.sin(np.pi / 80))
    for seed in range(3):
        result = ilskit.solve(Even, abs(points[:, None] - points), moves=150_000, seed=seed)
        assert result.objective < 1.5 * quarters  # Routes in disorder cost four times as much.


@pytest.mark.parametrize("total", [np.sum, np.std, min, 3])
def test_another_total_is_refused(total):
    with pytest.raises(ilskit.PluginError, match=r"or a function \(costs, instance\) of your own"):
        ilskit.solve(type("Other", (Routes,), {"total": total}), WAY, moves=9)


@in_python
@pytest.mark.parametrize("jobs", [1, 2])
def test_several_plans_are_not_one_with_its_lists_renumbered_or_turned(jobs):
    found = ilskit.solve(Routes, WAY, moves=6000, seed=1, solutions=5, jobs=jobs).solutions
    assert len({(cost, frozenset(map(frozenset, plan))) for cost, plan in found}) == 5
    assert found[0].objective == min(x.sum() for x in shortest_of_each_split())
    one = type("One", (Routes,), {"lists": lambda *_: 1, "violation": None})
    found = ilskit.solve(one, 0 * WAY, moves=2000, seed=1, solutions=3, jobs=jobs).solutions
    assert len({tuple(min(route, route[::-1])) for _, (route,) in found}) == 3


@in_python
def test_hard_rules_alone_give_as_many_solutions_as_there_are():
    class Hard(Roster):
        def objective_parts(self, wishes):
            return {}

    result = ilskit.solve(Hard, WISHES, moves=50_000, seed=1, solutions=5)
    assert [len(set(x)) for x in {tuple(one.solution) for one in result.solutions}] == [4] * 5
    assert result.optimal

    class Two(Hard):
        def values(self, wishes):
            return np.array([1, 2, 4, 4])

    result = ilskit.solve(Two, WISHES, time=60, seed=1, solutions=5)
    assert sorted(one.solution for one in result.solutions) == [[0, 1, 2, 3], [0, 1, 3, 2]]
    assert "only 2 of 5 solutions" in result.notes[-1]


@in_python
def test_a_budget_that_ends_within_the_first_descent_gets_a_note():
    way = np.random.default_rng(0).integers(99, size=(60, 60))
    assert "before the first descent had ended" in ilskit.solve(Order, way, moves=900).notes[-1]
    assert ilskit.solve(Order, WAY, moves=5000, seed=1).notes == []
