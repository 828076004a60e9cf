import csv
import itertools

import igraph
import networkx as nx
import numpy as np
import pytest

import ilskit
from ilskit_plugins.graphs import load_graph
from ilskit_plugins.kplex.state import instruction_sets
from support import DATA, needs_data, steps


def cycle(n, first=0):
    return [(first + v, first + (v + 1) % n) for v in range(n)]


def clique(vertices):
    return list(itertools.combinations(vertices, 2))


def random_graph(n, m):
    return np.random.default_rng(1).integers(n, size=(m, 2)).tolist()


@needs_data
def test_real_networks_have_their_counts_and_reach_their_optima():
    rows = csv.DictReader((DATA / "files.csv").read_text().splitlines())
    counts = {row["file"]: (row["n"], row["m"]) for row in rows}
    cases = csv.DictReader((DATA / "kplex-networks.csv").read_text().splitlines())
    for name, group in itertools.groupby(cases, lambda row: row["file"]):
        graph = load_graph(DATA / "networks" / name)
        assert (str(graph.n), str(graph.edges)) == counts[f"networks/{name}"]
        for row in group:
            result = ilskit.solve("kplex", graph, k=row["k"], seed=1, moves=2 * 10**6)
            assert result.objective == int(row["optimum"]) == result.bound


@pytest.mark.parametrize("preset", ["adaptive", "bls-rle"])
def test_a_disconnected_optimum_in_a_large_graph(preset):
    edges = [*cycle(3), *cycle(50_000, 10), *cycle(3, 70_000), *cycle(30_000, 80_000)]
    result = ilskit.solve("kplex", edges, k=4, algorithm=preset, seed=1, moves=10**7)
    assert (result.solution, result.optimal) == ([0, 1, 2, 70_000, 70_001, 70_002], True)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_plex_hidden_below_the_densest_core_is_found_and_proven(jobs):
    hidden = range(20_000, 20_009)
    edges = [
        *random_graph(20_000, 300_000),
        *clique(hidden)[1:],
        *zip(hidden, range(9), strict=True),
    ]
    result = ilskit.solve("kplex", edges, k=2, seed=1, jobs=jobs, moves=10**8)
    assert (set(result.solution), result.optimal) == (set(hidden), True)


def test_proofs_on_graphs_of_several_words_agree_with_igraph():
    """The preset is too weak to find the optimum, which leaves that to the exact search."""
    for seed in range(10):
        graph = nx.gnp_random_graph(500, 0.16, seed)
        result = ilskit.solve("kplex", graph, k=1, algorithm="ils", seed=seed, moves=10**8)
        largest = igraph.Graph(list(graph.edges)).clique_number()
        assert (result.objective, result.optimal) == (largest, True)


@needs_data
def test_a_dense_core_is_proven_at_the_size_that_kpex_gives():
    path = DATA / "hard-networks" / "socfb-Duke14.clq.xz"
    result = ilskit.solve("kplex", path, k=10, seed=1, moves=2 * 10**7)
    assert (result.objective, result.optimal) == (60, True)


def test_the_bound_falls_while_the_proof_is_out_of_reach():
    graph = nx.gnp_random_graph(400, 0.1, 1)
    early, late = (ilskit.solve("kplex", graph, k=6, seed=1, moves=m) for m in (100, 10**6))
    assert late.objective < late.bound < early.bound


def test_a_solution_too_large_for_a_window():
    assert ilskit.solve("kplex", cycle(40_000), k=10**6).objective == 40_000


def test_every_back_end_takes_the_same_steps(monkeypatch):
    graph, results = load_graph(random_graph(9000, 60_000)), []
    for backend in ["python", *instruction_sets()]:
        monkeypatch.setenv("ILSKIT_BACKEND", backend)
        results.append(ilskit.solve("kplex", graph, k=6, seed=1, moves=200_000))
    assert results[0].iterations > 10
    assert all(steps(result) == steps(results[0]) for result in results)
