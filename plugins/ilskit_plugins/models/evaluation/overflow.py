"""Finds whole numbers that overflow in a user's function, which wrap round without an error.

NumPy tells of it only in some operations on single numbers. For the rest, the function is called
once more, on arrays that give out Python's unbounded integers and repeat their own sums in floats.
Those arrays also let a difference of unsigned numbers go below zero.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ilskit import PluginError
from ilskit_plugins.models.evaluation.functions import close
from ilskit_plugins.models.evaluation.nested import deeply_mapped
from ilskit_plugins.models.instance import mapped
from ilskit_plugins.models.spaces import X

Compute = Callable[[X, Any], Sequence[float]]
"""It takes x and the instance."""

EXACT = 2**53
"""Up to here a double holds every whole number. What has overflowed is nearly always beyond it."""
GLANCE = 100
"""An effort that takes under a millisecond, and covers a function of a few array operations."""
_FOR_UNSIGNED = 10_000
"""The effort if the instance has unsigned arrays, whose differences wrap round at any size."""
_ITEMS_PER_EFFORT = 3000
_SENTINEL = 2**59
"""An instance that holds so large a number probably uses it in place of infinity."""
_GROWING = (np.add, np.subtract, np.multiply, np.matmul, np.power, np.square, np.negative)


def is_huge(value: float) -> bool:
    return EXACT < abs(value) < math.inf


def trust_exact(trusted: Any) -> Any:
    """Starts the range, from `least` to `most`, of the values that need no search for overflow."""
    trusted.least, trusted.most = float(-EXACT), float(EXACT)
    return trusted


def vouch_for(trusted: Any, value: float) -> None:
    """Widens that range to take in the values of about this size, since one has proved right."""
    if math.isfinite(value):
        trusted.least = min(trusted.least, 2 * value)
        trusted.most = max(trusted.most, 2 * value)


def vetted(label: str, compute: Compute, x: X, instance: Any, effort: float = 0) -> Sequence[float]:
    """The values, unless they overflow. The second call takes that effort, or more if the instance
    has unsigned arrays."""
    if any(array.dtype.kind == "u" for array in _wholes(instance)):
        effort = max(effort, _FOR_UNSIGNED)
    return screened(label, compute, x, instance, effort)


def screened(label: str, compute: Compute, x: X, instance: Any, effort: float) -> Sequence[float]:
    """Likewise, with just this effort. It has no limit if one of the values is huge."""
    witness = _Witness(math.inf)
    with np.errstate(over="log", call=witness):
        values = compute(x, instance)
    # A float that overflows becomes infinite, which has a meaning.
    if witness.saw_overflow and all(map(math.isfinite, values)):
        raise _refusal(label, instance, witness)
    if any(map(is_huge, values)):
        effort = math.inf
    if effort:
        hold_exact(label, compute, x, instance, values, effort)
    return values


def hold_exact(
    label: str, compute: Compute, x: X, instance: Any, values: Sequence[float], effort: float
) -> None:
    """Raises if the second call shows that these values have overflowed."""
    witness = _Witness(effort)
    try:
        with np.errstate(all="ignore", over="log", call=witness):
            exact = compute(witness.watched(x), deeply_mapped(instance, witness.watched))
        # Small values may differ for other reasons: `~` is not the same on Python's booleans.
        for a, b in zip(values, exact, strict=True):
            witness.saw_overflow |= (
                witness.saw_negative or is_huge(a) or is_huge(b)
            ) and not close(a, b)
    except OverflowError as error:
        witness.saw_overflow |= "too large to convert to C long" in str(error)
    except Exception:  # The effort is spent, or the function cannot work on such arrays.
        pass
    if witness.saw_overflow and all(map(math.isfinite, values)):
        raise _refusal(label, instance, witness)


def _wholes(instance: Any) -> list[np.ndarray]:
    """Its whole numbers, as arrays. A long list is represented by its first item."""
    found = []

    def note(item: Any) -> Any:
        if isinstance(item, np.ndarray | np.integer | int):
            found.append(np.asarray(item))
        return item

    deeply_mapped(instance, note)
    return [array for array in found if array.dtype.kind in "iu" and array.size]


def _refusal(label: str, instance: Any, witness: _Witness) -> PluginError:
    wholes = _wholes(instance)
    largest = max((max(int(array.max()), -int(array.min())) for array in wholes), default=0)
    has_unsigned = any(array.dtype.kind == "u" for array in wholes)
    if witness.saw_negative or (witness.saw_difference and has_unsigned):
        remedy = (
            "a difference of unsigned numbers cannot go below 0, so convert them with astype(int)"
        )
    elif largest >= _SENTINEL:
        remedy = (
            f"the instance holds {largest}; to mark what is missing or forbidden, use an array of "
            "floats with np.inf, or a smaller number"
        )
    elif any(array.itemsize < 8 for array in wholes):
        remedy = "if the instance has arrays of small integers, convert them with astype(int)"
    else:
        remedy = "NumPy's whole numbers end at 2^63, so compute in floats or in smaller units"
    return PluginError(f"a number overflows in {label}; {remedy}")


class _Witness:
    """Watches the arrays of one call, and ends the call when the effort is spent."""

    def __init__(self, effort: float) -> None:
        self.saw_overflow = False
        self.saw_difference = False
        """Whether it was a difference of single numbers that overflowed."""
        self.saw_negative = False
        """Whether a difference of unsigned arrays went below zero."""
        self._effort = effort
        self._kind: Any = None

    def write(self, message: str) -> None:
        """NumPy calls it. It speaks of "scalar add", say."""
        self.saw_overflow |= "overflow" in message and "scalar" in message
        self.saw_difference |= "scalar subtract" in message or "scalar negative" in message

    def watched(self, item: Any) -> Any:
        if isinstance(item, np.signedinteger):
            return int(item)
        if type(item) is not np.ndarray:
            return item
        self._kind = self._kind or type("Watched", (_Watched,), {"witness": self})
        return item.view(self._kind)

    def spend(self, items: int = 0) -> None:
        self._effort -= 1 + items / _ITEMS_PER_EFFORT
        if self._effort < 0:
            raise TimeoutError

    def apply(self, operation: Any, given: Sequence[Any], options: Any, may_grow: bool) -> Any:
        inputs = [_bare(item) for item in given]
        options = {key: mapped(value, _bare) for key, value in options.items()}
        self.spend(sum(np.size(item) for item in inputs))
        # The rough result comes first, because the operation may write to one of its inputs.
        rough: Any = None
        if may_grow and all(np.asarray(item).dtype.kind in "biu" for item in inputs):
            rest = {key: value for key, value in options.items() if key not in ("out", "dtype")}
            rough = operation(*(np.asarray(item, float) for item in inputs), **rest)
        result = operation(*inputs, **options)
        kind = "" if rough is None else np.asarray(result).dtype.kind
        if kind == "i":
            most = np.iinfo(result.dtype).max
            self.saw_overflow |= bool(np.any(np.abs(rough - result) > most))
        elif kind == "u" and np.any(rough < 0):
            self.saw_negative = True
            self.saw_overflow |= "out" in options  # Then the signed result has nowhere to go.
            result = operation(*(np.asarray(item).astype(np.int64) for item in inputs), **rest)
        return mapped(result, self.watched)


def _bare(item: Any) -> Any:
    return item.view(np.ndarray) if isinstance(item, _Watched) else item


class _Watched(np.ndarray[Any, Any]):
    witness: _Witness

    def __getitem__(self, key: Any) -> Any:
        self.witness.spend()
        return self.witness.watched(super().__getitem__(key))

    def __iter__(self) -> Iterator[Any]:
        return (self[at] for at in range(len(self)))

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        may_grow = ufunc in _GROWING and method not in ("at", "reduceat")
        return self.witness.apply(getattr(ufunc, method), inputs, options, may_grow)

    def __array_function__(self, function: Any, kinds: Any, inputs: Any, options: Any) -> Any:
        if function is np.dot:
            return self.witness.apply(np.dot, inputs, options, may_grow=True)
        result = super().__array_function__(function, kinds, inputs, options)
        return mapped(result, self.witness.watched)

    def dot(self, other: Any, out: Any = None) -> Any:
        return np.dot(self, other, out=out)
