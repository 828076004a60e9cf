"""Finds what a function takes from its module and its closure, which numba freezes into it."""

from __future__ import annotations

import dis
import hashlib
import importlib
import inspect
import sys
from collections.abc import Callable, Hashable, Iterator
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from ilskit_plugins.models.instance import Uncompilable

_UNCHECKED = {"flat", "take_along_axis", "put_along_axis", "as_strided", "ctypes"}
"""With these, numba reads and writes outside an array even when it is told to check."""
_NUMBAS_OWN = ("numpy", "numba", "scipy")
_checked: dict[Hashable, Callable[..., Any]] = {}


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _names(function: FunctionType) -> list[str]:
    return sorted({name for code in _codes(function.__code__) for name in code.co_names})


def _globals(function: FunctionType) -> dict[str, Any]:
    steps = (step for code in _codes(function.__code__) for step in dis.get_instructions(code))
    names = sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"})
    return {name: function.__globals__[name] for name in names if name in function.__globals__}


def _cells(function: FunctionType) -> list[Any]:
    """With None for a variable that has no value yet."""
    return [
        None if cell == CellType() else cell.cell_contents for cell in function.__closure__ or ()
    ]


def _is_users(module: str | None) -> bool:
    package = (module or "").partition(".")[0]
    return package not in _NUMBAS_OWN and package not in sys.stdlib_module_names


def _helper(value: Any) -> FunctionType | None:
    """The Python function, if the value is a user's function with or without numba's decorator."""
    if type(value).__module__.startswith("numba"):
        value = getattr(value, "py_func", None)
    return value if inspect.isfunction(value) and _is_users(value.__module__) else None


def _members(value: Any, names: list[str]) -> dict[str, Any]:
    """What a function with these names may take from one of the user's modules."""
    if not isinstance(value, ModuleType) or not _is_users(value.__name__):
        return {}
    found = {name: vars(value)[name] for name in names if name in vars(value)}
    return {name: item for name, item in found.items() if item is not value}


def identity(value: Any, names: list[str], seen: frozenset[int] = frozenset()) -> Hashable:
    """Equal for two functions only if they compile to the same code."""
    if id(value) in seen:
        return "again"
    seen |= {id(value)}
    if function := _helper(value):
        taken = (*_globals(function).values(), *_cells(function), function.__defaults__)
        return function.__code__, identity(taken, _names(function), seen)
    if members := _members(value, names):
        return value, identity(tuple(members.values()), names, seen)
    if isinstance(value, tuple):
        return type(value), *(identity(item, names, seen) for item in value)
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, hashlib.sha256(value.tobytes()).digest()
    try:
        hash(value)
    except TypeError:
        return id(value)  # numba refuses lists, dicts and the like, whatever they hold.
    return type(value), value  # type: ignore[return-value]


def all_compiled(function: Callable[..., Any]) -> Any:
    """numba's version of the function and of every helper that it calls, with indices checked."""

    def jit(twin: FunctionType, original: Any) -> Any:
        if risky := _UNCHECKED.intersection(_names(twin)):
            raise Uncompilable(f"numba does not check the indices of `{min(risky)}`")
        return _jit(twin, original)

    return _rebuilt(function, jit)


def all_checked(function: Callable[..., Any]) -> Callable[..., Any]:
    """The Python function. Helpers that the user has decorated get their indices checked too."""
    if inspect.ismethod(function):
        return MethodType(all_checked(function.__func__), function.__self__)
    if not inspect.isfunction(function) or "numba" not in sys.modules:
        return function
    decorated = []

    def note(twin: FunctionType, original: Any) -> FunctionType:
        decorated.append(not inspect.isfunction(original))
        return twin

    def jit(twin: FunctionType, original: Any) -> Any:
        plain = inspect.isfunction(original) or _UNCHECKED.intersection(_names(twin))
        return twin if plain else _jit(twin, original)

    _rebuilt(function, note)
    if not any(decorated):
        return function
    if (key := identity(function, [])) not in _checked:
        _checked[key] = _rebuilt(function, jit)
    return _checked[key]


def _jit(twin: FunctionType, original: Any) -> Any:
    error_model = getattr(original, "targetoptions", {}).get("error_model", "python")
    # A call would copy the whole instance, and count a reference to each of its arrays.
    options = {"boundscheck": True, "error_model": error_model, "forceinline": True}
    return importlib.import_module("numba").njit(twin, **options)


def _rebuilt(function: Callable[..., Any], wrap: Callable[[FunctionType, Any], Any]) -> Any:
    """`wrap(copy, original)` of the function, whose copy calls the same of each helper."""
    done: dict[FunctionType, Any] = {}

    def converted(value: Any, names: list[str], within: tuple[ModuleType, ...] = ()) -> Any:
        if (members := _members(value, names)) and value not in within:
            copy = ModuleType(value.__name__)
            vars(copy).update(
                {k: converted(v, names, (*within, value)) for k, v in members.items()}
            )
            return copy
        if not (helper := _helper(value)):
            return value
        if helper not in done:
            own, space = _names(helper), dict(helper.__globals__)
            cells = tuple(CellType() for _ in helper.__closure__ or ())
            twin = FunctionType(helper.__code__, space, helper.__name__, helper.__defaults__, cells)
            twin.__kwdefaults__ = helper.__kwdefaults__
            done[helper] = wrap(twin, value)
            space.update({name: converted(item, own) for name, item in _globals(helper).items()})
            for cell, item in zip(cells, _cells(helper), strict=True):
                cell.cell_contents = converted(item, own)
        return done[helper]

    return converted(function, [])
