"""The way through an object that every kind of fingerprint takes.

Stores hold these digests, so a change here makes every notebook's runs afresh.
"""

import copy
import dis
import hashlib
import sys
from bisect import bisect_left
from collections import ChainMap
from collections.abc import Iterator
from types import CodeType, FunctionType, LazyImportType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from ilskit.experiment.fingerprints.modules import module_digests, users_files
from ilskit.experiment.fingerprints.objects import pickled_parts, state
from ilskit.loading.plugin_files import PREFIX
from ilskit.loading.user_modules import Modules, code_digest, imported_as

_ATOMS = (type(None), type(...), bool, int, float, complex, str, bytes, range)
_LOADS = ("LOAD_GLOBAL", "LOAD_NAME")


def is_importable(thing: Any) -> bool:
    """Whether a pickle names the class or function, and does not hold it."""
    found: Any = sys.modules.get(getattr(thing, "__module__", None) or "")
    if not isinstance(found, ModuleType) or found.__name__ == "__main__":
        return False
    for part in getattr(thing, "__qualname__", "").split("."):
        found = getattr(found, part, None)
    return found is thing or thing.__module__ == "builtins"


def steps_of(code: CodeType) -> list[dis.Instruction]:
    """The instructions, less those that the layout of the lines may add."""
    return [x for x in dis.get_instructions(code) if x.opname not in ("NOP", "EXTENDED_ARG")]


class Traversal:
    """The `digest`, and the `files` of the user's modules that the object refers to."""

    def __init__(self, thing: object) -> None:
        self.files: Modules = {}
        self._places: ChainMap[int, int] = ChainMap()
        self._count = 0
        self.digest = self._traverse(thing)

    def _traverse(self, thing: object) -> str:
        self._hash = hashlib.sha256()
        self._alive: list[object] = []
        waiting = [thing]
        while waiting:
            waiting += self._visit(waiting.pop())
        return self._hash.hexdigest()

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
            yield from self._named(thing)
        elif isinstance(thing, type):
            yield from (thing.__name__, thing.__bases__, self._members(thing))
        elif isinstance(thing, FunctionType):
            yield from self._function(thing)
        elif isinstance(thing, CodeType):
            yield from self._code(thing)
        else:
            yield from self._object(thing)

    def _apart(self, member: object) -> str:
        """A set's order differs between processes, so each member is digested by itself."""
        if type(member) in _ATOMS:
            return repr(member)
        inner = copy.copy(self)
        inner._places = self._places.new_child()
        return inner._traverse(member)

    def _module(self, name: str) -> Iterator[object]:
        if files := users_files(name):
            self.files.update(files)
            yield from module_digests(name)
        yield "a plugin file" if name.startswith(PREFIX) else name

    def _named(self, thing: Any) -> Iterator[object]:
        yield from (thing.__qualname__, *self._module(thing.__module__))

    def _members(self, cls: type) -> dict[str, Any]:
        return state(dict(vars(cls)))

    def _function(self, function: FunctionType) -> Iterator[object]:
        yield from (function.__name__, function.__code__)
        yield from (function.__defaults__, function.__kwdefaults__, state(vars(function)))
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:
                yield "an empty cell"
        yield self._globals(function)

    def _globals(self, function: FunctionType) -> dict[str, Any]:
        steps = (step for code in nested(function.__code__) for step in dis.get_instructions(code))
        names = dict.fromkeys(step.argval for step in steps if step.opname in _LOADS)
        space = function.__globals__
        found = {name: space[name] for name in names if name in space}
        return {key: x.resolve() if type(x) is LazyImportType else x for key, x in found.items()}

    def _code(self, code: CodeType) -> Iterator[object]:
        steps = steps_of(code)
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
                yield from self._import(step.argval)

    def _import(self, name: str) -> Iterator[object]:
        self.files.update(files := imported_as(name))
        yield from map(code_digest, files.values())

    def _object(self, thing: Any) -> Iterator[object]:
        return pickled_parts(thing)


def nested(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of the functions and classes defined inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)
