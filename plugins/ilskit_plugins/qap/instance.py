"""QAPLIB files: the size, then two square matrices of integers, laid out in any way."""

import os
import re
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError, files

SIZE = files.Limit("facilities", "ILSKIT_MAX_FACILITIES", 2000)
MAX_COST = 2**48
"""With this bound on any cost, the differences that the search forms are exact in a double."""
_NOT_A_NUMBER = re.compile(r"(?<!\S)(?![-+]?[0-9]+(\.0*)?(?!\S))\S+")


class _Pair(NamedTuple):
    flows: NDArray[np.float64]
    distances: NDArray[np.float64]


class Matrices(_Pair):
    @cached_property
    def bound(self) -> float:
        """The rearrangement inequality: no pairing of entries costs less than the opposed one."""
        flows, distances = (np.sort(matrix, axis=None) for matrix in self)
        return float((flows * distances[::-1]).sum())


def load_matrices(source: Any) -> Matrices:
    """From a file, or from a pair of matrices."""
    if isinstance(source, str | os.PathLike):
        name, both = str(source), _read(source)
    else:
        try:
            name, both = "the instance", np.array(source, float, order="C")
        except TypeError, ValueError, OverflowError:
            both = np.empty(0)
        if both.ndim != 3 or both.shape[:2] != (2, both.shape[2]) or not both.size:
            raise InputError("an instance is a QAPLIB file, or two square matrices of one size")
        SIZE.check(both.shape[1], name)
    if np.isnan(both).any() or (both != np.rint(both)).any():
        raise InputError(f"{name}: the matrices must hold whole numbers; scale them up")
    flows, distances = np.minimum(np.abs(both), MAX_COST).clip(1)
    if min(flows.sum() * distances.max(), flows.max() * distances.sum()) >= MAX_COST:
        raise InputError(f"{name}: the entries are so large that a cost could overflow 2^48")
    return Matrices(*both)


def _read(path: str | os.PathLike[str]) -> NDArray[np.float64]:
    text = re.sub(r"(?m)^[ \t]*#.*", "", files.read_text(path)).replace(",", " ")
    if bad := _NOT_A_NUMBER.search(text):
        line = text.count("\n", 0, bad.start()) + 1
        raise InputError(f"{path}, line {line}: {bad[0][:30]!r} is not a whole number")
    first = text.lstrip().partition("\n")[0].split()
    if not first or not 1 <= float(first[0]) < np.inf:
        raise InputError(f"{path}: the file must start with the number of facilities")
    n = int(float(first[0]))
    SIZE.check(n, path)
    needed = 2 * n * n
    values = np.fromstring(" ".join(text.split()), sep=" ")
    # Some copies give the best-known cost or a bound on the first line too.
    has_cost = len(first) <= 3 and len(values) != 1 + needed
    entries = values[len(first) :] if has_cost else values[1:]
    # Others give it on a last line of its own.
    last = text.rstrip().rpartition("\n")[2].split()
    if len(entries) == needed + 1 and len(last) == 1 and _stands_apart(text):
        entries = entries[:-1]
    if len(entries) != needed:
        fault = "cut short" if len(entries) < needed else "too long"
        raise InputError(f"{path}: the file is {fault}: it has {len(entries)} of {needed} entries")
    return entries.reshape(2, n, n)


def _stands_apart(text: str) -> bool:
    """Whether the last line can be no part of a matrix: it follows a blank or a longer line."""
    return len(text.rstrip().rsplit("\n", 2)[-2].split()) != 1
