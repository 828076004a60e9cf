"""Several k-plexes, and k-plexes around given vertices."""

import csv
import itertools
import json
import random

import networkx as nx
import pytest

import ilskit
from ilskit.cli import main
from ilskit_plugins.kplex import around
from ilskit_plugins.kplex.problem import KPlex


def is_plex(graph, members, k):
    return all(len(set(graph[v]) & set(members)) >= len(members) - k for v in members)


def is_maximal(graph, members, k):
    return not any(is_plex(graph, [*members, v], k) for v in set(graph) - set(members))


def largest_around(graph, pins, k):
    others = set(graph) - set(pins)
    sets = (c for size in range(len(others) + 1) for c in itertools.combinations(others, size))
    return max((len(pins) + len(c) for c in sets if is_plex(graph, [*pins, *c], k)), default=None)


def planted(n, density, sizes, shared, k, seed):
    """Each group has `shared` members of the one before it, and lacks a matching if k > 1."""
    graph, rng = nx.fast_gnp_random_graph(n, density, seed), random.Random(seed)
    free, groups = rng.sample(range(n), sum(sizes)), []
    for size in sizes:
        old = groups[-1][-shared:] if groups and shared else []
        groups.append(old + [free.pop() for _ in range(size - len(old))])
        graph.add_edges_from(itertools.combinations(groups[-1], 2))
    for group in groups if k > 1 else []:
        graph.remove_edge(*group[shared : shared + 2])
    return graph, list(map(set, groups))


@pytest.mark.parametrize(
    ("n", "density", "sizes", "shared", "k", "jobs"),
    [
        (3000, 0.003, [30, 22, 15, 11, 8], 0, 2, 1),
        (3000, 0.003, [20, 16, 12, 9], 4, 3, 2),
        (500, 0.05, [18, 14, 10], 5, 1, 1),
        (400, 0.3, [40, 30, 24, 18], 6, 2, 1),
    ],
)
def test_planted_groups_are_recovered_in_order(n, density, sizes, shared, k, jobs):
    graph, groups = planted(n, density, sizes, shared, k, seed=n)
    result = ilskit.solve("kplex", graph, k=k, solutions=len(sizes), moves=2e6, seed=1, jobs=jobs)
    assert [set(one.solution) for one in result.solutions] == groups
    assert (result.solution, result.notes) == (result.solutions[0].solution, [])
    assert result.moves <= 2e6 + 1000


def test_the_solutions_are_maximal_ranked_and_apart():
    for seed in range(60):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(rng.randint(1, 30), rng.random(), seed)
        k, overlap = rng.randint(1, 4), rng.choice([0, 0.3, 0.5, 0.8, 1])
        result = ilskit.solve("kplex", graph, k=k, solutions=4, overlap=overlap, moves=1e5, seed=1)
        found = [set(one.solution) for one in result.solutions]
        assert [one.objective for one in result.solutions] == sorted(map(len, found), reverse=True)
        assert all(is_plex(graph, s, k) and is_maximal(graph, s, k) for s in found)
        for a, b in itertools.combinations(found, 2):
            assert a != b
            assert len(a & b) <= overlap * len(b) + 1e-9
        assert (len(found) < 4) == any(note.startswith("only ") for note in result.notes)


def test_a_budget_that_runs_out_is_named():
    result = ilskit.solve("kplex", "keller4", solutions=30, iterations=6, seed=1)
    assert result.iterations == 6
    assert f"only {len(result.solutions)} of 30 solutions: the budget ran out" in result.notes


def test_every_solution_is_in_the_json_and_the_exports(tmp_path, capsys):
    graph, groups = planted(200, 0.01, [12, 9, 7], 2, 1, seed=1)
    nx.write_edgelist(graph, source := tmp_path / "g.txt", data=False)
    table, whole, picture = (tmp_path / name for name in ("a.csv", "a.graphml", "a.svg"))
    flags = ["--export", table, "--export-all", whole, "--export", picture, "--json"]
    assert (
        main(["solve", "kplex", str(source), "-k", "1", "--solutions", "3", *map(str, flags)]) == 0
    )
    printed = json.loads(capsys.readouterr().out)["solutions"]
    assert printed == [
        {"objective": len(g), "solution": one["solution"]}
        for g, one in zip(groups, printed, strict=True)
    ]
    assert [set(one["solution"]) for one in printed] == groups
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    nodes = nx.read_graphml(whole, int).nodes
    for column, group in zip(
        ["in_solution", "in_solution_2", "in_solution_3"], groups, strict=True
    ):
        assert {int(row["vertex"]) for row in rows if row[column] == "1"} == group
        assert {v for v in nodes if nodes[v][column]} == group
    assert "kplex 3: 7 of" in picture.read_text()


