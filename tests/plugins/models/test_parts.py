"""Objectives in parts against brute force, and what is said of bad parts."""

import functools
import itertools

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Assignment, Binary
from support import steps

GRID = np.arange(8).reshape(2, 4)
RAGGED = [[7, 0, 3], [], [5], [1, 2, 6, 4, 0]]


def pairs(values, number, table):
    total = number
    for at in range(len(values)):
        total += table[number + at, values[at - 1], values[at]]
    return total


def too_many(values, number, table):
    return max(values.sum() - number - 1, 0)


def costs(x, table):
    return sum(pairs(np.take(x, part), at, table) for at, part in enumerate(GRID.T))


def excess(x, table):
    parts = map(np.array, RAGGED)
    return sum(too_many(np.take(x, part.astype(int)), at, table) for at, part in enumerate(parts))


def flipped(x, i, table):
    return costs(x ^ (np.arange(8) == i), table) - costs(x, table)


class Shared:
    def size(self, table):
        return 8

    def values(self, table):
        return 3

    def objective_parts(self, table):
        return {pairs: GRID.T}

    def violation_parts(self, table):
        return {too_many: RAGGED}


def variant(model=Assignment, **members):
    return type("Grid", (Shared, model), members)


def table(seed=0):
    return np.random.default_rng(seed).integers(-50, 100, (9, 3, 3))


def optimum(problem, data):
    every = itertools.product(range(2 if issubclass(problem, Binary) else 3), repeat=8)
    return (max if problem.maximize else min)(costs(x, data) for x in every if not excess(x, data))


@pytest.mark.parametrize(
    "problem",
    [
        variant(),
        variant(Binary, maximize=True),
        variant(objective=functools.partial(costs), objective_parts=None),
        variant(Binary, violation=functools.partial(excess), violation_parts=None),
        variant(
            Binary,
            objective=functools.partial(costs),
            flip_delta=functools.partial(flipped),
            objective_parts=None,
        ),
    ],
)
def test_it_finds_the_optimum(problem):
    result = ilskit.solve(problem, table(), moves=6000, seed=1)
    assert result.objective == optimum(problem, table()) == costs(result.solution, table())
    assert (excess(result.solution, table()), result.moves) == (0, 6000)
    assert all("calls Python" in note for note in result.notes)


def test_a_seed_takes_the_same_steps_compiled_or_not():
    slow = variant(objective_parts=lambda *_: {functools.partial(pairs): GRID.T})
    first, second = (ilskit.solve(p, table(), moves=4000, seed=3) for p in (variant(), slow))
    assert (first.backend, second.backend) == ("c-numba", "c-python")
    assert steps(first) == steps(second)


def test_a_move_evaluates_only_the_parts_that_it_touches():
    calls = []

    def counted(values, number, table):
        calls.append(number)
        return values[0]

    problem = variant(
        size=lambda *_: 500,
        objective_parts=lambda *_: {functools.partial(counted): np.arange(500)[:, None]},
        violation_parts=None,
    )
    assert ilskit.solve(problem, None, moves=8000, seed=1).objective < 100
    assert len(calls) < 2 * 8000 + 3 * 500


def unevenness(values, number, table):
    return np.sum((np.bincount(values, minlength=3) - 4) ** 2)


def unevenness_or_prize(values, number, table):
    return unevenness(values, number, table) - 50 * (list(values[:4]) == [2, 1, 0, 2])


def run_in_rows(function, **options):
    """The objective, and how many calls it took."""
    calls = []

    def counted(values, number, table):
        calls.append(number)
        return function(values, number, table)

    problem = variant(
        size=lambda *_: 36,
        objective_parts=lambda *_: {functools.partial(counted): np.arange(36).reshape(3, 12)},
        violation_parts=None,
    )
    return ilskit.solve(problem, None, moves=20_000, seed=1, **options).objective, len(calls)


def test_a_part_that_only_counts_is_seldom_called_and_one_that_seems_to_is_found_out():
    functions = unevenness, unevenness_or_prize
    assert [run_in_rows(function)[0] for function in functions] == [0, -150]
    # A swap within a row keeps its counts and is taken, and what is taken is always evaluated.
    changing = {"perturbation": {"use": ["anneal-reassign"]}}
    few, many = (run_in_rows(function, algorithm=changing)[1] for function in functions)
    assert few < 0.7 * many


