"""A bound model as C takes it, with a way back to the functions that are not compiled."""

from __future__ import annotations

from types import TracebackType
from typing import Any

import numpy as np

from ilskit_plugins._native import ffi, lib
from ilskit_plugins.models.bound import Bound
from ilskit_plugins.models.functions import Function
from ilskit_plugins.models.spaces import Shares, X
from ilskit_plugins.models.terms import PartTerm


class _Callback:
    """A Python function for C to call. An exception cannot cross C, so it waits here."""

    def __init__(self, function: Function | None, bound: Bound) -> None:
        self._function, self._instance, self._size = function, bound.instance, bound.space.size
        self.error: BaseException | None = None

    def __call__(self, x: Any, numbers: tuple[int, ...]) -> tuple[float, ...]:
        if (function := self._function) is None:
            return (0,)
        # A copy, since the function may keep it for longer than C does.
        length = numbers[1] if function.form.piece else self._size
        array = np.frombuffer(ffi.buffer(x, 8 * length)[:], np.int64)
        return function(array, numbers[: function.arity], self._instance)


def _hold(_: type[BaseException], error: BaseException, traceback: TracebackType) -> None:
    callback = ffi.from_handle(traceback.tb_frame.f_locals["data"])
    callback.error = callback.error or error.with_traceback(traceback)


def model_python(x: Any, i: int, j: int, k: int, data: Any, out: Any) -> int:
    values = ffi.from_handle(data)(x, (i, j, k))
    out[0], out[1] = values[0], values[-1]
    return len(values)


ffi.def_extern(onerror=_hold)(model_python)


class Spec:
    """A `model_spec`, and all the memory that it points to."""

    def __init__(self, bound: Bound, timed: bool) -> None:
        self._bound = bound
        self._kept: list[Any] = []
        self._callbacks: list[_Callback] = []
        self._functions: list[tuple[Any, Function]] = []
        self.pointer = spec = ffi.new("model_spec *", {"timed": timed})
        spec.breathe = self._in_python(None)
        self._set_decisions()
        self._set_neighbourhoods()
        if isinstance(space := bound.space, Shares):
            spec.lists = space.count, space.ordered, bound.total is not sum
        parts = [term for term in bound.terms if isinstance(term, PartTerm)]
        by_parts = any(one.shape == lib.SWAP_RUNS for one in bound.neighbourhoods)
        for term in bound.terms:
            if isinstance(term, PartTerm):
                continue
            if by_parts and term.function.is_violation:
                parts.append(
                    PartTerm(term.function, np.array([0, space.size]), np.arange(space.size))
                )
            else:
                role = "violation" if term.function.is_violation else "objective"
                self._set_call(ffi.addressof(spec, role), term.function)
        if by_parts:
            self._set_parts(parts)

    def function_at(self, call: Any) -> Function:
        return next(function for address, function in self._functions if address == call)

    def held_error(self) -> BaseException | None:
        return next((callback.error for callback in self._callbacks if callback.error), None)

    def _new(self, c_type: str, contents: Any) -> Any:
        self._kept.append(ffi.new(c_type, contents))
        return self._kept[-1]

    def _ints(self, *arrays: Any) -> Any:
        joined = np.concatenate([*arrays, [0]], dtype=np.int32, casting="unsafe")
        self._kept.append(ffi.from_buffer("int32_t[]", joined))
        return self._kept[-1]

    def _in_python(self, function: Function | None) -> Any:
        self._callbacks.append(_Callback(function, self._bound))
        self._kept.append(ffi.new_handle(self._callbacks[-1]))
        return {"function": lib.model_python, "data": self._kept[-1]}

    def _set_call(self, call: Any, function: Function) -> None:
        compiled = self._bound.compiled.get(function)
        call[0] = compiled[0] if compiled else self._in_python(function)
        self._functions.append((call, function))

    def _set_decisions(self) -> None:
        rows = [
            (kind, size, ffi.NULL if values is None else self._ints(values))
            for kind, size, values in self._bound.space.decisions()
        ]
        self.pointer.decisions = self._new("model_decision[]", rows)
        self.pointer.decision_count = len(rows)

    def _set_neighbourhoods(self) -> None:
        offered = self._bound.neighbourhoods
        array = self._new("model_neighbourhood[]", [(one.shape, one.decision) for one in offered])
        for at, one in enumerate(offered):
            if delta := self._bound.deltas.get(one.name):
                self._set_call(ffi.addressof(array[at], "delta"), delta)
        self.pointer.neighbourhoods, self.pointer.neighbourhood_count = array, len(offered)

    def _set_parts(self, terms: list[PartTerm]) -> None:
        array = self._new("model_term[]", len(terms))
        numbers, lengths, positions = list[X](), list[X](), list[X]()
        for at, term in enumerate(terms):
            own = np.diff(term.starts)
            numbers.append(np.argsort(own, kind="stable"))
            lengths.append(own[numbers[-1]])
            positions.append(term.positions[np.argsort(np.repeat(own, own), kind="stable")])
            self._set_call(ffi.addressof(array[at], "call"), term.function)
            array[at].is_violation, array[at].end = (
                term.function.is_violation,
                sum(map(len, numbers)),
            )
        starts = self._ints(np.cumsum(np.concatenate([[0], *lengths])))
        self.pointer.parts = len(terms), array, starts, self._ints(*positions), self._ints(*numbers)
