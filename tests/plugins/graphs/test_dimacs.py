import csv

import numpy as np
import pytest

from ilskit_plugins.graphs import load_graph
from ilskit_plugins.graphs.generators import is_generated
from support import DATA, needs_data

CLEAN = "p edge 4 3\ne 1 2\ne 2 3\ne 1 4\n"
BINARY = b"11\np edge 4 3\n" + bytes([0, 0b10000000, 0b01000000, 0b10000000])


def real_files():
    rows = csv.DictReader((DATA / "files.csv").read_text().splitlines()) if DATA else []
    return [row for row in rows if row["file"].startswith(("dimacs", "bhoslib"))]


@needs_data
@pytest.mark.parametrize("row", real_files(), ids=lambda row: row["file"])
def test_real_files_have_their_published_counts(row):
    graph = load_graph(DATA / row["file"])
    assert (graph.n, graph.edges) == (int(row["n"]), int(row["m"]))
    name = row["file"].split("/")[1].split(".clq")[0]
    if is_generated(name):
        generated = load_graph(name)
        assert np.array_equal(generated.offsets, graph.offsets)
        assert np.array_equal(generated.neighbours, graph.neighbours)


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        b"c caf\xe9\n\np  col  4  3\t\n  e 1\t2 \nc between\ne 2 3\n\ne 1 4",
        b"p edge 4 6\ne 1 2\ne 2 3\ne 1 4\n",
        b"p edge 4 5\ne 1 2\ne 2 1\ne 2 3\ne 1 4\ne 4 4\n",
        b"p edge 4 3\nn 1 7\ne 1 2 0.5\ne 2 3 1\ne 1 4 2\n",
        BINARY,
    ],
)
def test_spellings_of_one_graph(tmp_path, data):
    (tmp_path / "g.clq").write_bytes(data)
    graph = load_graph(tmp_path / "g.clq")
    assert [graph.adjacent(v).tolist() for v in range(graph.n)] == [[1, 3], [0, 2], [1], [0]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"p edge 3 2\ne 1 2\ne 2 9\n", "line 3: a vertex is outside 1 to 3"),
        (b"p edge 3 1\ne 0 1\n", "line 2: a vertex is outside"),
        (b"p edge 3 1\ne 1 " + b"9" * 40, "line 2: a vertex is outside"),
        (b"p edge 3 2\ne 1 2\ne 2", "line 3: expected"),
        (b"p edge 3 2\ne 1 2 e 2 3\n", "line 2: expected"),
        (b"p edge 3 1\ne 1 2\np edge 3 1\n", "line 3: expected"),
        (b"e 1 2\np edge 3 1\n", "before the header"),
        (b"c only\ne 1 2\n", "no DIMACS header"),
        (b"p edge 7 10\ne 1 2\n", "1 of 10 edges"),
        (b"p edge 99999999999 1\ne 1 2\n", "over the limit"),
        (b"p edge 0 0\n", "no vertices"),
        (BINARY[:-1], "cut short"),
        (BINARY[:-1] + b"\0", "2 of 3 edges"),
    ],
)
def test_bad_files_name_their_fault(refusal, tmp_path, data, message):
    (tmp_path / "g.clq").write_bytes(data)
    assert message in refusal("solve", "kplex", tmp_path / "g.clq")


def test_generated_graphs(refusal):
    for name, n, m in [
        ("keller4", 171, 9435),
        ("hamming6-2", 64, 1824),
        ("johnson8-4-4", 70, 1855),
    ]:
        graph = load_graph(name)
        assert (graph.n, graph.edges) == (n, m)
    for name in ("hamming99-2", "keller9", "keller0", "johnson4-9-2"):
        assert "a generated graph has 1 to" in refusal("solve", "kplex", name)
