"""The models' answers against brute force, and their promises about seeds, counts and compiling."""

import functools
import itertools
import pickle
import sys
from collections import Counter, namedtuple

import numpy as np
import pytest
from scipy.optimize import milp

import ilskit
from ilskit_plugins.models import Assignment, Binary, Permutation
from support import steps

Data = namedtuple("Data", "table limit")


def chain(x, data):
    total = 0
    for i in range(len(x)):
        total += data.table[i, x[i - 1], x[i]]
    return total


def excess(x, data):
    load = 0
    for i in range(len(x)):
        load += (i + 1) * x[i]
    return max(load - data.limit, 0)


def reassigned(x, i, value, data):
    after = x.copy()
    after[i] = value
    return chain(after, data) - chain(x, data), excess(after, data) - excess(x, data)


class Shared:
    objective = staticmethod(chain)

    def size(self, data):
        return len(data.table)


class Order(Shared, Permutation):
    pass


class Bits(Shared, Binary):
    pass


class Groups(Shared, Assignment):
    def values(self, data):
        return 3


def instance(n, limit=0, seed=0):
    return Data(np.random.default_rng(seed).integers(-50, 100, (n, n + 3, n + 3)), limit)


def variant(model, **members):
    return type(model.__name__, (model,), members)


def in_python(model):
    names = ("objective", "violation", "reassign_delta")
    given = {name: getattr(model, name, None) for name in names}
    return variant(model, **{name: functools.partial(f) for name, f in given.items() if f})


def every(model, n):
    if issubclass(model, Permutation):
        return list(itertools.permutations(range(n)))
    return list(itertools.product(range(2 if issubclass(model, Binary) else 3), repeat=n))


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("constrained", [False, True])
@pytest.mark.parametrize(("model", "n", "limit"), [(Order, 7, 70), (Bits, 11, 20), (Groups, 7, 15)])
def test_it_finds_the_optimum(model, n, limit, constrained, maximize):
    problem = variant(model, maximize=maximize, violation=excess if constrained else None)
    for seed in range(2):
        data = instance(n, limit, seed)
        allowed = [x for x in every(model, n) if not (constrained and excess(x, data))]
        best = (max if maximize else min)(chain(x, data) for x in allowed)
        result = ilskit.solve(problem, data, moves=200_000, seed=seed)
        assert (result.objective, result.backend, result.notes) == (best, "c-numba", [])
        assert tuple(result.solution) in allowed
        assert chain(result.solution, data) == best


@pytest.mark.parametrize("n", [0, 1, 2, 3])
@pytest.mark.parametrize("model", [Order, Bits, Groups])
def test_the_smallest_sizes(model, n):
    data = instance(n)
    result = ilskit.solve(model, data, moves=2000, seed=1)
    assert result.objective == min(chain(x, data) for x in every(model, n))
    assert result.optimal == (len(every(model, n)) <= 6)
    assert len(result.solution) == n


def test_each_position_may_have_its_own_values():
    counts = [1, 4, 2, 5, 1, 3]
    data = instance(6)
    result = ilskit.solve(variant(Groups, values=lambda *_: counts), data, moves=50_000, seed=1)
    assert result.objective == min(chain(x, data) for x in itertools.product(*map(range, counts)))


@pytest.mark.parametrize(
    "model",
    [
        Order,
        variant(Bits, violation=excess),
        variant(Groups, violation=excess, reassign_delta=reassigned),
    ],
)
def test_a_seed_takes_the_same_steps_compiled_or_not_and_in_either_loop(model, monkeypatch):
    def run(problem):
        return ilskit.solve(problem, instance(12, 30), moves=6000, seed=3)

    fast, slow = run(model), run(in_python(model))
    monkeypatch.setenv("ILSKIT_BACKEND", "python")
    looped = run(model)
    assert [r.backend for r in (fast, slow, looped)] == ["c-numba", "c-python", "python-numba"]
    assert steps(fast) == steps(slow) == steps(looped)
    assert "is not a plain function; so the search calls Python" in slow.notes[0]


def test_an_evaluation_is_a_move(monkeypatch):
    monkeypatch.setattr("ilskit_plugins.models.evaluation.bound.ROOM", 0)  # No value is remembered.
    calls = []

    class Counted(Order):
        def objective(self, x, data):
            calls.append(x)
            return chain(x, data)

        def prepare(self, data, context):
            calls.clear()
            return super().prepare(data, context)

    result = ilskit.solve(Counted, instance(9), moves=3000, seed=1)
    assert len(calls) - 2 == result.moves == 3000  # The first is repeated, and the last is a check.
    assert "Counted.objective takes self" in result.notes[0]
    assert len({tuple(x) for x in calls}) > 1000, "an x that is kept must not change afterwards"


def test_without_numba_it_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.delitem(sys.modules, "ilskit_plugins.models.compiling.entry", raising=False)
    result = ilskit.solve(Order, instance(5), moves=500, seed=1)
    assert result.backend == "c-python"
    assert result.notes[0].startswith("numba is not installed")
    assert "times slower" in result.notes[0]


