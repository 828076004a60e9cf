"""Builds edges whose vertices are the user's own objects."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit.messages import shown
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.options import Options
from ilskit_plugins.graphs.weights import Attributes


def is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)
    except (TypeError, ValueError):  # pandas' NA has no truth value, nor has an array.
        return type(value).__name__ == "NAType"


def listed(values: Any) -> list[Any]:
    return list(values.tolist() if hasattr(values, "tolist") else values)


def from_links(
    links: Iterable[Sequence[Any]], format: str, options: Options, known: Iterable[Any] = ()
) -> Edges:
    """Each link has two vertices, and perhaps a weight or a mapping of attributes."""
    index = {name: v for v, name in enumerate(dict.fromkeys(known))}
    ends, attributes = [], Attributes(options)
    for link in links:
        try:
            u, v, *rest = () if isinstance(link, str | bytes | Mapping) else link
            ends += [index.setdefault(u, len(index)), index.setdefault(v, len(index))]
            if len(rest) > 1 or is_missing(u) or is_missing(v):
                raise ValueError
        except (TypeError, ValueError):
            raise InputError(f"an edge must be two vertices, not {shown(link)}") from None
        extra = rest[0] if rest else None
        attributes.add(extra.items() if isinstance(extra, Mapping) else [("weight", extra)])
    return attributes.attach(Edges(list(index), np.array(ends, np.int32).reshape(-1, 2), format))


def in_one_type(left: list[Any], right: list[Any], notes: list[str]) -> tuple[list[Any], list[Any]]:
    """If one side has numbers and the other the same numbers as texts, both get the numbers."""
    for texts, numbers in ((left, right), (right, left)):
        whole = (isinstance(x, int | float | np.number) and float(x).is_integer() for x in numbers)
        if not (all(isinstance(x, str) for x in texts) and all(whole)):
            continue
        known = {str(int(x)) for x in numbers}
        plain = [text.strip().removesuffix(".0") for text in texts]
        if not known.isdisjoint(plain):
            notes.append("some labels differ only in type, and were taken as the same vertex")
            same = [
                int(x) if x in known or re.fullmatch("0|[1-9][0-9]{0,17}", x) else x for x in plain
            ]
            return (same, right) if texts is left else (left, same)
    return left, right
