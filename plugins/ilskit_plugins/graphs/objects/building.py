"""Builds edges whose vertices are the user's own objects."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit.messages import shown
from ilskit_plugins.graphs.edges import Edges, as_pairs
from ilskit_plugins.graphs.objects.numbering import numbered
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


def from_columns(columns: Sequence[Any], format: str, options: Options) -> Edges:
    """As `from_links`, but many times as fast. The two ends, and perhaps the weight, are each a
    list or an array."""
    left, right, *rest = columns
    try:
        edges = Edges(*numbered(left, right), format)
        sound = not any(map(is_missing, edges.names))
    except TypeError:
        sound = False
    if not sound or (rest and not is_numeric(rest[0])):
        return from_links(zip(*map(listed, columns), strict=True), format, options)
    if rest:
        edges.weighted, edges.columns["weight"] = True, "weight"
        edges.weights = rest[0].astype(np.float64) if options.needs_weights else None
    return edges


def is_numeric(column: Any) -> bool:
    return type(column) is np.ndarray and column.ndim == 1 and column.dtype.kind in "iuf"


def in_one_type(left: Any, right: Any) -> tuple[Any, Any] | None:
    """If one side has numbers and the other the same numbers as texts, both sides as numbers."""
    for texts, numbers in ((left, right), (right, left)):
        if not all(map(_is_whole, numbers[:1])):  # This spares a pass over two columns of texts.
            continue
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
