"""Graphs that are already in memory. No library is imported just to recognise its objects."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import DIRECTION_IGNORED, Edges, check_size
from ilskit_plugins.graphs.formats.source import Options
from ilskit_plugins.graphs.formats.tables import columns


def convert(source: Any, options: Options) -> Edges:
    libraries = {cls.__module__.partition(".")[0] for cls in type(source).__mro__}
    if "networkx" in libraries and hasattr(source, "edges") and hasattr(source, "nodes"):
        edges = _from_rows(source.edges(data="weight"), "networkx", options, source.nodes)
        edges.notes += [DIRECTION_IGNORED] * source.is_directed()
        return edges
    if "igraph" in libraries and hasattr(source, "get_edgelist"):
        return _from_igraph(source, options)
    if "scipy" in libraries and hasattr(source, "tocoo"):
        entries = source.tocoo(copy=True)
        entries.sum_duplicates()
        pairs = np.column_stack([entries.row, entries.col])
        return Edges.from_entries(_square(source.shape), pairs, entries.data, "scipy")
    if "pandas" in libraries and hasattr(source, "columns"):
        return _from_pandas(source, options)
    if isinstance(source, np.ndarray):
        return _from_numpy(np.asarray(source), options)
    if isinstance(source, Mapping):
        if not all(isinstance(x, Iterable) and not isinstance(x, str) for x in source.values()):
            raise InputError("a mapping must give a collection of neighbours for each vertex")
        return _from_rows(((u, v) for u in source for v in source[u]), "mapping", options, source)
    if (
        isinstance(source, Iterable)
        and not isinstance(source, bytes)
        and not hasattr(source, "read")
    ):
        rows = list(source)
        if len(rows) > 2 and all(isinstance(row, list) and len(row) == len(rows) for row in rows):
            return _from_numpy(np.array(rows, object), options)
        return _from_rows(rows, "pairs", options)
    raise InputError(f"cannot make a graph from a {type(source).__name__}")


def _from_rows(
    rows: Iterable[Any], format: str, options: Options, known: Iterable[Any] = ()
) -> Edges:
    """Rows of two vertices and perhaps a weight, or a mapping that has one."""
    index = {name: v for v, name in enumerate(known)}
    ends, weights = [], []
    for row in rows:
        try:
            u, v, *rest = [] if isinstance(row, str) else list(row)
            ends += [index.setdefault(u, len(index)), index.setdefault(v, len(index))]
            if len(rest) > 1 or u is None or v is None or u != u or v != v:
                raise ValueError
        except (TypeError, ValueError):
            raise InputError(f"an edge must be two vertices, not {reprlib.repr(row)}") from None
        weight = rest[0] if rest else None
        weights.append(weight.get("weight") if isinstance(weight, Mapping) else weight)
    pairs = np.array(ends, np.int32).reshape(-1, 2)
    return _with_weights(Edges(list(index), pairs, format), weights, options)


def _with_weights(edges: Edges, weights: list[Any], options: Options) -> Edges:
    edges.weighted = any(weight is not None for weight in weights)
    if options.weighted and edges.weighted:
        try:
            edges.weights = np.array([1 if weight is None else weight for weight in weights], float)
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"an edge has a weight that is not a number: {error}") from None
    return edges


def _from_igraph(graph: Any, options: Options) -> Edges:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    edges = Edges(range(graph.vcount()), np.array(graph.get_edgelist(), np.int32), "igraph")
    if names and len(set(names)) == len(names):
        edges.names = names
    elif names:
        edges.notes.append("some vertices share a name, so all go by their indices")
    edges.notes += [DIRECTION_IGNORED] * graph.is_directed()
    return _with_weights(edges, graph.es["weight"] if graph.is_weighted() else [], options)


def _square(shape: tuple[int, ...]) -> range:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this has the shape {shape}")
    check_size(shape[0], 0, "the matrix")
    return range(shape[0])


def _numbers(array: Any) -> Any:
    try:
        return array if array.dtype.kind in "biuf" else array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"an adjacency matrix must hold numbers: {error}") from None


def _from_numpy(array: Any, options: Options) -> Edges:
    """A small square could be a matrix or a table of edges; a matrix's diagonal is zero."""
    if array.ndim == 2 and array.shape[1] in (2, 3) and options.format != "matrix":
        square = array.shape[0] == array.shape[1] and options.format != "edges"
        if not square or not (set(array.flat) <= {0, 1} or all(array.diagonal() == 0)):
            return _from_rows(array.tolist(), "numpy", options)
    return Edges.from_matrix(_square(array.shape), _numbers(array), "numpy")


def _from_pandas(frame: Any, options: Options) -> Edges:
    labels = frame.columns.tolist()
    square = len(labels) == len(frame) and set(labels) == set(frame.index)
    numbered = labels == list(range(len(labels)))
    if square and numbered:
        return _from_numpy(frame.loc[labels].to_numpy(), options)
    if square and options.format != "edges":
        return Edges.from_matrix(labels, _numbers(frame.loc[labels].to_numpy()), "pandas")
    if len(labels) < 2:
        raise InputError("a table of edges needs two columns")
    sample = frame.head(500).astype(str).to_numpy().tolist()
    chosen = columns.choose(list(map(str, labels)), sample, len(labels), options.columns)
    used = [frame.iloc[:, column] for column in chosen if column is not None]
    if (gaps := used[0].isna() | used[1].isna()).any():
        raise InputError(f"row {gaps.idxmax()!r} of the table lacks a vertex")
    edges = _from_rows(zip(*(column.tolist() for column in used), strict=True), "pandas", options)
    if len(labels) > 2:
        edges.notes.append(f"edges taken from {labels[chosen[0]]!r} and {labels[chosen[1]]!r}")
    return edges