@pytest.mark.parametrize("preset", ["adaptive", "bls-rle"])
def test_include_against_brute_force(preset):
    for seed in range(120):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(n := rng.randint(1, 10), rng.random(), seed)
        k, pins = rng.randint(1, 5), rng.sample(range(n), rng.randint(1, min(n, 4)))
        settings = {"k": k, "include": pins, "algorithm": preset, "seed": seed, "moves": 10**5}
        if (optimum := largest_around(graph, pins, k)) is None:
            with pytest.raises(ilskit.InputError, match=f"no {k}-plex includes them all"):
                ilskit.solve("kplex", graph, **settings)
        else:
            result = ilskit.solve("kplex", graph, **settings)
            assert (result.objective, result.optimal) == (optimum, True)
            assert set(pins) <= set(result.solution)


def test_the_local_search_alone_stays_around_the_pins():
    graph, (_, group) = planted(300, 0.4, [45, 25], 0, 3, seed=1)
    pins = sorted(group)[:2]
    result = ilskit.solve("kplex", graph, k=3, include=pins, prove="never", moves=10**5, seed=1)
    assert set(result.solution) == group


def test_the_bound_allows_for_the_vertices_that_are_not_searched(monkeypatch):
    monkeypatch.setattr(around, "MAX_VERTICES", 4)
    result = ilskit.solve("kplex", nx.complete_graph(9), include=[0], moves=1000)
    assert (result.objective, result.optimal, result.bound) == (4, False, 9)


def test_include_takes_names_as_they_are_and_as_text(tmp_path, capsys):
    result = ilskit.solve("kplex", nx.grid_2d_graph(3, 3), include=[(0, 0)])
    assert set(result.solution) == {(0, 0), (0, 1), (1, 0), (1, 1)}
    (path := tmp_path / "g.txt").write_text("1 2\n2 3\n1 3\n3 4\n4 5\n")
    assert main(["solve", "kplex", "--include", "5", "--include", "4", str(path), "-k", "1"]) == 0
    assert "solution   4 5\n" in capsys.readouterr().out
    with pytest.raises(ilskit.InputError, match="include: the graph has no vertex 6"):
        ilskit.solve("kplex", path, include=[6])
    with pytest.raises(ilskit.InputError, match="it does not include 5"):
        ilskit.solve("kplex", path, include=[5], initial=[1, 2, 3])


def test_several_solutions_all_have_the_included_vertex():
    graph, groups = planted(500, 0.01, [14, 9], 1, 1, seed=2)
    pins = groups[0] & groups[1]
    result = ilskit.solve("kplex", graph, k=1, include=pins, solutions=2, moves=10**6, seed=1)
    assert [set(one.solution) for one in result.solutions] == groups


def test_a_disconnected_answer_and_an_idle_overlap_get_notes():
    triangles = nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3))
    idle, apart = ilskit.solve("kplex", triangles, k=4, overlap=0.2).notes
    assert idle == "overlap has no effect without --solutions"
    assert apart.startswith("the solution is not connected, but has 2 parts (sizes 3, 3)")
    assert ilskit.solve("kplex", nx.cycle_graph(6), k=4).notes == []


def test_a_subclass_keeps_its_own_use_of_the_new_names():
    class Mine(KPlex):
        overlap: str = ilskit.param("mine")

        def include(self):
            return "a method"

    assert (Mine().include(), Mine(overlap="x").overlap) == ("a method", "x")
    assert ilskit.solve(Mine, nx.complete_graph(4), solutions=2).objective == 4


def test_ctrl_c_between_the_searches_keeps_what_is_found(monkeypatch):
    def press(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("ilskit_plugins.kplex.alternatives.maximal", press)
    with pytest.raises(ilskit.Interrupted) as caught:
        ilskit.solve("kplex", nx.karate_club_graph(), solutions=3)
    assert [one.objective for one in caught.value.result.solutions] == [6]
