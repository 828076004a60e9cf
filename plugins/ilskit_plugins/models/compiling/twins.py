"""Twins of a user's function and its helpers, in which numba checks every index.

The user's own functions are never changed.
"""

import inspect
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from types import CellType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from ilskit_plugins.models.compiling import helpers
from ilskit_plugins.models.instance import Uncompilable, mapped
lazy from ilskit_plugins.models.compiling.dialect import Dialect
lazy from ilskit_plugins.models.compiling.internals import jit

_UNCHECKED = {"flat", "take_along_axis", "put_along_axis", "as_strided", "frombuffer", "ctypes"}
"""With these, numba reads and writes outside an array even when it is told to check."""
_compiled_helpers: dict[Hashable, Any] = {}


def _unchecked(function: FunctionType) -> set[str]:
    """Those that it uses, if only under another name."""
    imported = (
        getattr(one, "__name__", "")
        for one in helpers.globals_of(function).values()
        if callable(one)
    )
    return _UNCHECKED.intersection([*helpers.names_in(function), *imported])


class _Twins(ABC):
    """Makes the twin of a function, which calls the twins of its helpers."""

    def __init__(self, root: Any) -> None:
        self._root = helpers.helper(root)
        self._done: dict[int, Any] = {}

    def of(self, value: Any, names: list[str], within: tuple[ModuleType, ...] = ()) -> Any:
        """The twin of a function, of a module or of data, for a function with these names."""
        members = helpers.members(value, names)
        if members and value not in within:
            twins = {key: self.of(item, names, (*within, value)) for key, item in members.items()}
            if all(twins[key] is item for key, item in members.items()):
                return value
            module = ModuleType(value.__name__)
            vars(module).update(vars(value) | twins)
            return module
        function = helpers.helper(value)
        if not function:
            return self._data(value)
        if id(value) not in self._done:
            self._make(value, function)
        return self._done[id(value)]

    def _data(self, value: Any) -> Any:
        return value

    @abstractmethod
    def _make(self, value: Any, function: FunctionType) -> None:
        """Enters the twin of the value in `_done`. The function is the value, undecorated."""

    def _copy(self, value: Any, function: FunctionType, wrap: Callable[[Any], Any]) -> None:
        """The twin is wrapped before its helpers are, since one of them may call it."""
        names = helpers.names_in(function)
        space = dict(function.__globals__)
        cells = tuple(
            cell if self._shares(cell) else CellType() for cell in function.__closure__ or ()
        )
        defaults = tuple(self.of(item, names) for item in function.__defaults__ or ())
        twin = FunctionType(function.__code__, space, function.__name__, defaults or None, cells)
        keywords = (function.__kwdefaults__ or {}).items()
        twin.__kwdefaults__ = {key: self.of(item, names) for key, item in keywords} or None
        self._done[id(value)] = wrap(twin)
        space.update(
            {key: self.of(item, names) for key, item in helpers.globals_of(function).items()}
        )
        for cell, original in zip(cells, function.__closure__ or (), strict=True):
            if cell is not original:
                cell.cell_contents = self.of(helpers.content(original), names)

    def _shares(self, cell: CellType) -> bool:
        """Whether the twin uses this cell of the closure itself, and not one of its own."""
        return False


class _Compiled(_Twins):
    def __init__(self, root: Any, dialect: Dialect, for_python: bool = False) -> None:
        super().__init__(root)
        self._dialect = dialect
        self._for_python = for_python

    def _data(self, value: Any) -> Any:
        """numba compiles a large array by its address, so it must get one that nobody changes."""
        return mapped(value, lambda item: item.copy("K") if isinstance(item, np.ndarray) else item)

    def _make(self, value: Any, function: FunctionType) -> None:
        risky = _unchecked(function)
        if risky and not self._for_python:
            raise Uncompilable(f"numba does not check the indices of `{min(risky)}`")
        dialect = self._dialect if value is function else self._dialect.for_decorated()
        self._copy(value, function, lambda twin: jit(twin, value, dialect, self._for_python))


class _InPython(_Twins):
    """Only what leads to a decorated helper gets a twin."""

    def _shares(self, cell: CellType) -> bool:
        """So that a `nonlocal` variable stays the user's."""
        value = helpers.content(cell)
        return not helpers.helper(value) and not isinstance(value, ModuleType)

    def _make(self, value: Any, function: FunctionType) -> None:
        assert self._root
        signatures, types, options = helpers.declarations(value)
        stays = (
            helpers.library_of(function.__code__.co_filename, self._root)
            or not helpers.decorated_within(value)
            or helpers.operands(function.__code__, "STORE_GLOBAL")
            or options.get("forceobj")
        )
        # Python gives a better traceback, and checks every index. But it knows no declared type.
        better = function is self._root or _unchecked(function)
        if stays:
            self._done[id(value)] = value
        elif not helpers.is_decorated(value) or (better and not signatures and not types):
            self._copy(value, function, lambda twin: twin)
        else:
            key = helpers.identity(value)
            if key not in _compiled_helpers:
                _compiled_helpers[key] = _Compiled(
                    value, Dialect().for_decorated(), for_python=True
                ).of(value, [])
            self._done[id(value)] = _compiled_helpers[key]


def all_compiled(function: Any, dialect: Dialect) -> Any:
    """numba's version of the function and of every helper that it calls."""
    return _Compiled(function, dialect).of(function, [])


def all_checked(function: Any) -> Any:
    """The Python function. Helpers that the user has decorated get their indices checked too."""
    if inspect.ismethod(function):
        return MethodType(all_checked(function.__func__), function.__self__)
    if "numba" not in sys.modules or not helpers.helper(function):
        return getattr(function, "py_func", function)
    return _InPython(function).of(function, [])


def may_differ(function: Any) -> bool:
    """Whether the user's own function may give other values than its twin, because numba has
    compiled some of it already. Otherwise a call would only freeze the globals of today into it."""
    root = getattr(function, "__func__", function)
    return "numba" in sys.modules and any(one.signatures for one in helpers.decorated_within(root))
