"""From the entries and the labels of an adjacency matrix, in a file or in memory, to its edges."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges, keys_both_ways
from ilskit_plugins.graphs.options import WRITE_EDGES

TOTAL = re.compile(r"(?i)(grand |row |column )?(totals?|sum|all|gesamt|summe)( general)?:?")
_ROUNDING = 1e-6
_NEARLY_ZERO = 1e-12
"""An entry is only noise if it is below this share of the largest."""


def _is_symmetric(n: int, pairs: NDArray[Any], values: NDArray[Any]) -> bool:
    """Fractions may differ by rounding, and whole numbers may not."""
    forward, backward = keys_both_ways(pairs, n).T
    ahead, behind = np.argsort(forward), np.argsort(backward)
    if not np.array_equal(forward[ahead], backward[behind]):
        return False
    there, back = values[ahead], values[behind]
    if np.array_equal(there, back):
        return True
    fractional = bool((values % 1).any())
    return fractional and np.allclose(there, back, _ROUNDING, _NEARLY_ZERO * np.abs(values).max())


def from_entries(names: Sequence[Any], pairs: NDArray[Any], values: Any, format: str) -> Edges:
    """Zero, NaN and infinity mean that there is no edge."""
    if values.dtype.kind == "c":
        raise InputError("a complex matrix is not a graph")
    values = values.astype(np.float64)
    notes = []
    loops = pairs[:, 0] == pairs[:, 1]
    missing = np.isnan(values) | np.isposinf(values) | (np.isinf(values) & loops)
    if np.isinf(values[~missing]).any() or 0 < missing.sum() == len(names) ** 2:
        raise InputError("the matrix has an entry that is not a finite number")
    if gaps := np.count_nonzero(missing & ~loops):
        notes.append(f"missing entries, taken as no edge: {gaps:,}")
    present = (values != 0) & ~missing
    pairs, values = pairs[present], values[present]
    symmetric = _is_symmetric(len(names), pairs, values)
    large = np.abs(values) > _NEARLY_ZERO * np.abs(values).max(initial=0)
    if not (symmetric or large.all()) and _is_symmetric(len(names), pairs[large], values[large]):
        pairs, values, symmetric = pairs[large], values[large], True
    if symmetric:
        lower = pairs[:, 0] >= pairs[:, 1]
        pairs, values = pairs[lower], values[lower]
    elif (pairs[:, 0] < pairs[:, 1]).any() and (pairs[:, 0] > pairs[:, 1]).any():
        notes.append("the matrix is not symmetric; an entry either way makes an edge")
    return Edges(names, pairs, format, values, weighted=bool((values != 1).any()), notes=notes)


def _loosely(label: object) -> str:
    """R turns `Ann Lee` into `Ann.Lee` and `1` into `X1`, and pandas turns `1` into 1."""
    word = re.sub(r"[\W_]", "", re.sub(r"\.0+$", "", str(label)).casefold())
    return re.sub(r"^[xv](?=\d)", "", word)


def match_labels(rows: Sequence[Any], columns: Sequence[Any]) -> list[int] | None:
    """For each column the row of the same vertex, or None if the labels do not say."""
    for key in (lambda label: label, str, _loosely):
        index = {key(label): at for at, label in enumerate(rows)}
        found = [index.get(key(label), -1) for label in columns]
        if len(index) == len(rows) and sorted(found) == list(range(len(rows))):
            return found
    return None


def from_labelled(
    rows: Sequence[Any], columns: Sequence[Any], pairs: NDArray[Any], values: Any, format: str
) -> Edges:
    """`pairs` holds positions in `rows` and in `columns`."""
    notes = []
    labels = [list(rows), list(columns)]
    for axis, what in enumerate(("row", "column")):
        if _ends_in_totals(labels[axis], pairs[:, axis], pairs[:, 1 - axis], values):
            name = labels[axis].pop()
            inner = pairs[:, axis] < len(labels[axis])
            pairs, values = pairs[inner], values[inner]
            notes.append(f"the {what} of totals, {name!r}, was left out")
    rows, columns = labels
    for what, names in (("rows", rows), ("columns", columns)):
        if len(set(names)) < len(names):
            raise InputError(f"two {what} of the matrix have the same name")
    names = rows
    if (places := match_labels(rows, columns)) is None:
        _require_one_set(rows, columns, pairs, values)
        notes.append("the rows and the columns are labelled differently; the rows' labels are used")
    elif set(rows) == set(columns):
        names = columns
        pairs = np.column_stack([np.argsort(places)[pairs[:, 0]], pairs[:, 1]])
    else:
        pairs = np.column_stack([pairs[:, 0], np.array(places)[pairs[:, 1]]])
    edges = from_entries(names, pairs, values, format)
    edges.notes[:0] = notes
    return edges


def _ends_in_totals(labels: list[Any], along: Any, across: Any, values: Any) -> bool:
    """Whether the last row or column, which `labels` names, holds the sums of the others."""
    if len(labels) < 3 or not TOTAL.fullmatch(str(labels[-1])):
        return False
    last = along == len(labels) - 1
    values = np.nan_to_num(values.astype(float))
    size = int(across.max(initial=0)) + 1
    given, summed = (np.bincount(across[part], values[part], size) for part in (last, ~last))
    if np.allclose(given, summed) and last.any():
        return True
    if np.count_nonzero(given) == size:
        cause = f"{labels[-1]!r} looks like a margin of a pivot table, but does not hold the sums"
        raise InputError(f"{cause}; remove it, or rename it if it is a vertex")
    return False


def _require_one_set(rows: Sequence[Any], columns: Sequence[Any], pairs: Any, values: Any) -> None:
    """Labels that differ must be shown to mean the same vertices in the same order."""
    n = len(columns)
    row_keys, column_keys = list(map(_loosely, rows)), list(map(_loosely, columns))
    if len(rows) < n and row_keys == column_keys[: len(rows)]:
        raise InputError(f"the matrix is cut short: it has {len(rows)} of {n} rows")
    if len(rows) == n:
        numberings = [[str(v + base) for v in range(n)] for base in (0, 1)]
        numbered = row_keys in numberings or column_keys in numberings
        mostly_alike = sum(a == b for a, b in zip(row_keys, column_keys, strict=True)) > n / 2
        known = ~np.isnan(values.astype(float))
        if (numbered or mostly_alike) and _is_symmetric(n, pairs[known], values[known]):
            return
    strangers = (row for row, key in zip(rows, row_keys, strict=True) if key not in column_keys)
    stranger = next(strangers, None)
    detail = "" if stranger is None else f" (the row {stranger!r} has no column)"
    raise InputError(
        f"the {len(rows)} rows and the {n} columns of the matrix are not the same vertices"
        f"{detail}, as in a pivot table, or a two-mode or incidence matrix; {WRITE_EDGES}"
    )
