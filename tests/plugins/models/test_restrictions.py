"""`@allowed` and `@prefix` against brute force, and what bad ones are told."""

import itertools

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import (
    Assignment,
    Binary,
    Combined,
    Lists,
    Permutation,
    allowed,
    move,
    prefix,
    ruin,
    together,
)

PRESETS = ["auto", "ils", "bls-rle"]
pytestmark = pytest.mark.usefixtures("uncompiled")


class Vans(Lists):
    """A cost is NaN where it is not allowed, which the search would refuse."""

    def size(self, day):
        return 7

    def lists(self, day):
        return 3

    @allowed
    def skills(self, day):
        return ~np.isnan(day["fee"])

    @prefix
    def driven(self, day):
        return day["driven"]

    @together
    def orders(self, day):
        return day["orders"]

    def objective(items, k, day):
        stops = [7, *items.tolist(), 7]
        return sum(day["way"][a][b] for a, b in itertools.pairwise(stops)) + sum(
            day["fee"][item][k] for item in stops[1:-1]
        )

    def violation(items, k, day):
        return max(len(items) - 4, 0)

    @move
    def shuffle(x, rng, day):
        rng.shuffle(x[0][rng.integers(7) :][:3])

    @ruin
    def everything(x, rng, day):
        return x[0]


def day(seed=0, **changes):
    rng = np.random.default_rng(seed)
    fee = np.where(rng.random((7, 3)) < 0.3, np.nan, rng.integers(9, size=(7, 3)))
    fee[range(7), [0, 1, 2, 0, 1, 2, 0]] = 5
    way = rng.integers(1, 50, (8, 8)).tolist()
    return {
        "fee": fee.tolist(),
        "way": way,
        "driven": [[3], [], [2]],
        "orders": [(3, 6), (4, 1)],
    } | changes


def plans(data):
    for homes in itertools.product(range(3), repeat=7):
        lists = [[item for item in range(7) if homes[item] == k] for k in range(3)]
        is_allowed = not np.isnan(np.array(data["fee"])[range(7), homes]).any()
        if (
            is_allowed
            and max(map(len, lists)) <= 4
            and homes[3] == homes[6]
            and homes[4] == homes[1]
        ):
            yield from filter(is_kept, itertools.product(*map(itertools.permutations, lists)))


def is_kept(plan):
    flat = [item for own in plan for item in own]
    return list(plan[0][:1]) == [3] and list(plan[2][:1]) == [2] and flat.index(4) < flat.index(1)


def cost(plan, data):
    return sum(Vans.objective(np.array(own), k, data) for k, own in enumerate(plan))


@pytest.mark.parametrize("seed", range(6))
def test_lists_reach_the_optimum_among_the_plans_that_keep_all_three(seed):
    data = day(seed)
    result = ilskit.solve(Vans, data, moves=4000, seed=seed, algorithm=PRESETS[seed % 3])
    assert is_kept(result.solution)
    assert result.objective == min(cost(plan, data) for plan in plans(data))


def chain(values, number, costs):
    return sum(costs[i, v] for i, v in enumerate(values)) + 3 * (values[1:] == values[:-1]).sum()


class Shifts(Assignment):
    size = staticmethod(len)

    def values(self, costs):
        return costs.shape[1]

    @allowed
    def odd_rows(self, costs):
        return ~np.isnan(costs) | (np.arange(len(costs)) % 2 == 0)[:, None]

    @allowed
    def even_rows(self, costs):
        return ~np.isnan(costs) | (np.arange(len(costs)) % 2 == 1)[:, None]

    def objective(x, costs):
        return chain(x, 0, costs)

    @move
    def reverse(x, rng, costs):
        x[:] = x[::-1].copy()


class ShiftsInParts(Shifts):
    objective = None

    def objective_parts(self, costs):
        return {chain: [range(len(costs))]}


