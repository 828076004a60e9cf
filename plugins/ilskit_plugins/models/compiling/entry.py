"""Turns a user's function into one that C calls directly, through numba.

The compiled function finds the sizes of x and the instance in a table of words, so it serves every
instance of the same types.
"""

import inspect
import re
import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from itertools import count, islice
from types import FunctionType
from typing import Any, NamedTuple

import numba
from llvmlite import binding
from numba import types
from numba.core import cgutils
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic, overload, register_jitable
from numba.np.arrayobj import populate_array

from ilskit_plugins.models.compiling import generator, products  # noqa: F401
from ilskit_plugins.models.compiling.helpers import helper, identity, library_called, library_of
from ilskit_plugins.models.compiling.twins import all_compiled
from ilskit_plugins.models.evaluation.functions import Routine
from ilskit_plugins.models.evaluation.moves import UsersMove
from ilskit_plugins.models.instance import Uncompilable

# mypy: disable-error-code="untyped-decorator"

_X = types.Array(types.int64, 1, "C", readonly=True)
_WORDS = types.CPointer(types.int64)
_SIGNATURE = types.int32(_WORDS, *[types.int64] * 3, _WORDS, types.CPointer(types.float64))

# Machine code is never freed by numba, so nothing is gained by dropping an entry.
_compiled: dict[Hashable, Any] = {}


def address_of(function: Routine, instance: Any, error_model: str) -> int:
    """The address of a `model_call.function`. Raises Uncompilable.

    `error_model` is numba's: a division by zero raises under "python", and not under "numpy".
    """
    if (plain := helper(function.python)) is None:
        kind = "takes self" if inspect.ismethod(function.python) else "is not a plain function"
        raise Uncompilable(f"{function.label} {kind}")
    if numba.config.DISABLE_JIT:
        raise Uncompilable("NUMBA_DISABLE_JIT is set")
    if numba.config.BOUNDSCHECK == 0:
        raise Uncompilable("NUMBA_BOUNDSCHECK=0 would switch off the checks on indices")
    try:
        instance_type = numba.typeof(instance)
    except ValueError, numba.NumbaError:
        raise Uncompilable("numba has no type for the instance") from None
    key = identity(function.python), _layout(function), instance_type, error_model
    if key not in _compiled:
        try:
            with _without_guessing(), warnings.catch_warnings():
                warnings.simplefilter("ignore", numba.NumbaWarning)
                _compiled[key] = _compile(function, instance_type, error_model)
        except Exception as error:  # numba raises many kinds besides its own.
            _compiled[key] = _cause(error, plain)
    if isinstance(_compiled[key], str):
        raise Uncompilable(f"{function.label} cannot be compiled ({_compiled[key]})")
    return int(_compiled[key].address)


@contextmanager
def _without_guessing() -> Iterator[None]:
    """On x86, LLVM turns a `max` in a loop into a branch. On a search's data the processor cannot
    predict that, and it halves the speed of a flow shop. Other targets ignore the option."""
    with global_compiler_lock:
        binding.set_option("", "-x86-cmov-converter=false")
        try:
            yield
        finally:
            binding.set_option("", "-x86-cmov-converter=true")


def _cause(error: Exception, function: FunctionType) -> str:
    """The line of numba's long message that says what is wrong, and the place that it names."""
    text = re.sub(r"\x1b\[\d*m", "", str(error))  # Without the colours.
    lines = [line.strip(" >") for line in text.splitlines()]
    said = [line for line in lines if line and not line.startswith("Failed in nopython")]
    advice = [line[line.index("rng.") :] for line in said if re.search(r"Error: rng\.", line)]
    cause = next(iter(advice or said), "")
    if cause.endswith(":"):
        cause = " ".join(said[:2])
    cause = re.sub(r"Function\(<[^>]*>\) found for signature: | at 0x\w+", "", cause)
    cause = cause[:200] or type(error).__name__
    place = re.search(r'File "(?P<file>[^"]*)", (?P<line>line \d+)', text)
    library = library_called(function)
    if library and (not place or library_of(place["file"], function)):
        return f"it calls {library}"
    return f"{place['line']}: {cause}" if place else cause


class _Layout(NamedTuple):
    """All that the entry depends on, besides the function and the type of the instance."""

    arity: int
    of_piece: bool
    arrays: int
    """How many x holds, if it is a tuple."""
    mark: str


