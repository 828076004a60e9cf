"""`Combined` against brute force."""

import functools
import itertools

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Assignment, Binary, Combined, Lists, Permutation
from support import steps


def cost(x, table):
    order, bits, choice = x
    total = 0
    for at in range(4):
        total += table[at, order[at], bits[order[at] % 3], choice[at % 2]]
    return total


def clash(x, table):
    return abs(x[1].sum() - x[2][0])


class Three(Combined):
    kinds = Permutation, Binary, Assignment
    objective, violation = staticmethod(cost), staticmethod(clash)

    def size(self, table):
        return 4, 3, 2

    def values(self, table):
        return None, None, [3, 2]


TABLE = np.random.default_rng(0).integers(-50, 100, (4, 4, 2, 3))


def variant(**members):
    return type("Three", (Three,), members)


@pytest.mark.parametrize("options", [{}, {"jobs": 2}, {"algorithm": "ils"}])
def test_it_finds_the_optimum(options):
    orders, bits = itertools.permutations(range(4)), itertools.product((0, 1), repeat=3)
    every = itertools.product(orders, map(np.array, bits), itertools.product(range(3), range(2)))
    result = ilskit.solve(Three, TABLE, moves=30_000, seed=1, **options)
    assert result.objective == min(cost(x, TABLE) for x in every if not clash(x, TABLE))
    assert [len(own) for own in result.solution] == result.instance["size"] == [4, 3, 2]
    assert result.backend == "c-numba"


def test_a_seed_takes_the_same_steps_compiled_or_not():
    slow = variant(objective=functools.partial(cost))
    first, second = (ilskit.solve(p, TABLE, moves=3000, seed=3) for p in (Three, slow))
    assert steps(first) == steps(second)


def test_a_move_changes_the_kind_in_its_name():
    start = [[0, 1, 2, 3], [0, 0, 0], [0, 0]]
    algorithm = {"perturbation": {"use": ["anneal-swap-0"]}}
    problem = variant(violation=None, objective=lambda x, table: -x[0][0] + x[1].sum())
    result = ilskit.solve(problem, TABLE, moves=500, seed=1, initial=start, algorithm=algorithm)
    assert (result.solution[0][0], result.solution[1:]) == (3, start[1:])


def test_it_passes_the_checks():
    ilskit.check(Three, TABLE)


def test_an_empty_kind_and_few_solutions():
    problem = variant(
        kinds=(Binary, Permutation, Binary),
        size=lambda *_: (1, 0, 1),
        values=Combined.values,
        objective=lambda x, table: x[0][0] - x[2][0],
        violation=None,
    )
    result = ilskit.solve(problem, None, moves=1000, seed=1)
    assert (result.solution, result.optimal) == ([[0], [], [1]], True)


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"kinds": ()}, "kinds must be a tuple of Permutation, Binary and Assignment"),
        ({"kinds": Binary}, "kinds must be a tuple"),
        ({"kinds": (Binary, Lists)}, "kinds must be a tuple"),
        ({"size": lambda *_: 4}, "size must return one entry for each of the 3 kinds, not 4"),
        ({"size": lambda *_: (4, -1, 2)}, "size, for kind 1, must return a whole number"),
        ({"values": Combined.values}, "values, for kind 2, must return a whole number"),
        ({"values": lambda *_: (4, None, 2)}, "None for kind 0, which is a Permutation"),
    ],
)
def test_faults(members, message):
    with pytest.raises(ilskit.PluginError, match=message):
        ilskit.solve(variant(**members), TABLE, moves=100)


def test_a_malformed_initial_solution():
    with pytest.raises(ilskit.InputError, match="for kind 1, a solution holds only numbers from 0"):
        ilskit.solve(Three, TABLE, initial=[[0, 1, 2, 3], [0, 2, 0], [0, 0]])


def test_inheriting_from_two_models_points_to_combined():
    class Both(Permutation, Binary):
        size = staticmethod(len)

        def objective(x, weights):
            return x @ weights

    result = ilskit.solve(Both, np.arange(5), moves=2000, seed=1)
    assert result.solution == [4, 3, 2, 1, 0]
    assert result.notes == [
        "Both inherits from several models, and only Permutation counts; for several decisions at "
        "once, inherit from Combined"
    ]
