"""What a user pickled with ilskit 0.2 opens whole, wherever its code lives now."""

import pickle

import pytest

import ilskit
from ilskit import experiment
from support import FIXTURES


@pytest.fixture(scope="module")
def pickled():
    with (FIXTURES / "objects-0.2.pickle").open("rb") as file:
        return pickle.load(file)


def test_a_result_is_as_it_was(pickled):
    assert pickled["result"].version == "0.2.0"
    assert pickled["result"].to_dict() == pickled["json"] | {"breakdown": []}
    assert pickled["interrupted"].result is pickled["result"]


def test_functions_are_found(pickled):
    assert pickled["functions"] == [
        *(ilskit.solve, ilskit.search, ilskit.check, ilskit.register, ilskit.param),
        *(experiment.run, experiment.results, experiment.report, experiment.tune),
    ]


def test_a_graph_can_be_solved(pickled):
    assert ilskit.solve("kplex", pickled["graph"], k=2).solution == [1, 2, 3]


def test_a_problem_keeps_its_parameters(pickled):
    """It is KPlex(k=1, include=[4], min_weight=2)."""
    edges = [(1, 2, 2), (2, 3, 2), (1, 3, 2), (3, 4, 2), (2, 4, 1)]
    assert ilskit.solve(pickled["problem"], edges).solution == [3, 4]
    with pytest.raises(ilskit.InputError, match="unknown keyword 'k'"):
        ilskit.solve(pickled["problem"], edges, k=2)
