import csv
import gzip
import random
import resource

import igraph
import networkx as nx
import pandas as pd
import pytest
import scipy.io

import ilskit
from ilskit_plugins.graphs import load_graph
from support import DATA, needs_data, run_process
from writers import content, is_refused

WORDS = ["Zoë", "van Dijk", "O'Neil, J.", "007", "7", "a#b", "=x", "<&>", "名前", "a;b", 'say "hi"']


def table(delimiter, encoding, header):
    def write(g, path):
        with path.open("w", encoding=encoding, newline="") as out:
            rows = [*[("Source", "Target", "Weight")] * header, *g.edges(data="weight")]
            csv.writer(out, delimiter=delimiter).writerows(rows)

    return write


def lines(g, path, head, prefix):
    path.write_text(head + "".join(f"{prefix}{u} {v} {w}\n" for u, v, w in g.edges(data="weight")))


def metis(g, path):
    rows = (" ".join(f"{u} {g[v][u]['weight']}" for u in g[v]) + "\n" for v in g)
    path.write_text(f"% made up\n{len(g)} {g.size()} 1\n" + "".join(rows))


def mtx(convert):
    def write(g, path):
        with path.open("wb") as out:
            scipy.io.mmwrite(out, convert(g))

    return write


def by_igraph(format):
    return lambda g, path: igraph.Graph.from_networkx(g, "name").write(str(path), format)


# Each writer, with whether it keeps any text as a name, and whether it keeps isolated vertices.
WRITERS = {
    "dimacs": (lambda g, path: lines(g, path, f"p edge {len(g)} {g.size()}\n", "e "), False, True),
    "gset": (lambda g, path: lines(g, path, f"{len(g)} {g.size()}\n", ""), False, True),
    "metis": (metis, False, True),
    "mtx": (mtx(nx.to_scipy_sparse_array), False, True),
    "mtx-array": (mtx(nx.to_numpy_array), False, True),
    "bare-matrix": (
        lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, sep=" ", header=False, index=False),
        False,
        True,
    ),
    "matrix": (lambda g, path: nx.to_pandas_adjacency(g).to_csv(path), True, True),
    "networkx-edges": (nx.write_edgelist, False, False),
    "weighted-edges": (nx.write_weighted_edgelist, False, False),
    "pandas": (lambda g, path: nx.to_pandas_edgelist(g).to_csv(path), True, False),
    "csv": (table(",", "utf-8-sig", True), True, False),
    "semicolons": (table(";", "utf-8", False), True, False),
    "tsv": (table("\t", "utf-16", True), True, False),
    "pajek": (nx.write_pajek, True, True),
    "gml": (nx.write_gml, True, True),
    "graphml": (nx.write_graphml, True, True),
    "igraph-graphml": (by_igraph("graphml"), True, True),
}


def random_graph(seed, named, isolated):
    rng = random.Random(seed)
    n = rng.randint(4, 11)
    g = nx.relabel_nodes(nx.gnm_random_graph(n, rng.randint(2, 2 * n), seed), lambda v: v + 1)
    nx.set_edge_attributes(g, {edge: rng.choice([-3, 1, 2, 9]) for edge in g.edges}, "weight")
    if not isolated:
        g.remove_nodes_from(list(nx.isolates(g)))
    return (
        nx.relabel_nodes(g, dict(enumerate(rng.sample(WORDS, 11), 1))) if named and seed % 2 else g
    )


@pytest.mark.parametrize("form", WRITERS)
def test_any_graph_reads_back_the_same(tmp_path, form):
    write, named, isolated = WRITERS[form]
    for seed in range(60):
        g = random_graph(seed, named, isolated)
        write(nx.relabel_nodes(g, str) if "igraph" in form else g, path := tmp_path / f"file{seed}")
        edges = {frozenset((str(u), str(v))): weight for u, v, weight in g.edges(data="weight")}
        assert content(load_graph(path, weighted=True)) == (set(map(str, g)), edges)


