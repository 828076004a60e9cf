import datetime

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ilskit
from ilskit_plugins.graphs import load_graph
from writers import content

NAMES = [("a", 1), 7, "7", datetime.date(2020, 1, 1), frozenset({2})]
PAIRS = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)]
NAMED = [(NAMES[u], NAMES[v]) for u, v in PAIRS]


@pytest.mark.parametrize(
    "make",
    [
        lambda: NAMED,
        lambda: iter(NAMED),
        lambda: nx.Graph(NAMED),
        lambda: nx.MultiDiGraph(NAMED * 2),
        lambda: nx.to_dict_of_lists(nx.Graph(NAMED)),
        lambda: igraph.Graph(PAIRS, vertex_attrs={"name": NAMES}),
        lambda: pd.DataFrame(NAMED),
        lambda: pd.DataFrame(NAMED, columns=["from", "to"]).assign(year=1)[["year", "to", "from"]],
    ],
)
def test_the_users_own_objects_come_back(make):
    result = ilskit.solve("kplex", make(), k=1)
    assert (set(result.solution), result.instance["edges"]) == (set(NAMES[:3]), 5)


@pytest.mark.parametrize(
    "convert",
    [
        nx.to_scipy_sparse_array,
        nx.to_numpy_array,
        nx.to_pandas_adjacency,
        lambda g: nx.to_numpy_array(g, dtype=bool).tolist(),
        lambda g: np.triu(nx.to_numpy_array(g)),
        lambda g: np.array(g.edges),
        lambda g: igraph.Graph(list(g.edges)),
    ],
)
def test_matrices_and_arrays(convert):
    result = ilskit.solve("kplex", convert(nx.Graph(PAIRS)), k=1)
    assert (result.solution, result.instance["vertices"], result.instance["edges"]) == (
        [0, 1, 2],
        5,
        5,
    )


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "no vertices"),
        (5, "cannot make a graph"),
        (["ab", "cd"], "two vertices"),
        ([(1, [2])], "two vertices"),
        (np.ones((4, 5)), "must be square"),
        (np.full((4, 4), np.nan), "finite"),
        (pd.DataFrame({"a": [1, 2, 3], "b": [2, None, 1]}), "row 1 of the table lacks a vertex"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(ilskit.InputError, match=message):
        ilskit.solve("kplex", source)


WEIGHTED = [(1, 2, 5), (1, 3, 2), (2, 3, -3), (2, 4, 4), (3, 4, 1), (4, 5, 7)]
RECORDS = [{"Score": w, "from": u, "to": v} for u, v, w in WEIGHTED]
FRAME = pd.DataFrame(RECORDS)
GRAPH = nx.Graph([(u, v, {"Edge_Value": w, "colour": "red"}) for u, v, w in WEIGHTED])
MATRIX = nx.to_pandas_adjacency(GRAPH, weight="Edge_Value")


@pytest.mark.parametrize(
    "make",
    [
        lambda: GRAPH,
        lambda: GRAPH.edges,
        lambda: GRAPH.edges(data=True),
        lambda: GRAPH.adj,
        lambda: dict(GRAPH.edges),
        lambda: nx.MultiGraph(GRAPH).edges,
        lambda: nx.MultiGraph(GRAPH).edges(keys=True, data=True),
        lambda: nx.to_dict_of_dicts(nx.MultiGraph(GRAPH)),
        lambda: igraph.Graph.from_networkx(GRAPH, "name"),
        lambda: igraph.Graph.from_networkx(GRAPH, "name").es,
        lambda: {(u, v): w for u, v, w in WEIGHTED},
        lambda: {u: [(v, w) for x, v, w in WEIGHTED if x == u] for u in range(1, 6)},
        lambda: [["from", "to", "weight"], *WEIGHTED],
        lambda: RECORDS,
        lambda: FRAME.itertuples(),
        lambda: FRAME.to_records(),
        lambda: FRAME.to_dict(),
        lambda: FRAME.to_dict("list"),
        lambda: FRAME.to_dict("index"),
        lambda: FRAME.astype({"to": str}),
        lambda: FRAME.set_index(["from", "to"]),
        lambda: FRAME.set_index(["from", "to"]).Score,
        lambda: FRAME.set_index("from"),
        lambda: np.array(WEIGHTED).T,
        lambda: MATRIX.to_dict(),
        lambda: MATRIX.rename(columns=str),
        lambda: MATRIX.replace(0, np.nan),
        lambda: MATRIX.reset_index(),
        lambda: MATRIX.reset_index(drop=True),
        lambda: MATRIX.iloc[::-1],
    ],
)
def test_every_kind_of_object_keeps_its_weights(make):
    expected = {frozenset((str(u), str(v))): w for u, v, w in WEIGHTED}
    assert content(load_graph(make(), weighted=True)) == (set("12345"), expected)


@pytest.mark.parametrize(
    "make",
    [
        lambda: [(u, "knows", v) for u, v in PAIRS],
        lambda: tuple(np.array(PAIRS).T),
        lambda: list(zip(*PAIRS, strict=True)),
        lambda: {"a": [u for u, _ in PAIRS], "b": [v for _, v in PAIRS]},
        lambda: [list(row) for row in nx.Graph(PAIRS).adj.values()],
        lambda: pd.DataFrame(PAIRS).groupby(0)[1].apply(list),
        lambda: pd.Series(PAIRS),
        lambda: set(map(frozenset, PAIRS)),
        lambda: np.ma.masked_less(8 * nx.to_numpy_array(nx.Graph(PAIRS)) + 1, 5),
        lambda: nx.to_numpy_array(nx.Graph(PAIRS), nonedge=np.nan),
    ],
)
def test_objects_without_weights(make):
    names, edges = content(load_graph(make()))
    assert (names, set(edges)) == (set("01234"), {frozenset(map(str, pair)) for pair in PAIRS})


@pytest.mark.parametrize(
    ("source", "edges"),
    [
        (np.array([[1, 2], [3, 4]]), 2),
        (np.array([[1, 2, 9], [2, 3, 8]]), 2),
        (np.array([[1, 2, 9], [2, 3, 8], [3, 4, 7]]), 3),
        ({"ann": ["tea", "milk"], "bob": ["tea", "rum"]}, 4),
        ({"source": ["a", "target"], "target": ["a", "source"]}, 3),
        (nx.to_dict_of_dicts(nx.grid_2d_graph(2, 2)), 4),
    ],
)
def test_small_objects_are_read_as_they_stand(source, edges):
    assert load_graph(source).edges == edges


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (GRAPH.degree, "has no edges"),
        (nx.node_link_data(GRAPH), "node_link_graph"),
        ({"1": [2, 3], "2": [3]}, "differ only in type"),
        (np.array([[1, 0, 1, 1], [0, 1, 1, 0]]), "incidence"),
        (np.ma.masked_equal(PAIRS, 4), "masked"),
        (MATRIX.stack().reset_index(), "every pair"),
    ],
)
def test_doubtful_objects_are_refused(source, message):
    with pytest.raises(ilskit.InputError, match=message):
        load_graph(source)