@pytest.mark.parametrize("options", [{"jobs": 2}, {"algorithm": "ils"}, {"algorithm": "bls-rle"}])
def test_other_ways_to_run(options):
    result = ilskit.solve(variant(), table(), moves=100_000, seed=1, **options)
    assert result.objective == optimum(variant(), table())


def test_it_passes_the_checks():
    ilskit.check(variant(), table())


def test_with_only_violations_the_first_feasible_solution_ends_the_run():
    result = ilskit.solve(variant(objective_parts=None), table(), moves=10**9, seed=1)
    assert (result.objective, result.stop_reason) == (0, "optimal")
    assert not excess(result.solution, table())


def test_the_error_names_the_parts_that_stay_violated():
    def odd(values, number, table):
        return number % 2 + values.sum()

    problem = variant(violation_parts=lambda *_: {too_many: RAGGED, odd: GRID.T})
    with pytest.raises(
        ilskit.NoFeasibleSolution,
        match=r"violation was 2, from odd in parts 1, 3; the violation had",
    ):
        ilskit.solve(problem, table(), moves=5000, seed=1)


def test_a_repair_keeps_what_is_good():
    def price(values, number, table):
        return values[0]

    problem = variant(size=lambda *_: 300, objective_parts=lambda *_: {price: np.c_[:300]})
    result = ilskit.solve(problem, table(), moves=300, seed=1, initial=[2] * 8 + [0] * 292)
    assert result.objective < 8
    assert "is infeasible (its violation is" in result.notes[0]


def test_notes_on_what_has_no_effect():
    def notes(**members):
        return ilskit.solve(variant(**members), table(), moves=500, seed=1).notes

    assert notes(size=lambda *_: 10) == [
        "the positions [8, 9] are in no part, so their values have no effect"
    ]
    assert notes(objective=lambda x, table: x.sum()) == [
        "Grid.objective_parts is not used; objective takes its place"
    ]
    assert notes(reassign_delta=lambda *_: 0) == [
        "Grid.reassign_delta is not used; a delta needs a whole objective"
    ]


def late_overrun(values, number, table):
    return table[99 * (values.sum() == 16), 0, 0] - 100 * values.sum()


@pytest.mark.parametrize(
    ("declared", "error", "message"),
    [
        ([GRID], ilskit.PluginError, "must return a dict from functions to their parts"),
        ({pairs: [[0, 8]]}, ilskit.PluginError, "pairs: part 0 has the position 8, and those of"),
        ({pairs: GRID - 1}, ilskit.PluginError, "part 0 has the position -1"),
        ({pairs: [[0], [3, 1, 3]]}, ilskit.PluginError, "part 1 has the position 3 twice"),
        ({pairs: np.arange(8)}, ilskit.PluginError, r"write \[positions\] for one part"),
        ({pairs: GRID[None]}, ilskit.PluginError, "must be a 2-D array of positions"),
        ({pairs: GRID > 2}, ilskit.PluginError, "np.flatnonzero turns a mask into positions"),
        ({pairs: [[0], [1.5]]}, ilskit.PluginError, "whole numbers, not float64"),
        ({pairs: np.broadcast_to(GRID[0], (10**10, 4))}, ilskit.InputError, "ILSKIT_MAX_PARTS"),
        ({pairs: [range(10**10)]}, ilskit.InputError, "ILSKIT_MAX_PARTS"),
        ({costs: GRID}, ilskit.PluginError, r"costs must be a function of \(values, number, "),
        ({lambda *_: np.nan: GRID}, ilskit.PluginError, "returned nan for part 0 with the values"),
        ({late_overrun: [range(8)]}, IndexError, "late_overrun was called for part 0"),
    ],
)
def test_faults(declared, error, message):
    problem = variant(objective_parts=lambda *_: declared, violation_parts=None)
    with pytest.raises(error, match=message):
        ilskit.solve(problem, table(), moves=5000, seed=1)


@pytest.mark.parametrize("declared", [{}, {pairs: []}, {pairs: [[], []]}])
def test_no_parts_at_all(declared):
    problem = variant(objective_parts=lambda *_: declared, violation_parts=None)
    result = ilskit.solve(problem, table(), moves=500, seed=1)
    assert result.objective == (1 if declared.get(pairs) else 0)
