"""Random graphs, and every way that other libraries have to write one."""

# ruff: noqa: E731
import csv
import gzip
import io
import json
import random
import re
import shlex
import tarfile
import zipfile
from itertools import accumulate
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
import scipy.io

import ilskit
from ilskit_plugins.graphs import load_graph

PLAIN = ["ash", "birch", "cedar", "dogwood", "elm", "fir", "gum", "hazel", "ivy", "juniper"]
PLAIN += ["kapok", "larch", "maple", "oak"]
AWKWARD = [
    "Zoë",
    "van Dijk",
    "O'Neil, J.",
    "007",
    "7",
    "a#b",
    "=x",
    "<&>",
    "名前",
    "a;b",
    'say "hi"',
]
AWKWARD += ["NA", "Null", "x|y", "2.5", "-1", "A (B)", "Total", "e", "source", "#tag", "1e3"]
NAMINGS = {
    "from 0": lambda rng, n: range(n),
    "from 1": lambda rng, n: range(1, n + 1),
    "ids": lambda rng, n: rng.sample(range(100, 10**6), n),
    "words": lambda rng, n: rng.sample(PLAIN, n),
    "codes": lambda rng, n: [f"P{v}" for v in rng.sample(range(999), n)],
    "awkward": lambda rng, n: rng.sample(AWKWARD, n),
}


def random_graph(seed, naming):
    rng = random.Random(f"{seed} {naming}")
    n = rng.randint(3, 13)
    edges, shape_seed = rng.randint(2, 3 * n), rng.getrandbits(30)
    shapes = [
        lambda: nx.star_graph(n - 1),
        lambda: nx.path_graph(n),
        lambda: nx.cycle_graph(n),
        lambda: nx.complete_graph(min(n, 6)),
        lambda: nx.Graph((v, v + 1) for v in range(0, n - 1, 2)),
        lambda: nx.complete_bipartite_graph(2, n - 2),
        *[lambda: nx.gnm_random_graph(n, edges, shape_seed)] * 10,
    ]
    shape = rng.choice(shapes)()
    graph = nx.relabel_nodes(shape, dict(zip(shape, NAMINGS[naming](rng, len(shape)), strict=True)))
    scale = rng.choice([1, 1, 0.25])
    weights = {edge: rng.choice([-3, 1, 2, 3, 5, 9]) * scale for edge in graph.edges}
    nx.set_edge_attributes(graph, weights, "weight")
    graph.graph.clear()
    for vertex in graph:
        graph.nodes[vertex].clear()
    return graph


class Writer(NamedTuple):
    write: object
    suffix: str = ".txt"
    weights: bool = True
    isolated: bool = False
    first: int | None = None
    """If it drops the names, the number that a reader gives the first vertex."""
    unquoted: str = ""
    """A name with one of these characters is lost."""


def by_igraph(format, **options):
    def write(g, path):
        graph = igraph.Graph.from_networkx(nx.relabel_nodes(g, str), "name")
        graph.vs["label" if format in ("gml", "dot") else "id"] = graph.vs["name"]
        if format in ("graphml", "graphmlz", "gml"):
            del graph.vs["id" if format != "gml" else "name"]
        graph.write(str(path), format, **options)

    return write


def edge_frame(g, names=("source", "target", "weight")):
    return nx.to_pandas_edgelist(g).set_axis(list(names), axis=1)


def as_json(convert):
    return lambda g, path: path.write_text(json.dumps(convert(g)))


def mtx(convert, **options):
    def write(g, path):
        with path.open("wb") as out:
            scipy.io.mmwrite(out, convert(g), **options)

    return write


def packed(kind):
    def write(g, path):
        inner = path.with_name("g.edges")
        edge_frame(g).to_csv(inner, index=False)
        (readme := path.with_name("readme.html")).write_text("<html>About</html>")
        with zipfile.ZipFile(path, "w") if kind == "zip" else tarfile.open(path, kind) as archive:
            for file in (readme, inner):
                (archive.write if kind == "zip" else archive.add)(file, f"g/{file.name}")

    return write


