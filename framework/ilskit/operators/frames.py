"""pandas frames, series and indices within solutions. pandas is never imported for their sake."""

import sys
from collections.abc import Callable, Iterable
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
        levels = zip(index.levels, example.levels, strict=True)
        return index.set_levels([from_contents(level.tolist(), like) for level, like in levels])
    if _is_index(example):
        return pandas.Index(data, _widened(example.dtype, data), name=example.name)
    index = from_contents(data["index"], example.index)
    if example.ndim == 1:
        cells = data["data"]
        return pandas.Series(cells, index, _widened(example.dtype, cells), example.name)
    columns = from_contents(data["columns"], example.columns)
    frame = pandas.DataFrame(data["data"], index, columns, object)
    known = ((name, dtype) for name, dtype in example.dtypes.items() if name in columns)
    return frame.astype({name: _widened(dtype, frame[name]) for name, dtype in known})


def _widened(dtype: Any, values: Iterable[Any]) -> Any:
    """A categorical type gains the values that it lacks, which would otherwise turn into NaN."""
    if dtype.name != "category":
        return dtype
    new = (value for value in values if value is not None and value == value)
    categories = list(dict.fromkeys([*dtype.categories, *new]))
    return (
        dtype
        if len(categories) == len(dtype.categories)
        else type(dtype)(categories, dtype.ordered)
    )
