"""A digest of an object in memory that is the same in every process, which a pickle is not.

Code that can be imported counts by its files, and code from a notebook by its instructions and by
the global values that it names. Comments and docstrings make no difference.
"""

from __future__ import annotations

import copyreg
import dis
import hashlib
import sys
from bisect import bisect_left
from collections import ChainMap
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path
from types import (
    CodeType,
    FunctionType,
    GetSetDescriptorType,
    MappingProxyType,
    MemberDescriptorType,
    ModuleType,
)
from typing import Any

import cloudpickle
import numpy as np

from ilskit.siblings import PREFIX
from ilskit.sources import NOT_THE_USERS, Modules, code_digest, imported_as, imported_by, is_library

_ATOMS = (type(None), type(...), bool, int, float, complex, str, bytes, range)
_SLOTS = (MemberDescriptorType, GetSetDescriptorType)
_LOADS = ("LOAD_GLOBAL", "LOAD_NAME")
_INCIDENTAL = {
    *("__doc__", "__module__", "__dict__", "__weakref__", "__slotnames__", "__annotations__"),
    *("__firstlineno__", "__static_attributes__", "__annotate_func__", "__annotations_cache__"),
    *("__dataclass_fields__", "_abc_impl", "__networkx_cache__"),
}


@cache
def module_files(name: str) -> Modules:
    """The file of an imported module and those of the user's that it imports; none if it is part of
    Python or ilskit. Clear the cache when files may have changed."""
    file = getattr(sys.modules.get(name), "__file__", None)
    if not file or name.partition(".")[0] in NOT_THE_USERS or not Path(file).is_file():
        return {}
    path = Path(file).resolve()
    return {name: path, **imported_by(path, "" if name.startswith(PREFIX) else name)}


@cache
def module_digests(name: str) -> list[str]:
    return sorted(map(code_digest, module_files(name).values()))


def is_importable(thing: Any) -> bool:
    """Whether a pickle names the class or function, and does not hold it."""
    found: Any = sys.modules.get(getattr(thing, "__module__", None) or "")
    if not isinstance(found, ModuleType) or found.__name__ == "__main__":
        return False
    for part in thing.__qualname__.split("."):
        found = getattr(found, part, None)
    return found is thing or thing.__module__ == "builtins"


