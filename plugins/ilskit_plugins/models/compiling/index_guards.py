"""The checks of indices and shapes that NumPy makes and numba leaves out, even when told to check.

Without them, compiled code would read or write outside an array, or pass over a part of one.
"""

import operator
from functools import cache
from typing import Any

import numba
import numpy as np
from numba import types

from ilskit_plugins.models.compiling.internals import Operation, is_nonelike

# mypy: disable-error-code="no-untyped-def"


def guard(operation: Operation) -> None:
    function, kinds = operation.function, operation.kinds
    if operation.is_spread:
        if function in BEFORE or function in (operator.getitem, operator.setitem):
            raise numba.TypingError(f"{function.__name__} cannot be checked with *arguments")
    elif function in (operator.getitem, operator.setitem) and isinstance(kinds[0], types.Array):
        _masks(operation)
    elif operation.is_in_place and isinstance(kinds[0], types.Array):
        _broadcasts(operation, inputs=[1], output=0)
    elif isinstance(function, np.ufunc):
        for output in range(function.nin, len(kinds)):
            _broadcasts(operation, inputs=list(range(function.nin)), output=output)
    elif function in BEFORE and not any(isinstance(kind, types.SliceType) for kind in kinds):
        operation.call_likewise(_compiled(BEFORE[function]))


def _masks(operation: Operation) -> None:
    """A mask must be as long as its axis, or empty."""
    array, key = operation.kinds[:2]
    keys = list(key) if isinstance(key, types.BaseTuple) else [key]
    axis = 0
    for at, kind in enumerate(keys):
        if isinstance(kind, types.Array) and kind.dtype == types.boolean and kind.ndim:
            builder, mask = operation.builder, operation.value(1)
            mask = builder.extract_value(mask, at) if kind is not key else mask
            extents = operation.shape(array, operation.value(0))[axis:]
            for own, wanted in zip(operation.shape(kind, mask), extents, strict=False):
                differs = _is_neither(builder, own, wanted, 0)
                operation.raise_if(differs, IndexError, "a mask does not match its array")
        if kind == types.ellipsis:
            axis = array.ndim - sum(not is_nonelike(later) for later in keys[at + 1 :])
        else:
            axis += not is_nonelike(kind)


def _broadcasts(operation: Operation, inputs: list[int], output: int) -> None:
    """Each input must broadcast to the array that takes the result."""
    builder, kinds = operation.builder, operation.kinds
    for at in inputs:
        if isinstance(kinds[at], types.Array) and isinstance(kinds[output], types.Array):
            own, wanted = (
                operation.shape(kinds[one], operation.value(one)) for one in (at, output)
            )
            for extent, target in zip(reversed(own), reversed(wanted), strict=False):
                is_wrong = _is_neither(builder, extent, target, 1)
                operation.raise_if(is_wrong, ValueError, "the shapes of two arrays do not match")


def _is_neither(builder: Any, extent: Any, wanted: Any, exception: int) -> Any:
    tests = (builder.icmp_signed("!=", extent, one) for one in (wanted, extent.type(exception)))
    return builder.and_(*tests)


@cache
def _compiled(check: Any) -> Any:
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(check, boundscheck=True, forceinline=True, **options)


@numba.extending.register_jitable  # type: ignore[untyped-decorator]
def _within(indices, length) -> None:
    for index in np.asarray(indices).flat:
        if not -length <= index < length:
            raise IndexError("an index is out of bounds")


def _take(a, indices, axis=None) -> None:
    if axis is not None:
        _within(indices, a.shape[axis])


def _delete(arr, obj) -> None:
    _within(obj, np.asarray(arr).size)


def _bincount(a, weights=None, minlength=0) -> None:
    if len(a) and a[0] < 0:  # numba tests the others.
        raise ValueError("bincount takes no negative numbers")


def _outer(a, b, out=None) -> None:
    if out is not None and out.shape != (np.asarray(a).size, np.asarray(b).size):
        raise ValueError("out has the wrong shape")


def _average(a, axis=None, weights=None) -> None:
    if weights is not None and np.asarray(weights).shape != np.asarray(a).shape:
        raise TypeError("the weights have the wrong shape")


BEFORE: dict[Any, Any] = {
    np.take: _take,
    np.delete: _delete,
    np.bincount: _bincount,
    np.outer: _outer,
    np.average: _average,
}
"""Each takes the same arguments as its function, and is called before it."""
