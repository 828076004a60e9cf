"""Finds what a function takes from its module and its closure, which numba freezes into it."""

import dataclasses
import dis
import hashlib
import inspect
import re
import sys
from abc import ABC
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from types import CellType, CodeType, FunctionType, LazyImportType, ModuleType, SimpleNamespace
from typing import Any, Generic

import numpy as np

from ilskit_plugins.models.instance import mapped

_NUMBAS_OWN = ("numpy", "numba", "scipy")


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def names_in(function: FunctionType) -> list[str]:
    return sorted({name for code in _codes(function.__code__) for name in code.co_names})


@lru_cache(maxsize=4096)
def operands(code: CodeType, operation: str) -> list[str]:
    """The names on which this bytecode operation works, in the code and its inner functions."""
    steps = (step for inner in _codes(code) for step in dis.get_instructions(inner))
    return sorted({step.argval for step in steps if step.opname == operation})


def globals_of(function: FunctionType) -> dict[str, Any]:
    names = operands(function.__code__, "LOAD_GLOBAL")
    space = function.__globals__
    found = {name: space[name] for name in names if name in space}
    return {key: x.resolve() if type(x) is LazyImportType else x for key, x in found.items()}


def content(cell: CellType) -> Any:
    """None for a variable that has no value yet."""
    try:
        return cell.cell_contents
    except ValueError:
        return None


def _taken(function: FunctionType) -> tuple[Any, ...]:
    """The values of its globals, of its closure and of its defaults."""
    closure = map(content, function.__closure__ or ())
    defaults = *(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()
    return *globals_of(function).values(), *closure, *defaults


def _is_users(module: str | None) -> bool:
    package = (module or "").partition(".")[0]
    return package not in _NUMBAS_OWN and package not in sys.stdlib_module_names


def is_record(cls: type) -> bool:
    """Whether it is a dataclass, a simple namespace, or a class that is wholly the user's own."""
    if dataclasses.is_dataclass(cls) or issubclass(cls, SimpleNamespace):
        return True
    bases = [base for base in cls.__mro__ if base not in (object, ABC, Generic)]
    if not bases or not all(_is_users(base.__module__) for base in bases):
        return False
    return not _package_of(getattr(sys.modules.get(cls.__module__), "__file__", None) or "")


def library_of(filename: str, beside: FunctionType) -> str | None:
    """The installed package that a file belongs to, unless the function is of that package too."""
    package = _package_of(filename)
    is_other = package != _package_of(beside.__code__.co_filename)
    return package if package and is_other and _is_users(package) else None


def _package_of(filename: str) -> str | None:
    installed = re.search(r".*(?:site|dist)-packages/(\w+)", filename)
    return installed[1] if installed else None


def is_decorated(value: Any) -> bool:
    """Whether it is a function under numba's `jit`."""
    return type(value).__module__.startswith("numba") and hasattr(value, "py_func")


def declarations(value: Any) -> tuple[tuple[Any, ...], dict[str, Any], dict[str, Any]]:
    """The signatures, the `locals` and the other options that the decorator was given."""
    if not is_decorated(value):
        return (), {}, {}
    signatures = () if value._can_compile else tuple(value.nopython_signatures)
    return signatures, dict(value.locals), dict(value.targetoptions)


def helper(value: Any) -> FunctionType | None:
    """The Python function, if the value is a user's function with or without numba's decorator."""
    if is_decorated(value):
        value = value.py_func
    return value if inspect.isfunction(value) and _is_users(value.__module__) else None


def members(value: Any, names: list[str]) -> dict[str, Any]:
    """What a function with these names may take from one of the user's modules."""
    if not isinstance(value, ModuleType) or not _is_users(value.__name__):
        return {}
    found = {name: vars(value)[name] for name in names if name in vars(value)}
    return {name: item for name, item in found.items() if item is not value}


def _reached(root: Any) -> Iterator[tuple[Any, str | None]]:
    """The function and its helpers, each with its library, if any. No library is entered."""
    start = helper(root)
    seen: set[Hashable] = set()
    waiting: list[tuple[Any, list[str]]] = [(root, [])]
    while start and waiting:
        value, names = waiting.pop()
        # Functions with other names take other members from the same module.
        key = (id(value), *names) if isinstance(value, ModuleType) else id(value)
        if key in seen:
            continue
        seen.add(key)
        waiting += [(item, names) for item in members(value, names).values()]
        if function := helper(value):
            library = library_of(function.__code__.co_filename, start)
            yield value, library
            if not library:
                own = names_in(function)
                waiting += [(item, own) for item in _taken(function)]


def decorated_within(root: Any) -> list[Any]:
    """Those of the function and the user's helpers that have numba's decorator."""
    return [value for value, library in _reached(root) if is_decorated(value) and not library]


def library_called(root: Any) -> str | None:
    """One of the installed packages whose plain Python functions it uses."""
    return next((name for value, name in _reached(root) if name and not is_decorated(value)), None)


def fields_named(roots: Sequence[Any]) -> tuple[set[str], set[str]]:
    """The attributes that the functions and their helpers read, and the texts that they hold."""
    attributes: set[str] = set()
    constants: list[Any] = []
    for value, library in chain.from_iterable(map(_reached, roots)):
        if not library and (function := helper(value)):
            attributes.update(operands(function.__code__, "LOAD_ATTR"))
            held = [*_taken(function), *(code.co_consts for code in _codes(function.__code__))]
            held += [tuple(members(item, names_in(function)).values()) for item in held]
            mapped(tuple(held), constants.append)
    return attributes, {item for item in constants if isinstance(item, str)}


def instance_name(function: Any) -> str:
    """What the function calls the instance, which is its last parameter without a default."""
    if plain := helper(function):
        required = plain.__code__.co_argcount - len(plain.__defaults__ or ())
        if required > 1 and (name := plain.__code__.co_varnames[required - 1]) != "_":
            return name
    return "instance"


def identity(root: Any) -> Hashable:
    """Equal for two functions only if they compile to the same code."""
    met: dict[int, int] = {}

    def of(value: Any, names: list[str], within: tuple[ModuleType, ...] = ()) -> Hashable:
        if function := helper(value):
            if id(value) in met:
                return "again", met[id(value)]
            met[id(value)] = len(met)
            taken = of(_taken(function), names_in(function))
            return function.__code__, taken, repr(declarations(value))
        inner = members(value, names)
        if inner and value not in within:
            return value, *(of(item, names, (*within, value)) for item in inner.values())
        if isinstance(value, tuple):
            return type(value), *(of(item, names, within) for item in value)
        if isinstance(value, np.ndarray | np.void):
            return value.dtype, value.shape, hashlib.sha256(value.tobytes()).digest()
        try:
            hash(value)
        except TypeError:
            return id(value)  # numba refuses lists, dicts and the like, whatever they hold.
        return type(value), value  # type: ignore[return-value]

    return of(root, [])
