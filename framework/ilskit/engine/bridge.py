"""Joins the two languages: C tables for the C loop, and Python states for C perturbations."""

from collections.abc import Callable
from functools import partial
from types import TracebackType
from typing import Any, NoReturn

from ilskit import native
from ilskit._native import ffi, lib
from ilskit.context import Context
from ilskit.contracts import Mover, check_methods, fingerprint_of, move_methods, objective_of
from ilskit.engine.native_moves import names_in_c, python_moves
from ilskit.errors import PluginError
from ilskit.method_hooks import check_arguments
from ilskit.problem import Problem, State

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


def _native_move(move: Any, table: Any, index: int, count: int, strength: float) -> int:
    move(table, index, count, min(max(strength, 0.0), 1.0))
    return 0  # The C code has counted its moves.


def _python_move(method: Mover, context: Context, count: int, strength: float) -> int:
    """The method may leave some of its work to C, which counts for itself."""
    before = context._moves[0]
    made = method(count, strength)
    return max(count - (context._moves[0] - before), 0) if made is None else made


def _missing_move(state: State, name: str, count: int, strength: float) -> NoReturn:
    raise PluginError(
        f"the move {name!r} is neither in the C code of {type(state).__name__} nor a method "
        "(count, strength) of that state; to change the solution in Python, write an "
        "ilskit.Perturbation that calls context.solution() and context.go_to()"
    )


_bridges: dict[Any, Bridge] = {}
"""By the address of the `ils_state`, those that C calls back."""


class Bridge:
    """Attaches a state to its context. C perturbations reach a Python state through callbacks, and
    also a state in C whose moves are not those that the problem names.

    An exception cannot cross C, so it waits here until the C call has returned.
    """

    def __init__(self, problem: Problem, state: State, context: Context) -> None:
        check_arguments(state)
        self.state = context._state = state
        self.context = context
        self.error: BaseException | None = None
        if isinstance(state, native.State):
            self._table = state._table
            callbacks = [] if self._match_moves(problem, state) else ["move"]
        else:
            check_methods(state)
            context._movers.update(move_methods(state, context.move_names))
            self._table = ffi.new("ils_state *")
            callbacks = ["move", "descend", "objective", "fingerprint"]
        if not lib.ils_run_attach(context._run, self._table):
            raise MemoryError
        self._replaced = {function: getattr(self._table, function) for function in callbacks}
        for function in callbacks:
            setattr(self._table, function, getattr(lib, f"python_{function}"))
        self.calls_back = bool(callbacks)
        if self.calls_back:
            _bridges[self._table] = self

    def _match_moves(self, problem: Problem, state: native.State) -> bool:
        """Returns whether each name's position is its number in C."""
        context, table, names = self.context, self._table, list(self.context.move_names)
        in_python = python_moves(state, names)
        in_c = list(names_in_c(state, problem, in_python, context))
        for name in names:
            mover: Mover
            if name in in_python:
                mover = partial(_python_move, in_python[name], context)
            elif name in in_c:
                mover = partial(_native_move, table.move, table, in_c.index(name))
            else:
                mover = partial(_missing_move, state, name)
            context._movers[name] = mover
        return not in_python and names == in_c[: len(names)]

    def guard(self, apply: Callable[[int], None]) -> Callable[[int], None]:
        """Wrap a C perturbation so that it raises what the state's methods raised."""

        def guarded(action: int) -> None:
            apply(action)
            if self.error is not None:
                raise self.error

        return guarded if self.calls_back else apply

    def detach(self) -> None:
        self.context._detach()
        _bridges.pop(self._table, None)
        for function, original in self._replaced.items():
            setattr(self._table, function, original)


def _hold(_: type[BaseException], error: BaseException, traceback: TracebackType) -> None:
    bridge = _bridges[traceback.tb_frame.f_locals["table"]]
    bridge.error = bridge.error or error.with_traceback(traceback)


def python_move(table: Any, move: int, count: int, strength: float) -> None:
    context = _bridges[table].context
    context.move(context.move_names[move], count, strength)


def python_descend(table: Any) -> None:
    _bridges[table].context._descend()


def python_objective(table: Any) -> float:
    return objective_of(_bridges[table].state)


def python_fingerprint(table: Any) -> int:
    return fingerprint_of(_bridges[table].state)


for _callback in (python_move, python_descend, python_objective, python_fingerprint):
    ffi.def_extern(onerror=_hold)(_callback)
