"""Teaches numba `@` and `np.dot` for a vector of integers, such as x. Its own go through BLAS,
which takes only floats of one type. Importing this module registers them."""

import operator
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload
from numba.np.numpy_support import as_dtype

# mypy: disable-error-code="no-untyped-def, untyped-decorator"

_MISMATCH = "the shapes of a product do not match"


# With a target these are tried before numba's own.
@overload(np.dot, target="cpu")
@overload(operator.matmul, target="cpu")
def _product(a, b) -> Any:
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
            result[row] = a[row] @ b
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
