"""Copies an instance into words for compiled code, by choosing a layout for each thing in it.

Of an object or a dict, only the fields that the functions name are read. What fits no layout is no
obstacle until a function uses it.
"""

import inspect
from collections.abc import Callable, Sequence
from itertools import chain
from types import NoneType
from typing import Any, NamedTuple

import numpy as np

from ilskit_plugins.models.compiling import helpers, layouts, remedies
from ilskit_plugins.models.compiling.layouts import Column
from ilskit_plugins.models.instance import Uncompilable, frozen

_EXACT = 2**53
"""Python's whole numbers must be within this, so that numba's own sums of them do not overflow."""
_LONGEST_TUPLE = 16
"""A longer one is laid out as a list, which compiles faster."""
_LONGEST_FOR_NUMBA = 1000
_DEEPEST = 16
_MOST_COLUMNS = 20_000
_INDICES = "ijklmn"


class _Place(NamedTuple):
    path: str
    """As the user would write it, such as `day.orders[i].due`."""
    steps: tuple[object, ...] = ()
    in_tuples: bool = True
    """Whether only tuples lead here."""

    def member(self, text: str) -> _Place:
        return self._replace(path=self.path + text, steps=(*self.steps, "member"))

    def item(self) -> _Place:
        index = _INDICES[self.steps.count("item") % len(_INDICES)]
        return _Place(f"{self.path}[{index}]", (*self.steps, "item"), in_tuples=False)

    def field(self, text: str, step: object) -> _Place:
        return _Place(self.path + text, (*self.steps, step), in_tuples=False)


