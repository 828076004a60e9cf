"""Reaches the arrays within an instance's objects, dicts and lists."""

import copy
import inspect
from collections.abc import Callable
from typing import Any

from ilskit_plugins.models.compiling.helpers import is_record
from ilskit_plugins.models.instance import mapped

_DEEPEST = 8
_MANY_ITEMS, _MANY_FIELDS = 4, 100
"""Of more members than these, the first is taken to be like the others."""


def deeply_mapped(instance: Any, change: Callable[[Any], Any]) -> Any:
    """The instance with the change made to everything in it. What holds a changed thing is copied,
    so the instance itself stays as it is."""
    done: dict[int, tuple[Any, Any]] = {}

    def of(value: Any, depth: int) -> Any:
        return mapped(value, lambda item: of_one(item, depth))

    def of_one(item: Any, depth: int) -> Any:
        if id(item) not in done:
            done[id(item)] = item, item  # In case it leads back to itself.
            keys, get, put = _members(item)
            is_few = len(keys) <= (_MANY_ITEMS if type(item) is list else _MANY_FIELDS)
            if not keys or depth > _DEEPEST:
                done[id(item)] = item, change(item)
            elif is_few or not _is_same(of(first := get(keys[0]), depth + 1), first):
                members = {key: of(get(key), depth + 1) for key in keys}
                changed = {key: new for key, new in members.items() if not _is_same(new, get(key))}
                done[id(item)] = item, _copy_with(item, changed, put) if changed else item
        return done[id(item)][1]

    return of(instance, 0)


def _is_same(new: Any, old: Any) -> bool:
    """`mapped` makes every tuple anew."""
    return new is old or (isinstance(new, tuple) and all(map(_is_same, new, old, strict=True)))


def _members(item: Any) -> tuple[Any, Any, Any]:
    """Their keys, the way to get one, and the way to put one into a copy."""
    if type(item) in (list, dict):
        keys = range(len(item)) if type(item) is list else list(item)
        return keys, item.__getitem__, type(item).__setitem__
    fields: dict[str, Any] = {}
    if is_record(type(item)):
        slots = (name for cls in type(item).__mro__ for name in _slots(cls))
        fields = {name: getattr(item, name) for name in slots if hasattr(item, name)}
        fields |= getattr(item, "__dict__", {})
    return list(fields), fields.get, object.__setattr__


def _slots(cls: type) -> list[str]:
    members = vars(cls).items()
    return [name for name, one in members if inspect.ismemberdescriptor(one) and name[:2] != "__"]


def _copy_with(item: Any, members: dict[Any, Any], put: Any) -> Any:
    duplicate = copy.copy(item)
    for key, member in members.items() if duplicate is not item else ():
        put(duplicate, key, member)
    return duplicate
