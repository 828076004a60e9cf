"""The user's own moves and ruins, on every model."""

import functools
import itertools
from collections import namedtuple

import cloudpickle
import numba
import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Assignment, Binary, Combined, Lists, Permutation, move, ruin
from support import steps

Data = namedtuple("Data", "table")
DATA = Data(np.random.default_rng(0).integers(100, size=(6, 6, 6)))


def chain(x, data):
    total = 0
    for i in range(len(x)):
        total += data.table[i, x[i - 1], x[i]]
    return total


def of_list(items, k, data):
    return chain(items, data) + (k + 1) * len(items) ** 2


def of_part(values, number, data):
    return data.table[number, values[0], values[1]]


class Sized:
    def size(self, data):
        return len(data.table)

    def values(self, data):
        return 3


def exchange_two(x, rng, data):
    i, j = rng.integers(len(x)), rng.choice(len(x))
    x[i], x[j] = x[j], x[i]


class Order(Sized, Permutation):
    objective = chain

    @move
    def own(x, rng, data):
        exchange_two(x, rng, data)


class Bits(Sized, Binary):
    objective = chain

    def violation(x, data):
        return max(x.sum() - 2, 0)

    @staticmethod
    @move
    def own(x, rng, data):
        x[rng.integers(len(x))] ^= 1


class Parted(Sized, Assignment):
    def objective_parts(self, data):
        return {of_part: [[i - 1 if i else 5, i] for i in range(6)]}

    @move
    @staticmethod
    def own(x, rng, data):
        x[rng.integers(len(x))] = rng.integers(3)
        exchange_two(x, rng, data)


class Both(Combined):
    kinds = Permutation, Binary

    def size(self, data):
        return 4, 3

    def objective(x, data):
        return chain(x[0], data) + chain(x[1], data) * (1 + x[0][0])

    @move
    def own(x, rng, data):
        exchange_two(x[0], rng, data)
        x[1][rng.integers(3)] ^= rng.integers(2)


class Shared(Sized, Lists):
    objective = of_list

    def lists(self, data):
        return 2

    @move
    def own(x, rng, data):
        items, starts = x
        exchange_two(items, rng, data)
        starts[1] = rng.integers(len(items) + 1)


class Ruined(Shared):
    @ruin
    def own(x, rng, data):
        return rng.choice(x[0], 3)


MODELS = [Order, Bits, Parted, Both, Shared, Ruined]
ALONE = {"perturbation": {"use": ["anneal-own"]}}


def variant(model, **members):
    return type(model.__name__, (model,), members)


def optimum(model):
    orders = list(itertools.permutations(range(6)))
    if issubclass(model, Lists):
        return min(
            of_list(x[:at], 0, DATA) + of_list(x[at:], 1, DATA) for x in orders for at in range(7)
        )
    every = {
        Order: orders,
        Bits: [x for x in itertools.product(range(2), repeat=6) if sum(x) <= 2],
        Parted: itertools.product(range(3), repeat=6),
        Both: itertools.product(
            itertools.permutations(range(4)), itertools.product(range(2), repeat=3)
        ),
    }[model]
    return min((model.objective or chain)(x, DATA) for x in every)


@pytest.mark.parametrize("model", MODELS)
def test_a_move_alone_finds_the_optimum_by_the_same_steps_compiled_or_not(model):
    for seed in range(3):
        result = ilskit.solve(model, DATA, moves=300_000, seed=seed, algorithm=ALONE)
        assert (result.objective, result.backend) == (optimum(model), "c-numba")
        assert [row.action for row in result.actions] == ["anneal-own x64"]
    slow = variant(model, own=functools.partial(model.own))
    results = [ilskit.solve(one, DATA, moves=3000, seed=1) for one in (model, slow)]
    assert [result.backend for result in results] == ["c-numba", "c-python"]
    assert steps(results[0]) == steps(results[1])
    assert results[0].notes == []


@pytest.mark.parametrize("model", MODELS)
def test_check_tries_it(model):
    ilskit.check(model, DATA)
    with pytest.raises(ilskit.PluginError, match=f"{model.__name__}.own"):
        ilskit.check(variant(model, own=lambda x, rng, data: [-1]), DATA)


@pytest.mark.parametrize("algorithm", ["bls-rle", "ils", {"perturbation": {"use": ["own"]}}])
def test_other_algorithms_and_two_jobs(algorithm):
    results = [
        ilskit.solve(Order, DATA, moves=60_000, seed=1, jobs=2, algorithm=algorithm) for _ in "12"
    ]
    assert results[0].objective == optimum(Order)
    assert (results[0].solution, results[0].moves) == (results[1].solution, results[1].moves)


