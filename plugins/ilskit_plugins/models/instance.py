"""An instance as the user's functions get it."""

from collections.abc import Callable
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
