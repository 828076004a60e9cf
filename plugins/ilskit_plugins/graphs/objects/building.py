"""Builds edges whose vertices are the user's own objects."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit.messages import shown
from ilskit_plugins.graphs.edges import Edges, as_pairs
from ilskit_plugins.graphs.options import Options
from ilskit_plugins.graphs.weights import Attributes

_WHOLE_NUMBER = re.compile("0|[1-9][0-9]{0,17}")


def is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)
    except TypeError, ValueError:  # pandas' NA has no truth value, nor has an array.
        return type(value).__name__ == "NAType"


def listed(values: Any) -> list[Any]:
    return list(values.tolist() if hasattr(values, "tolist") else values)


def from_links(
    links: Iterable[Sequence[Any]], format: str, options: Options, known: Iterable[Any] = ()
) -> Edges:
    """Each link has two vertices, and perhaps a weight or a mapping of attributes."""
    index = {name: v for v, name in enumerate(dict.fromkeys(known))}
    ends = []
    attributes = Attributes(options)
    for link in links:
        try:
            u, v, *rest = () if isinstance(link, str | bytes | Mapping) else link
            ends += [index.setdefault(u, len(index)), index.setdefault(v, len(index))]
            if len(rest) > 1 or is_missing(u) or is_missing(v):
                raise ValueError
        except TypeError, ValueError:
            raise InputError(f"an edge must be two vertices, not {shown(link)}") from None
        extra = rest[0] if rest else None
        attributes.add(extra.items() if isinstance(extra, Mapping) else [("weight", extra)])
    return attributes.attach(Edges(list(index), as_pairs(ends), format))


def in_one_type(left: list[Any], right: list[Any]) -> tuple[list[Any], list[Any]] | None:
    """If one side has numbers and the other the same numbers as texts, both sides as numbers."""
    for texts, numbers in ((left, right), (right, left)):
        if not all(isinstance(text, str) for text in texts) or not all(map(_is_whole, numbers)):
            continue
        known = {str(int(number)) for number in numbers}
        plain = [text.strip().removesuffix(".0") for text in texts]
        if not known.isdisjoint(plain):
            converted = [
                int(text) if text in known or _WHOLE_NUMBER.fullmatch(text) else text
                for text in plain
            ]
            return (converted, right) if texts is left else (left, converted)
    return None


def _is_whole(value: Any) -> bool:
    return isinstance(value, int | float | np.number) and float(value).is_integer()