class Reading:
    """An instance as it is now, for these functions. `twin_of` compiles a record's method."""

    def __init__(
        self, instance: Any, functions: Sequence[Any], twin_of: Callable[..., Any], as_rows: bool
    ) -> None:
        self._functions = list(functions)
        self._twin_of = twin_of
        self.is_plain = True
        """Whether it is only arrays, numbers and tuples, which no function can change."""
        self.has_floats = False
        """Whether a list holds any of Python's own."""
        self._as_rows = as_rows
        self.is_ambiguous = False
        """Whether `as_rows` matters. It keeps the whole numbers in lists such as `[a, b, 2.5]`
        whole, at the price that a position in them must be a constant."""
        known = 0
        while known < len(self._functions):  # The methods that are met may name more fields.
            known = len(self._functions)
            self._attributes, self._keys = helpers.fields_named(self._functions)
            self._columns = 0
            self.column = self._column([instance], _Place(helpers.instance_name(functions[0])))

    def _column(self, values: Sequence[Any], place: _Place) -> Column:
        self._columns += 1
        if self._columns > _MOST_COLUMNS:
            raise Uncompilable("the instance has too many different parts")
        try:
            if len(place.steps) > _DEEPEST:
                raise Uncompilable(f"{place.path} is nested too deeply")
            return self._by_kind(values, place)
        except Uncompilable as obstacle:
            if self._columns > _MOST_COLUMNS:
                raise
            self.is_plain = False
            return layouts.Nothing.write(len(values), str(obstacle))

    def _by_kind(self, values: Sequence[Any], place: _Place) -> Column:
        classes = set(map(type, values))
        if not classes:
            return Column(layouts.Number(layouts.UnknownType()), np.zeros((0, 1), np.int64))
        if classes == {NoneType}:
            return layouts.Nothing.write(len(values))
        if NoneType in classes:
            there = self._by_kind([value for value in values if value is not None], place)
            return layouts.Maybe.write(np.array([value is not None for value in values]), there)
        kinds = set(map(_kind, classes))
        if kinds == {"number"}:
            self.has_floats |= float in classes and "item" in place.steps
            return _numbers(values, classes, place)
        if kinds == {"array"}:
            return _arrays(values, place)
        if kinds == {"sequence"}:
            return _once_each(values, lambda distinct: self._sequences(distinct, place))
        if kinds in ({"object"}, {"dict"}):
            return _once_each(values, lambda distinct: self._records(distinct, place))
        if "" in kinds:
            odd = next(value for value in values if not _kind(type(value)))
            raise Uncompilable(remedies.for_value(odd, place.path))
        raise Uncompilable(remedies.for_mixture(classes, place.path))

    def _sequences(self, values: Sequence[Any], place: _Place) -> Column:
        cls, lengths = type(values[0]), np.array(list(map(len, values)))
        is_regular = all(type(value) is cls for value in values) and not np.ptp(lengths)
        if is_regular and hasattr(cls, "_fields"):
            if any(name in vars(cls) for name in self._attributes - set(cls._fields)):
                return self._records(values, place)  # For its properties and methods.
            return self._tuples(values, [f".{name}" for name in cls._fields], place)
        items = list(chain.from_iterable(values))
        is_ambiguous = is_regular and cls is list and _may_be_rows(values)
        self.is_ambiguous |= is_ambiguous
        if (is_ambiguous and self._as_rows) or (is_regular and _is_tuple(values, items, place)):
            self.is_plain &= cls is not list
            return self._tuples(values, [f"[{at}]" for at in range(lengths[0])], place)
        self.is_plain = False
        return layouts.List.write(lengths, self._column(items, place.item()))

    def _tuples(self, values: Sequence[Any], names: list[str], place: _Place) -> Column:
        columns = zip(zip(*values, strict=True), names, strict=True)
        members = [self._column(column, place.member(name)) for column, name in columns]
        cls = type(values[0])
        return layouts.Tuple.write(tuple if cls is list else cls, len(values), members)

    def _records(self, values: Sequence[Any], place: _Place) -> Column:
        self.is_plain = False
        first = values[0]
        is_dict = isinstance(first, dict)
        if is_dict and first and not any(isinstance(key, str) for key in first):
            raise Uncompilable(remedies.for_value(first, place.path))
        fields, methods = {}, {}
        for name in sorted(self._keys if is_dict else self._attributes):
            if method := None if is_dict else _shared_method(values, name):
                methods[name] = method
            elif column := self._field(values, name, place):
                fields[name] = column
        self._functions += [one for one in methods.values() if one not in self._functions]
        record = layouts.Record(
            f"{type(first).__name__} {place.path}",
            is_dict,
            tuple(fields),
            tuple(column.layout for column in fields.values()),
            tuple((name, helpers.identity(method)) for name, method in methods.items()),
            {name: self._twin_of(method) for name, method in methods.items()},
        )
        return record.write(len(values), list(fields.values()))

    def _field(self, records: Sequence[Any], name: str, place: _Place) -> Column | None:
        """A property counts as a field, and is computed now."""
        first = records[0]
        if isinstance(first, dict):
            inner = place.field(f'["{name}"]', (frozenset(first), name))
            values = [record[name] for record in records if name in record]
        elif not _attribute(first, name):  # Most names are those of other things.
            return None
        else:
            inner = place.field(f".{name}", (type(first), name))
            values = list(chain.from_iterable(_attribute(record, name) for record in records))
        if not values:
            return None
        if len(values) < len(records):
            obstacle = f"{inner.path} is missing in some; give it to all, if only as None"
        elif inner.steps[-1] in place.steps:
            obstacle = f"{inner.path} leads round in a circle; refer to records by their positions"
        else:
            return self._column(values, inner)
        return layouts.Nothing.write(len(records), obstacle)


def _kind(cls: type) -> str:
    if issubclass(cls, int | float | np.integer | np.floating | np.bool_):
        return "" if issubclass(cls, np.timedelta64) else "number"
    if cls in (np.ndarray, np.memmap, np.recarray):
        return "array"
    if cls in (list, tuple) or (issubclass(cls, tuple) and hasattr(cls, "_make")):
        return "sequence"
    if issubclass(cls, dict):
        return "dict"
    return "object" if helpers.is_record(cls) else ""


def _once_each(values: Sequence[Any], write: Callable[[list[Any]], Column]) -> Column:
    """What several places share, such as one row of a table, is written only once."""
    distinct = {id(value): value for value in values}
    rows = {key: row for row, key in enumerate(distinct)}
    column = write(list(distinct.values()))
    return column._replace(words=column.words[[rows[id(value)] for value in values]])


