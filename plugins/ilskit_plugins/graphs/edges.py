"""A graph as a reader found it, and the limits on its size."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError
from ilskit.files import Limit
from ilskit_plugins._native import ffi
from ilskit_plugins.graphs.options import Doubt

VERTICES = Limit("vertices", "ILSKIT_MAX_VERTICES", 50_000_000)
EDGES = Limit("edges", "ILSKIT_MAX_EDGES", 200_000_000)
_MOST_VERTICES = 2**30
"""Vertices are numbered in 32 bits, so the limit cannot be raised past this."""
DIRECTION_IGNORED = "edge directions ignored"
VERTEX_WEIGHTS_IGNORED = "vertex weights ignored"
SHARED_LABELS = "some vertices share a label, so all go by their numbers"

_INTEGER = re.compile(r"0|[1-9][0-9]{0,14}")


@dataclass
class Edges:
    """`pairs` holds two indices into `names` per row, and may have loops and repeats.

    `weighted` says that the input has weights; `weights` has them if they were asked for.
    """

    names: Sequence[Any]
    pairs: NDArray[Any]
    format: str
    weights: NDArray[np.float64] | None = None
    weighted: bool = False
    notes: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    """The columns or attributes that gave the `source`, the `target` and the `weight`."""
    passed_over: list[str] = field(default_factory=list)
    """The columns or attributes that hold numbers and are not the weight."""
    used_flags: set[str] = field(default_factory=set)
    """The user's flags that the reader has heeded. Any other gets a note."""
    doubts: list[Doubt] = field(default_factory=list)
    """Each is a refusal, or only a note if the user has said what the columns mean."""

    @classmethod
    def from_lower_triangle(cls, rows: Iterable[NDArray[Any]], format: str) -> Edges:
        """Row v is non-zero at the neighbours of v up to v. Vertices are named from 1."""
        lower = [np.flatnonzero(row).astype(np.int32) for row in rows]
        pairs = np.empty((sum(map(len, lower)), 2), np.int32)
        pairs[:, 0] = np.repeat(np.arange(len(lower), dtype=np.int32), list(map(len, lower)))
        np.concatenate(lower, out=pairs[:, 1])
        return cls(range(1, len(lower) + 1), pairs, format)


def most_vertices() -> int:
    return min(VERTICES.value, _MOST_VERTICES)


def check_size(vertices: int, edges: int, source: object) -> None:
    VERTICES.check(vertices, source)
    EDGES.check(edges, source)
    if vertices > _MOST_VERTICES:
        raise InputError(f"{source}: no graph can have more than {_MOST_VERTICES:,} vertices")
    if vertices < 1:
        raise InputError(f"{source}: the graph has no vertices")


def check_weights(weights: NDArray[Any]) -> None:
    if not np.isfinite(weights).all():
        raise InputError("an edge has a weight that is not a finite number")


def header_note(cells: Iterable[object]) -> str:
    return f"header skipped: {', '.join(map(str, cells))[:60]}"


def as_pairs(ends: Any) -> NDArray[np.int32]:
    """An edge in each row, from the ends of all edges in order."""
    return np.array(ends, np.int32).reshape(-1, 2)


def keys_both_ways(pairs: NDArray[Any], n: int) -> NDArray[np.int64]:
    """For each pair (u, v) of n vertices, a number that stands for it and one for (v, u)."""
    return np.asarray(pairs.astype(np.int64) @ np.array([[n, 1], [1, n]]))


def typed_names(texts: list[str]) -> list[Any]:
    """Integers if all are written as such and JSON keeps them exactly, and otherwise the texts."""
    return list(map(int, texts)) if all(map(_INTEGER.fullmatch, texts)) else texts


def pointer(array: NDArray[Any] | None) -> Any:
    """A contiguous array's memory, for C."""
    return ffi.NULL if array is None else ffi.cast("void *", ffi.from_buffer(array))
