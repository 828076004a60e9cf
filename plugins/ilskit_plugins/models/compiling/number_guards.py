"""Where numba's arithmetic would differ from Python's in silence, these make compiled code raise,
so that Python repeats the call."""

import math
import operator
from typing import Any

import numba
from numba import types

from ilskit_plugins.models.compiling.internals import Operation, cgutils
from ilskit_plugins.models.compiling.layouts import ListType, RecordType, UnusableType

_OVERFLOWS = {operator.add: "sadd", operator.sub: "ssub", operator.mul: "smul"}
_TO_WHOLE = (int, round, math.floor, math.ceil, math.trunc)


def guard_booleans(operation: Operation) -> None:
    """True + True is 2 for numba and Python, but True for NumPy, and types cannot tell which."""
    builder = operation.builder
    a, b = (cgutils.as_bool_bit(builder, operation.value(at, types.boolean)) for at in (0, 1))
    operation.raise_if(builder.and_(a, b), ArithmeticError, "two comparisons are added")


def guard_64_bits(operation: Operation) -> None:
    """Python's whole numbers have no bound."""
    function, builder = operation.function, operation.builder
    operands = list(map(_if_there, operation.kinds))

    def fails(test: Any) -> Any:
        return builder.not_(_tested(operation, test))

    if operands == [types.float64] and function in _TO_WHOLE:
        is_beyond = fails(lambda number: abs(number) < 2.0**63)
    elif operands != [types.int64, types.int64]:
        return
    elif function in _OVERFLOWS:
        checked = getattr(builder, f"{_OVERFLOWS[function]}_with_overflow")
        is_beyond = builder.extract_value(checked(*_operands(operation)), 1)
    elif function in (operator.pow, pow):
        is_beyond = fails(lambda a, b: b >= 0 and abs(float(a)) ** b < 2.0**62)
    elif function is operator.lshift:
        is_beyond = fails(lambda a, b: 0 <= b < 64 and a << b >> b == a)
    elif function is operator.rshift:
        is_beyond = fails(lambda a, b: 0 <= b < 64)
    else:
        return
    operation.raise_if(is_beyond, OverflowError, "a whole number needs more than 64 bits")


def guard_rounding(operation: Operation) -> None:
    """numba scales a number before it rounds it to some digits, which may make a false tie."""
    operands = [types.float64, types.int64]
    if operation.function is round and list(map(_if_there, operation.kinds)) == operands:
        is_tie = _tested(operation, lambda number, digits: number * 10.0**digits % 1 == 0.5)
        operation.raise_if(is_tie, ArithmeticError, "a number is rounded at a tie")


def refuse_truncation(operation: Operation) -> None:
    """numba's own lists and dicts keep the type with which they start."""
    if operation.function is operator.setitem:
        container, value = operation.kinds[0], _if_there(operation.kinds[-1])
        held = container.dtype if isinstance(container, types.List) else None
        held = container.value_type if isinstance(container, types.DictType) else held
        if isinstance(value, types.Float) and isinstance(held, types.Integer):
            raise numba.TypingError("it stores a float among whole numbers; start with 0.0, not 0")
        if isinstance(value, types.Number) and isinstance(held, types.Boolean):
            raise numba.TypingError("it stores a number among booleans; start with 0, not False")


def refuse_identity(operation: Operation) -> None:
    """Compiled code has copies of the objects, in which numbers may have changed their type."""
    kinds = list(map(_if_there, operation.kinds))
    if operation.function is isinstance:
        raise numba.TypingError("isinstance does not compile with lists and records")
    compares = operation.function in (operator.is_, operator.is_not, operator.eq, operator.ne)
    if compares and not any(isinstance(kind, types.NoneType | types.Array) for kind in kinds):
        for kind in kinds:
            if isinstance(kind, RecordType | ListType | UnusableType):
                raise numba.TypingError(f"compiled code cannot compare a {kind}")


def _operands(operation: Operation) -> list[Any]:
    return [operation.value(at, _if_there(kind)) for at, kind in enumerate(operation.kinds)]


def _tested(operation: Operation, test: Any) -> Any:
    """Emits a call of this Python function on the operands."""
    signature = types.boolean(*map(_if_there, operation.kinds))
    return operation.context.compile_internal(
        operation.builder, test, signature, _operands(operation)
    )


def _if_there(kind: Any) -> Any:
    return kind.type if isinstance(kind, types.Optional) else types.unliteral(kind)
