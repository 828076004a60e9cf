import datetime

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ilskit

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
