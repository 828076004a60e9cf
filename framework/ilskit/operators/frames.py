"""pandas frames, series and indices within solutions. pandas is never imported for their sake."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any


def is_pandas(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, (pandas.DataFrame, pandas.Series, pandas.Index))


def is_missing(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


def _is_index(value: Any) -> bool:
    return not hasattr(value, "iloc")


def _columns(value: Any) -> list[Any]:
    return [column for _, column in value.items()] if value.ndim == 2 else [value]


def copied(value: Any, clone: Callable[[Any], Any]) -> Any:
    """pandas' own deep copy would share the lists and other objects in the cells."""
    twin = value.copy(deep=True)
    if _is_index(value):
        return twin
    for at, dtype in enumerate(value.dtypes if value.ndim == 2 else [value.dtype]):
        if dtype == "O":
            column = twin.iloc[:, at] if value.ndim == 2 else twin
            cells = column.to_numpy(copy=True)
            for row, cell in enumerate(cells):
                cells[row] = clone(cell)
            column = sys.modules["pandas"].Series(cells, value.index, object, column.name)
            if value.ndim == 1:
                return column
            twin.isetitem(at, column)
    return twin


def contents(value: Any) -> Any:
    """The labels and the cells in lists, as by `to_dict("split")`. An index is only a list."""
    if _is_index(value):
        return value.tolist()
    cells = [column.tolist() for column in _columns(value)]
    if value.ndim == 1:
        return {"index": value.index.tolist(), "data": cells[0]}
    rows = [[column[row] for column in cells] for row in range(len(value))]
    return {"index": value.index.tolist(), "columns": value.columns.tolist(), "data": rows}


def from_contents(data: Any, example: Any) -> Any:
    """With the types and the names of the example."""
    pandas = sys.modules["pandas"]
    if isinstance(example, pandas.MultiIndex):
        index = pandas.MultiIndex.from_tuples(map(tuple, data), names=example.names)
        return index.set_levels(list(map(_typed_level, index.levels, example.levels)))
    if _is_index(example):
        return pandas.Index(data, example.dtype, name=example.name)
    index = from_contents(data["index"], example.index)
    if example.ndim == 1:
        return pandas.Series(data["data"], index, example.dtype, example.name)
    columns = from_contents(data["columns"], example.columns)
    frame = pandas.DataFrame(data["data"], index, columns, object)
    return frame.astype({name: kind for name, kind in example.dtypes.items() if name in columns})


def _typed_level(level: Any, example: Any) -> Any:
    """A level of a MultiIndex in the example's type, unless that lacks some of its categories."""
    has_new_categories = example.dtype == "category" and not level.isin(example).all()
    return level if has_new_categories else from_contents(level.tolist(), example)
