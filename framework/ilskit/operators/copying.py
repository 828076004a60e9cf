"""Copies and hashes of solutions, which may be any object."""

import array
import copy
import dataclasses
import enum
import operator
import sys
import zlib
from collections import deque
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import cache
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from ilskit.operators import frames

_NUMBERS = frozenset({int, float, bool, *(np.dtype(code).type for code in "?bhilqBHILQefd")})
ATOMS = _NUMBERS | {str, bytes, type(None), np.str_}
COLLECTIONS = (list, tuple, deque, set, frozenset)
_COPY_HOOKS = ("__deepcopy__", "__reduce__", "__reduce_ex__", "__getstate__", "__setstate__")
_LARGE = 10_000
"""Bytes of data that are worth sharing."""

Memo = dict[int, Any]


def constants(solution: Any, instance: Any = None) -> Memo:
    """The data that a solution only refers to, by id.

    That is the instance with its parts, and whatever the solution's own `copy` or `__deepcopy__`
    shares while it duplicates something else.
    """
    found = [instance, *_parts(instance)]
    own: Any = getattr(solution, "copy", None)
    has_own = callable(own) or hasattr(solution, "__deepcopy__")
    if has_own and hasattr(solution, "__dict__") and not frames.is_pandas(solution):
        twin = getattr(own() if _is_bare(own) else copy.deepcopy(solution), "__dict__", {})
        parts = {key: part for key, part in vars(solution).items() if type(part) not in ATOMS}
        shared = [part for key, part in parts.items() if twin.get(key) is part]
        if len(shared) < len(parts):  # A copy that shares everything is merely shallow.
            found += shared
    return {id(part): part for part in found if type(part) not in ATOMS and part is not solution}


def wastefully_copied(solution: Any, shared: Memo) -> type | None:
    """A class within the solution whose `__copy__` shares most of what a deep copy duplicates."""
    within: list[Any] = []
    try:
        whole = _bytes_copied(solution, shared, within)
        for one in within:
            twin = attributes(copy.copy(one))
            kept = [part for key, part in attributes(one).items() if twin.get(key) is part]
            if _bytes_copied(kept, shared, []) > max(_LARGE, whole / 2):
                return type(one)
    except Exception:  # A copy that fails is told where it matters.
        return None
    return None


def _bytes_copied(value: Any, shared: Memo, with_hook: list[Any]) -> int:
    """Adds to `with_hook` one copied object of each class that has only a shallow copy hook."""
    clone(value, memo := shared.copy())
    twins = [twin for key, twin in memo.items() if key not in shared]
    for twin in {type(twin): twin for twin in twins}.values():
        hook = getattr(type(twin), "__copy__", None)
        if isinstance(hook, FunctionType) and not hasattr(twin, "__deepcopy__"):
            with_hook.append(twin)
    return sum(map(sys.getsizeof, twins))


def _is_bare(method: Any) -> bool:
    """Whether it is a Python method that takes no argument."""
    code = getattr(method, "__code__", None)
    return code is not None and code.co_argcount == 1


def _parts(instance: Any) -> Iterable[Any]:
    if isinstance(instance, Mapping):
        return instance.values()
    return instance if isinstance(instance, tuple) else getattr(instance, "__dict__", {}).values()


@cache
def _is_plain(kind: type) -> bool:
    """Whether an object of this class is nothing but its attributes."""
    hooks = all(getattr(kind, name, None) is getattr(object, name, None) for name in _COPY_HOOKS)
    slots = any(vars(cls).get("__slots__") for cls in kind.__mro__)
    constructed = any("__new__" in vars(cls) for cls in kind.__mro__[:-1])
    return hooks and not slots and not constructed and bool(kind.__dictoffset__)


def clone(value: Any, memo: Memo) -> Any:
    """As `copy.deepcopy`, and many times faster for containers of numbers."""
    kind: Any = type(value)
    if kind in ATOMS:
        return value
    if id(value) in memo:
        return memo[id(value)]
    twin: Any
    if kind in (list, set, tuple) and ATOMS.issuperset(map(type, value)):
        twin = kind(value)
    elif kind is list:
        twin = memo[id(value)] = []
        twin += [clone(item, memo) for item in value]
    elif kind is dict and ATOMS.issuperset(map(type, value)):
        twin = memo[id(value)] = value.copy()
        if not ATOMS.issuperset(map(type, value.values())):
            twin.update({key: clone(item, memo) for key, item in value.items()})
    elif kind is np.ndarray and not value.dtype.hasobject:
        twin = value.copy("K")
    elif _is_plain(kind):
        twin = memo[id(value)] = object.__new__(kind)
        vars(twin).update({key: clone(item, memo) for key, item in vars(value).items()})
    elif frames.is_pandas(value):
        twin = frames.copied(value, lambda cell: clone(cell, memo))
    else:
        twin = copy.deepcopy(value, memo)
    memo[id(value)] = twin
    return twin


def digest(value: Any, visited: set[int]) -> int:
    """A hash of the contents that is the same in every process, unlike Python's for text.

    It passes over the objects whose ids are in `visited`, and adds those that it looks into.
    """
    kind: Any = type(value)
    if kind in _NUMBERS:
        return hash(value) if value == value else 0
    if kind in ATOMS or isinstance(value, enum.Enum):
        return zlib.crc32(repr(value).encode())
    if id(value) in visited or isinstance(value, type | FunctionType | ModuleType):
        return 0
    if isinstance(value, bytearray | array.array):
        return zlib.crc32(value)
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return zlib.crc32(value.tobytes())
    if isinstance(value, Mapping):
        keys, items = (_digests(value, part, visited) for part in (value.keys(), value.values()))
        return hash(frozenset(zip(keys, items, strict=True)))
    if isinstance(value, set | frozenset):
        return hash(frozenset(_digests(value, value, visited)))
    if isinstance(value, (*COLLECTIONS, np.ndarray)):
        parts = list(value.flat) if isinstance(value, np.ndarray) else value
        return hash(tuple(_digests(value, parts, visited)))
    if frames.is_pandas(value):
        visited.add(id(value))
        # Lists that are made only for this must not be remembered, since their ids will recur.
        return digest(frames.contents(value), visited.copy())
    if kind.__hash__ not in (None, object.__hash__) and not dataclasses.is_dataclass(value):
        with suppress(TypeError):  # It may refuse, or hold something that does.
            return hash(value)
    return hash(tuple(_digests(value, attributes(value).values(), visited)))


def _digests(owner: Any, parts: Collection[Any], visited: set[int]) -> Collection[Any]:
    """Numbers stand for themselves, but for NaN, whose hash is its address."""
    if _NUMBERS.issuperset(kinds := set(map(type, parts))):
        plain = kinds == {int} or all(map(operator.eq, parts, parts, strict=False))
        return parts if plain else [digest(number, visited) for number in parts]
    if not isinstance(owner, tuple | frozenset):  # These cannot close a cycle, and may be shared.
        visited.add(id(owner))
    return [digest(part, visited) for part in parts]


def attributes(value: Any) -> dict[str, Any]:
    """An object's attributes, whether in its `__dict__` or in slots."""
    slots = (getattr(cls, "__slots__", ()) for cls in type(value).__mro__)
    names = [name for some in slots for name in ([some] if isinstance(some, str) else some)]
    found = {n: getattr(value, n) for n in names if not n.startswith("__") and hasattr(value, n)}
    return found | getattr(value, "__dict__", {})
