"""How each kind of data lies in memory for compiled code.

A value takes a fixed number of 64-bit words. Each class here says how many, writes them for a
column of values, and emits the code that loads one. A column is all the values that must have one
type, such as the `due` of every order.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple, Protocol

import numba
import numpy as np
from numba import types
from numba.extending import models, register_model

from ilskit_plugins.models.compiling.internals import array_at, cgutils, struct_of

# mypy: disable-error-code="misc, untyped-decorator"

WORDS = types.CPointer(types.int64)


class Layout(Protocol):
    @property
    def width(self) -> int:
        """In words."""

    @property
    def type(self) -> Any:
        """numba's."""

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        """Emits the code that gives the value whose words start at this address."""


class Column(NamedTuple):
    layout: Layout
    words: np.ndarray
    """A row for each value."""
    kept: tuple[Any, ...] = ()
    """The memory to which the words point."""


def after(builder: Any, at: Any, words: int) -> Any:
    return cgutils.gep(builder, at, words)


def _word(builder: Any, at: Any, number: int = 0) -> Any:
    """The words never change, and knowing that, LLVM can load them once for a whole loop."""
    word = builder.load(after(builder, at, number))
    word.set_metadata("invariant.load", builder.module.add_metadata([]))
    return word


def _side_by_side(layout: Layout, count: int, columns: Sequence[Column]) -> Column:
    words = np.hstack([np.zeros((count, 0), np.int64), *(column.words for column in columns)])
    return Column(layout, words, tuple(column.kept for column in columns))


def _starts(layouts: Sequence[Layout]) -> list[int]:
    return list(accumulate((layout.width for layout in layouts), initial=0))


@dataclass(frozen=True)
class Number:
    """One word: a double, or a whole number or a boolean that has been widened."""

    type: Any
    width = 1

    @classmethod
    def write(cls, numbers: np.ndarray) -> Column:
        words = numbers.view(np.int64) if numbers.dtype == float else numbers.astype(np.int64)
        return Column(cls(numba.from_dtype(numbers.dtype)), words[:, None])

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        if self.type == types.float64:
            return builder.bitcast(_word(builder, at), context.get_value_type(self.type))
        return context.cast(builder, _word(builder, at), types.int64, self.type)


@dataclass(frozen=True)
class Array:
    """The address of a contiguous array's data, and its shape."""

    type: Any

    @property
    def width(self) -> int:
        return int(1 + self.type.ndim)

    @classmethod
    def write(cls, arrays: Sequence[np.ndarray]) -> Column:
        words = np.array([(array.ctypes.data, *array.shape) for array in arrays], np.int64)
        return Column(cls(numba.typeof(arrays[0])), words, tuple(arrays))

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        address, *shape = (_word(builder, at, number) for number in range(self.width))
        return array_at(context, builder, self.type, builder.inttoptr(address, at.type), shape)


@dataclass(frozen=True)
class Tuple:
    """Its members, one after another."""

    cls: Any
    members: tuple[Layout, ...]

    @property
    def width(self) -> int:
        return _starts(self.members)[-1]

    @property
    def type(self) -> Any:
        return types.BaseTuple.from_types([member.type for member in self.members], self.cls)

    @classmethod
    def write(cls, kind: Any, count: int, members: Sequence[Column]) -> Column:
        return _side_by_side(cls(kind, tuple(one.layout for one in members)), count, members)

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        places = zip(self.members, _starts(self.members), strict=False)
        values = [one.load(context, builder, after(builder, at, start)) for one, start in places]
        return context.make_tuple(builder, self.type, values)


@dataclass(frozen=True)
class Record:
    """Those fields of an object or a dict that the functions name, one after another. Compiled
    code holds only the address, and loads a field when it is asked for."""

    name: str
    is_dict: bool
    keys: tuple[str, ...]
    fields: tuple[Layout, ...]
    methods: tuple[tuple[str, Hashable], ...]
    """Their names and identities."""
    twins: dict[str, Any] = field(compare=False)

    @property
    def width(self) -> int:
        return _starts(self.fields)[-1]

    @property
    def type(self) -> Any:
        return RecordType(self)

    def write(self, count: int, fields: Sequence[Column]) -> Column:
        return _side_by_side(self, count, fields)

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        return struct_of(context, builder, self.type, at=at)

    def type_of(self, key: str) -> Any:
        return self.fields[self.keys.index(key)].type if key in self.keys else None

    def load_field(self, context: Any, builder: Any, record: Any, key: str) -> Any:
        number = self.keys.index(key)
        at = context.make_helper(builder, self.type, record).at
        start = _starts(self.fields)[number]
        return self.fields[number].load(context, builder, after(builder, at, start))