def _is_tuple(values: Sequence[Any], items: Sequence[Any], place: _Place) -> bool:
    """Whether sequences of one class and length have a type for each position, and not one for all
    their items."""
    length, classes = len(values[0]), set(map(type, items))
    kinds = {_kind(cls) for cls in classes - {NoneType}}
    if isinstance(values[0], list):
        return len(kinds) > 1 and length <= _LONGEST_TUPLE
    if len(classes) == 1 and length > 1:
        if kinds == {"dict"}:
            return length <= _LONGEST_TUPLE and len(set(map(frozenset, items))) > 1
        if kinds == {"object"} or (isinstance(items[0], tuple) and not place.in_tuples):
            return False
    return length <= _LONGEST_FOR_NUMBA if place.in_tuples else 0 < length <= _LONGEST_TUPLE


def _may_be_rows(lists: Sequence[Any]) -> bool:
    """Whether short lists of one length have floats, and a position with only whole numbers."""
    if len(lists[0]) > _LONGEST_TUPLE:
        return False
    classes = [set(map(type, column)) for column in zip(*lists, strict=True)]
    return {int} in classes and any(float in one for one in classes)


def _numbers(values: Sequence[Any], classes: set[type], place: _Place) -> Column:
    """Whole numbers beside floats become floats."""
    dtypes = {np.dtype(cls if issubclass(cls, np.generic) else _builtin(cls)) for cls in classes}
    if any(dtype.kind == "f" and dtype.itemsize != 8 for dtype in dtypes):
        raise Uncompilable(remedies.for_precision(f"float({place.path})", place.path))
    limit = 2**63 - 1 if place.in_tuples else _EXACT
    wholes = values if all(dtype.kind in "iu" for dtype in dtypes) else []
    if len(dtypes) > 1:
        wholes = [value for value in values if isinstance(value, int | np.integer)]
    if wholes and not -limit - 1 <= int(min(wholes)) <= int(max(wholes)) <= limit:
        raise Uncompilable(remedies.for_size(place.path))
    if len(dtypes) != 1:
        dtypes = {np.dtype(float if np.dtype(float) in dtypes else int)}
    return layouts.Number.write(np.array(values, dtypes.pop()))


def _builtin(cls: type) -> type:
    return next(base for base in (bool, int, float) if issubclass(cls, base))


def _arrays(arrays: Sequence[np.ndarray], place: _Place) -> Column:
    """An empty array, such as `np.array([])`, takes on the type of the others."""
    filled = [array for array in arrays if array.size] or arrays
    dtypes = {array.dtype for array in filled}
    for array in filled:
        if array.dtype.hasobject or array.dtype.kind not in "biufcV":
            raise Uncompilable(remedies.for_array(array, place.path))
        if array.dtype.kind == "f" and array.itemsize != 8:
            raise Uncompilable(remedies.for_precision(f"{place.path}.astype(float)", place.path))
    if len({array.ndim for array in arrays}) > 1 or (len(dtypes) > 1 and _has_fields(dtypes)):
        raise Uncompilable(f"the arrays {place.path} differ in their dimensions or fields")
    dtype = np.result_type(*dtypes) if len(dtypes) > 1 else dtypes.pop()
    try:
        return layouts.Array.write([frozen(np.asarray(array, dtype)) for array in arrays])
    except Exception:  # numba raises several kinds for a dtype that it does not know.
        raise Uncompilable(remedies.for_array(arrays[0], place.path)) from None


def _has_fields(dtypes: set[np.dtype]) -> bool:
    return any(dtype.kind == "V" for dtype in dtypes)


def _attribute(record: Any, name: str) -> list[Any]:
    try:
        return [getattr(record, name)]
    except Exception:  # If a function does use it, Python will raise this again.
        return []


def _shared_method(records: Sequence[Any], name: str) -> Any:
    """The function behind a method of this name, if all the records have the same one."""
    examples = {type(record): record for record in records}.values()
    found = [inspect.getattr_static(record, name, None) for record in examples]
    is_method = inspect.isfunction(found[0]) and helpers.helper(found[0])
    if is_method and all(one is found[0] for one in found):
        is_bound = all(inspect.ismethod(getattr(record, name)) for record in records)
        return found[0] if is_bound else None
    return None
