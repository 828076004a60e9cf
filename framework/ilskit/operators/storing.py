"""Solutions of any type as JSON data, and back."""

import ast
import copy
import datetime
import enum
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from ilskit.errors import InvalidSolution
from ilskit.operators import frames
from ilskit.operators.copying import ATOMS, COLLECTIONS, attributes


def to_data(value: Any, visited: set[int]) -> Any:
    """An object becomes a mapping of its attributes, less those whose ids are in `visited`."""
    if frames.is_pandas(value):
        return None if id(value) in visited else to_data(frames.contents(value), visited)
    if hasattr(value, "tolist"):
        holds_objects = getattr(value, "dtype", None) == "O"
        return to_data(value.tolist(), visited) if holds_objects else value.tolist()
    if type(value) in ATOMS:
        return value
    if frames.is_missing(value):
        return None
    if isinstance(value, datetime.date | datetime.timedelta):
        return str(value)
    if isinstance(value, enum.Enum):
        return value.name
    if id(value) in visited:
        return None
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, COLLECTIONS):
        return [to_data(item, visited) for item in value]
    if isinstance(value, Mapping):
        return {_key(key): to_data(item, visited) for key, item in value.items()}
    visited.add(id(value))
    parts = {key: part for key, part in attributes(value).items() if id(part) not in visited}
    return to_data(parts, visited) if parts else str(value)


def _key(key: Any) -> str:
    return str(tuple(to_data(key, set())) if isinstance(key, tuple) else key)


def from_data(data: Any, example: Any) -> Any:
    """The data in the types of another solution."""
    if example is None or data is None:
        return data
    try:
        return _convert(data, example)
    except TypeError, ValueError, KeyError, AttributeError, SyntaxError, OverflowError:
        kind = type(example).__name__
        raise InvalidSolution(f"it cannot be read as the {kind} that the problem uses") from None


def _convert(data: Any, example: Any) -> Any:
    if isinstance(example, numbers.Real):
        if not isinstance(data, int | float):
            raise TypeError
        whole = isinstance(example, numbers.Integral) and isinstance(data, float) and data % 1 == 0
        return int(data) if whole else data
    if type(example) in ATOMS:
        return data
    if isinstance(example, enum.Enum):
        return type(example)[data]
    if frames.is_pandas(example):
        return frames.from_contents(data, example)
    if isinstance(example, np.ndarray):
        array = np.array(data, example.dtype)
        if array.ndim != example.ndim or (array.dtype.kind != "f" and array.tolist() != data):
            raise ValueError
        return array
    if isinstance(example, COLLECTIONS):
        if not isinstance(data, list):
            raise TypeError
        like = list(example)
        if not isinstance(example, tuple) or len(like) != len(data):
            like = [_typical(like)] * len(data)
        items = map(from_data, data, like, strict=False)
        return example._make(items) if hasattr(example, "_make") else type(example)(items)
    if isinstance(example, Mapping):
        key, item = next(iter(example), ""), _typical(list(example.values()))
        keys = list(data) if isinstance(key, str) else map(ast.literal_eval, data)
        pairs = zip(keys, data.values(), strict=True)
        return {k: from_data(part, example.get(k, item)) for k, part in pairs}
    twin, parts = copy.copy(example), attributes(example)
    for name, part in data.items():
        object.__setattr__(twin, name, from_data(part, parts.get(name)))
    return twin


def _typical(items: list[Any]) -> Any:
    """One that stands for all, or None if some are text and some are not."""
    mixed = len({isinstance(item, str) for item in items}) > 1
    return None if mixed else max(items, key=_size, default=None)


def _size(item: Any) -> int:
    """An empty container would say nothing about its items."""
    return len(item) if isinstance(item, list | tuple | set | dict) else 0
