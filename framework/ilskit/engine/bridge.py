"""Joins the two languages: C tables for the C loop, and Python states for C perturbations."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from types import TracebackType
from typing import Any

from ilskit import native
from ilskit._native import ffi, lib
from ilskit.context import Context
from ilskit.contracts import check_methods, fingerprint_of, move_methods, objective_of
from ilskit.method_hooks import check_arguments
from ilskit.problem import State

_HOT_METHODS: dict[type, tuple[str, ...]] = {
    native.State: ("descend", "objective", "fingerprint", "save", "restore"),
    native.Perturbation: ("apply",),
    native.Selector: ("reset", "select", "update"),
    native.Reward: ("score",),
    native.Pool: ("active", "update"),
    native.Acceptance: ("accept",),
}


def table_of(component: Any) -> Any:
    """The component's C table, or None if any of its work is done in Python."""
    for base, methods in _HOT_METHODS.items():
        if isinstance(component, base):
            intact = all(getattr(type(component), m) is getattr(base, m) for m in methods)
            return vars(component)["_table"] if intact else None
    return None


def _native_move(table: Any, index: int, count: int, strength: float) -> int:
    table.move(table, index, count, min(max(strength, 0.0), 1.0))
    return 0  # The C code has counted its moves.


class Bridge:
    """Attaches a state to its context. A Python state gets an `ils_state` that calls back.

    An exception cannot cross C, so it waits here until the C call has returned.
    """

    def __init__(self, state: State, context: Context) -> None:
        check_arguments(state)
        self.state = context._state = state
        self.context = context
        self.error: BaseException | None = None
        self.calls_back = not isinstance(state, native.State)
        if isinstance(state, native.State):
            table = state._table
            for index, name in enumerate(context.move_names):
                context._movers[name] = partial(_native_move, table, index)
        else:
            check_methods(state)
            context._movers.update(move_methods(state, context.move_names))
            self._handle = ffi.new_handle(self)
            self._struct = ffi.new("python_state *", {"handle": self._handle})
            table = ffi.addressof(self._struct, "table")
            for function in ("move", "descend", "objective", "fingerprint"):
                setattr(table, function, getattr(lib, f"python_{function}"))
        if not lib.ils_run_attach(context._run, table):
            raise MemoryError

    def guard(self, apply: Callable[[int], None]) -> Callable[[int], None]:
        """Wrap a C perturbation so that it raises what the state's methods raised."""

        def guarded(action: int) -> None:
            apply(action)
            if self.error is not None:
                raise self.error

        return guarded if self.calls_back else apply

    def detach(self) -> None:
        """Break the reference cycles, so that the C memory is freed at once."""
        self.context._limit_moves(0)
        self.context._movers.clear()
        del self.context._state
        self._handle = None


def _bridge(table: Any) -> Bridge:
    bridge: Bridge = ffi.from_handle(ffi.cast("python_state *", table).handle)
    return bridge


def _hold(_: type[BaseException], error: BaseException, traceback: TracebackType) -> None:
    bridge = _bridge(traceback.tb_frame.f_locals["table"])
    bridge.error = bridge.error or error.with_traceback(traceback)


def python_move(table: Any, move: int, count: int, strength: float) -> None:
    context = _bridge(table).context
    context.move(context.move_names[move], count, strength)


def python_descend(table: Any) -> None:
    _bridge(table).context._descend()


def python_objective(table: Any) -> float:
    return objective_of(_bridge(table).state)


def python_fingerprint(table: Any) -> int:
    return fingerprint_of(_bridge(table).state)


for _callback in (python_move, python_descend, python_objective, python_fingerprint):
    ffi.def_extern(onerror=_hold)(_callback)
