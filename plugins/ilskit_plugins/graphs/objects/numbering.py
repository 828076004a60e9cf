"""Numbers the vertices in two columns of ends, in the order in which they first appear."""

from collections import defaultdict
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

_BASE = np.uint32(0x9E3779B1)
"""Of the polynomial that hashes a text."""


def numbered(left: Any, right: Any) -> tuple[list[Any], NDArray[np.int32]]:
    """The names, and the pairs of their numbers. A column is a list or an array. A cell that cannot
    be hashed is a TypeError."""
    arrays = isinstance(left, np.ndarray) and isinstance(right, np.ndarray)
    if arrays and left.dtype.kind == right.dtype.kind and left.dtype.kind in "iufU" and len(left):
        return _from_array(np.column_stack([left, right]).ravel())
    index: dict[Any, int] = defaultdict(count().__next__)
    columns = (x.tolist() if isinstance(x, np.ndarray) else x for x in (left, right))
    ends = chain.from_iterable(zip(*columns, strict=True))
    pairs = np.fromiter(map(index.__getitem__, ends), np.int32, 2 * len(left))
    return list(index), pairs.reshape(-1, 2)


def _from_array(ends: NDArray[Any]) -> tuple[list[Any], NDArray[np.int32]]:
    """A hash table, since sorting all the ends would take longer than reading a file."""
    size = len(ends) | 1
    slots = (_keys(ends) % size).astype(np.intp, copy=False)
    places = np.arange(len(ends))
    first = np.full(size, len(ends))
    np.minimum.at(first, slots, places)
    origin = first[slots]  # Where each end first appears, unless another name took its slot.
    clashing = np.flatnonzero(ends[origin] != ends)
    _, earliest, which = np.unique(ends[clashing], return_index=True, return_inverse=True)
    origin[clashing] = clashing[earliest][which]
    is_new = origin == places
    numbers = np.cumsum(is_new, dtype=np.int32) - 1
    return ends[is_new].tolist(), numbers[origin].reshape(-1, 2)


def _keys(ends: NDArray[Any]) -> NDArray[Any]:
    """Whole numbers that are equal for equal ends, and seldom for others."""
    if ends.dtype.kind == "U":
        letters = ends.view(np.uint32).reshape(len(ends), -1)
        return np.asarray(letters @ _BASE ** np.arange(letters.shape[1], dtype=np.uint32))
    with np.errstate(invalid="ignore"):  # For NaN.
        return ends.astype(np.int64, copy=False)
