"""The `rng` of a compiled move. It gives the same numbers as NumPy's `Generator` on SFC64.

It is a subtype of numba's own, so the methods that it adds change nothing for the user's other
numba code. numba's `integers` needs both ends and allocates memory, and it has no `choice`.
"""

from typing import Any

import numpy as np
from numba import TypingError, types
from numba.extending import intrinsic, overload_method, register_jitable, register_model

from ilskit_plugins._native import ffi, lib
from ilskit_plugins.models.compiling.internals import (
    NumPyRandomGeneratorTypeModel,
    cgutils,
    is_nonelike,
    next_uint32,
    next_uint64,
    struct_of,
)

# mypy: disable-error-code="no-untyped-def, no-untyped-call, untyped-decorator"

_NUMBAS = types.NumPyRandomGeneratorType("NumPyRandomGeneratorType")


class _GeneratorType(types.NumPyRandomGeneratorType):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Generator")
        self.name = "Generator"


register_model(_GeneratorType)(NumPyRandomGeneratorTypeModel)
TYPE = _GeneratorType()


def seeded(context: Any, builder: Any, seed: list[Any]) -> Any:
    """Emits the code that makes a generator from three words. Its state is on the stack."""
    words = [*seed, *(context.get_constant(types.int64, word) for word in (1, 0))]
    state = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, words))
    bits_type = context.data_model_manager[TYPE].get_member_fe_type("bit_generator")
    members = {"state": builder.ptrtoint(state, context.get_value_type(types.uintp))}
    for name in ("next_uint64", "next_uint32", "next_double"):
        address = int(ffi.cast("uintptr_t", ffi.addressof(lib, f"model_{name}")))
        members[f"fnptr_{name}"] = context.get_constant(types.uintp, address)
    bits = struct_of(context, builder, bits_type, **members)
    return struct_of(context, builder, TYPE, bit_generator=bits)


@intrinsic
def _as_numbas(_, rng):
    return _NUMBAS(rng), lambda context, builder, signature, values: values[0]


@intrinsic
def _upper_half_of_product(_, a, b):
    def generate(context, builder, signature, values):
        wide = type(values[0].type)(128)
        product = builder.mul(*(builder.zext(value, wide) for value in values))
        return builder.trunc(builder.lshr(product, wide(64)), values[0].type)

    return types.int64(types.uint64, types.uint64), generate


@register_jitable
def _below(rng, n):
    """Lemire (2019), Fast random integer generation in an interval, which NumPy uses too."""
    if n < 1:
        raise ValueError("there is nothing to draw from")
    count, shift = np.uint64(n), np.uint64(32 if n <= 2**32 else 0)
    while n > 1:
        bits = rng.bit_generator
        drawn = np.uint64(next_uint32(bits)) << shift if shift else next_uint64(bits)
        rest = drawn * count >> shift
        if rest >= count or rest >= ((np.uint64(0) - (count << shift)) >> shift) % count:
            return _upper_half_of_product(drawn, count)
    return 0


@register_jitable
def _several_below(rng, n, count):
    drawn = np.empty(count, np.int64)
    for at in range(count):
        drawn[at] = _below(rng, n)
    return drawn


@overload_method(_GeneratorType, "integers")
def _integers(rng, low, high=None, size=None, dtype=None, endpoint=False):
    if is_nonelike(high):
        return lambda rng, low, high=None, size=None, dtype=None, endpoint=False: rng.integers(
            0, low, size, dtype, endpoint
        )
    if not isinstance(low, types.Integer) or not isinstance(high, types.Integer):
        raise TypingError("rng.integers compiles only with single whole numbers for its ends")

    def one(rng, low, high=None, size=None, dtype=None, endpoint=False):
        return np.int64(low) + _below(rng, np.int64(high) - np.int64(low) + endpoint)

    def several(rng, low, high=None, size=None, dtype=None, endpoint=False):
        return np.int64(low) + _several_below(rng, np.int64(high) - np.int64(low) + endpoint, size)

    def shaped(rng, low, high=None, size=None, dtype=None, endpoint=False):
        return _as_numbas(rng).integers(low, high, size, np.int64, endpoint)

    def typed(rng, low, high=None, size=None, dtype=None, endpoint=False):
        return _as_numbas(rng).integers(low, high, size, dtype, endpoint)

    if not is_nonelike(dtype):
        return typed
    return one if is_nonelike(size) else several if isinstance(size, types.Integer) else shaped


@register_jitable
def _distinct(rng, n, count):
    """Floyd's sampling and then a shuffle, or for a large share of many a partial shuffle."""
    if not 0 <= count <= n:
        raise ValueError("cannot take a larger sample than the population without replacement")
    if n > 10_000 and count > n // 50:
        drawn, first = np.arange(n), max(n - count, 1)
    else:
        drawn, first, seen = (
            np.empty(count, np.int64),
            1,
            np.zeros(n if count * count > n else 0, np.bool_),
        )
        for at in range(count):
            last = n - count + at
            number = _below(rng, last + 1)
            drawn[at] = last if (seen[number] if len(seen) else number in drawn[:at]) else number
            seen[drawn[at] : drawn[at] + 1] = True
    for at in range(len(drawn) - 1, first - 1, -1):
        other = _below(rng, at + 1)
        drawn[at], drawn[other] = drawn[other], drawn[at]
    return drawn[len(drawn) - count :]


@register_jitable
def _weighted(rng, n, count, p):
    chances = np.asarray(p)
    sums = np.cumsum(chances)
    if not n or len(chances) != n or not abs(sums[-1] - 1) <= 1.5e-8 or chances.min() < 0:
        raise ValueError("p must have a chance for each choice, and they must add up to 1")
    return np.searchsorted(sums / sums[-1], rng.random(count), side="right")


@register_jitable
def _sample(rng, n, count, replace):
    return _several_below(rng, n, count) if replace else _distinct(rng, n, count)


@overload_method(_GeneratorType, "choice")
def _choice(rng, a, size=None, replace=True, p=None):
    always_replaces = replace is True or isinstance(replace, types.Omitted)
    if not is_nonelike(p) and not always_replaces:
        raise TypingError("rng.choice compiles with p or replace, not both; draw one at a time")
    if not is_nonelike(size) and not isinstance(size, types.Integer):
        raise TypingError("rng.choice compiles only with one number for its size; reshape after")

    def item(rng, a, size=None, replace=True, p=None):
        return np.asarray(a)[rng.choice(len(a), size, replace)]

    def weighted_item(rng, a, size=None, replace=True, p=None):
        return np.asarray(a)[rng.choice(len(a), size, p=p)]

    def one(rng, a, size=None, replace=True, p=None):
        return _below(rng, np.int64(a))

    def several(rng, a, size=None, replace=True, p=None):
        return _sample(rng, np.int64(a), size, replace)

    def weighted_one(rng, a, size=None, replace=True, p=None):
        return _weighted(rng, a, 1, p)[0]

    def weighted_several(rng, a, size=None, replace=True, p=None):
        return _weighted(rng, a, size, p)

    if not isinstance(a, types.Integer):
        return item if is_nonelike(p) else weighted_item
    if is_nonelike(p):
        return one if is_nonelike(size) else several
    return weighted_one if is_nonelike(size) else weighted_several