@pytest.mark.parametrize("form", WRITERS)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path, form):
    path, rng, refused = tmp_path / "file", random.Random(form), 0
    WRITERS[form][0](
        nx.relabel_nodes(random_graph(1, *WRITERS[form][1:]), str if "igraph" in form else {}), path
    )
    whole = path.read_bytes()
    for _ in range(400):
        data = bytearray(whole[: rng.choice([None, rng.randrange(len(whole))])])
        for _ in range(rng.randrange(4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.randrange(4)] = rng.choices(
                b'09 \t\n\n",;#%*[]<-.e\xff', k=rng.randrange(4)
            )
        refused += is_refused(path, data, weighted=rng.random() < 0.5)
    assert 0 < refused < 400


def read(tmp_path, text, name="g.txt", **options):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_graph(tmp_path / name, **options)


PATH = "ann,bob\nbob,cy\ncy,ann\ncy,di\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("My friends\n\nperson1,person2\n" + PATH, {}),
        ("Friends, by hand,\n,,\nFrom,To,Since\n" + PATH.replace("\n", ",May\n") + ",,\n", {}),
        ("sep=;\r\n" + PATH.replace(",", " ; ").replace("\n", "\r\n"), {}),
        ("id,target,source\n1,bob,ann\n2,cy,bob\n3,ann,cy\n4,di,cy", {}),
        ('"from" "to"\n"1" "ann" "bob"\n"2" "bob" "cy"\n"3" "cy" "ann"\n"4" "cy" "di"\n', {}),
        ("who,whom,times\n" + PATH.replace("\n", ",3\n"), {}),
        ("# a comment, with a comma\n" + PATH.replace(",", "\t").replace("\n", " \n\n"), {}),
        ("ann bob # met in May\nbob cy\ncy  ann\ncy\tdi\n", {}),
        ("wer,wen\n" + PATH, {"header": "yes"}),
        ("May,ann,bob\nMay,bob,cy\nMay,cy,ann\nJune,cy,di\n", {"columns": "2,3"}),
        (PATH.replace(",", ":"), {"delimiter": ":"}),
        ("#old,row\n" + PATH, {"comments": "yes"}),
    ],
)
def test_a_file_as_people_save_it_equals_the_clean_one(tmp_path, text, options):
    graph, clean = read(tmp_path, text, **options), read(tmp_path, PATH)
    assert (graph.names, content(graph)) == (["ann", "bob", "cy", "di"], content(clean))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("#a,#b\n#b,c\n", ["#a", "#b", "c"]),
        ("01 1\n1 001\n", ["01", "1", "001"]),
        ("#5 6\n1 2\n2 3\n", [1, 2, 3]),
        ("1 2\t0.5\n2 3\t0.5\n", [1, 2, 3]),
        ("node1,node2\nnode3,node4\n", ["node1", "node2", "node3", "node4"]),
        ("a,b\nc,\nb,d\n", ["a", "b", "c", "d"]),
        ("3 4\n0 1\n1 2\n2 0\n1 0\n", [0, 1, 2]),
        ("% bip unweighted\n1 1\n1 2\n", ["left-1", "right-1", "right-2"]),
        (",a,b,\na,0,1,\nb,1,0,\n", ["a", "b"]),
        ("3 2\n0 1 5\n1 2 4\n", [0, 1, 2]),
        ("3 3\n2 3\n1 3\n1 2\n", [1, 2, 3]),
    ],
)
def test_names(tmp_path, text, names):
    assert list(read(tmp_path, text).names) == names


