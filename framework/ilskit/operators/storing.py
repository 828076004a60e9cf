"""Solutions of any type as JSON data, and back."""

from __future__ import annotations

import ast
import copy
from collections.abc import Mapping
from typing import Any

import numpy as np

from ilskit.errors import InvalidSolution
from ilskit.operators.copying import ATOMS, COLLECTIONS, attributes


def to_data(value: Any, skipped: frozenset[int]) -> Any:
    """An object becomes a mapping of its attributes, less those that are `skipped`."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if type(value) in ATOMS:
        return value
    if id(value) in skipped:
        return None
    inner = skipped | {id(value)}
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, COLLECTIONS):
        return [to_data(item, inner) for item in value]
    if isinstance(value, Mapping):
        return {str(key): to_data(item, inner) for key, item in value.items()}
    parts = {key: part for key, part in attributes(value).items() if id(part) not in inner}
    return to_data(parts, inner) if parts else str(value)


def from_data(data: Any, example: Any) -> Any:
    """The data in the types of another solution."""
    if example is None or data is None or type(example) in ATOMS:
        return data
    try:
        return _convert(data, example)
    except (TypeError, ValueError, AttributeError, SyntaxError, OverflowError):
        kind = type(example).__name__
        raise InvalidSolution(f"it cannot be read as the {kind} that the problem uses") from None


def _convert(data: Any, example: Any) -> Any:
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
            like = [max(like, key=_size, default=None)] * len(data)
        items = map(from_data, data, like)
        return example._make(items) if hasattr(example, "_make") else type(example)(items)
    if isinstance(example, Mapping):
        key, item = next(iter(example.items()), ("", None))
        keys = list(data) if isinstance(key, str) else map(ast.literal_eval, data)
        pairs = zip(keys, data.values(), strict=True)
        return {k: from_data(part, example.get(k, item)) for k, part in pairs}
    twin, parts = copy.copy(example), attributes(example)
    for name, part in data.items():
        object.__setattr__(twin, name, from_data(part, parts.get(name)))
    return twin


def _size(item: Any) -> int:
    """An empty container would say nothing about its items."""
    return len(item) if isinstance(item, list | tuple | set | dict) else 0
