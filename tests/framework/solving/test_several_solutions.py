"""`--solutions` on problems that have no way of their own to find several."""

import itertools

import networkx as nx
import numpy as np
import pytest

import ilskit
from ilskit.loading.registry import registry
from ilskit_plugins.models import Binary

VALUES = [5, 1, 9, 2, 7, 0, 8, 3, 4, 1, 6]


def climb(x, rng):
    while (best := max(x, max(x - 1, 0), min(x + 1, 10), key=VALUES.__getitem__)) != x:
        x = best
    return x


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_best_local_optima_come_in_order(jobs):
    result = ilskit.search(
        lambda rng: 0,
        VALUES.__getitem__,
        operators=[lambda x, rng: int(rng.integers(11))],
        improve=[climb],
        maximize=True,
        solutions=3,
        iterations=300,
        seed=1,
        jobs=jobs,
    )
    assert result.solutions == [(9, 2), (8, 6), (7, 4)]


def test_a_problem_in_c_takes_the_same_steps_and_names_a_shortfall():
    graph = nx.gnp_random_graph(9, 0.5, 1)
    plain, several = (
        ilskit.solve("maxcut", graph, algorithm="ils", seed=1, iterations=200, solutions=n)
        for n in (None, 600)
    )
    assert (several.moves, several.solution) == (plain.moves, plain.solution)
    assert "solutions" not in plain.to_dict()
    cuts = [nx.cut_size(graph, one.solution) for one in several.solutions]
    assert [one.objective for one in several.solutions] == cuts == sorted(cuts, reverse=True)
    assert len({tuple(one.solution) for one in several.solutions}) == len(cuts) > 1
    assert several.notes[-1].startswith(f"only {len(cuts)} of 600 solutions")


def test_a_model_gives_only_feasible_solutions():
    class Knapsack(Binary):
        maximize = True

        def size(self, instance):
            return len(instance)

        @staticmethod
        def objective(x, instance):
            return (x * (instance + 3)).sum()

        @staticmethod
        def violation(x, instance):
            return max((x * instance).sum() - 40, 0)

    weights = np.arange(3, 15)
    result = ilskit.solve(Knapsack, weights, solutions=4, moves=50_000, seed=1)
    fitting = [x for x in itertools.product((0, 1), repeat=12) if weights @ x <= 40]
    assert result.objective == max((weights + 3) @ x for x in fitting)
    assert len({tuple(one.solution) for one in result.solutions} & set(fitting)) > 1
    assert all(tuple(one.solution) in fitting for one in result.solutions)


def test_a_parameter_called_solutions_keeps_its_meaning():
    class Own(registry().get("problem", "maxcut")):
        solutions: str = ilskit.param("none")

    result = ilskit.solve(Own, [(1, 2)], solutions="mine", iterations=1)
    assert (result.problem["solutions"], result.solutions) == ("mine", [])
