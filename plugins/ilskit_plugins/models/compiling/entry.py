"""Turns a user's function into one that C calls directly, through numba.

The compiled function finds the sizes of x and the instance in a table of words, so it serves every
instance of the same types.
"""

import inspect
import warnings
from collections.abc import Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numba
from numba import types

from ilskit_plugins.models.compiling import generator, internals, remedies
from ilskit_plugins.models.compiling.convention import Convention, Leniency
from ilskit_plugins.models.compiling.dialect import Dialect
from ilskit_plugins.models.compiling.helpers import helper, identity
from ilskit_plugins.models.compiling.layouts import WORDS, Layout, after
from ilskit_plugins.models.compiling.reading import Reading
from ilskit_plugins.models.compiling.twins import all_compiled
from ilskit_plugins.models.instance import Uncompilable

_OUT = types.CPointer(types.float64)

# Machine code is never freed by numba, so nothing is gained by dropping an entry.
_compiled: dict[object, Entry | str] = {}


class Entry(NamedTuple):
    address: int
    """Of a `model_call.function`."""
    sums: Sequence[int]
    """The lines that add two booleans."""
    owners: Any
    """Of the code, and of the constants to which it points."""


class Entries:
    """Compiles these functions for an instance as it is now. It must outlive their calls."""

    def __init__(self, instance: Any, functions: Sequence[Any]) -> None:
        if numba.config.DISABLE_JIT:
            raise Uncompilable("NUMBA_DISABLE_JIT is set")
        if numba.config.BOUNDSCHECK == 0:
            raise Uncompilable("NUMBA_BOUNDSCHECK=0 would switch off the checks on indices")
        twin_of = partial(all_compiled, dialect=Dialect(has_objects=True))
        self._reading = cache(partial(Reading, instance, functions, twin_of))
        self.is_plain = self._reading(False).is_plain

    def of(
        self, function: Any, label: str, convention: Convention, leniency: Leniency
    ) -> tuple[Entry, list[int]]:
        """With the instance's words, which follow the sizes in the table. Raises Uncompilable."""
        if not helper(function):
            kind = "takes self" if inspect.ismethod(function) else "is not a plain function"
            raise Uncompilable(f"{label} {kind}")
        causes = []
        for as_rows in (False, True) if self._reading(False).is_ambiguous else (False,):
            reading = self._reading(as_rows)
            column, dialect = (
                reading.column,
                Dialect(leniency, not self.is_plain, reading.has_floats),
            )
            entry = _entry(function, convention, column.layout, dialect)
            if isinstance(entry, Entry):
                return entry, column.words[0].tolist()
            causes.append(entry)
        raise Uncompilable(f"{label} cannot be compiled ({'; or '.join(dict.fromkeys(causes))})")


def _entry(function: Any, convention: Convention, layout: Layout, dialect: Dialect) -> Entry | str:
    """Or else the reason why there is none."""
    key = identity(function), convention, layout, dialect
    if key not in _compiled:
        try:
            with internals.without_guessing(), warnings.catch_warnings():
                warnings.simplefilter("ignore", numba.NumbaWarning)
                _compiled[key] = _compile(function, convention, layout, dialect)
        except Exception as error:  # numba raises many kinds besides its own.
            _compiled[key] = remedies.for_error(error, getattr(function, "py_func", function))
    return _compiled[key]


def _compile(function: Any, convention: Convention, layout: Layout, dialect: Dialect) -> Entry:
    user = all_compiled(function, dialect)
    arity, has_length, arrays, floats, mark = convention
    array_type = types.Array(types.float64 if floats else types.int64, 1, "C", mark != "move")
    x_type = types.UniTuple(array_type, arrays) if arrays else array_type
    parameters = [x_type, *([generator.TYPE] if mark else [types.int64] * arity), layout.type]

    def generate(context: Any, builder: Any, *values: Any) -> Any:
        x, i, j, k, table, out = values
        stretches = []
        for at in range(arrays or 1):
            size = j if has_length else builder.load(after(builder, table, at))
            stretches.append(internals.array_at(context, builder, array_type, x, [size]))
            x = builder.gep(x, [size])
        first = context.make_tuple(builder, x_type, stretches) if arrays else stretches[0]
        rest = [generator.seeded(context, builder, [i, j, k])] if mark else [i, j, k][:arity]
        instance = layout.load(context, builder, after(builder, table, arrays or 1))
        kind, result = internals.call(context, builder, user, parameters, [first, *rest, instance])
        if mark == "ruin":
            choosing = types.int32(kind, types.int64, _OUT)
            arguments = [result, builder.load(table), out]
            status = context.compile_internal(builder, _choose, choosing, arguments)
        else:
            written = 1 if mark else _store(context, builder, kind, result, out)
            status = context.get_constant(types.int32, written)
        context.nrt.decref(builder, kind, result)
        return status

    address, library = internals.c_function([WORDS, *[types.int64] * 3, WORDS, _OUT], generate)
    return Entry(address, dialect.sums, (library, user))


def _choose(items: Any, size: int, out: Any) -> int:
    for item in items:
        if not 0 <= item < size:
            return 0
        out[item] = 1
    return 1


def _store(context: Any, builder: Any, kind: Any, result: Any, out: Any) -> int:
    """Emits the code that writes a number or a pair, and gives how many."""
    is_pair = isinstance(kind, types.BaseTuple) and len(kind) == 2
    numbers = (
        [(kind[at], builder.extract_value(result, at)) for at in (0, 1)]
        if is_pair
        else [(kind, result)]
    )
    for at, (own_kind, number) in enumerate(numbers):
        if not context.typing_context.can_convert(own_kind, types.float64):
            raise numba.TypingError(f"it returns {kind}")
        builder.store(
            context.cast(builder, number, own_kind, types.float64), after(builder, out, at)
        )
    return len(numbers)