class ShiftsWithDelta(Shifts):
    def reassign_delta(x, i, value, costs):
        return chain(np.r_[x[:i], value, x[i + 1 :]], 0, costs) - chain(x, 0, costs)


def binary(cls):
    members = {name: getattr(cls, name) for name in ("odd_rows", "even_rows", "objective")}
    return type("Bits", (Binary,), members | {"size": staticmethod(len)} | dict(vars(cls)))


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    "cls", [Shifts, ShiftsInParts, ShiftsWithDelta, binary(Shifts), binary(ShiftsInParts)]
)
def test_vectors_reach_the_optimum_among_the_allowed_values(cls, preset):
    rng, (size, width) = np.random.default_rng(3), (9, 2) if issubclass(cls, Binary) else (6, 4)
    costs = np.where(rng.random((size, width)) < 0.5, np.nan, rng.integers(9, size=(size, width)))
    costs[range(size), rng.integers(width, size=size)] = 4
    options = [np.flatnonzero(~np.isnan(row)) for row in costs]
    assert {1, 2} <= set(map(len, options))
    best = min(chain(np.array(x), 0, costs) for x in itertools.product(*options))
    assert ilskit.solve(cls, costs, moves=2000, seed=1, algorithm=preset).objective == best


class Jobs(Permutation):
    size = staticmethod(len)

    @prefix
    def done(self, way):
        return [5, 0]

    def objective(x, way):
        assert x[:2].tolist() == [5, 0]
        return way[x[:-1], x[1:]].sum()

    def swap_delta(x, i, j, way):
        y = x.copy()
        y[[i, j]] = x[[j, i]]
        return way[y[:-1], y[1:]].sum() - way[x[:-1], x[1:]].sum()

    @move
    def shuffle(x, rng, way):
        rng.shuffle(x[1:4])


@pytest.mark.parametrize("preset", PRESETS)
def test_a_permutation_keeps_its_prefix(preset):
    way = np.random.default_rng(1).integers(99, size=(7, 7))
    orders = ([5, 0, *rest] for rest in itertools.permutations([1, 2, 3, 4, 6]))
    best = min(Jobs.objective(np.array(x), way) for x in orders)
    assert ilskit.solve(Jobs, way, moves=2000, seed=1, algorithm=preset).objective == best


class Both(Combined):
    kinds = Permutation, Binary, Assignment
    maximize = True

    def size(self, tables):
        return 3, 2, 2

    def values(self, tables):
        return None, None, 3

    @allowed
    def pins(self, tables):
        return tables

    def objective(x, tables):
        return x[0][0] + x[1].sum() + x[2].sum()


def test_a_combined_model_has_a_table_or_none_for_each_kind():
    tables = None, np.array([[1, 0], [1, 1]], bool), np.array([[1, 1, 0], [0, 1, 1]], bool)
    assert ilskit.solve(Both, tables, moves=500, seed=1).solution[1:] == [[0, 1], [1, 2]]
    with pytest.raises(ilskit.PluginError, match="pins must return None for kind 0"):
        ilskit.solve(Both, [tables[1]] * 3, moves=9)


def test_where_everything_is_settled_that_is_the_optimum():
    costs = np.where(np.eye(5, dtype=bool)[[0, 3, 1, 1, 4]], 1.0, np.nan)
    result = ilskit.solve(Shifts, costs, time=60)
    assert (result.solution, result.optimal) == ([0, 3, 1, 1, 4], True)
    driven = [[0, 3, 6], [4, 1], [2, 5]]
    result = ilskit.solve(Vans, day(driven=driven), time=60)
    assert (result.solution, result.optimal) == (driven, True)


