"""A bound model as C takes it, with a way back to the functions that are not compiled."""

import math
from typing import Any

import numpy as np

from ilskit_plugins._native import ffi, lib
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import Function, Routine
from ilskit_plugins.models.evaluation.moves import UsersMove
from ilskit_plugins.models.evaluation.terms import PartTerm
from ilskit_plugins.models.neighbourhoods import moves_of
from ilskit_plugins.models.search.callbacks import Callback, InPython, MoveInPython, Referee
from ilskit_plugins.models.shares import Shares
from ilskit_plugins.models.spaces import X


def _lateness(term: PartTerm) -> float:
    """A move is given up at the first part that rules it out. So short parts go first, and so do
    violations, which rule out more."""
    length = len(term.positions) / max(len(term.starts) - 1, 1)
    return length if term.function.is_violation else 4 * length


class Spec:
    """A `model_spec`, and all the memory that it points to."""

    def __init__(self, bound: Bound, timed: bool, start: X | None) -> None:
        self._bound = bound
        self._kept: list[Any] = []
        self._callbacks: list[Callback] = []
        self._functions: list[tuple[Any, Routine, Callback]] = []
        self.pointer = spec = ffi.new("model_spec *", {"timed": timed})
        spec.erratic = any(function not in bound.compiled for function in bound.functions)
        spec.breathe = self._to_python(Callback())
        if start is not None:
            spec.start = self._new("int64_t[]", [*start.tolist(), 0])
        self._set_decisions()
        self._set_neighbourhoods()
        if isinstance(bound.space, Shares):
            space, by_worst = bound.space, bound.total in (min, max)
            followers = self._ints(space.followers) if space.groups else ffi.NULL
            spec.lists = space.count, space.ordered, by_worst, followers
            if isinstance(bound.total, Function):
                self._set_call(ffi.addressof(spec.lists, "total"), bound.total)
        self._set_terms()

    def function_at(self, call: Any) -> Routine:
        return next(function for address, function, _ in self._functions if address == call)

    def held_error(self) -> BaseException | None:
        return next((callback.error for callback in self._callbacks if callback.error), None)

    def overruled(self) -> list[Routine]:
        """The compiled functions whose values have had to be replaced."""
        return [function for _, function, callback in self._functions if callback.overruled]

    def _new(self, c_type: str, contents: Any) -> Any:
        self._kept.append(ffi.new(c_type, contents))
        return self._kept[-1]

    def _ints(self, *arrays: Any) -> Any:
        """The arrays end to end. A last zero keeps the memory from being empty."""
        joined = np.concatenate([*arrays, [0]], dtype=np.int32, casting="unsafe")
        self._kept.append(ffi.from_buffer("int32_t[]", joined))
        return self._kept[-1]

    def _to_python(self, callback: Callback) -> Any:
        """The fields of a `model_call` that leads to the callback."""
        self._callbacks.append(callback)
        self._kept.append(ffi.new_handle(callback))
        return [lib.model_python, self._kept[-1], ffi.NULL, -math.inf, math.inf]

    def _set_call(self, call: Any, function: Function | UsersMove) -> None:
        bound = self._bound
        if compiled := bound.compiled.get(function):
            call[0] = compiled[0]
        callback: Callback
        if isinstance(function, UsersMove):
            callback = MoveInPython(function, bound)
        else:
            callback = Referee(function, bound, call) if compiled else InPython(function, bound)
        if compiled:
            call.referee = self._new("model_call *", self._to_python(callback))
        else:
            call[0] = self._to_python(callback)
        self._functions.append((call, function, callback))

    def _set_decisions(self) -> None:
        def ints(array: Any) -> Any:
            return ffi.NULL if array is None else self._ints(array)

        rows = [
            (kind, size, ints(values), list(map(ints, allowed or ())), ints(fixed))
            for kind, size, values, allowed, fixed in self._bound.space.decisions()
        ]
        self.pointer.decisions = self._new("model_decision[]", rows)
        self.pointer.decision_count = len(rows)

    def _set_neighbourhoods(self) -> None:
        offered = self._bound.neighbourhoods
        array = self._new("model_neighbourhood[]", [(one.shape, one.decision) for one in offered])
        for at, one in enumerate(offered):
            if delta := self._bound.deltas.get(one):
                self._set_call(ffi.addressof(array[at], "delta"), delta)
            if move := self._bound.moves.get(one):
                self._set_call(ffi.addressof(array[at], "users"), move)
        self.pointer.moves = self._new("model_move[]", list(moves_of(offered).values()))
        self.pointer.neighbourhoods = array
        self.pointer.neighbourhood_count = len(offered)

    def _set_terms(self) -> None:
        bound = self._bound
        size = bound.space.size
        parts = [term for term in bound.terms if isinstance(term, PartTerm)]
        for term in bound.terms:
            if isinstance(term, PartTerm):
                continue
            if (
                bound.in_parts and term.function.is_violation
            ):  # C takes it as one part with all of x.
                parts.append(PartTerm(term.function, np.array([0, size]), np.arange(size)))
            else:
                role = "violation" if term.function.is_violation else "objective"
                self._set_call(ffi.addressof(self.pointer, role), term.function)
        if bound.in_parts:
            self._set_parts(sorted(parts, key=_lateness))

    def _set_parts(self, terms: list[PartTerm]) -> None:
        """C wants the parts of each term sorted by their length."""
        array = self._new("model_term[]", len(terms))
        numbers, lengths, positions = list[X](), list[X](), list[X]()
        for at, term in enumerate(terms):
            own_lengths = np.diff(term.starts)
            by_length = np.argsort(own_lengths, kind="stable")
            numbers.append(by_length)
            lengths.append(own_lengths[by_length])
            length_of_position = np.repeat(own_lengths, own_lengths)
            positions.append(term.positions[np.argsort(length_of_position, kind="stable")])
            self._set_call(ffi.addressof(array[at], "call"), term.function)
            array[at].is_violation = term.function.is_violation
            array[at].end = sum(map(len, numbers))
        starts = self._ints(np.cumsum(np.concatenate([[0], *lengths])))
        self.pointer.parts = len(terms), array, starts, self._ints(*positions), self._ints(*numbers)