@pytest.mark.parametrize("algorithm", ["bls-rle", "ils", {"selector": "ucb", "acceptance": "late"}])
@pytest.mark.parametrize("model", [Order, variant(Groups, violation=excess)])
def test_other_algorithms_run_on_them(model, algorithm):
    data = instance(6, 12)
    allowed = [x for x in every(model, 6) if not (model.violation and excess(x, data))]
    result = ilskit.solve(model, data, algorithm=algorithm, moves=300_000, seed=1)
    assert result.objective == min(chain(x, data) for x in allowed)


def test_auto_learns_that_a_tour_wants_reversals_and_an_assignment_swaps():
    rng = np.random.default_rng(0)
    points = rng.random((60, 2))
    tour = np.broadcast_to(np.rint(1000 * np.hypot(*(points[:, None] - points).T)), (60, 60, 60))
    places = np.broadcast_to(rng.integers(1000, size=(60, 1, 60)), (60, 60, 60))
    for table, suited, other in ((tour, "reverse", "swap"), (places, "swap", "reverse")):
        cost = Counter()
        for seed in range(5):
            result = ilskit.solve(Order, Data(table.astype(int), 0), moves=30_000, seed=seed)
            for row in result.actions:
                cost[row.action.split()[0]] += row.cost
        assert cost[f"anneal-{suited}"] > 2 * cost[f"anneal-{other}"]


def test_jobs_repeat_with_a_seed():
    problem = variant(Bits, violation=excess)
    one, two = (ilskit.solve(problem, instance(30, 99), moves=40_000, jobs=2, seed=1) for _ in "12")
    assert (one.solution, one.moves) == (two.solution, two.moves)


def only_one(x, data):
    return 0 if x.sum() == 0 else 1.5


def test_an_initial_solution_serves_where_none_could_be_found():
    problem, data = variant(Bits, violation=only_one), instance(60)
    with pytest.raises(ilskit.NoFeasibleSolution):
        ilskit.solve(problem, data, moves=5000, seed=1)
    assert ilskit.solve(problem, data, moves=5000, initial=[0] * 60).solution == [0] * 60


@pytest.mark.parametrize(
    "options",
    [
        {"moves": 9000},
        {"moves": 9000, "jobs": 2},
        {"iterations": 30},
        {"stagnation": 30},
        {"time": 0.2},
    ],
)
@pytest.mark.parametrize("n", [2, 9])
def test_no_feasible_solution_is_an_error_with_the_least_violation(n, options):
    with pytest.raises(ilskit.NoFeasibleSolution, match=r"least violation was 4; ") as caught:
        ilskit.solve(variant(Bits, violation=excess), instance(n, -4), seed=1, **options)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.violation, copy.solution, str(copy)) == (4, [0] * n, str(caught.value))


def test_one_feasible_job_is_enough():
    def rare(x, data):
        return int(x[:9].sum() > 0)

    problem, outcomes = variant(Bits, violation=rare), set()
    for seed in range(30):
        try:
            alone = bool(ilskit.solve(problem, instance(12), moves=200, seed=seed))
        except ilskit.NoFeasibleSolution:
            alone = False
        outcomes.add(alone)
        if alone:  # The first of the two jobs is that same search.
            assert ilskit.solve(problem, instance(12), moves=400, seed=seed, jobs=2).verified
    assert outcomes == {False, True}


def test_an_infinite_objective_marks_a_solution_as_infeasible():
    def guarded(x, data):
        return np.inf if x[0] > 1 or x[1] < 4 else chain(x, data)

    data = instance(6)
    result = ilskit.solve(variant(Order, objective=guarded), data, moves=50_000, seed=1)
    assert result.objective == min(guarded(x, data) for x in every(Order, 6))


def ten_ones(x, data):
    return abs(x.sum() - 10)


def weight(x, data):
    return (x * data.table[:, 0, 0]).sum()


@pytest.mark.parametrize("seed", range(3))
def test_exchanges_are_not_wasted_on_a_solution_with_the_wrong_count(seed):
    data = Data(np.random.default_rng(0).integers(10**6, size=(300, 1, 1)), 0)
    problem = variant(Bits, objective=weight, violation=ten_ones)
    result = ilskit.solve(problem, data, moves=40_000, seed=seed)
    assert result.objective == np.sort(data.table.ravel())[:10].sum()


class Cover(Binary):
    """The cheapest columns that cover every row. Its violation is counted in any unit."""

    def size(self, data):
        return len(data[0])

    def objective(x, data):
        return x @ data[0]

    def violation(x, data):
        return np.count_nonzero(data[1] @ x == 0) * data[2]


def test_the_start_is_sound_whatever_the_scale_of_the_violation():
    rng = np.random.default_rng(0)
    costs, rows = rng.integers(1, 100, 600), (rng.random((40, 600)) < 0.08).astype(np.int8)
    best = milp(costs, constraints=(rows, 1, np.inf), integrality=1, bounds=(0, 1)).fun
    for scale in 1e-6, 1.0, 1e6:
        runs = [ilskit.solve(Cover, (costs, rows, scale), moves=80_000, seed=s) for s in range(3)]
        assert np.median([run.objective for run in runs]) <= 1.1 * best
