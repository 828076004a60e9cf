"""Graphs that are already in memory. No library is imported just to recognise its objects."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.objects import arrays, frames, libraries, mappings, rows
from ilskit_plugins.graphs.objects.tables import Table, from_table
from ilskit_plugins.graphs.options import Options

__all__ = ["Table", "convert"]


def convert(source: Any, options: Options, *, from_json: bool = False) -> Edges:
    """The edges of any such object. With `from_json`, a mapping is judged more strictly, since
    most of those in JSON are no graphs, and its keys may be numbers that have become texts."""
    packages = {cls.__module__.partition(".")[0] for cls in type(source).__mro__}
    if isinstance(source, Table):
        return from_table(source, "table", options)
    if (edges := libraries.convert(source, packages, options)) is not None:
        return edges
    if "pandas" in packages and hasattr(source, "index"):
        if hasattr(source, "columns"):
            return frames.from_frame(source, options)
        source = frames.unpacked_series(source)
    if hasattr(source, "to_pydict"):
        return from_table(Table.from_columns(source.to_pydict()), "table", options)
    if "polars" in packages and hasattr(source, "columns"):
        return from_table(Table.from_columns(source.to_dict(as_series=False)), "table", options)
    if isinstance(source, Mapping):
        return mappings.from_mapping(source, options, from_json=from_json)
    if isinstance(source, np.ndarray) or (hasattr(source, "__array__") and hasattr(source, "ndim")):
        return arrays.from_array(np.asanyarray(source), options)
    text_or_file = isinstance(source, bytes | str) or hasattr(source, "read")
    if isinstance(source, Iterable) and not text_or_file:
        listed = list(source)
        if (array := arrays.as_array(listed)) is not None:
            return arrays.from_array(array, options)
        return rows.from_rows(listed, "pairs", options)
    raise InputError(f"cannot make a graph from a {type(source).__name__}")