@pytest.mark.parametrize("prefix", ["", "v"])
def test_names_are_found_alike_however_often_they_are_sought(tmp_path, prefix):
    (tmp_path / "g.txt").write_text("".join(f"{prefix}{7 * v} {prefix}900\n" for v in range(50)))
    graph = load_graph(tmp_path / "g.txt")
    for v in range(20):
        assert graph.indices([graph.names[v + 9], np.array(graph.names)[v]]) == [v + 9, v]
        with pytest.raises(ilskit.InvalidSolution, match="no vertex 3"):
            graph.indices([3])
    graph.names = graph.names[::-1]
    assert graph.indices([graph.names[0]]) == [0]


@pytest.mark.parametrize(
    "name",
    [int, float, lambda v: -v * 2**40, lambda v: v / 8, lambda v: f"é{v}", lambda v: 401 * v],
    ids=["small", "floats", "sparse", "fractions", "texts", "in one slot"],
)
def test_arrays_and_frames_keep_their_names_in_order_of_appearance(name):
    ends = np.random.default_rng(1).integers(80, size=(200, 2)).tolist()
    pairs = [(name(u), name(v)) for u, v in ends]
    truth = nx.Graph(pairs)
    truth.remove_edges_from(list(nx.selfloop_edges(truth)))
    frame = pd.DataFrame(pairs, columns=["source", "target"])
    for source in (np.array(pairs), np.array(pairs, object), frame, frame.astype("category")):
        graph = load_graph(source)
        assert list(map(repr, graph.names)) == list(map(repr, truth))
        for v, vertex in enumerate(graph.names):
            assert {graph.names[u] for u in graph.adjacent(v)} == set(truth[vertex])


@pytest.mark.parametrize("dtype", [float, "Int64", object])
def test_a_gap_among_numbers_is_named_by_its_row(dtype):
    frame = pd.DataFrame({"source": [1, 2, 3], "target": [2, None, 1]}, [7, 8, 9], dtype=dtype)
    with pytest.raises(ilskit.InputError, match="row 8 of the table lacks a vertex"):
        load_graph(frame)
