"""NumPy arrays: an adjacency matrix, an edge in each row, or an edge in each column."""

import numbers
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit.messages import shown
from ilskit_plugins.graphs import matrices
from ilskit_plugins.graphs.edges import Edges, check_size
from ilskit_plugins.graphs.objects.building import from_columns
from ilskit_plugins.graphs.objects.rows import from_rows
from ilskit_plugins.graphs.objects.tables import Table, from_table
from ilskit_plugins.graphs.options import Options
from ilskit_plugins.graphs.tables.headings import named_ends

_WIDEST_EDGE = 3
"""An edge has two ends and perhaps a weight, so a longer row is more likely a matrix's."""


def square(shape: tuple[int, ...]) -> range:
    """The vertices of an adjacency matrix with this shape. Any other than a square is refused."""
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
    of_arrays = all(isinstance(row, np.ndarray) and row.ndim == 1 for row in rows)
    if not rows or not (of_arrays or all(type(row) in (list, tuple) for row in rows)):
        return None
    width = len(rows[0])
    if width < 3 or len(rows) not in (2, width) or any(len(row) != width for row in rows):
        return None
    if not all(np.isscalar(cell) for row in rows for cell in row):
        return None
    array = np.array([row.tolist() if of_arrays else row for row in rows], object)
    wide = width > _WIDEST_EDGE
    if len(rows) == 2:
        return array.T if wide or of_arrays else None
    bits = set(array.flat) <= {0, 1}
    return array if wide or bits or not isinstance(rows[0], tuple) else None


def _is_matrix(array: Any, options: Options) -> bool:
    """A small square could be edges too; a matrix has bits, a zero diagonal or symmetry."""
    if options.format in ("matrix", "edges") or options.column_names:
        return options.format == "matrix"
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        return bool(array.ndim != 2 or min(array.shape) > _WIDEST_EDGE)
    if len(array) > _WIDEST_EDGE or len(array) == 1:
        return True
    if not all(isinstance(entry, numbers.Number | np.bool_) for entry in array.flat):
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
    masked = np.ma.is_masked(array)
    array = np.asarray(array.filled(0) if masked else array)
    by_rows = options.column_names or options.format == "edges"
    if _is_matrix(array, options):
        names = square(array.shape)
        entries = as_numbers(array)
        edges = matrices.from_entries(names, np.argwhere(entries), entries[entries != 0], "numpy")
    elif array.ndim != 2:
        raise InputError(f"a table of edges has two dimensions, and not the shape {array.shape}")
    elif masked:
        raise InputError("a table of edges has masked entries; drop those with ma.compress_rows")
    elif len(array) <= _WIDEST_EDGE < array.shape[1] and not by_rows:
        edges = _from_columns(array, options)
    else:
        edges = _from_edges(array, options)
    if options.format in ("matrix", "edges"):
        edges.used_flags.add("format")
    return edges


def _from_edges(array: Any, options: Options) -> Edges:
    """An edge is in each row. Where none can be a header, the columns are taken whole."""
    height, width = array.shape
    columns = list(array.T)
    numeric = array.dtype.kind in "iuf"
    may_have_header = not height or options.header == "yes" or named_ends(list(map(str, array[0])))
    if may_have_header or not (numeric or width == 2) or array.dtype.kind not in "iufUO":
        return from_rows(list(map(tuple, array.tolist())), "numpy", options)
    if options.column_names or (width == 3 and not columns[2].all()):
        edges = from_table(Table(None, columns), "numpy", options)
    elif width in (2, 3):
        edges = from_columns(columns, "numpy", options)
    else:
        raise InputError(f"an edge must be two vertices, not {shown(tuple(array[0].tolist()))}")
    edges.used_flags.add("header")
    return edges


def _has_two_values(ends: Any) -> bool:
    """Or fewer. The first columns nearly always settle it."""
    return all(len(set(part.ravel().tolist())) <= 2 for part in (ends[:, :100], ends))


def _from_columns(array: Any, options: Options) -> Edges:
    """Reads an array like PyTorch Geometric's edge_index, perhaps with a third row of weights."""
    ends = array[:2]
    fractional = ends.dtype.kind == "f" and bool((ends % 1).any())
    if len(array) < 2 or fractional or _has_two_values(ends):
        square(array.shape)  # These are no vertices, so it is refused as a matrix.
    edges = _from_edges(array.T, options)
    edges.notes.append("each column of the array was read as an edge")
    return edges
