"""`@` and `np.dot` for the twins, which also take a vector of integers, such as x. numba's own go
through BLAS, which takes only floats of one type."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

from ilskit_plugins.models.compiling.containers import as_array
from ilskit_plugins.models.compiling.internals import as_dtype
from ilskit_plugins.models.compiling.layouts import ListType

# mypy: disable-error-code="no-untyped-def, no-untyped-call, untyped-decorator"

_MISMATCH = "the shapes of a product do not match"
_SCALARS = (types.Number, types.Boolean)


def matmul(a, b):
    return a @ b


def dot(a, b):
    return a.dot(b)


@overload(matmul)
def _matmul(a, b) -> Any:
    return _product(a, b) or matmul


@overload(dot)
def _dot(a, b) -> Any:
    return _product(a, b) or dot


def _product(a, b) -> Any:
    if isinstance(a, ListType) or isinstance(b, ListType):
        is_flat = all(isinstance(getattr(one, "dtype", None), _SCALARS) for one in (a, b))
        return (lambda a, b: matmul(as_array(a), as_array(b))) if is_flat else None
    if not (isinstance(a, types.Array) and isinstance(b, types.Array)):
        return None
    kinds = as_dtype(a.dtype), as_dtype(b.dtype)
    has_integers = any(kind.kind in "iu" for kind in kinds)
    if not has_integers or any(kind.kind not in "biuf" for kind in kinds):
        return None
    number = np.result_type(*kinds).type

    def vectors(a, b):
        if len(a) != len(b):
            raise ValueError(_MISMATCH)
        total = number(0)
        for i in range(len(a)):
            total += a[i] * b[i]
        return number(total)

    def matrix_vector(a, b):
        if a.shape[1] != len(b):
            raise ValueError(_MISMATCH)
        result = np.empty(len(a), number)
        for row in range(len(a)):
            result[row] = matmul(a[row], b)
        return result

    def vector_matrix(a, b):
        if len(a) != len(b):
            raise ValueError(_MISMATCH)
        result = np.zeros(b.shape[1], number)
        for row in range(len(a)):
            for column in range(b.shape[1]):
                result[column] += a[row] * b[row, column]
        return result

    return {(1, 1): vectors, (2, 1): matrix_vector, (1, 2): vector_matrix}.get((a.ndim, b.ndim))