def sif(separator):
    def write(g, path):
        rows = [
            [u, "pp", *later] if (later := [v for v in g[u] if str(v) > str(u)]) else [u] for u in g
        ]
        path.write_text("".join(separator.join(map(str, row)) + "\n" for row in rows))

    return write


def numbered(g):
    return nx.convert_node_labels_to_integers(g)


def _writers():
    for d in " ,\t;|":
        loses = {"unquoted": f'#"{d}'}
        for data in (True, False, ["weight"]):
            write = lambda g, p, d=d, data=data: nx.write_edgelist(g, p, delimiter=d, data=data)
            yield f"edgelist {d!r} {data}", Writer(write, weights=bool(data), **loses)
        write = lambda g, p, d=d: nx.write_adjlist(g, p, delimiter=d)
        yield f"adjlist {d!r}", Writer(write, weights=False, isolated=True, **loses)
        write = lambda g, p, d=d: nx.write_multiline_adjlist(g, p, delimiter=d)
        yield f"refused multiline {d!r}", Writer(write, isolated=True, **loses)
    bare = lambda g, p: p.write_text("\n".join(nx.generate_adjlist(g)) + "\n")
    yield "bare adjlist", Writer(bare, weights=False, isolated=True, unquoted='#" ')
    for name in ("gml", "graphml", "gexf", "pajek"):
        yield name, Writer(getattr(nx, f"write_{name}"), isolated=True)
    for name in ("graph6", "sparse6"):
        for header in (True, False):
            write = lambda g, p, n=name, h=header: getattr(nx, f"write_{n}")(
                numbered(g), p, header=h
            )
            yield f"refused {name} {header}", Writer(write)
    yield "refused text", Writer(lambda g, p: nx.write_network_text(g, p))
    yield "node-link", Writer(as_json(nx.node_link_data), isolated=True)
    yield "links", Writer(as_json(lambda g: nx.node_link_data(g, edges="links")), isolated=True)
    yield "json adjacency", Writer(as_json(nx.adjacency_data), isolated=True)
    yield "cytoscape", Writer(as_json(nx.cytoscape_data), isolated=True)
    yield "json lists", Writer(as_json(nx.to_dict_of_lists), weights=False, isolated=True)
    yield "json dicts", Writer(as_json(nx.to_dict_of_dicts), isolated=True)
    yield "json triples", Writer(as_json(lambda g: list(g.edges(data="weight"))))
    yield "sif tabs", Writer(sif("\t"), ".sif", weights=False, isolated=True)
    yield "sif spaces", Writer(sif(" "), weights=False, isolated=True, unquoted='#" ')

    for format in ("graphml", "graphmlz", "gml", "pajek"):
        yield (
            f"igraph {format}",
            Writer(by_igraph(format), isolated=True, unquoted='"&' * (format == "pajek")),
        )
    yield "igraph ncol", Writer(by_igraph("ncol"), unquoted='#" ')
    yield "igraph edges", Writer(by_igraph("edgelist"), weights=False, first=0)
    yield "igraph matrix", Writer(by_igraph("adjacency"), weights=False, isolated=True, first=1)
    for format in ("dot", "lgl", "leda", "pickle"):
        yield (
            f"refused igraph {format}",
            Writer(by_igraph(format), unquoted='#" ' * (format == "lgl")),
        )

    headers = [("source", "target", "weight"), ("Gene A", "Gene B", "Combined Score"), (0, 1, 2)]
    for names in headers:
        for d in ",;\t ":
            for index in (False, True):
                for header in (True, False) if names == headers[0] else (True,):
                    options = {"sep": d, "index": index, "header": header}
                    write = lambda g, p, n=names, o=options: edge_frame(g, n).to_csv(p, **o)
                    yield (
                        f"frame {names[0]} {d!r} {index} {header}",
                        Writer(write, ".csv", unquoted="#" * (not header)),
                    )
    for index in (False, True):
        for header in (True, False):
            options = {"index": index, "header": header}
            write = lambda g, p, o=options: edge_frame(g).iloc[:, :2].to_csv(p, **o)
            yield (
                f"pairs {index} {header}",
                Writer(write, weights=False, unquoted="#" * (not header)),
            )
            for nonedge in (0.0, np.nan):
                write = lambda g, p, o=options, x=nonedge: nx.to_pandas_adjacency(
                    g, nonedge=x
                ).to_csv(p, na_rep="NA", **o)
                first = None if index or header else 1
                yield (
                    f"adjacency {index} {header} {nonedge}",
                    Writer(write, isolated=True, first=first, unquoted="#"),
                )
        write = lambda g, p, i=index: edge_frame(g).to_excel(p, index=i, startrow=2 * i, startcol=i)
        yield f"excel {index}", Writer(write, ".xlsx", unquoted="=")
    yield (
        "excel matrix",
        Writer(
            lambda g, p: nx.to_pandas_adjacency(g).to_excel(p),
            ".xlsx",
            isolated=True,
            unquoted="=#",
        ),
    )
    yield (
        "blank matrix",
        Writer(
            lambda g, p: nx.to_pandas_adjacency(g, nonedge=np.nan).to_csv(p),
            isolated=True,
            unquoted="#",
        ),
    )
    yield (
        "quoted",
        Writer(lambda g, p: edge_frame(g).to_csv(p, quoting=csv.QUOTE_ALL, encoding="utf-16")),
    )
    yield (
        "european",
        Writer(lambda g, p: edge_frame(g).to_csv(p, sep=";", decimal=",", index=False)),
    )
    yield (
        "r",
        Writer(
            lambda g, p: (
                edge_frame(g)
                .set_axis(range(1, g.size() + 1))
                .to_csv(p, sep=" ", index_label=False, quoting=csv.QUOTE_NONNUMERIC)
            )
        ),
    )
    yield (
        "printed",
        Writer(lambda g, p: p.write_text(edge_frame(g).to_string() + "\n"), unquoted='#" '),
    )
    yield "gzip", Writer(lambda g, p: p.write_bytes(gzip.compress(edge_frame(g).to_csv().encode())))
    for orient in ("records", "columns", "index", "split", "table", "values"):
        yield f"to_json {orient}", Writer(lambda g, p, o=orient: edge_frame(g).to_json(p, orient=o))
    yield "json lines", Writer(lambda g, p: edge_frame(g).to_json(p, orient="records", lines=True))
    yield "refused html", Writer(lambda g, p: edge_frame(g).to_html(p))
    yield "refused xml", Writer(lambda g, p: edge_frame(g).to_xml(p, parser="etree"))
    for kind in ("zip", "w:bz2", "w"):
        yield f"archive {kind}", Writer(packed(kind))

    matrix = {"isolated": True, "first": 1}
    yield "mtx", Writer(mtx(nx.to_scipy_sparse_array), **matrix)
    yield "mtx general", Writer(mtx(nx.to_scipy_sparse_array, symmetry="general"), **matrix)
    yield (
        "mtx pattern",
        Writer(mtx(nx.to_scipy_sparse_array, field="pattern"), weights=False, **matrix),
    )
    yield "mtx array", Writer(mtx(nx.to_numpy_array), **matrix)
    for d in " ,\t":
        for fmt in ("%g", "%.18e"):
            write = lambda g, p, d=d, f=fmt: np.savetxt(p, nx.to_numpy_array(g), f, d)
            yield f"savetxt {d!r} {fmt}", Writer(write, **matrix)
        write = lambda g, p, d=d: np.savetxt(p, np.array(numbered(g).edges), "%d", d, header="u v")
        yield f"savetxt edges {d!r}", Writer(write, weights=False, first=0)
    yield (
        "savetxt upper",
        Writer(lambda g, p: np.savetxt(p, np.triu(nx.to_numpy_array(g)), "%g"), **matrix),
    )
    yield (
        "savetxt across",
        Writer(
            lambda g, p: np.savetxt(p, np.array(numbered(g).edges).T, "%d"), weights=False, first=0
        ),
    )
    yield (
        "refused incidence",
        Writer(lambda g, p: np.savetxt(p, nx.incidence_matrix(g).toarray(), "%d")),
    )
    yield "refused npy", Writer(lambda g, p: np.save(p, nx.to_numpy_array(g)), ".npy")
    yield (
        "refused npz",
        Writer(lambda g, p: scipy.sparse.save_npz(p, nx.to_scipy_sparse_array(g)), ".npz"),
    )
    yield "refused print", Writer(lambda g, p: p.write_text(f"{nx.to_numpy_array(g)}\n"))
    yield "refused repr", Writer(lambda g, p: p.write_text(f"{list(g.edges)}\n"))


