"""The search state in C, and its way back to functions that are not compiled."""

from __future__ import annotations

import math
from types import TracebackType
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.models.bound import Bound
from ilskit_plugins.models.functions import Function, shown
from ilskit_plugins.models.spaces import X


class _Callback:
    """A Python function for C to call. An exception cannot cross C, so it waits here."""

    def __init__(self, function: Function | None, bound: Bound) -> None:
        self._function, self._instance, self._size = function, bound.instance, bound.space.size
        self._x: X | None = None
        self.error: BaseException | None = None

    def __call__(self, x: Any, move: tuple[int, ...]) -> tuple[float, ...]:
        if self._function is None:
            return (0,)
        if self._x is None:  # C passes the same array every time.
            self._x = np.frombuffer(ffi.buffer(x, 8 * self._size), np.int64)
        # A copy, since the function may keep it for longer than C does.
        return self._function(self._x.copy(), move[: self._function.arity], self._instance)


def _hold(_: type[BaseException], error: BaseException, traceback: TracebackType) -> None:
    callback = ffi.from_handle(traceback.tb_frame.f_locals["data"])
    callback.error = callback.error or error.with_traceback(traceback)


def model_python(x: Any, i: int, j: int, k: int, data: Any, out: Any) -> int:
    values = ffi.from_handle(data)(x, (i, j, k))
    out[0], out[1] = values[0], values[-1]
    return len(values)


ffi.def_extern(onerror=_hold)(model_python)


class Walker(ilskit.native.State):
    def __init__(self, bound: Bound, context: ilskit.Context) -> None:
        self._bound = bound
        self._handles: list[Any] = []
        self._spec = spec = ffi.new("model_spec *")
        spec.kind, spec.size = bound.space.kind, bound.space.size
        spec.timed = context.budget == "time"
        if bound.space.values is not None:
            spec.values = ffi.from_buffer("int32_t[]", bound.space.values)
        self._calls = {name: ffi.addressof(spec, name) for name in ("objective", "violation")}
        self._calls |= {f"{move}_delta": spec.deltas + at for at, move in enumerate(bound.moves)}
        for name, function in bound.functions.items():
            compiled = bound.compiled.get(name)
            self._calls[name][0] = compiled[0] if compiled else self._in_python(function)
        spec.breathe = self._in_python(None)
        self._pointer = lib.model_new(context.pointer, spec)
        super().__init__(self._pointer, context)
        self.instruction_set = "numba" if len(bound.compiled) == len(bound.functions) else "python"

    def _in_python(self, function: Function | None) -> Any:
        self._handles.append(ffi.new_handle(_Callback(function, self._bound)))
        return {"function": lib.model_python, "data": self._handles[-1]}

    def solution(self, snapshot: bytes) -> Any:
        return np.frombuffer(snapshot, np.int64)[1:].tolist()

    def snapshot_of(self, solution: Any) -> bytes:
        x = np.array(solution, np.int64)
        return np.float64(self._bound.values(x)[0]).tobytes() + x.tobytes()

    def explain_failure(self) -> None:
        for handle in self._handles:
            if error := ffi.from_handle(handle).error:
                raise error
        status, bound = lib.model_status_of(self._pointer), self._bound
        x = np.array(ffi.unpack(status.x, bound.space.size), np.int64)
        if status.fault == lib.MODEL_SOUND:
            raise no_solution(status.least_violation, x)
        name = next(name for name, call in self._calls.items() if call == status.call)
        function = bound.functions[name]
        if status.fault == lib.MODEL_BAD_DELTA:
            bound.try_out(name, rounds=10_000, seconds=1)
            raise ilskit.PluginError(
                f"{function.label} is wrong for some moves: the sum of its changes is not the "
                "change of the whole"
            )
        # The Python function fails in the same way, and has a traceback.
        function(x, (status.i, status.j, status.k)[: function.arity], bound.instance)
        raise ilskit.PluginError(
            f"{function.label} fails for x = {shown(x.tolist())} when it is compiled, though not "
            "in Python; does it divide by zero?"
        )


def no_solution(violation: float, x: X) -> ilskit.NoFeasibleSolution:
    if violation == 0 or math.isinf(violation):
        cause = "the objective or the violation was infinite for every x that was tried"
    else:
        cause = f"the least violation was {violation:.12g}"
    return ilskit.NoFeasibleSolution(
        f"no feasible solution was found; {cause}", violation, x.tolist()
    )
