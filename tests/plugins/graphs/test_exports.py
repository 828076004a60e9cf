import csv
import itertools
from xml.etree import ElementTree

import networkx as nx
import pytest

import ilskit

MEMBERS = ["=1+1", '<b>&"', "$\\frac$", "名前"]
EDGES = [*itertools.combinations(MEMBERS, 2), ("=1+1", "far\x01")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    files = [folder / f"plex.{suffix}" for suffix in ("graphml", "csv", "svg", "png")]
    ilskit.solve("kplex", EDGES, k=1, export=files, export_all=folder / "all.graphml")
    return folder


def test_graphml(folder):
    assert nx.utils.edges_equal(nx.read_graphml(folder / "plex.graphml").edges, EDGES[:-1])
    whole = nx.read_graphml(folder / "all.graphml")
    assert dict(whole.nodes(data="in_solution")) == {
        **dict.fromkeys(MEMBERS, True),
        "far\\x01": False,
    }
    assert ilskit.solve("kplex", folder / "all.graphml", k=1).solution == MEMBERS


def test_csv_holds_no_formula(folder):
    rows = csv.DictReader((folder / "plex.csv").read_text("utf-8-sig").splitlines())
    assert [row["vertex"] for row in rows] == ["'=1+1", *MEMBERS[1:]]


def test_pictures_show_the_names_as_text(folder):
    texts = {
        element.text for element in ElementTree.parse(folder / "plex.svg").iterfind(".//{*}text")
    }
    assert set(MEMBERS) <= texts
    assert (folder / "plex.png").read_bytes().startswith(b"\x89PNG")


def test_a_bad_export_is_refused_before_the_search(refusal, tmp_path):
    (graph := tmp_path / "g.csv").write_text("1,2\n")
    for path, message in [
        ("x.txt", "must end in"),
        (tmp_path / "no/x.csv", "no such folder"),
        (graph, "the input"),
    ]:
        assert message in refusal("solve", "kplex", graph, "--export", path)
    assert graph.read_text() == "1,2\n"
