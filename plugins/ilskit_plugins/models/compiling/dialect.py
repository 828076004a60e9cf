"""Where a twin is compiled otherwise than numba would, so that it means what Python means.

Where compiled code would go wrong in silence, a guard makes it raise, and Python repeats the call.
"""

import math
import operator
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types

from ilskit_plugins.models.compiling import products
from ilskit_plugins.models.compiling.containers import as_array
from ilskit_plugins.models.compiling.layouts import ListType, RecordType, UnusableType

_OVERFLOWS = {operator.add: "sadd", operator.sub: "ssub", operator.mul: "smul"}
_TO_WHOLE = (int, round, math.floor, math.ceil, math.trunc)


class Dialect(NamedTuple):
    error_model: str = "python"
    """numba's: a division by zero raises under "python", and not under "numpy"."""
    has_objects: bool = False
    """Whether the instance has lists or records. Their whole numbers have no bound."""

    def replacement(self, operation: Any) -> Any:
        if operation is operator.matmul:
            return products.matmul
        is_dot = operation is np.dot or (isinstance(operation, str) and operation == "dot")
        return products.dot if is_dot else None

    def conversion(self, function: Any) -> Any:
        is_numpys = (getattr(function, "__module__", None) or "").partition(".")[0] == "numpy"
        return as_array if self.has_objects and is_numpys else None

    def doubt(self, context: Any, builder: Any, operation: Any, kinds: Any, values: Any) -> Any:
        if not self.has_objects:
            return None
        _refuse_identity(operation, kinds)
        return _beyond_64_bits(context, builder, operation, kinds, values)


def _refuse_identity(operation: Any, kinds: list[Any]) -> None:
    """Compiled code has copies of the objects, in which numbers may have changed their type."""
    if operation is isinstance:
        raise numba.TypingError("isinstance does not compile with lists and records")
    is_comparison = operation in (operator.is_, operator.is_not, operator.eq, operator.ne)
    if is_comparison and types.none not in kinds and not _has(types.Array, kinds):
        for kind in map(_if_there, kinds):
            if isinstance(kind, RecordType | ListType | UnusableType):
                raise numba.TypingError(f"compiled code cannot compare a {kind}")


def _has(cls: type, kinds: list[Any]) -> bool:
    return any(isinstance(kind, cls) for kind in kinds)


def _if_there(kind: Any) -> Any:
    return kind.type if isinstance(kind, types.Optional) else types.unliteral(kind)


def _beyond_64_bits(context: Any, builder: Any, operation: Any, kinds: Any, values: Any) -> Any:
    def given_as(target: Any) -> list[Any]:
        pairs = zip(values, kinds, strict=True)
        return [context.cast(builder, value, kind, target) for value, kind in pairs]

    def fails(test: Any, target: Any) -> Any:
        signature = types.boolean(*[target] * len(kinds))
        return builder.not_(context.compile_internal(builder, test, signature, given_as(target)))

    operands = list(map(_if_there, kinds))
    if operands == [types.float64] and operation in _TO_WHOLE:
        return fails(lambda number: abs(number) < 2.0**63, types.float64)
    if operands != [types.int64, types.int64]:
        return None
    if operation in _OVERFLOWS:
        checked = getattr(builder, f"{_OVERFLOWS[operation]}_with_overflow")
        return builder.extract_value(checked(*given_as(types.int64)), 1)
    if operation in (operator.pow, pow):
        return fails(lambda a, b: b >= 0 and abs(float(a)) ** b < 2.0**62, types.int64)
    if operation is operator.lshift:
        return fails(lambda a, b: 0 <= b < 64 and a << b >> b == a, types.int64)
    if operation is operator.rshift:
        return fails(lambda a, b: 0 <= b < 64, types.int64)
    return None