WRITERS = dict(_writers())


def _rising(rng, rows, start, steps):
    return list(accumulate(rng.choices(steps, k=rows - 1), initial=start))


EXTRAS = {
    "time": [
        lambda rng, rows: _rising(rng, rows, 31220, [0, 20, 20, 40]),
        lambda rng, rows: _rising(rng, rows, 1_700_000_000, range(9000)),
        lambda rng, rows: rng.sample(range(1_600_000_000, 1_700_000_000), rows),
        lambda rng, rows: [f"2024-03-{rng.randint(10, 28)}" for _ in range(rows)],
        lambda rng, rows: rng.choices(range(2015, 2025), k=rows),
    ],
    "layer": [
        lambda rng, rows: sorted(rng.choices([1, 2, 3], k=rows)),
        lambda rng, rows: rng.choices([1, 2], k=rows),
        lambda rng, rows: rng.choices(["work", "home", "club"], k=rows),
    ],
    "id": [
        lambda rng, rows: range(1, rows + 1),
        lambda rng, rows: _rising(rng, rows, 5001, [1, 1, 2, 7]),
        lambda rng, rows: [f"e{row}" for row in range(rows)],
    ],
}
END_NAMES = [None, None, ("source", "target"), ("who", "whom"), ("caller", "called")]