class Fingerprint:
    """The `digest`, and the `files` of the user's modules that the object refers to."""

    def __init__(self, thing: object, outer: Fingerprint | None = None) -> None:
        self.files: Modules = outer.files if outer else {}
        self._hash = hashlib.sha256()
        self._places: ChainMap[int, int] = outer._places.new_child() if outer else ChainMap()
        self._count: int = outer._count if outer else 0
        self._alive: list[object] = []
        waiting = [thing]
        while waiting:
            waiting += self._visit(waiting.pop())
        self.digest = self._hash.hexdigest()

    def _add(self, *words: object) -> None:
        self._hash.update(repr(words).encode(errors="backslashreplace"))

    def _visit(self, thing: Any) -> list[object]:
        """Adds the thing itself, and returns its parts."""
        if type(thing) in _ATOMS:
            self._add(thing)
            return []
        if type(thing) not in (tuple, frozenset):
            if id(thing) in self._places:
                self._add("again", self._places[id(thing)])
                return []
            self._count += 1
            self._places[id(thing)] = self._count
            self._alive.append(thing)
        parts = list(self._parts(thing))
        if all(type(part) in _ATOMS for part in parts):
            self._add(type(thing).__name__, parts)
            return []
        self._add(type(thing).__name__, len(parts))
        return parts

    def _module(self, name: str) -> Iterator[object]:
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and not is_library(file) and module_files(name):
            self.files.update(module_files(name))
            yield from module_digests(name)
        yield "a plugin file" if name.startswith(PREFIX) else name

    def _parts(self, thing: Any) -> Iterator[object]:
        if type(thing) in (list, tuple):
            yield from thing
        elif type(thing) in (dict, MappingProxyType):
            yield from (part for item in thing.items() for part in item)
        elif type(thing) in (set, frozenset):
            yield from sorted(map(self._apart, thing))
        elif type(thing) is np.ndarray and not thing.dtype.hasobject:
            yield from (str(thing.dtype), *thing.shape, hashlib.sha256(thing.tobytes()).digest())
        elif isinstance(thing, ModuleType):
            yield from self._module(thing.__name__)
        elif isinstance(thing, type | FunctionType) and is_importable(thing):
            yield from (thing.__qualname__, *self._module(thing.__module__))
        elif isinstance(thing, type):
            yield from (thing.__name__, thing.__bases__, _state(dict(vars(thing)), object))
        elif isinstance(thing, FunctionType):
            yield from self._function(thing)
        elif isinstance(thing, CodeType):
            yield from self._code(thing)
        else:
            yield from _object(thing)

    def _apart(self, member: object) -> str:
        """A set's order differs between processes, so each member is digested by itself."""
        return repr(member) if type(member) in _ATOMS else Fingerprint(member, self).digest

    def _function(self, function: FunctionType) -> Iterator[object]:
        yield from (function.__name__, function.__code__)
        yield from (function.__defaults__, function.__kwdefaults__, _state(vars(function), object))
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:
                yield "an empty cell"
        names = dict.fromkeys(_global_names(function.__code__))
        yield {name: function.__globals__[name] for name in names if name in function.__globals__}

    def _code(self, code: CodeType) -> Iterator[object]:
        steps = [x for x in dis.get_instructions(code) if x.opname not in ("NOP", "EXTENDED_ARG")]
        offsets = [step.offset for step in steps]
        yield from (code.co_argcount, code.co_kwonlyargcount, code.co_varnames)
        for step in steps:
            jumps = step.opcode in dis.hasjrel
            yield step.opname
            if step.opcode in dis.hasconst:
                yield code.co_consts[step.arg or 0]
            else:
                yield bisect_left(offsets, step.argval) if jumps else repr(step.argval)
            if step.opname == "IMPORT_NAME":
                for name, path in imported_as(step.argval).items():
                    self.files[name] = path
                    yield code_digest(path)


def _global_names(code: CodeType) -> Iterator[str]:
    yield from (x.argval for x in dis.get_instructions(code) if x.opname in _LOADS)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _state(attributes: dict[str, Any], cls: type) -> dict[str, Any]:
    """Without what Python and libraries keep there for themselves."""
    return {
        key: value
        for key, value in attributes.items()
        if key not in _INCIDENTAL and not isinstance(getattr(cls, key, None), cached_property)
    }


def _object(thing: Any) -> Iterator[object]:
    """What it wraps, as do descriptors and compiled or cached functions, or else what its pickle
    would be made of."""
    if isinstance(thing, property):
        yield from (thing.fget, thing.fset, thing.fdel)
    elif isinstance(thing, cached_property):
        yield thing.func
    elif isinstance(thing, _SLOTS):
        yield thing.__name__
    elif isinstance(thing, classmethod | staticmethod):
        yield thing.__func__
    elif type(thing).__module__.startswith(("functools", "numba")) and hasattr(
        thing, "__wrapped__"
    ):
        yield thing.__wrapped__
    else:
        reducers: Any = vars(copyreg)["dispatch_table"]
        try:
            made = reducers.get(type(thing), lambda x: x.__reduce_ex__(4))(thing)
        except TypeError:  # cloudpickle knows a few more types than pickle does.
            made = hashlib.sha256(cloudpickle.dumps(thing)).hexdigest()
        for at, part in enumerate([made] if isinstance(made, str) else made):
            if at == 2 and type(part) is dict and all(type(key) is str for key in part):
                part = _state(part, type(thing))
            yield list(part) if isinstance(part, Iterator) else part
