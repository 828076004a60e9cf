import random

import numpy as np
import pytest

import ilskit
from support import DATA, brute_force_kplex, needs_data, random_edges, write_dimacs

PRESETS = ["adaptive", "bls-rle", "bls-rnd"]


@pytest.mark.parametrize("preset", PRESETS)
def test_small_graphs_against_brute_force(tmp_path, preset):
    for seed in range(120):
        rng = random.Random(seed)
        n, k = rng.randint(1, 13), rng.randint(1, 5)
        edges = random_edges(n, rng.random(), seed)
        graph = write_dimacs(tmp_path / "g.clq", n, edges)
        result = ilskit.solve("kplex", graph, k=k, algorithm=preset, seed=seed, moves=20_000)
        assert result.objective == brute_force_kplex(n, edges, k) == result.bound
        assert (result.optimal, result.stop_reason) == (True, "optimal")


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_local_search_alone_finds_a_known_optimum(preset, k):
    """A complete multipartite graph is too dense for the exact search. Up to k of each part fit."""
    sizes = [1, 2, 3, 4, 5] * 6
    part = [p for p, size in enumerate(sizes) for _ in range(size)]
    edges = [(u, v) for v in range(len(part)) for u in range(v) if part[u] != part[v]]
    result = ilskit.solve("kplex", edges, k=k, algorithm=preset, seed=1, moves=50_000)
    assert result.objective == sum(min(size, k) for size in sizes) == result.bound


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    ("n", "edges", "k", "optimum"),
    [
        (1, [], 1, 1),
        (4, [], 1, 1),
        (4, [], 3, 3),
        (3, [(1, 2)], 10**30, 3),
        (9, [(1, 2), (2, 3), (1, 3), (4, 5), (5, 6), (4, 6)], 4, 6),
    ],
)
def test_corner_cases(tmp_path, preset, n, edges, k, optimum):
    graph = write_dimacs(tmp_path / "g.clq", n, edges)
    result = ilskit.solve("kplex", graph, k=k, algorithm=preset, seed=1, moves=10_000)
    assert result.objective == optimum


@needs_data
@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    ("name", "k", "known"),
    [("brock200_2.clq.b", 2, 13), ("C125.9.clq.xz", 1, 34), ("p_hat700-3.clq.b", 5, 109)],
)
def test_published_values_are_reached(preset, name, k, known):
    path = DATA / "dimacs" / name
    result = ilskit.solve("kplex", path, k=k, algorithm=preset, seed=1, moves=10**7, target=known)
    assert result.objective == known


@pytest.mark.parametrize("k", [1, 2])
def test_a_colouring_proves_the_optimum_of_a_dense_graph(k):
    """Twelve colours allow 12k vertices at most, and k of each colour are planted."""
    rng = np.random.default_rng(k)
    colours, planted = np.arange(240) % 12, np.arange(240) < 12 * k
    upper = np.triu((rng.random((240, 240)) < 0.9) | np.outer(planted, planted), 1)
    order = rng.permutation(240)
    matrix = ((upper | upper.T) & (colours[:, None] != colours))[np.ix_(order, order)]
    result = ilskit.solve("kplex", matrix, k=k, seed=1, moves=10**7)
    assert (result.objective, result.optimal) == (12 * k, True)