def test_a_call_is_one_move_and_only_what_it_changed_is_evaluated(own_registry):
    calls = []

    def shift(x, rng, data):
        calls.append("move")
        x[1][1] = rng.integers(x[1][2] + 1)  # The border between the first two of three lists.

    def counted(items, k, data):
        calls.append(k)
        return of_list(items, k, data)

    model = variant(Shared, own=move(shift), objective=counted, lists=lambda *_: 3)

    class Watching(ilskit.Perturbation):
        def apply(self, action):
            calls.clear()
            before = self.context.moves
            self.context.move("own", 5)
            seen.append((self.context.moves - before, calls.count("move"), calls.count(2)))

    seen = []
    ilskit.register(Watching)
    ilskit.solve(model, DATA, iterations=40, seed=1, algorithm={"perturbation": "watching"})
    assert seen[-1] == (5, 5, 0)  # Earlier ones also learn the links, and audit new bests.


def names(model):
    return [str(one) for one in model.moves if not one.startswith("anneal-")]


def test_names_replace_are_inherited_and_can_be_dropped():
    built_in = ["insert", "swap", "reverse", "block"]
    assert names(Order) == [*built_in, "own", "directed", "random"]
    assert names(variant(Order, own=None)) == [*built_in, "directed", "random"]
    assert names(variant(Order, own=exchange_two)) == names(Order)
    assert names(variant(Parted, fill_run=Parted.own)) == names(Parted)
    assert names(variant(Order, own=None, random=Order.own)) == [*built_in, "random", "directed"]

    def idle(x, rng, data):
        x = x[::-1]

    replaced = variant(Order, swap=move(idle), swap_delta=lambda x, i, j, data: 0)
    assert names(replaced) == names(Order)
    only = {"perturbation": {"use": ["anneal-swap"]}}
    notes = ilskit.solve(replaced, DATA, moves=2000, seed=1, algorithm=only).notes
    assert "Order.swap never changed anything; it must change x in place" in notes[0]
    assert "Order.swap_delta is not used; a move of your own has no delta" in notes


def test_the_mark_survives_numbas_decorator_and_a_pickle():
    class Local(Order):
        @move
        @numba.njit
        def more(x, rng, data):
            x[:] = np.roll(x, rng.integers(0, 3))

    shipped = cloudpickle.loads(cloudpickle.dumps(Local))
    result = ilskit.solve(shipped, DATA, moves=5000, seed=1)
    assert result.backend == "c-numba"
    assert "anneal-more x64" in [row.action for row in result.actions]


def faulty(model, mark, fault):
    """The fault is so rare that the trial before the search misses it."""

    def own(x, rng, data):
        return fault(x, rng.integers(1500) == 0)

    return variant(model, own=mark(own))


def raising(x, now):
    if now:
        raise KeyError("lost")


def straying(x, now):
    x[0] = x[6 * now]


def doubling(x, now):
    x[0] = x[int(now)]


def exceeding(x, now):
    x[0] = 3 * now


def of_second_kind(x, now):
    x[1][0] = -int(now)


def overlapping(x, now):
    x[1][1] = 7 * now


def losing(x, now):
    x[0][0] += 2**40 * now


def no_item(x, now):
    return [6 * now]


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize(
    ("model", "mark", "fault", "kind", "words"),
    [
        (Order, move, raising, KeyError, "Order.own was called for x = "),
        (Order, move, straying, IndexError, "Order.own was called for x = "),
        (Order, move, doubling, ilskit.PluginError, "Order.own left x = .* from 0 to 5 once"),
        (Parted, move, exceeding, ilskit.PluginError, r"Parted.own left x = \[3, .* 0 to 2"),
        (Both, move, of_second_kind, ilskit.PluginError, "Both.own left .* for kind 1"),
        (Shared, move, overlapping, ilskit.PluginError, "Shared.own left .* and never fall"),
        (Shared, move, losing, ilskit.PluginError, "Shared.own left .* from 0 to 5 once"),
        (Shared, ruin, no_item, ilskit.PluginError, r"Shared.own returned \[6\]; it must"),
    ],
)
def test_a_fault_names_the_move_and_keeps_the_best(model, mark, fault, kind, words, compiled):
    broken = faulty(model, mark, fault if compiled else functools.partial(fault))
    with pytest.raises(kind, match=words) as caught:
        ilskit.solve(broken, DATA, moves=10**7, seed=1)
    kept = caught.value.ilskit_result
    assert kept.backend == ("c-numba" if compiled else "c-python")
    assert kept.objective == model().evaluate(DATA, kept.solution)


