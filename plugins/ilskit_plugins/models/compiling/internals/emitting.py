"""Pieces from which new types and their operations are made."""

from collections.abc import Callable, Sequence
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing.templates import AttributeTemplate, fold_arguments, infer_getattr
from numba.cpython.slicing import fix_slice, get_slice_length, guard_invalid_slice
from numba.extending import register_model
from numba.np.arrayobj import populate_array

# mypy: disable-error-code="misc"


class Method(types.BoundFunction):
    """The type of `record.name`, where that is a method with this twin."""

    def __init__(self, twin: Any, this: Any) -> None:
        self.this, self.typing_key = this, twin
        self._callee = types.Dispatcher(twin)
        types.Opaque.__init__(self, f"the method {twin.__name__} of {this}")

    @property
    def key(self) -> Any:
        return self.typing_key, self.this

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        signature = self._callee.get_call_type(context, (self.this, *args), kws)
        return signature and signature.as_method()

    def get_impl_key(self, sig: Any) -> Any:
        return self._callee.get_impl_key(sig)

    def get_call_signatures(self) -> Any:
        return self._callee.get_call_signatures()


register_model(Method)(lambda manager, kind: manager[kind.this])


def type_attributes(owner: type, resolve: Callable[[Any, str], Any]) -> None:
    """Makes `resolve` give the type of any attribute of the owner's, or None."""
    members = {"key": owner, "generic_resolve": staticmethod(resolve)}
    infer_getattr(type("Attributes", (AttributeTemplate,), members))


yields = iternext_impl(RefType.BORROWED)
"""Decorates the code of an iterator's `next`, which gets one more argument for its result."""


def raise_if(
    context: Any, builder: Any, condition: Any, error: type[Exception], message: str
) -> None:
    with builder.if_then(condition, likely=False):
        context.call_conv.return_user_exc(builder, error, (message,))


def slice_within(context: Any, builder: Any, kind: Any, value: Any, length: Any) -> tuple[Any, ...]:
    """Emits the start, the step and the length of a slice of a sequence."""
    given = context.make_helper(builder, kind, value)
    guard_invalid_slice(context, builder, kind, given)
    fix_slice(builder, given, length)
    return given.start, given.step, get_slice_length(builder, given)


def array_at(
    context: Any, builder: Any, kind: Any, data: Any, shape: list[Any], step: Any = None
) -> Any:
    """Emits an array of this data and shape, whose items are `step` bytes apart, or contiguous.
    It owns no memory, so threads share no reference count."""
    item_type = context.get_data_type(kind.dtype)
    item_size = context.get_constant(types.intp, context.get_abi_sizeof(item_type))
    strides: list[Any] = []
    stride = step or item_size
    for extent in reversed(shape):
        strides.insert(0, stride)
        stride = builder.mul(stride, extent)
    array = context.make_array(kind)(context, builder)
    data = builder.bitcast(data, item_type.as_pointer())
    populate_array(array, data, shape, strides, item_size, meminfo=None)
    return array._getvalue()


def struct_of(context: Any, builder: Any, kind: Any, **members: Any) -> Any:
    """Emits a value of a type that is a struct. The members that are not given are zero."""
    struct = cgutils.create_struct_proxy(kind)(context, builder)
    for name, value in members.items():
        setattr(struct, name, value)
    return struct._getvalue()


def call(
    context: Any,
    builder: Any,
    twin: Any,
    kinds: Sequence[Any],
    values: Sequence[Any],
    /,
    **named: Any,
) -> Any:
    """Compiles the twin for these types, and emits a call. Gives its result's type and value.
    A named argument is a pair of a type and a value."""
    callee = types.Dispatcher(twin)
    named_kinds = {name: kind for name, (kind, _) in named.items()}
    signature = callee.get_call_type(context.typing_context, tuple(kinds), named_kinds)
    wanted = signature.args
    arguments = fold_arguments(
        signature.pysig,
        list(zip(kinds, values, strict=True)),
        named,
        lambda at, _, pair: context.cast(builder, pair[1], pair[0], wanted[at]),
        lambda at, _, default: context.get_constant_generic(builder, wanted[at], default),
        lambda at, _, rest: context.make_tuple(builder, wanted[at], [pair[1] for pair in rest]),
    )
    return signature.return_type, context.get_function(callee, signature)(builder, arguments)