@pytest.mark.parametrize(
    ("initial", "words"),
    [
        ([[0, 3, 6], [4, 1], [2, 5]], "the list 0 must begin with [3], by Vans.driven"),
        ([[3, 6], [4, 1, 0], [2, 5]], "Vans.skills does not allow the item 0 in the list 1"),
        ([[3, 0, 6], [1, 4], [2, 5]], "the group [4, 1] of Vans.orders must keep its order"),
        ([[3, 0], [4, 1, 6], [2, 5]], "the group [3, 6] of Vans.orders must share a list"),
    ],
)
def test_a_plan_that_breaks_one_fails_the_check_and_is_mended_as_a_start(initial, words):
    data = day(fee=[[0, np.nan, 0], *[[0] * 3] * 6])
    with pytest.raises(ilskit.InfeasibleSolution) as refusal:
        Vans().evaluate(data, initial)
    assert words in str(refusal.value)
    assert f"Vans.{ilskit.explain(Vans, data, initial)[0]['function']}" in words
    result = ilskit.solve(Vans, data, initial=initial, iterations=0, seed=1)
    assert is_kept(result.solution)
    assert 5 in result.solution[2]
    assert any(words in note for note in result.notes)


def barred(*cells):
    fee = np.zeros((7, 3))
    fee[tuple(zip(*cells, strict=True))] = np.nan
    return fee


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fee": barred((5, 0), (5, 1), (5, 2))}, "the item 5 can be in no list, by Vans.skills"),
        ({"fee": barred((2, 2))}, "Vans.driven puts the item 2 in the list 2, against Vans.skills"),
        (
            {"fee": barred((6, 0))},
            "Vans.driven with the group .3, 6. of Vans.orders puts the item 6",
        ),
        ({"fee": barred((4, 0), (4, 1), (1, 2))}, "Vans.orders can share no list, by Vans.skills"),
        ({"driven": [[6], [], []]}, "Vans.orders cannot be kept where Vans.driven puts the item 6"),
        ({"driven": [[6, 3], [], []]}, "cannot be kept where Vans.driven"),
        ({"driven": [[3], [6], []]}, "cannot be kept where Vans.driven puts the item 6"),
        ({"driven": [[0], [], [0]]}, "Vans.driven has the item 0 twice"),
        ({"driven": {2: [7]}}, "Vans.driven has 7, but the items are 0 to 6"),
        ({"driven": [[3], []]}, "the first items of each of the 3 lists"),
        ({"driven": [3, 2, 1]}, "a prefix is a sequence of whole numbers"),
        ({"fee": np.zeros((3, 7))}, "each of the 7 items and a column for each of the 3 lists"),
    ],
)
def test_a_contradiction_names_the_methods_and_the_item(changes, message):
    with pytest.raises((ilskit.InputError, ilskit.PluginError), match=message):
        ilskit.solve(Vans, day(**{"fee": np.zeros((7, 3))} | changes), moves=9)


@pytest.mark.parametrize(
    ("base", "members", "message"),
    [
        (Jobs, {"more": prefix(lambda self, way: [5, 1])}, "more puts the item 1 where Other.done"),
        (Jobs, {"more": allowed(lambda self, way: way)}, "a Permutation cannot have @allowed"),
        (Shifts, {"more": prefix(lambda self, x: [])}, "only a Permutation and ordered Lists"),
        (Vans, {"ordered": False}, "only a Permutation and ordered Lists"),
        (Shifts, {"more": allowed(lambda self, x: x)}, "booleans, not float64"),
        (Shifts, {"more": allowed(lambda self, x: x < 0)}, "0 can have no value, by Other.more"),
        (Shifts, {"values": lambda self, x: [[0, 1], [2]] * 3}, "mark a method with @allowed"),
        (Shifts, {"values": lambda self, x: [[0, 1]] * 6}, "mark a method with @allowed"),
        (Shifts, {"values": lambda self, x: [{0, 1}] * 6}, "mark a method with @allowed"),
    ],
)
def test_a_misplaced_restriction_is_refused(base, members, message):
    with pytest.raises((ilskit.InputError, ilskit.PluginError), match=message):
        ilskit.solve(type("Other", (base,), members), np.ones((6, 6)), moves=9)
