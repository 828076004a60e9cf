"""The ways from C back to a model's Python functions."""

import math
from collections.abc import Callable
from types import TracebackType
from typing import Any

import numpy as np

from ilskit_plugins._native import ffi
from ilskit_plugins.models.evaluation import overflow
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import Function, close
from ilskit_plugins.models.evaluation.moves import Generators, UsersMove


class Callback:
    """This one does nothing but let Python see Ctrl-C."""

    error: BaseException | None = None
    """An exception cannot cross C, so it waits here."""
    overruled = False
    """Whether it has replaced a result of the compiled function."""

    def __call__(self, x: Any, numbers: tuple[int, ...], out: Any) -> int:
        out[0] = 0
        return 1


def _reader(function: Function, size: int) -> Callable[[Any, int], bytes]:
    """Copies the x of a call, since the function may keep it for longer than C does."""
    has_length = function.form.has_length
    return lambda x, length: ffi.buffer(x, 8 * (length if has_length else size))[:]


class InPython(Callback):
    """A function that is not compiled."""

    def __init__(self, function: Function, bound: Bound) -> None:
        self._read = _reader(function, bound.space.size)
        self._arity = function.arity
        self._memory = bound.memory(function)

    def __call__(self, x: Any, numbers: tuple[int, ...], out: Any) -> int:
        values = self._memory.recall(self._read(x, numbers[1]), numbers[: self._arity])
        out[0], out[1] = values[0], values[-1]
        return len(values)


class Referee(Callback):
    """Asks the Python function where the compiled one has raised, or given an unusual value."""

    def __init__(self, function: Function, bound: Bound, call: Any) -> None:
        self._function = function
        self._instance = bound.instance
        self._call = call
        self._read = _reader(function, bound.space.size)
        overflow.trust_exact(call)

    def __call__(self, x: Any, numbers: tuple[int, ...], out: Any) -> int:
        function = self._function
        array = function.form.array(self._read(x, numbers[1]))
        compute = function.at(numbers[: function.arity])
        values = overflow.screened(function.label, compute, array, self._instance, effort=0)
        if close(out[0], values[0]) and math.isfinite(out[0]):
            overflow.vouch_for(self._call, out[0])
        else:
            self.overruled = True
            out[0] = values[0]
        out[1] = values[-1]
        return len(values)


class MoveInPython(Callback):
    """A move or a ruin that is not compiled, or whose compiled form has raised."""

    def __init__(self, move: UsersMove, bound: Bound) -> None:
        self._move = move
        self._instance = bound.instance
        self._generators = Generators()
        self._is_referee = move in bound.compiled

    def __call__(self, x: Any, numbers: tuple[int, ...], out: Any) -> int:
        move = self._move
        copy = np.frombuffer(ffi.buffer(x, 8 * move.length), np.int64)
        result = move(copy, self._generators.seeded(numbers), self._instance)
        if move.is_ruin:
            for item in result.tolist():
                out[item] = 1
        else:
            copy[:] = result
        self.overruled = self._is_referee
        return 1


def _hold(_: type[BaseException], error: BaseException, traceback: TracebackType) -> None:
    """Keeps an exception of `model_python` with the callback that raised it."""
    callback = ffi.from_handle(traceback.tb_frame.f_locals["data"])
    callback.error = callback.error or error.with_traceback(traceback)


def model_python(x: Any, i: int, j: int, k: int, data: Any, out: Any) -> int:
    return ffi.from_handle(data)(x, (i, j, k), out)  # type: ignore[no-any-return]


ffi.def_extern(onerror=_hold)(model_python)
