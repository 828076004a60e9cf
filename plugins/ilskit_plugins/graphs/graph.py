"""A simple undirected graph."""

import math
from array import array
from collections.abc import Hashable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError, InvalidSolution, hookimpl
from ilskit.messages import shown
from ilskit_plugins._native import lib
from ilskit_plugins.graphs.edges import Edges, as_pairs, check_size, check_weights, pointer
lazy from ilskit_plugins.graphs.content import content

_SHOWN = 5
"""How many edges and vertices an inspection lists."""
_BLOCK_BITS = 512
_BLOCK_WORDS = 8
_SCANS = 8
"""Names are looked up by a scan so many times, which is about what an index costs to build."""
_lookups: WeakKeyDictionary[object, int | dict[Hashable, int]] = WeakKeyDictionary()
"""For each graph, its scans so far or its index. They are no part of its pickle."""


class Graph:
    """Vertex v has the name `names[v]` and the ascending `neighbours[offsets[v]:offsets[v + 1]]`.

    `weights`, if asked for, runs alongside `neighbours`. Where it takes no more memory than the
    lists, there is also `matrix`: a row of bits per vertex, padded to whole blocks of 64 bytes.
    `notes` says what was dropped or merged on the way.
    """

    def __init__(self, edges: Edges, *, weighted: bool = False) -> None:
        self.names = edges.names
        self.format = edges.format
        self.notes = list(edges.notes)
        self.n = n = len(edges.names)
        check_size(n, len(edges.pairs), "the graph")
        if len(edges.pairs) and not 0 <= edges.pairs.min() <= edges.pairs.max() < n:
            raise InputError(f"an edge names a vertex outside 0 to {n - 1}")
        pairs = np.ascontiguousarray(edges.pairs, np.int32).reshape(-1, 2)
        self.offsets = np.zeros(n + 1, np.int64)
        self.neighbours = np.empty(2 * len(pairs), np.int32)
        matrix_bits = n * max(n, _BLOCK_BITS)
        list_bits = 8 * self.neighbours.nbytes
        self.matrix = _empty_matrix(n) if matrix_bits <= list_bits else None
        arrays = map(pointer, (self.matrix, self.offsets, self.neighbours))
        if not lib.graph_build(n, pointer(pairs), len(pairs), *arrays):
            raise MemoryError
        self.neighbours.resize(self.offsets[n], refcheck=False)
        self.edges = len(self.neighbours) // 2
        if loops := np.count_nonzero(pairs[:, 0] == pairs[:, 1]):
            self.notes.append(f"self-loops dropped: {loops:,}")
        if repeats := len(pairs) - loops - self.edges:
            self.notes.append(f"repeated or reversed edges merged: {repeats:,}")
        self.weights = self._align(pairs, edges.weights) if weighted else None
        self._columns = edges.columns
        self._first = pairs[:_SHOWN].tolist()

    def _align(self, pairs: NDArray[np.int32], given: NDArray[Any] | None) -> NDArray[np.float64]:
        """The weight of each entry of `neighbours`, from that of each pair."""
        if given is None:
            return np.ones(len(self.neighbours))
        check_weights(given)
        given = np.ascontiguousarray(given, np.float64).reshape(len(pairs))
        weights = np.full(len(self.neighbours), np.nan)
        lists = pointer(self.offsets), pointer(self.neighbours), pointer(weights)
        clash = lib.graph_weigh(pointer(pairs), pointer(given), len(pairs), *lists)
        if clash >= 0:
            u, v = (self.names[end] for end in sorted(pairs[clash]))
            raise InputError(f"the edge between {u!r} and {v!r} is listed with different weights")
        return weights

    def sources(self) -> NDArray[np.int64]:
        """The vertex that each entry of `neighbours` belongs to."""
        return np.repeat(np.arange(self.n, dtype=np.int64), np.diff(self.offsets))

    def adjacent(self, v: int) -> NDArray[np.int32]:
        return self.neighbours[self.offsets[v] : self.offsets[v + 1]]

    def indices(self, names: object) -> list[int]:
        """The vertices with these names, or with names that read the same, as after JSON.

        Raises InvalidSolution for a stranger or a repeat.
        """
        if isinstance(names, np.ndarray):
            names = names.tolist()
        if not isinstance(names, list | tuple | set | frozenset):
            raise InvalidSolution("the solution must be a list of vertices")
        keys = [_key(name) for name in names]
        known = self._find(set(keys))
        if any(key not in known for key in keys):
            texts = {str(key) for key in keys}
            by_text = {str(name): v for v, name in enumerate(self.names) if str(name) in texts}
            known = {key: by_text[str(key)] for key in keys if str(key) in by_text} | known
        found: dict[int, None] = {}
        for name, key in zip(names, keys, strict=True):
            if key not in known:
                raise InvalidSolution(f"the graph has no vertex {shown(name)}")
            if known[key] in found:
                raise InvalidSolution(f"vertex {name!r} is listed twice")
            found[known[key]] = None
        return list(found)

    def _find(self, keys: set[Hashable]) -> dict[Hashable, int]:
        numbers = [key for key in keys if isinstance(key, int) and abs(key) < 2**63]
        if isinstance(self.names, range):
            return {key: self.names.index(key) for key in numbers if key in self.names}
        index = self._index()
        wanted = numbers if isinstance(self.names, array) else keys
        # The names may have been changed since the index was made.
        if all(key in index and self.names[index[key]] == key for key in wanted):
            return {key: index[key] for key in wanted}
        if isinstance(self.names, array):
            places = np.flatnonzero(np.isin(self.names, numbers)).tolist()
            return {self.names[v]: v for v in places}
        return {name: v for v, name in enumerate(self.names) if name in keys}

    def _index(self) -> dict[Hashable, int]:
        """The vertex of each name. It is empty until names have been sought often."""
        lookup = _lookups.get(self, 0)
        if lookup == _SCANS:
            lookup = _lookups[self] = {name: v for v, name in enumerate(self.names)}
        if isinstance(lookup, dict):
            return lookup
        _lookups[self] = lookup + 1
        return {}

    @hookimpl
    def ilskit_content(self, numbered: bool) -> Iterator[object]:
        """What the graph means, and then what the user has put on the object."""
        yield from content(self, numbered)
        plain = Graph(Edges([1, 2], as_pairs([0, 1]), self.format))
        yield {key: value for key, value in vars(self).items() if not hasattr(plain, key)}

    def describe(self) -> dict[str, Any]:
        return {"format": self.format, "vertices": self.n, "edges": self.edges, "notes": self.notes}

    def inspection(self) -> dict[str, Any]:
        """What `ilskit inspect` shows."""
        degrees = np.diff(self.offsets)
        first = []
        for u, v in self._first:
            first.append([self.names[u], self.names[v]])
            if self.weights is not None and u != v:
                weight = self.weights[self.offsets[u] + np.searchsorted(self.adjacent(u), v)]
                first[-1].append(int(weight) if weight.is_integer() else float(weight))
        hubs = np.argsort(-degrees, kind="stable")[:_SHOWN].tolist()
        return {
            "format": self.format,
            **({"columns": self._columns} if self._columns else {}),
            "vertices": self.n,
            "edges": self.edges,
            "isolated": int(np.count_nonzero(degrees == 0)),
            "first_edges": first,
            "best_connected": [[self.names[v], int(degrees[v])] for v in hubs],
            "notes": self.notes,
        }


def _key(name: object) -> Hashable:
    """A name as it is looked up. JSON turns tuples into lists, and Python takes True for 1."""
    if type(name) in (int, str):
        return name
    if isinstance(name, np.integer):
        return int(name)
    if isinstance(name, list):
        return tuple(map(_key, name))
    return name if isinstance(name, Hashable) and not isinstance(name, bool) else str(name)


def bit_matrix(graph: Graph) -> NDArray[np.uint64]:
    """The graph's `matrix`, even if it is too sparse to keep one."""
    if graph.matrix is not None:
        return graph.matrix
    matrix = _empty_matrix(graph.n)
    columns = graph.neighbours.astype(np.uint64)
    np.bitwise_or.at(matrix, (graph.sources(), columns >> 6), np.uint64(1) << (columns & 63))
    return matrix


def _empty_matrix(n: int) -> NDArray[np.uint64]:
    """Its rows are whole blocks, and it starts at an address that is a multiple of a block."""
    words = math.ceil(n / _BLOCK_BITS) * _BLOCK_WORDS
    memory = np.zeros(n * words + _BLOCK_WORDS, np.uint64)
    start = -(memory.ctypes.data // memory.itemsize) % _BLOCK_WORDS
    return memory[start : start + n * words].reshape(n, words)
