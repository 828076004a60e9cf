"""pandas frames and series."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ilskit_plugins.graphs import matrices
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.objects import arrays
from ilskit_plugins.graphs.objects.building import is_numeric
from ilskit_plugins.graphs.objects.tables import Table, from_table
from ilskit_plugins.graphs.options import Options
from ilskit_plugins.graphs.tables import headings

_TALLEST_MATRIX = 2
"""In rows for each column. Most rows of a matrix are named like a column."""


def _is_numbered(labels: list[Any]) -> bool:
    return labels == list(range(len(labels)))


def unpacked_series(series: Any) -> Any:
    """A mapping if its index holds vertices, as after groupby, and otherwise a list."""
    values = series.tolist()
    of_edges = series.index.nlevels == 1 and all(isinstance(one, tuple | Mapping) for one in values)
    if of_edges or (_is_numbered(series.index.tolist()) and series.index.name is None):
        return values
    return series.to_dict()


def from_frame(frame: Any, options: Options) -> Edges:
    height, width = frame.shape
    too_tall = height > _TALLEST_MATRIX * width and options.format != "matrix"
    may_be_matrix = options.format != "edges" and not options.column_names and not too_tall
    if may_be_matrix and (matrix := _as_matrix(frame, options)) is not None:
        if options.format == "matrix":
            matrix.used_flags.add("format")
        return matrix
    index = frame.index
    if _has_ends_in_index(frame, options):
        frame = frame.reset_index()
    columns = [_cells(column) for _, column in frame.items()]
    edges = from_table(Table(frame.columns.tolist(), columns, index), "pandas", options)
    if options.format == "edges":
        edges.used_flags.add("format")
    return edges


def _cells(column: Any) -> Any:
    array = np.asarray(column)
    if array.dtype == object:
        return array.tolist()
    # A nullable column of integers turns into floats if it has a gap.
    as_it_is = is_numeric(array) and column.dtype.kind in (array.dtype.kind, "O")
    return array if as_it_is else column.tolist()


def _has_ends_in_index(frame: Any, options: Options) -> bool:
    levels = [str(name) for name in frame.index.names if name is not None]
    names = list(map(str, frame.columns))
    if set(levels) & set(options.column_names):
        return True
    if headings.named_ends(names):
        return False
    completes = len(names) < 2 or headings.named_ends(levels + names) is not None
    return frame.index.nlevels > 1 or (bool(levels) and completes)


def _as_matrix(frame: Any, options: Options) -> Edges | None:
    rows, labels = frame.index.tolist(), frame.columns.tolist()
    if _is_numbered(rows) and len(labels) > 2 and len(rows) in (len(labels) - 1, len(labels) - 2):
        # read_csv without index_col leaves the names in a first column.
        firsts = frame.iloc[:, 0].tolist()
        if _share(firsts, labels[1:]) > 0.5 and len(set(map(str, firsts))) == len(firsts):
            frame = frame.iloc[:, 1:]
            rows, labels = firsts, labels[1:]
    if len(rows) == len(labels) and _is_numbered(labels) and set(rows) == set(labels):
        return arrays.from_array(frame.loc[labels].to_numpy(), options)
    numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    alike = _are_labelled_alike(rows, labels)
    if not (alike or options.format == "matrix" or (numeric and _holds_adjacency(frame))):
        return None
    if _is_numbered(rows) and len(rows) == len(labels) and not alike:
        rows = labels
    entries = arrays.as_numbers(frame.to_numpy(float if numeric else object, na_value=np.nan))
    places, values = np.argwhere(entries), entries[entries != 0]
    return matrices.from_labelled(rows, labels, places, values, "pandas")


def _are_labelled_alike(rows: list[Any], labels: list[Any]) -> bool:
    """Whether the rows are named like the columns, and not just by chance."""
    if _is_numbered(labels) or len(labels) < 2 or _share(rows, labels) <= 0.5:
        return False
    if _is_numbered(rows) and matrices.match_labels(rows, labels) is None:
        return False
    return len(labels) > 3 or len(rows) <= len(labels) + 1


def _holds_adjacency(frame: Any) -> bool:
    """Whether its numbers are a square that is symmetric, or has only zeros and ones."""
    height, width = frame.shape
    if height != width or height < 3:
        return False
    entries = np.nan_to_num(frame.to_numpy(float, na_value=np.nan))
    return bool(np.allclose(entries, entries.T) or np.isin(entries, (0, 1)).all())


def _share(rows: list[Any], labels: list[Any]) -> float:
    """The share of the rows that have a column of the same name."""
    if matrices.match_labels(rows, labels):
        return 1
    names = set(map(str, labels))
    return sum(str(row) in names for row in rows) / max(len(rows), 1)