def test_guesses_and_losses_are_noted(tmp_path):
    assert "--header yes" in read(tmp_path, "ed,flo\n" + PATH).notes[0]
    assert "'ann' and 'Ann'" in read(tmp_path, PATH + "Ann,di\n").notes[0]
    russian = "Аня,Боря\nБоря,Аня\nАня,Аня\n".encode("cp1251")  # noqa: RUF001
    notes = read(tmp_path, russian).notes
    assert "--encoding" in notes[0]
    assert notes[1:] == ["self-loops dropped: 1", "repeated or reversed edges merged: 1"]
    assert read(tmp_path, russian, encoding="cp1251").names[1] == "Боря"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ann Lee Bob Ray\nBob Ray Cy Dee\n", "line 1: names may have spaces.*double quotes"),
        (PATH + "Lee, Ann,bob\n", "line 5: names may hold the delimiter"),
        ("1 2 3 4 5\n2 3\n3 4 5\n", "adjacency list"),
        ("#old,row\n" + PATH, "line 1: .*--comments"),
        ("when,what,how,n\nMay,ann,bob,1\nJune,cy,di,2\n", "--columns 2,3"),
        ("1 2\n2 3\n3", "line 3: an edge needs two vertices"),
        (PATH + 'di,"ann\n', "line 5: a quote is not closed"),
        ("# nothing\n", "no edges"),
        ("4 3\n1 2 1\n2 3 1\n", "2 of 3"),
        ("4 1\n1 5 1\n", "line 2: a vertex is outside"),
        (",a,b,c\na,0,1,0\nb,1,0,0\n", "2 of 3 rows"),
        (",a,b,c\na,0,0,#N/A\nb,0,0,2\nc,1,2,0\n", "row 1 of the matrix"),
        (",a,b,c,d\na,0,1,0,0\nb,1,0,n/a,0\nc,0,0,0,1\nd,0,0,1,0\n", "row 2 of the matrix"),
        (",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\nOther,1,1,0\n", "'Other' has no column"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "must be square"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 3\n", "1 of 2"),
        ("*Vertices 2\n1 a\n", "cut short"),
        ("*Vertices 99999999999\n*Edges\n", "over the limit"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not declared"),
        ("graph [ node [ id 1 ]", "cut short"),
        ('<graphml><graph><node id="a"/>', "cut short"),
        ('<?xml version="1.0"?><gxl/>', "GXL, not GraphML"),
        ('<!DOCTYPE g [<!ENTITY x SYSTEM "g.txt">]><graphml>&x;</graphml>', "entities"),
        ('<!DOCTYPE g [<!ENTITY x "xx">]><graphml>&x;</graphml>', "entities"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(ilskit.InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("variable", "needed"), [("ILSKIT_MAX_VERTICES", 4), ("ILSKIT_MAX_EDGES", 4)]
)
def test_limits_can_be_raised(tmp_path, monkeypatch, variable, needed):
    monkeypatch.setenv(variable, str(needed - 1))
    with pytest.raises(ilskit.InputError, match=variable):
        read(tmp_path, PATH)
    monkeypatch.setenv(variable, str(needed))
    assert read(tmp_path, PATH).edges == 4


@pytest.mark.parametrize(
    ("unit", "repeats", "variable"),
    [
        (b"1 2\n", 520, "ILSKIT_MAX_BYTES"),
        (b"1111", 520, "ILSKIT_MAX_LINE"),
        (b"", 0, "ILSKIT_MAX_VERTICES"),
    ],
)
def test_a_bomb_is_refused_under_a_memory_cap(tmp_path, monkeypatch, unit, repeats, variable):
    data = gzip.compress(unit * 2**20) * repeats or b"p edge 2000000000 1\ne 1 2\n"
    (tmp_path / "bomb").write_bytes(data)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    done = run_process(
        *("solve", "kplex", tmp_path / "bomb"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20)),
    )
    assert (done.returncode, variable in done.stderr) == (2, True)


def test_standard_input_and_safe_output():
    done = run_process("solve", "kplex", "-", "-k", 1, input="a b,\x1b[2J\n")
    assert 'solution   "a b" \\x1b[2J' in done.stdout


@needs_data
def test_files_that_users_saved(cli):
    folder = DATA.parent / "inputs"
    for row in pd.read_csv(folder / "expected.csv", dtype=str).itertuples():
        done = cli(
            "solve",
            "kplex",
            folder / row.file,
            "-k",
            row.k if row.expect == "solve" else 2,
            "--json",
        )
        if row.expect != "solve":
            assert done.status == 2
            assert (
                " ".join(row.expect.split()[-2:]).removeprefix("refuse: ").replace("stated ", "")
                in done.err
            )
            continue
        result = done.json()
        found = result["instance"]["vertices"], result["instance"]["edges"], result["objective"]
        assert found == (int(row.vertices), int(row.edges), int(row.optimum))