def _layout(function: Routine) -> _Layout:
    mark = ("ruin" if function.is_ruin else "move") if isinstance(function, UsersMove) else ""
    form = function.form
    return _Layout(len(form.numbers), bool(form.piece), len(form.sizes), mark)


def _compile(function: Routine, instance_type: Any, error_model: str) -> Any:
    arity, of_piece, arrays, mark = _layout(function)
    array_type = _X.copy(readonly=False) if mark == "move" else _X
    x_type = types.UniTuple(array_type, arrays) if arrays else array_type
    numbers = [generator.TYPE] if mark else [types.int64] * arity
    parameters = [x_type, *numbers, instance_type]
    user = all_compiled(function.python, error_model)
    user.get_call_template(parameters, {})  # It compiles, with any default arguments filled in.

    @intrinsic
    def arguments(_: Any, x: Any, i: Any, j: Any, k: Any, table: Any) -> Any:
        """The user's arguments. The arrays own no memory, so threads share no reference count."""
        result = types.Tuple(parameters)

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            x, i, j, k, table = values
            words = (builder.load(cgutils.gep(builder, table, at)) for at in count())
            stretches = []
            for size in islice(words, arrays or 1):
                stretches.append(_array(context, builder, array_type, x, [j if of_piece else size]))
                x = builder.gep(x, [size])
            first = context.make_tuple(builder, x_type, stretches) if arrays else stretches[0]
            instance = _unpack(context, builder, instance_type, words)
            rest = [generator.seeded(context, builder, [i, j, k])] if mark else [i, j, k][:arity]
            return context.make_tuple(builder, result, [first, *rest, instance])

        return result(x, i, j, k, table), generate

    def entry(x: Any, i: int, j: int, k: int, table: Any, out: Any) -> int:
        try:
            return _store(user(*arguments(x, i, j, k, table)), out)
        except Exception:
            return 0

    def entry_of_move(x: Any, i: int, j: int, k: int, table: Any, out: Any) -> int:
        try:
            user(*arguments(x, i, j, k, table))
        except Exception:
            return 0
        return 1

    def entry_of_ruin(x: Any, i: int, j: int, k: int, table: Any, out: Any) -> int:
        try:
            return int(_choose(user(*arguments(x, i, j, k, table)), table[0], out))
        except Exception:
            return 0

    return numba.cfunc(_SIGNATURE)({"move": entry_of_move, "ruin": entry_of_ruin}.get(mark, entry))


def _unpack(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    """Emits the code that rebuilds a value from what `instance.words` wrote."""
    if isinstance(kind, types.BaseTuple):
        members = [_unpack(context, builder, member, words) for member in kind]
        return context.make_tuple(builder, kind, members)
    if isinstance(kind, types.Array):
        data = builder.inttoptr(next(words), context.get_data_type(kind.dtype).as_pointer())
        return _array(context, builder, kind, data, [next(words) for _ in range(kind.ndim)])
    if isinstance(kind, types.NoneType):
        return context.get_dummy_value()
    if isinstance(kind, types.Float):
        return builder.bitcast(next(words), context.get_value_type(kind))
    return context.cast(builder, next(words), types.int64, kind)


def _array(context: Any, builder: Any, kind: Any, data: Any, shape: list[Any]) -> Any:
    """Emits the code that makes a contiguous array of this data and shape."""
    item_bytes = context.get_abi_sizeof(context.get_data_type(kind.dtype))
    item_size = context.get_constant(types.intp, item_bytes)
    strides: list[Any] = []
    stride = item_size
    for extent in reversed(shape):
        strides.insert(0, stride)
        stride = builder.mul(stride, extent)
    array = context.make_array(kind)(context, builder)
    populate_array(array, data, shape, strides, item_size, meminfo=None)
    return array._getvalue()


@register_jitable
def _choose(items: Any, size: int, out: Any) -> int:
    for item in items:
        if not 0 <= item < size:
            return 0
        out[item] = 1
    return 1


def _store(value: Any, out: Any) -> int:
    """Writes a number or a pair, and returns how many. It exists only in compiled code."""
    raise NotImplementedError


@overload(_store)
def _store_by_type(value, out):  # type: ignore[no-untyped-def]
    def one(value, out):  # type: ignore[no-untyped-def]
        out[0] = value
        return 1

    def two(value, out):  # type: ignore[no-untyped-def]
        out[0], out[1] = value
        return 2

    return two if isinstance(value, types.BaseTuple) else one
