import itertools
import random

import networkx as nx
import pytest

import ilskit
from support import ALGORITHMS, DATA, needs_data, steps


def random_graph(seed, n, weights):
    rng, graph = random.Random(seed), nx.gnp_random_graph(n, 0.5, seed)
    nx.set_edge_attributes(graph, {edge: rng.choice(weights) for edge in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize("algorithm", [None, *ALGORITHMS], ids=str)
def test_small_graphs_against_brute_force(algorithm):
    for seed in range(20):
        graph = random_graph(
            seed, 1 + seed % 10, [[1], [-3, -1, 2, 7], [0.1, -0.7, 1e3 / 3]][seed % 3]
        )
        sides = (side for size in range(6) for side in itertools.combinations(graph, size))
        optimum = max(nx.cut_size(graph, side, weight="weight") for side in sides)
        result = ilskit.solve(
            "maxcut", graph, algorithm=algorithm, seed=1, target=optimum - 1e-9, iterations=20_000
        )
        assert result.objective == pytest.approx(optimum)
        assert result.objective == pytest.approx(
            nx.cut_size(graph, result.solution, weight="weight")
        )
        assert result.bound >= optimum - 1e-9


@pytest.mark.parametrize("weights", [[1, -1], [0.1, -2.5, 1e6]])
def test_it_conforms(weights):
    ilskit.check("maxcut", random_graph(1, 40, weights))


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=str)
def test_both_loops_take_the_same_steps(monkeypatch, algorithm):
    graph, results = random_graph(1, 80, [1, -1]), []
    for backend in ("auto", "python"):
        monkeypatch.setenv("ILSKIT_BACKEND", backend)
        results.append(ilskit.solve("maxcut", graph, algorithm=algorithm, seed=1, iterations=500))
    assert [result.backend for result in results] == ["c", "python"]
    assert steps(results[0]) == steps(results[1])


@needs_data
@pytest.mark.parametrize(("name", "known"), [("G1", 11624), ("G11", 564), ("G48", 6000)])
def test_gset(name, known):
    result = ilskit.solve(
        "maxcut", DATA / "gset" / f"{name}.txt", seed=1, target=known, iterations=500
    )
    assert (result.objective, result.optimal) == (known, name == "G48")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 2\n1 2 1\n", "1 of 2"),
        ("3 2\n1 2 1\n2 3", "line 3: expected 3 numbers"),
        ("3 3\n1 2 1\n2 3 1\n1 3 x\n", "line 4: expected only numbers"),
        ("3 2\n1 2 9007199254740993\n2 3 1\n", "overflow"),
        ("3 2\n1 2 1e308\n2 3 1e308\n", "overflow"),
        ("3 2\n1 2 -1e15\n2 3 0.3\n", "orders of magnitude"),
        ("3 2\n1 2 1\n2 1 5\n", "different weights"),
        ("a,b,1\nb,c,\nc,a,2\n", "line 2: the weight is missing"),
    ],
)
def test_refusals(refusal, tmp_path, text, message):
    (tmp_path / "g.txt").write_text(text)
    assert message in refusal("solve", "maxcut", tmp_path / "g.txt")
