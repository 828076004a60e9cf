"""Compiled code must mean what the user's own functions mean."""

import itertools
import math

import numba
import numpy as np
import pandas as pd
import pytest

import ilskit
from ilskit_plugins.models import Binary, Permutation

WEIGHTS = np.array([5.5, -3.25, 7.75, -1.5, 2.5, -8.75])
BITS = [np.array(x) for x in itertools.product((0, 1), repeat=6)]


def solve(objective, instance=WEIGHTS, base=Binary, size=6, moves=3000, **members):
    problem = type("Mine", (base,), {"objective": objective, "size": lambda *_: size, **members})
    return ilskit.solve(problem, instance, moves=moves, seed=1)


def least(objective, instance=WEIGHTS):
    return min(objective(x, instance) for x in BITS)


def test_a_helper_keeps_its_signature_its_locals_and_its_options():
    @numba.njit("int64(int64, int64)")
    def product(a, b):
        return a * b

    @numba.njit(locals={"whole": numba.int64}, error_model="numpy")
    def truncated(a):
        whole = a
        return whole + min(1 / (a - a), 0)

    def objective(x, w):
        return product(w[1], 4 * x[1]) + product(w[0], x[0]) + truncated(w[5] * x[5])

    for instance, backend in ((WEIGHTS, "c-numba"), (WEIGHTS.astype(object), "c-python")):
        result = solve(objective, instance)
        assert (result.objective, result.backend) == (-12 - 8, backend)
    assert least(objective) == -12 - 8


def test_an_objective_may_declare_writeable_arrays_of_single_precision():
    @numba.njit("int64(int64[:], float32[:])")
    def objective(x, w):
        return x[1] * w[1] + x[5] * w[5] + x[3] * w[3]

    result = solve(objective, singles := np.float32(WEIGHTS))
    assert (result.objective, result.backend) == (least(objective, singles), "c-numba")
    assert result.objective == -13


def test_the_users_own_function_has_the_last_word():
    factor = 1

    @numba.njit("float64(float64)")
    def scaled(a):
        return factor * a

    def objective(x, w):
        return scaled(x @ w)

    factor = -1  # Too late for `scaled`, though a fresh compilation would see it.
    result = solve(objective, moves=500)
    assert result.objective == least(objective) == -13.5
    assert "numba keeps the globals" in result.notes[0]


def test_a_large_array_that_is_edited_later_does_not_reach_the_next_search():
    def objective_on(table):
        return lambda x, w: table[x[0] + 2 * x[1] + 4 * x[2] + 8 * x[3]]

    first = np.arange(200_000.0)
    assert solve(objective_on(first)).objective == 0
    first[15] = -7
    assert solve(objective_on(np.arange(200_000.0))).backend == "c-numba"
    assert solve(objective_on(np.arange(200_000.0))).objective == 0


def test_default_arguments_are_compiled():
    def objective(x, w, extra=np.arange(6), *, scale=2):  # noqa: B008
        return scale * (x @ w) + extra[x[5]]

    result = solve(objective)
    assert (result.objective, result.backend) == (least(objective), "c-numba")


@pytest.mark.filterwarnings("ignore:divide by zero")
def test_a_frequent_division_by_zero_stays_compiled():
    def objective(x, w):
        return x @ w + w[0] / (x[0] * x[2])

    result = solve(objective)
    assert (result.objective, result.backend, result.notes) == (least(objective), "c-numba", [])


@pytest.mark.parametrize("function", [pd.to_numeric, pd.unique, pd.isna])
def test_the_note_names_a_library_and_not_its_insides(function):
    result = solve(lambda x, w: x @ w + 0 * len(function(w)), moves=200)
    assert "Mine.objective cannot be compiled (it calls pandas)" in result.notes[0]


def in_a_loop(x, factors):
    product = 1
    for i in range(len(x)):
        product *= factors[i] if x[i] else 1
    return product


def at_once(x, factors):
    return np.prod(np.where(x == 1, factors, 1))


def by_a_power(x, factors):
    return factors[0] ** x.sum()


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize("objective", [in_a_loop, at_once, by_a_power])
@pytest.mark.filterwarnings("ignore:overflow")
def test_an_overflow_that_only_the_search_meets_is_an_error(objective, compiled):
    factors = np.full(48, 3)  # A random x has about 24 of them, and 40 overflow.
    given = objective if compiled else lambda self, x, factors: objective(x, factors)
    with pytest.raises(ilskit.PluginError, match=r"overflows in Mine.objective; .* 2\^63") as error:
        solve(given, factors, size=48, maximize=True)
    best = error.value.ilskit_result
    assert (best.objective, best.verified) == (3 ** sum(best.solution), True)
    assert best.backend == ("c-numba" if compiled else "c-python")


def test_an_overflow_that_leaves_a_small_number_fails_the_final_check():
    def objective(x, factors):
        return x.sum() + np.prod(np.where(x == 1, factors, 1)) % 2

    with pytest.raises(ilskit.PluginError, match="overflows") as error:
        solve(objective, np.full(48, 3), size=48, maximize=True)
    assert not error.value.ilskit_result.verified


def test_huge_values_that_are_right_are_given_exactly():
    result = solve(in_a_loop, np.full(6, 1001), maximize=True)
    assert (result.objective, result.backend) == (1001**6, "c-numba")
    assert ["beyond 2^53" in note for note in result.notes] == [True]


def tour(x, distances):
    return distances[x[:-1], x[1:]].sum()


def test_the_largest_number_as_a_missing_arc_gets_a_remedy_that_works():
    near = np.abs(np.subtract.outer(range(6), range(6))) < 3
    with pytest.raises(ilskit.PluginError, match=r"holds 9223372036854775807; .* np\.inf"):
        solve(tour, np.where(near, 1, np.iinfo(np.int64).max), Permutation)
    assert solve(tour, np.where(near, 1, math.inf), Permutation).objective == 5


def test_a_lazy_import_and_an_annotation_that_cannot_be_resolved_compile():
    program = """
lazy from math import sqrt
from ilskit_plugins.models import Permutation

class Roots(Permutation):
    def size(self, count: Unknown) -> int:
        return count

    def objective(x: Unknown, count) -> float:
        return sqrt(x[0] + 4)
"""
    exec(program, names := {"__name__": "roots"})
    result = ilskit.solve(names["Roots"], 9, moves=500, seed=1)
    assert (result.objective, result.backend) == (2, "c-numba")
