"""A simple undirected graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError, InvalidSolution
from ilskit.files import Limit
from ilskit_plugins._native import ffi, lib

VERTICES = Limit("vertices", "ILSKIT_MAX_VERTICES", 50_000_000)
EDGES = Limit("edges", "ILSKIT_MAX_EDGES", 200_000_000)


def check_size(vertices: int, edges: int, source: object) -> None:
    VERTICES.check(vertices, source)
    EDGES.check(edges, source)
    if vertices > 2**31 - 1024:
        raise InputError(f"{source}: vertices are numbered in 31 bits, and these do not fit")


def pointer(array: NDArray[Any]) -> Any:
    """A contiguous array's memory, for C."""
    return ffi.cast("void *", ffi.from_buffer(array))


class Graph:
    """Vertex v has the name `names[v]` and the ascending `neighbours[offsets[v]:offsets[v + 1]]`.

    A dense graph also has `matrix`, one row of bits per vertex, padded to whole blocks of 64 bytes.
    `notes` says what was dropped or merged on the way.
    """

    def __init__(self, names: Sequence[Any], pairs: NDArray[Any], format: str) -> None:
        """`pairs` holds two indices into `names` per row, and may have loops and repeats."""
        self.names = names
        self.format = format
        self.notes: list[str] = []
        self.n = n = len(names)
        if not n:
            raise InputError("the graph has no vertices")
        if len(pairs) and not 0 <= pairs.min() <= pairs.max() < n:
            raise InputError(f"an edge names a vertex outside 0 to {n - 1}")
        pairs = np.ascontiguousarray(pairs, np.int32).reshape(-1, 2)
        self.loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
        self.offsets = np.zeros(n + 1, np.int64)
        self.neighbours = np.empty(2 * len(pairs), np.int32)
        self.matrix = _bit_matrix(n) if n * n <= 64 * len(pairs) or n <= 2**15 else None
        matrix = ffi.NULL if self.matrix is None else pointer(self.matrix)
        arrays = pointer(self.offsets), pointer(self.neighbours)
        if not lib.graph_build(n, pointer(pairs), len(pairs), matrix, *arrays):
            raise MemoryError
        self.neighbours.resize(self.offsets[n], refcheck=False)
        self.edges = len(self.neighbours) // 2
        self.repeats = len(pairs) - self.loops - self.edges
        if self.loops:
            self.notes.append(f"self-loops dropped: {self.loops:,}")
        if self.repeats:
            self.notes.append(f"repeated or reversed edges merged: {self.repeats:,}")

    @classmethod
    def from_lower_triangle(cls, rows: Iterable[NDArray[Any]], format: str) -> Graph:
        """Row v is non-zero at the neighbours of v up to v. Vertices are named from 1."""
        lower = [np.flatnonzero(row).astype(np.int32) for row in rows]
        pairs = np.empty((sum(map(len, lower)), 2), np.int32)
        pairs[:, 0] = np.repeat(np.arange(len(lower), dtype=np.int32), list(map(len, lower)))
        np.concatenate(lower, out=pairs[:, 1])
        return cls(range(1, len(lower) + 1), pairs, format)

    def adjacent(self, v: int) -> NDArray[np.int32]:
        return self.neighbours[self.offsets[v] : self.offsets[v + 1]]

    def indices(self, names: object) -> list[int]:
        """The vertices with these names. Raises InvalidSolution for a stranger or a repeat."""
        if not isinstance(names, list | tuple | set | frozenset | np.ndarray):
            raise InvalidSolution("the solution must be a list of vertices")
        found: dict[int, None] = {}
        for name in names:
            try:
                v = self.names.index(int(str(name)))
            except ValueError:
                raise InvalidSolution(f"the graph has no vertex {name!r}") from None
            if v in found:
                raise InvalidSolution(f"vertex {name!r} is listed twice")
            found[v] = None
        return list(found)

    def describe(self) -> dict[str, Any]:
        return {"format": self.format, "vertices": self.n, "edges": self.edges, "notes": self.notes}


def _bit_matrix(n: int) -> NDArray[np.uint64]:
    words = -(-n // 512) * 8
    memory = np.zeros(n * words + 8, np.uint64)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + n * words].reshape(n, words)
