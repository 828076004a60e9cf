"""An instance as the user's functions get it, and as compiled code finds it in memory."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np


class Uncompilable(Exception):
    """Says why the search must call the Python functions."""


def mapped(item: Any, change: Callable[[Any], Any]) -> Any:
    """The item with the change made to everything within its tuples and named tuples."""
    if type(item) is tuple:
        return tuple(mapped(member, change) for member in item)
    if isinstance(item, tuple) and hasattr(item, "_make"):
        return item._make(mapped(member, change) for member in item)
    return change(item)


def frozen(item: Any) -> Any:
    """Makes an array read-only and contiguous, and gives floats double precision.

    Python and numba round single precision differently, so they would not agree on it.
    """
    if type(item) in (np.ndarray, np.memmap):
        narrow = item.dtype.kind == "f" and item.dtype.itemsize < 8
        dtype = np.float64 if narrow else item.dtype.newbyteorder("=")
        array = np.require(item, dtype, ["C", "ALIGNED", "ENSUREARRAY"]).view()
        array.flags.writeable = False
        return array
    return np.float64(item) if isinstance(item, np.float32 | np.float16) else item


def thawed(item: Any) -> Any:
    """An array that is writeable again, as a signature that the user has declared expects."""
    if not isinstance(item, np.ndarray):
        return item
    view = item.view()
    try:
        view.flags.writeable = True
    except ValueError:
        return item.copy()
    return view


def words(item: Any, where: str = "the instance") -> Iterator[int]:
    """The item in 64-bit words, in the order in which `entry._unpack` reads them."""
    if isinstance(item, tuple) and (type(item) is tuple or hasattr(item, "_make")):
        for name, member in zip(getattr(item, "_fields", range(len(item))), item, strict=True):
            yield from words(member, f"item {name!r} of {where}")
    elif type(item) is np.ndarray:
        if item.dtype.hasobject or item.dtype.kind not in "biufcV":
            raise Uncompilable(f"{where} is an array of {item.dtype.name}, not of numbers")
        yield from (item.ctypes.data, *item.shape)
    elif isinstance(item, float):
        yield int(np.float64(item).view(np.int64))
    elif isinstance(item, int | np.integer | np.bool_):
        if not -(2**63) <= int(item) < 2**63:
            raise Uncompilable(f"{where} is a number of more than 64 bits")
        yield int(item)
    elif item is not None:
        raise Uncompilable(
            f"{where} is a {type(item).__name__}, and compiled code takes only NumPy arrays, "
            "numbers, and tuples or named tuples of them"
        )
