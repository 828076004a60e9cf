"""NumPy arrays: an adjacency matrix, an edge in each row, or an edge in each column."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs import matrices
from ilskit_plugins.graphs.edges import Edges, check_size
from ilskit_plugins.graphs.objects.rows import from_rows
from ilskit_plugins.graphs.objects.tables import Table, from_table
from ilskit_plugins.graphs.options import Options


def square(shape: tuple[int, ...]) -> range:
    if len(shape) != 2 or shape[0] != shape[1]:
        cause = f"an adjacency matrix must be square, and this has the shape {shape}"
        raise InputError(f"{cause}; write a two-mode or incidence matrix as a list of edges")
    check_size(shape[0], 0, "the matrix")
    return range(shape[0])


def as_numbers(array: Any) -> Any:
    try:
        return array if array.dtype.kind in "biufc" else array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"an adjacency matrix must hold numbers: {error}") from None


def as_array(rows: list[Any]) -> Any:
    """Nested lists as an array if they are square or hold an edge in each column, or else None."""
    arrays = all(isinstance(row, np.ndarray) and row.ndim == 1 for row in rows)
    if not rows or not (arrays or all(type(row) in (list, tuple) for row in rows)):
        return None
    width = len(rows[0])
    if width < 3 or len(rows) not in (2, width) or any(len(row) != width for row in rows):
        return None
    if not all(np.isscalar(x) for row in rows for x in row):
        return None
    array = np.array([row.tolist() if arrays else row for row in rows], object)
    if len(rows) == 2:
        return array.T if width > 3 or arrays else None
    bits = set(array.flat) <= {0, 1}
    return array if width > 3 or bits or not isinstance(rows[0], tuple) else None


def _is_matrix(array: Any, options: Options) -> bool:
    """A small square could be edges too; a matrix has bits, a zero diagonal or symmetry."""
    if options.format in ("matrix", "edges") or options.column_names:
        return options.format == "matrix"
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        return bool(array.ndim != 2 or min(array.shape) > 3)
    if len(array) > 3 or len(array) == 1:
        return True
    if not all(isinstance(x, numbers.Number | np.bool_) for x in array.flat):
        return False
    entries = np.nan_to_num(array.astype(float))
    symmetric = len(array) == 3 and np.allclose(entries, entries.T)
    return bool(symmetric or np.isin(entries, (0, 1)).all() or not entries.diagonal().any())


def from_array(array: Any, options: Options) -> Edges:
    """A masked entry of a matrix is no edge."""
    if array.dtype.names:
        table = Table.from_columns({name: array[name] for name in array.dtype.names})
        return from_table(table, "numpy", options)
    if array.ndim == 1 and array.dtype == object:
        return from_rows(array.tolist(), "numpy", options)
    masked = np.ma.getmaskarray(array) if np.ma.is_masked(array) else None
    array = np.asarray(array if masked is None else array.filled(0))
    by_rows = options.column_names or options.format == "edges"
    if _is_matrix(array, options):
        names, entries = square(array.shape), as_numbers(array)
        edges = matrices.from_entries(names, np.argwhere(entries), entries[entries != 0], "numpy")
    elif array.ndim != 2:
        raise InputError(f"a table of edges has two dimensions, and not the shape {array.shape}")
    elif masked is not None:
        raise InputError("a table of edges has masked entries; drop those with ma.compress_rows")
    elif len(array) <= 3 < array.shape[1] and not by_rows:
        edges = _from_columns(array, options)
    else:
        edges = from_rows(list(map(tuple, array.tolist())), "numpy", options)
    edges.used_flags.update(["format"] * (options.format in ("matrix", "edges")))
    return edges


def _from_columns(array: Any, options: Options) -> Edges:
    """As PyTorch Geometric's edge_index, perhaps with a third row of weights."""
    ends = array[:2]
    fractional = ends.dtype.kind == "f" and bool((ends % 1).any())
    if len(array) < 2 or fractional or len(set(ends.ravel().tolist())) <= 2:
        square(array.shape)
    edges = from_rows(list(map(tuple, array.T.tolist())), "numpy", options)
    edges.notes.append("each column of the array was read as an edge")
    return edges
