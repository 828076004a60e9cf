"""What compiled code can do with the instance's records and lists.

Each operation means what it does in Python. Whatever is not here fails to compile, and so does
every write.
"""

import math
import operator
from typing import Any

import numpy as np
from numba import types
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    overload,
    overload_method,
    type_callable,
)

from ilskit_plugins.models.compiling import internals
from ilskit_plugins.models.compiling.internals import cgutils, struct_of
from ilskit_plugins.models.compiling.layouts import (
    ListIteratorType,
    ListType,
    MaybeType,
    RecordType,
    UnknownType,
)

# mypy: disable-error-code="no-untyped-def, no-untyped-call, untyped-decorator"


def _type_of_attribute(record: RecordType, name: str) -> Any:
    layout = record.layout
    if name in layout.twins:
        return internals.Method(layout.twins[name], record)
    return None if layout.is_dict else layout.type_of(name)


internals.type_attributes(RecordType, _type_of_attribute)


@lower_getattr_generic(RecordType)
def _attribute(context, builder, kind, record, name):
    return kind.layout.load_field(context, builder, record, name)


@type_callable(operator.getitem)
def _type_of_item(_):
    def typer(container, key):
        if isinstance(container, UnknownType):
            return container
        if isinstance(container, ListType) and isinstance(key, types.Integer | types.Boolean):
            return container.dtype
        if isinstance(container, ListType) and isinstance(key, types.SliceType):
            return container
        is_dict = isinstance(container, RecordType) and container.layout.is_dict
        if is_dict and isinstance(key, types.StringLiteral):
            return container.layout.type_of(key.literal_value)
        return None

    return typer


@lower_builtin(operator.getitem, RecordType, types.StringLiteral)
def _entry(context, builder, signature, values):
    kind, key = signature.args
    return kind.layout.load_field(context, builder, values[0], key.literal_value)


def _address(builder, items, index):
    return builder.gep(items.first, [builder.mul(index, items.step)])


@lower_builtin(operator.getitem, ListType, types.Integer)
@lower_builtin(operator.getitem, ListType, types.Boolean)
def _item(context, builder, signature, values):
    kind, index_type = signature.args
    items = context.make_helper(builder, kind, values[0])
    index = context.cast(builder, values[1], index_type, types.int64)
    if getattr(index_type, "signed", False):
        from_end = builder.add(index, items.length)
        index = builder.select(cgutils.is_neg_int(builder, index), from_end, index)
    is_outside = builder.icmp_unsigned(">=", index, items.length)
    internals.raise_if(context, builder, is_outside, IndexError, "list index out of range")
    return kind.layout.item.load(context, builder, _address(builder, items, index))


@lower_builtin(operator.getitem, ListType, types.SliceType)
def _slice(context, builder, signature, values):
    kind, slice_type = signature.args
    items = context.make_helper(builder, kind, values[0])
    start, step, length = internals.slice_within(
        context, builder, slice_type, values[1], items.length
    )
    first, step = _address(builder, items, start), builder.mul(step, items.step)
    return struct_of(context, builder, kind, first=first, length=length, step=step)


@lower_builtin("getiter", ListType)
def _iterator(context, builder, signature, values):
    counter = cgutils.alloca_once_value(builder, context.get_constant(types.int64, 0))
    return struct_of(context, builder, signature.return_type, items=values[0], next=counter)


@lower_builtin("iternext", ListIteratorType)
@internals.yields
def _next(context, builder, signature, values, result):
    kind = signature.args[0].items
    iterator = context.make_helper(builder, signature.args[0], values[0])
    items = context.make_helper(builder, kind, iterator.items)
    index = builder.load(iterator.next)
    goes_on = builder.icmp_signed("<", index, items.length)
    result.set_valid(goes_on)
    with builder.if_then(goes_on):
        result.yield_(kind.layout.item.load(context, builder, _address(builder, items, index)))
        builder.store(cgutils.increment_index(builder, index), iterator.next)


@type_callable(len)
def _type_of_length(_):
    return lambda items: types.int64 if isinstance(items, ListType | UnknownType) else None


@lower_builtin(len, ListType)
def _length(context, builder, signature, values):
    return context.make_helper(builder, signature.args[0], values[0]).length


def _for_lists(function, implementation):
    """Both take the same parameters, of which the first is a list."""

    def choose(items, *_):
        return implementation if isinstance(items, ListType) else None

    overload(function, strict=False)(choose)


