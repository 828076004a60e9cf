"""Groups of items that share a list, against brute force, and what bad groups are told."""

import itertools

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Lists, Permutation, move, ruin, together


class Trips(Lists):
    groups = ((3, 0), (1, 5, 2))

    def size(self, distances):
        return len(distances) - 1

    def lists(self, distances):
        return 2

    @together
    def orders(self, distances):
        return self.groups

    def objective(items, k, distances):
        total, place = 0, -1
        for item in items:
            total += distances[place, item]
            place = item
        return total + distances[place, -1]

    def violation(items, k, distances):
        return max(len(items) - 5, 0)


def distances(seed=0, size=7):
    return np.random.default_rng(seed).integers(1, 99, (size + 1, size + 1))


def keeps(lists, groups, arranged=list):
    return all(
        any(arranged(i for i in own if i in group) == arranged(group) for own in lists)
        for group in groups
    )


def optimum(data):
    plans = ([x[:cut], x[cut:]] for x in itertools.permutations(range(7)) for cut in (2, 3))
    valid = (plan for plan in plans if keeps(plan, Trips.groups))
    return min(sum(Trips.objective(own, 0, data) for own in plan) for plan in valid)


@pytest.mark.parametrize("seed", range(4))
def test_the_optimum_is_that_of_brute_force(seed):
    result = ilskit.solve(Trips, distances(seed), moves=30_000, seed=seed)
    assert keeps(result.solution, Trips.groups)
    assert result.objective == optimum(distances(seed))


@pytest.mark.parametrize("preset", ["auto", "ils"])
def test_the_users_own_moves_cannot_break_a_group(preset):
    class Restless(Trips):
        @move
        def shuffle(x, rng, distances):
            i, j = rng.integers(7), rng.integers(7)
            x[0][i], x[0][j] = x[0][j], x[0][i]

        @ruin
        def last(x, rng, distances):
            return x[0][-1:]

    for seed in range(5):
        result = ilskit.solve(Restless, distances(seed), moves=3000, seed=seed, algorithm=preset)
        assert keeps(result.solution, Trips.groups)


def test_without_an_order_only_the_list_is_shared():
    class Teams(Trips):
        ordered = False
        groups = ({3, 0}, [1, 5, 2])

        def objective(items, k, costs):
            return costs[k][items].sum()

    costs = distances()
    result = ilskit.solve(Teams, costs, moves=5000, seed=1)
    plans = (
        [np.flatnonzero(np.equal(homes, k)) for k in (0, 1)]
        for homes in itertools.product((0, 1), repeat=7)
        if 2 <= sum(homes) <= 5
    )
    valid = [plan for plan in plans if keeps(plan, Teams.groups, sorted)]
    assert result.objective == min(costs[0][a].sum() + costs[1][b].sum() for a, b in valid)


def test_the_few_solutions_that_are_all_tried_keep_the_groups():
    model = type("One", (Trips,), {"groups": [(1, 0)], "lists": lambda *_: 1})
    result = ilskit.solve(model, np.array([[0, 1, 50], [50, 0, 1], [1, 50, 0]]))
    assert (result.solution, result.objective, result.optimal) == ([[1, 0]], 150, True)


@pytest.mark.parametrize(
    ("plan", "flaw"),
    [
        ([[3, 4, 6], [1, 5, 2, 0]], r"\[3, 0\] of Trips.orders must share a list"),
        ([[3, 4, 6, 0], [1, 2, 5]], r"\[1, 5, 2\] of Trips.orders must keep its order"),
    ],
)
def test_a_plan_that_breaks_a_group_fails_the_check(plan, flaw):
    with pytest.raises(ilskit.InvalidSolution, match=flaw):
        Trips().evaluate(distances(), plan)


@pytest.mark.parametrize(
    ("groups", "error", "words"),
    [
        ([(0, 1), (2, 1)], ilskit.InputError, r"item 1 is in the group \[0, 1\].* and in .*\[2, 1"),
        ([(0, 1, 0)], ilskit.InputError, "has the item 0 twice"),
        ([(0, 7)], ilskit.InputError, "has 7, but the items are 0 to 6"),
        ([(0, -1)], ilskit.InputError, "has -1"),
        ([(4,)], ilskit.InputError, "two items or more"),
        ([(0, 1.5)], ilskit.PluginError, "a sequence of whole numbers"),
        ([0, 1], ilskit.PluginError, "a sequence of whole numbers"),
        ([{0, 1}], ilskit.PluginError, "needs an order"),
        ({0: 1}, ilskit.PluginError, "must return a list of groups"),
        (None, ilskit.PluginError, "must return a list of groups"),
    ],
)
def test_bad_groups_are_named(groups, error, words):
    with pytest.raises(error, match=f"(?=.*Bad.orders).*{words}"):
        ilskit.solve(type("Bad", (Trips,), {"groups": groups}), distances(), moves=10)


def test_only_lists_have_groups():
    class Order(Permutation):
        size = staticmethod(len)
        objective = staticmethod(lambda x, data: x[0])
        pairs = together(lambda self, data: [(0, 1)])

    with pytest.raises(ilskit.PluginError, match=r"Order\.pairs: only Lists can have @together"):
        ilskit.solve(Order, distances(), moves=10)


def test_pairs_in_a_violation_get_a_note():
    class Paired(Trips):
        orders = None

        def violation(items, k, distances):
            return np.sum(np.bincount(items // 2, minlength=1) == 1)

    notes = ilskit.solve(Paired, distances(size=8), moves=3000, seed=1).notes
    assert any("pairs, such as 0 and 1" in note and "@together" in note for note in notes)
    with pytest.raises(ilskit.NoFeasibleSolution, match="@together"):
        ilskit.solve(Paired, distances(size=9), moves=3000, seed=1)
    assert not ilskit.solve(Trips, distances(), moves=3000, seed=1).notes