def with_extra_columns(graph, rng, weights):
    """A table with times, layers and ids anywhere, its right --columns, and if it is headed."""
    sources, targets, values = zip(*graph.edges(data="weight"), strict=True)
    ends = rng.choice(END_NAMES)
    own = [*(ends or "uv"), "weight"][: 2 + weights]
    columns = list(zip(own, (sources, targets, values), strict=False))
    for name in rng.sample(list(EXTRAS), rng.randint(1, 3)):
        cells = rng.choice(EXTRAS[name])(rng, len(sources))
        columns.insert(rng.randint(0, len(columns)), (name, cells))
    header, cells = zip(*columns, strict=True)
    writer = csv.writer(out := io.StringIO(), delimiter=rng.choice(",;\t "))
    writer.writerows([*[header] * bool(ends), *zip(*cells, strict=True)])
    return out.getvalue(), ",".join(str(header.index(name) + 1) for name in own), bool(ends)


def offered(error):
    """The settings of each reading that a refusal shows."""
    readings = re.findall(r"((?:--[a-z-]+ \S+ )+)\([\d,]+ vertices", str(error))
    return [
        {flag[2:].replace("-", "_"): value for flag, value in zip(x[::2], x[1::2], strict=True)}
        for x in map(shlex.split, readings)
    ]


def loses_names(writer, graph):
    return writer.first is None and any(set(str(name)) & set(writer.unquoted) for name in graph)


def expected(writer, graph):
    """The names as text and each edge with its weight, as far as the writer keeps them."""
    if writer.first is not None:
        graph = nx.convert_node_labels_to_integers(graph, writer.first)
    names = {str(v) for v in graph if writer.isolated or graph.degree(v)}
    edges = graph.edges(data="weight")
    return names, {frozenset((str(u), str(v))): w if writer.weights else 1 for u, v, w in edges}


def content(graph):
    """The same of a graph that ilskit has read."""
    names = list(map(str, graph.names))
    weights = [1] * len(graph.neighbours) if graph.weights is None else graph.weights
    entries = zip(graph.sources(), graph.neighbours, weights, strict=True)
    return set(names), {frozenset((names[u], names[v])): weight for u, v, weight in entries}


def is_refused(path, data, **settings):
    path.unlink()  # Overwriting a file makes ext4 wait for the disk.
    path.write_bytes(data)
    try:
        load_graph(path, **settings)
    except ilskit.InputError:
        return True
    return False