@dataclass(frozen=True)
class List:
    """The address of its items, which lie one after another, and their number. Compiled code also
    holds the step from one to the next, in words, so that a slice needs no copy."""

    item: Layout
    width = 2

    @property
    def type(self) -> Any:
        return ListType(self)

    @classmethod
    def write(cls, lengths: np.ndarray, items: Column) -> Column:
        memory = np.ascontiguousarray(items.words)
        addresses = memory.ctypes.data + 8 * items.layout.width * (np.cumsum(lengths) - lengths)
        words = np.column_stack([addresses, lengths])
        return Column(cls(items.layout), words, (memory, items.kept))

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        first, length = builder.inttoptr(_word(builder, at), at.type), _word(builder, at, 1)
        step = length.type(self.item.width)
        return struct_of(context, builder, self.type, first=first, length=length, step=step)


@dataclass(frozen=True)
class Maybe:
    """A value that is None in some places: whether it is there, and then its words."""

    value: Layout

    @property
    def width(self) -> int:
        return 1 + self.value.width

    @property
    def type(self) -> Any:
        return MaybeType(self.value.type)

    @classmethod
    def write(cls, is_there: np.ndarray, values: Column) -> Column:
        words = np.zeros((len(is_there), 1 + values.layout.width), np.int64)
        words[:, 0] = is_there
        words[is_there, 1:] = values.words
        return Column(cls(values.layout), words, values.kept)

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        is_there = cgutils.as_bool_bit(builder, _word(builder, at))
        value = self.value.load(context, builder, after(builder, at, 1))
        return struct_of(context, builder, self.type, data=value, valid=is_there)


@dataclass(frozen=True)
class Nothing:
    """No words, for None and for what compiled code cannot use."""

    type: Any
    width = 0

    @classmethod
    def write(cls, count: int, obstacle: str = "") -> Column:
        kind = UnusableType(obstacle) if obstacle else types.none
        return _side_by_side(cls(kind), count, [])

    def load(self, context: Any, builder: Any, at: Any) -> Any:
        return context.get_constant_null(self.type)


class RecordType(types.Type):
    def __init__(self, layout: Record) -> None:
        self.layout = layout
        super().__init__(layout.name)

    @property
    def key(self) -> Record:
        return self.layout


class ListType(types.IterableType):
    def __init__(self, layout: List) -> None:
        self.layout = layout
        self.dtype = layout.item.type
        super().__init__(f"read-only list({self.dtype})")

    @property
    def key(self) -> List:
        return self.layout

    @property
    def iterator_type(self) -> Any:
        return ListIteratorType(self)


class ListIteratorType(types.SimpleIteratorType):
    def __init__(self, items: ListType) -> None:
        self.items = items
        super().__init__(f"iter({items})", items.dtype)

    @property
    def key(self) -> ListType:
        return self.items


class MaybeType(types.Optional):
    """Unlike numba's own, it has a truth value."""


class UnknownType(types.Integer, types.IterableType):
    """Of the items of an empty list. No such value ever exists, so the code that uses one need only
    compile. It passes for a whole number, and for a record or a list of more like it."""

    def __init__(self) -> None:
        super().__init__("int64")

    @property
    def iterator_type(self) -> Any:
        return ListType(List(Number(self))).iterator_type

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return context.can_convert(types.int64, other)

    def unify(self, context: Any, other: Any) -> Any:
        return context.unify_pairs(types.int64, other)


class UnusableType(types.Type):
    """It has no operations. Its name is the obstacle, which so finds its way into numba's error."""

    def __init__(self, obstacle: str) -> None:
        super().__init__(f"⟦{obstacle}⟧")


def _struct(owner: Any, members: Any) -> None:
    @register_model(owner)
    class Model(models.StructModel):
        def __init__(self, manager: Any, kind: Any) -> None:
            super().__init__(manager, kind, list(members(kind).items()))


_struct(RecordType, lambda _: {"at": WORDS})
_struct(ListType, lambda _: {"first": WORDS, "length": types.int64, "step": types.int64})
_struct(
    ListIteratorType,
    lambda kind: {"items": kind.items, "next": types.EphemeralPointer(types.int64)},
)
register_model(MaybeType)(models.OptionalModel)
register_model(UnknownType)(models.IntegerModel)
register_model(UnusableType)(models.OpaqueModel)
