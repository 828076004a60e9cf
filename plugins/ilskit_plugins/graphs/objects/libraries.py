"""The graphs of networkx and igraph, their views, and SciPy's sparse matrices."""

from typing import Any

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs import matrices
from ilskit_plugins.graphs.edges import DIRECTION_IGNORED, Edges, as_pairs
from ilskit_plugins.graphs.objects.arrays import square
from ilskit_plugins.graphs.objects.building import from_links
from ilskit_plugins.graphs.options import Options
from ilskit_plugins.graphs.weights import Attributes


def convert(source: Any, packages: set[str], options: Options) -> Edges | None:
    """None if the object is of none of these libraries, or is one of their plain mappings."""
    if "networkx" in packages:
        return _from_networkx(source, options)
    if "igraph" in packages and hasattr(source, "get_edgelist"):
        return _from_igraph(source, options)
    if "igraph" in packages and hasattr(getattr(source, "graph", None), "subgraph_edges"):
        if type(source).__name__ != "EdgeSeq":
            raise InputError(f"a {type(source).__name__} has no edges; pass the graph itself")
        return _from_igraph(source.graph.subgraph_edges(source, delete_vertices=False), options)
    if "scipy" in packages and hasattr(source, "tocoo"):
        names = square(source.shape)
        entries = source.tocoo(copy=True)
        entries.sum_duplicates()
        pairs = np.column_stack([entries.row, entries.col])
        return matrices.from_entries(names, pairs, entries.data, "scipy")
    return None


def _from_networkx(source: Any, options: Options) -> Edges | None:
    kind = type(source).__name__
    if hasattr(source, "edges") and hasattr(source, "nodes"):
        edges = from_links(source.edges(data=True), "networkx", options, source.nodes)
        if source.is_directed():
            edges.notes.append(DIRECTION_IGNORED)
        return edges
    if kind.endswith("EdgeView"):
        return from_links(source.data(), "networkx", options)
    if kind.endswith("EdgeDataView"):
        keyed = getattr(source, "keys", False) is True
        data_at = 3 if keyed else 2  # A multigraph's key is no weight.
        return from_links(((*edge[:2], *edge[data_at:]) for edge in source), "networkx", options)
    if "Node" in kind or "Degree" in kind:
        raise InputError(f"a {kind} has no edges; pass the graph itself")
    return None


def _from_igraph(graph: Any, options: Options) -> Edges:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    edges = Edges(range(graph.vcount()), as_pairs(graph.get_edgelist()), "igraph")
    if names and len(set(names)) == len(names):
        edges.names = names
    elif names:
        edges.notes.append("some vertices share a name, so all go by their indices")
    if graph.is_directed():
        edges.notes.append(DIRECTION_IGNORED)
    attributes = Attributes(options)
    keys = graph.es.attributes()
    for values in zip(*(graph.es[key] for key in keys), strict=True):
        attributes.add(zip(keys, values, strict=True))
    return attributes.attach(edges)
