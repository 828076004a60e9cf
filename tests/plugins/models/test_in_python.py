"""Models whose functions stay in Python: what their calls cost, and what their faults leave."""

import itertools
import math

import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Assignment, Binary, Combined, Lists, Permutation
from support import steps

WEIGHTS = np.random.default_rng(0).integers(-99, 99, (13, 13))


def quadratic(x, weights):
    return x @ weights @ x


class Compiled(Binary):
    size = staticmethod(len)
    objective = quadratic


def counted(calls):
    class Counted(Compiled):
        def objective(self, x, weights):
            calls.append(tuple(x))
            return quadratic(x, weights)

    return Counted


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("moves", [2, 20, 500])
def test_the_calls_keep_within_the_budget_plus_two(moves, jobs):
    result = ilskit.solve(counted(calls := []), WEIGHTS, moves=moves, jobs=jobs, seed=1)
    assert len(calls) <= moves + 2
    assert calls[-1] == tuple(result.solution), "the final check must not use the memory"
    if jobs == 1:
        assert len(calls) == len(set(calls)) + 2
        assert steps(result) == steps(ilskit.solve(Compiled, WEIGHTS, moves=moves, seed=1))


def test_no_call_is_made_before_the_clock_starts():
    counted(calls := [])().before_clock(WEIGHTS)
    assert calls == []


def test_the_memory_is_bounded(monkeypatch):
    monkeypatch.setattr("ilskit_plugins.models.evaluation.bound.ROOM", 2000)
    ilskit.solve(counted(calls := []), WEIGHTS, moves=500, seed=1)
    assert len(set(calls)) + 50 < len(calls) <= 502


def test_noise_is_told_at_the_first_solution():
    calls = itertools.count()
    noisy = type("Noisy", (Compiled,), {"objective": lambda self, x, weights: next(calls)})
    with pytest.raises(ilskit.PluginError, match=r"two values for the same x; .* fixed seed"):
        ilskit.solve(noisy, WEIGHTS)
    assert next(calls) == 2


def placed(x, number=0):
    return int(WEIGHTS[(np.arange(len(x)) + number) % 13, x].sum())


def each_model(guard):
    """With a function that gives a solution's objective. `guard` is told of every call."""

    class Order(Permutation):
        size = staticmethod(len)

        def objective(self, x, _):
            return guard(placed(x))

    class Routes(Lists):
        size = staticmethod(len)

        def lists(self, _):
            return 3

        def objective(self, items, k, _):
            return guard(placed(items, k))

    class Parted(Assignment):
        size = values = staticmethod(len)

        def objective_parts(self, _):
            return {self.half: [range(7), range(7, 13)]}

        def half(self, values, number, _):
            return guard(placed(values, number))

    class Both(Combined):
        kinds = Permutation, Binary

        def size(self, _):
            return 13, 13

        def objective(self, x, _):
            return guard(placed(x[0]) + placed(x[1]))

    return [
        (Order, placed),
        (Routes, lambda lists: sum(placed(np.int64(x), k) for k, x in enumerate(lists))),
        (Parted, lambda x: placed(x[:7]) + placed(x[7:], 1)),
        (Both, lambda x: placed(x[0]) + placed(x[1])),
    ]


@pytest.mark.parametrize("kind", range(4))
@pytest.mark.parametrize(("at", "jobs"), [(30, 1), (300, 1), (300, 2)])
@pytest.mark.parametrize("fault", [lambda: 1 / 0, lambda: math.nan])
def test_a_fault_leaves_the_best_on_every_model(kind, at, jobs, fault):
    calls = itertools.count()
    model, truth = each_model(lambda value: fault() if next(calls) == at else value)[kind]
    with pytest.raises((ZeroDivisionError, ilskit.PluginError)) as caught:
        ilskit.solve(model, WEIGHTS, moves=10**6, jobs=jobs, seed=1)
    best = caught.value.ilskit_result
    assert (best.objective, best.verified) == (truth(best.solution), True)


@pytest.mark.parametrize("at", [2, 30, 100, 1000])
def test_it_is_the_best_of_all_that_were_evaluated(at):
    seen = []

    def guard(value):
        if len(seen) == at:
            raise KeyError
        seen.append(value)
        return value

    with pytest.raises(KeyError) as caught:
        ilskit.solve(each_model(guard)[0][0], WEIGHTS, moves=10**6, seed=1)
    best = caught.value.ilskit_result
    assert (best.objective, best.verified) == (min(seen), False)
    assert placed(best.solution) == best.objective


def test_misspelt_members_get_their_right_names(caplog):
    members = {"maximise": True, "violations": quadratic, "construct": lambda self, rng: [0] * 13}
    problem = type("Mine", (Compiled,), members)
    *notes, last = ilskit.solve(problem, WEIGHTS, moves=10).notes
    assert last.startswith("the budget ran out before the first iteration")
    assert [note.partition("; ")[2][:24] for note in notes] == [
        "did you mean 'maximize'?",
        "did you mean 'violation'",
        "a model starts from a ra",
    ]
    caplog.clear()
    ilskit.check(problem, WEIGHTS)
    assert caplog.messages == [f"note: {note}" for note in notes]


def test_a_tuple_as_the_objective_gets_a_remedy():
    problem = type("Mine", (Compiled,), {"objective": lambda self, x, weights: (1, 2)})
    with pytest.raises(ilskit.PluginError, match="make one number of several aims"):
        ilskit.solve(problem, WEIGHTS)


class Shares(Binary):
    """The most shares that add up to 0.3. In doubles, 0.1 + 0.2 does not."""

    maximize = True
    size = staticmethod(len)

    def objective(self, x, shares):
        return x.sum()

    def violation(self, x, shares):
        return abs(x @ shares - 0.3)


def test_a_violation_from_rounding_gets_a_hint():
    with pytest.raises(ilskit.NoFeasibleSolution, match=r"e-17; that may be rounding"):
        ilskit.solve(Shares, np.array([0.1, 0.2, 0.5, 0.7]), moves=500, seed=1)
    result = ilskit.solve(Shares, np.array([0.1, 0.2, 0.3, 0.7]), moves=5000, seed=1)
    assert result.solution == [0, 0, 1, 0]
    assert "a better solution was refused for a tiny violation" in " ".join(result.notes)
    result = ilskit.solve(Shares, np.array([0.125, 0.25, 0.3, 0.7]), moves=5000, seed=1)
    assert "tiny" not in " ".join(result.notes)
