"""What makes two objects the same for a store, and what does not."""

import functools
import pickle
import sys

import networkx as nx
import numba
import pandas as pd
import pytest
import scipy.sparse

import ilskit
from ilskit.experiment.fingerprints.fingerprint import Fingerprint
from ilskit.experiment.fingerprints.former import FormerFingerprint
from ilskit.experiment.fingerprints.values import InstanceFingerprint
from ilskit_plugins.graphs import load_graph
from ilskit_plugins.kplex.problem import KPlex


def all_differ(things, digest=lambda thing: Fingerprint(thing).digest):
    return len(set(map(digest, things))) == len(things)


def defined(source):
    exec(source, cell := {"__name__": "__main__"})
    return cell["f"]


def test_a_fingerprint_tells_apart_what_differs():
    def scaled(factor):
        return lambda x: factor * x

    loop = []
    loop.append(loop)
    things = [1, 1.0, "1", [1], (1,), {1}, {1: 1}, [[1], 2], [1, [2]], loop, scaled(1), scaled(2)]
    things += [lambda x: x + 1, lambda x: x + 2, lambda x=1: x, {(1, 2)}, {(2, 1)}]
    things += [lambda *x: x, lambda **x: x, lambda x, /: x, lambda x: x]
    assert all_differ(things)
    assert Fingerprint(scaled(1)).digest == Fingerprint(scaled(1)).digest


def test_what_a_try_covers_counts_and_its_layout_does_not():
    handler = " except KeyError: return 0\n return 1"
    bodies = " a()\n try: b()\n", " try: a(); b()\n", " try:\n  a()\n\n  pass\n  b()\n"
    outside, inside, spread = (Fingerprint(defined(f"def f():\n{x}{handler}")) for x in bodies)
    assert outside.digest != inside.digest == spread.digest


def test_a_wrappers_settings_count():
    f = defined("def f(x): return x")
    partials = [functools.update_wrapper(functools.partial(f, x), f) for x in (1, 2)]
    options = {}, {"fastmath": True}, {"locals": {"x": numba.int8}}
    signed = [numba.njit(signature)(f) for signature in ("int8(int8)", "int64(int64)")]
    assert all_differ([*partials, *(numba.njit(**x)(f) for x in options), *signed])
    before = Fingerprint(lazy := numba.njit(f)).digest
    lazy(1)
    assert Fingerprint(lazy).digest == before


def unsorted_matrix():
    return scipy.sparse.csr_array(([1, 2, 1, 2], [2, 1, 0, 0], [0, 2, 3, 4]))


def pieced_frame():
    frame = pd.DataFrame({"source": [1, 2]})
    frame["target"], frame["kind"] = [2, 3], pd.Categorical(["a", "b"])
    return frame


@pytest.mark.parametrize(
    ("make", "use"),
    [
        (unsorted_matrix, lambda matrix: (matrix.max(), matrix.has_canonical_format)),
        (lambda: unsorted_matrix().tocoo(), lambda matrix: matrix.sum_duplicates()),
        (pieced_frame, lambda frame: (frame.describe(), frame._consolidate_inplace())),
    ],
)
def test_using_an_object_keeps_its_fingerprint(make, use):
    used = make()
    use(used)
    copy = pickle.loads(pickle.dumps(used))
    assert Fingerprint(make()).digest == Fingerprint(used).digest == Fingerprint(copy).digest


def test_the_entries_of_matrices_frames_and_graphs_count():
    matrix, frame = unsorted_matrix(), pieced_frame()
    assert all_differ([matrix, matrix * 2, matrix.T.tocsr(), matrix.astype(float), matrix.tocsc()])
    reordered = frame.assign(kind=frame.kind.cat.reorder_categories(["b", "a"]))
    renamed = frame.rename(columns={"kind": "x"}), frame.rename_axis("id"), frame.set_axis([5, 6])
    assert all_differ([frame, frame.replace(3, 4), reordered, *renamed, frame.source, frame.target])
    graphs = [load_graph(x) for x in ([(1, 2), (2, 3)], [(1, 2), (1, 3)], [("1", "2"), ("2", "3")])]
    graphs.append(load_graph([(1, 2), (2, 3)]))
    graphs[-1].demand = 5
    assert all_differ(graphs)


def test_ilskit_may_move_a_class_and_reword_a_parameter(monkeypatch):
    def digests():
        class Mine(KPlex):
            fee: int = ilskit.param(1)

        return Fingerprint([Mine, load_graph("hamming6-4")]).digest, FormerFingerprint(Mine).digest

    before = digests()
    for cls in (KPlex, type(load_graph("hamming6-4")), type(KPlex.params["k"])):
        monkeypatch.setitem(sys.modules, f"ilskit.{cls.__name__}", sys.modules[cls.__module__])
        monkeypatch.setattr(cls, "__module__", f"ilskit.{cls.__name__}")
    reworded = type(KPlex.params["k"])(**{**vars(KPlex.params["k"]), "help": "Other words"})
    monkeypatch.setitem(KPlex.params, "k", reworded)
    assert digests() == before


def reading(source, **options):
    return InstanceFingerprint(load_graph(source, **options), "").digest


def test_every_small_graph_has_a_reading_of_its_own():
    pairs = [(u, v) for u in range(5) for v in range(u)]
    graphs = [nx.empty_graph(5) for _ in range(2 ** len(pairs))]
    for number, graph in enumerate(graphs):
        graph.add_edges_from(pair for bit, pair in enumerate(pairs) if number >> bit & 1)
    assert all_differ([*graphs, nx.empty_graph(6)], reading)
    weighted = [[(1, 2, a), (2, 3, b)] for a in (1, 2) for b in (1, 2)]
    assert all_differ(weighted, lambda edges: reading(edges, weighted=True))


def test_a_reading_is_of_the_graph_and_not_of_how_it_was_written():
    assert reading([(1, 2), (2, 3)]) == reading([("3", "2"), ("2", "1"), ("1", "2")])