def _sum(items, start=0):
    for item in items:
        start += item
    return start


def _count(items, wanted):
    found = 0
    for item in items:
        found += item == wanted
    return found


def _contains(items, wanted):
    for item in items:  # noqa: SIM110
        if item == wanted:
            return True
    return False


def _index(items, wanted):
    for at, item in enumerate(items):
        if item == wanted:
            return at
    raise ValueError("it is not in the list")


_for_lists(bool, lambda items: len(items) > 0)
_for_lists(operator.not_, lambda items: len(items) == 0)
_for_lists(sum, _sum)
_for_lists(reversed, lambda items: items[::-1])
_for_lists(operator.contains, _contains)
overload_method(ListType, "count")(lambda items, wanted: _count)
overload_method(ListType, "index")(lambda items, wanted: _index)
overload_method(ListType, "copy")(lambda items: lambda items: list(items))


def pythons_sum(items, start=0):
    """Python adds floats with Neumaier's compensation, so that ten tenths make exactly 1."""
    total, lost = float(start), 0.0
    for item in items:
        rounded = total + item
        lost += (total - rounded) + item if abs(total) >= abs(item) else (item - rounded) + total
        total = rounded
    return total + lost if math.isfinite(lost) else total


@overload(pythons_sum)
def _pythons_sum(items, start=0):
    if isinstance(items, ListType | types.List) and items.dtype == types.float64:
        return pythons_sum
    return lambda items, start=0: sum(items, start)


@overload(np.array)
def _array(object, dtype=None):
    def vector(object, dtype=None):
        return np.array(list(object), dtype)

    def table(object, dtype=None):
        for row in object:
            if len(row) != len(object[0]):
                raise ValueError("the rows differ in length")
        numbers = np.array([number for row in object for number in row], dtype)
        return numbers.reshape(len(object), len(object[0]))

    if not isinstance(object, ListType):
        return None
    return vector if _is_of_numbers(object) else table if _is_of_numbers(object.dtype) else None


@overload(bool)
def _truth(value):
    if not isinstance(value, MaybeType):
        return None
    return lambda value: False if value is None else bool(_there(value))


@intrinsic
def _there(_, value):
    """Converting the argument is all that it does."""
    return value.type(value.type), lambda context, builder, signature, values: values[0]


def _nothing(context, builder, signature, values):
    return context.get_constant_null(signature.return_type)


internals.type_attributes(UnknownType, lambda unknown, name: unknown)
lower_getattr_generic(UnknownType)(lambda context, builder, kind, value, name: value)
lower_builtin(operator.getitem, UnknownType, types.Any)(_nothing)
lower_builtin(len, UnknownType)(_nothing)
lower_builtin("getiter", UnknownType)(_nothing)


def _is_of_numbers(kind: Any) -> bool:
    return isinstance(kind, ListType) and isinstance(kind.dtype, types.Number | types.Boolean)


@intrinsic(prefer_literal=True)
def as_array(_, value):
    """A list of numbers as NumPy takes it, without a copy. Anything else stays what it is."""

    def unchanged(context, builder, signature, values):
        context.nrt.incref(builder, value, values[0])
        return values[0]

    def view(context, builder, signature, values):
        items = context.make_helper(builder, value, values[0])
        step = builder.mul(items.step, items.step.type(8))
        kind = signature.return_type
        # A narrower number is the first part of its word, since the machine is little-endian.
        return internals.array_at(context, builder, kind, items.first, [items.length], step)

    if _is_of_numbers(value):
        dtype = types.int64 if isinstance(value.dtype, UnknownType) else value.dtype
        return types.Array(dtype, 1, "A", readonly=True)(value), view
    return value(value), unchanged


def _beside_an_array(operation):
    """With an array on its other side, a list counts as an array."""

    @overload(operation, jit_options={"boundscheck": True})
    def choose(a, b):
        is_mixed = isinstance(a, types.Array) and _is_of_numbers(b)
        if operation is operator.getitem:
            is_mixed = is_mixed and isinstance(b.dtype, types.Integer)
        else:
            is_mixed |= _is_of_numbers(a) and isinstance(b, types.Array)
        return (lambda a, b: operation(as_array(a), as_array(b))) if is_mixed else None


for _name in ("getitem", "add", "sub", "mul", "truediv", "eq", "ne", "lt", "le", "gt", "ge"):
    _beside_an_array(getattr(operator, _name))
