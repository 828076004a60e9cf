"""All use of numba beyond its interface for extensions, so that an upgrade concerns only this."""

from numba.core import cgutils
from numba.np.numpy_support import as_dtype, is_nonelike
from numba.np.random.generator_core import NumPyRandomGeneratorTypeModel, next_uint32, next_uint64

from ilskit_plugins.models.compiling.internals.compiler import jit
from ilskit_plugins.models.compiling.internals.emitting import (
    Method,
    array_at,
    call,
    raise_if,
    slice_within,
    struct_of,
    type_attributes,
    yields,
)
from ilskit_plugins.models.compiling.internals.guarding import Operation
from ilskit_plugins.models.compiling.internals.linking import c_function, without_guessing

__all__ = [
    "Method",
    "NumPyRandomGeneratorTypeModel",
    "Operation",
    "array_at",
    "as_dtype",
    "c_function",
    "call",
    "cgutils",
    "is_nonelike",
    "jit",
    "next_uint32",
    "next_uint64",
    "raise_if",
    "slice_within",
    "struct_of",
    "type_attributes",
    "without_guessing",
    "yields",
]