@pytest.mark.parametrize(
    ("model", "mark", "function", "words"),
    [
        (Order, move, lambda x, rng, data: x[::-1], "must change x in place"),
        (Order, move, lambda x, data: None, r"a function of \(x, rng, instance\)"),
        (Order, move, lambda x, rng, data: data.table.fill(0), "writes to the instance"),
        (Order, ruin, lambda x, rng, data: [0], "only Lists can have a @ruin"),
        (Shared, ruin, lambda x, rng, data: x[0] > 2, "np.flatnonzero turns a mask"),
        (Shared, ruin, lambda x, rng, data: [0.5], "whole numbers from 0 to 5"),
        (Shared, ruin, lambda x, rng, data: None, "returned None"),
        (Shared, ruin, lambda x, rng, data: x[0].sort(), "writes to x"),
    ],
)
def test_a_misunderstanding_is_told_before_the_search(model, mark, function, words):
    with pytest.raises(ilskit.PluginError, match=words):
        ilskit.solve(variant(model, own=mark(function)), DATA, moves=100)


def test_a_mark_needs_one_function():
    with pytest.raises(ilskit.PluginError, match="@move goes above a function, not 'name'"):
        move("name")
    with pytest.raises(ilskit.PluginError, match="both @move and @ruin"):
        move(ruin(lambda x, rng, data: None))


def test_every_way_to_draw_gives_numpys_numbers():
    class Drawing(Assignment):
        def size(self, data):
            return 40

        def values(self, data):
            return 2**31 - 1

        def objective(x, data):
            return x[0]

        @move
        def own(x, rng, data):
            x[0], x[1], x[2] = rng.integers(7), rng.integers(3, 2**31 - 1), rng.integers(1)
            x[3], x[4] = rng.integers(2**40) >> 10, rng.integers(2, 4, endpoint=True)
            x[5:8], x[8:10] = rng.integers(9, size=3), rng.integers(1, 9, 2, np.int32)
            x[10], x[11], x[12] = rng.choice(5), rng.choice(x[:4]), rng.choice([4, 9])
            x[13:16], x[16:21] = rng.choice(9, 3), rng.choice(6, size=5, replace=False)
            x[21:23] = rng.choice(20_000, 500, replace=False)[:2]
            x[23], x[24:26] = rng.choice(3, p=data), rng.choice(x[:3], 2, p=data)
            x[26], x[27] = int(1e9 * rng.random()), int(abs(1e6 * rng.normal()))
            x[28:33] = rng.permutation(5)
            rng.shuffle(x[33:])
            x[39] = rng.integers(3 * 2**30) // 2

    ilskit.check(Drawing, np.array([0.2, 0.5, 0.3]))
    assert ilskit.solve(Drawing, np.array([0.2, 0.5, 0.3]), moves=9).backend == "c-numba"
    with pytest.raises(numba.TypingError):  # The user's other numba code is as it was.
        numba.njit(lambda rng: rng.choice(3))(np.random.default_rng())


def test_a_draw_that_does_not_compile_gets_its_rewrite():
    def own(x, rng, data):
        x[:] = rng.choice(6, (1, 6), replace=False)[0]

    notes = ilskit.solve(variant(Order, own=own), DATA, moves=100).notes
    assert "rng.choice compiles only with one number for its size; reshape after" in notes[0]


def test_a_move_that_differs_when_compiled_runs_in_python():
    def unseeded(x, rng, data):
        np.random.shuffle(x)

    result = ilskit.solve(variant(Order, own=move(unseeded)), DATA, moves=500, seed=1)
    assert result.backend == "c-python"
    assert "Order.own gives other results when it is compiled (draw only from" in result.notes[0]


@pytest.mark.parametrize("name", ["operators", "destroy", "repair", "ilskit_moves"])
def test_the_members_of_other_kinds_of_problem_get_a_note(name):
    member = exchange_two if name == "ilskit_moves" else [exchange_two]
    notes = ilskit.solve(variant(Order, **{name: member}), DATA, moves=100).notes
    assert any(note.startswith(f"Order.{name} is not used") and "@move" in note for note in notes)
    assert "@move" not in str(ilskit.solve(variant(Order, **{name: 3}), DATA, moves=100).notes)
