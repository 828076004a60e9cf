"""What the first cells of a column say about its meaning."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from ilskit_plugins.graphs.formats.tables.cells import is_number

MISSING = ("NULL", "null", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "None", "nil", "\\N")
"""What programs write where there is no value."""
_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)"
    r"([T ]\d\d?:\d\d\S*( .*)?)?"
    r"|\d\d?:\d\d(:\d\d(\.\d+)?)?"
)
_WHOLE = re.compile(r"(-?\d+)\.0+")
_MAX_COLUMNS = 200


def whole(cell: str) -> str:
    """`2.0` as `2`."""
    return match[1] if (match := _WHOLE.fullmatch(cell)) else cell


class Column:
    def __init__(self, cells: Iterable[str]) -> None:
        self.cells = [whole(cell) for cell in cells]
        self.filled = [cell for cell in self.cells if cell and cell not in MISSING]
        self.values = set(self.filled)

    @cached_property
    def numeric(self) -> bool:
        return bool(self.values) and all(map(is_number, self.values))

    @cached_property
    def mostly_numeric(self) -> bool:
        return 2 * sum(map(is_number, self.filled)) > len(self.filled)

    @cached_property
    def dates(self) -> bool:
        return bool(self.values) and all(map(_DATE.fullmatch, self.values))

    @cached_property
    def fractions(self) -> bool:
        """Mostly numbers that are not whole, as measurements are."""
        numbers = [float(cell.replace(",", ".")) for cell in self.filled] if self.numeric else []
        return 2 * sum(not number.is_integer() for number in numbers) > len(numbers)

    @property
    def years(self) -> bool:
        return bool(self.values) and all(re.fullmatch(r"(1[89]|20)\d\d", x) for x in self.values)

    @property
    def words(self) -> bool:
        return bool(self.values) and not (self.mostly_numeric or self.dates)

    @property
    def unique(self) -> bool:
        return len(self.values) == len(self.filled)

    @property
    def serial(self) -> bool:
        """Row numbers."""
        return any(self.cells == [str(v + base) for v in range(len(self.cells))] for base in (0, 1))

    @property
    def few(self) -> bool:
        """So few values that they are kinds, and not things."""
        return len(self.filled) > 3 and len(self.values) <= max(2, len(self.filled) // 50)

    @property
    def may_be_vertices(self) -> bool:
        return bool(self.values) and not (self.dates or self.fractions)

    def shares(self, other: Column) -> bool:
        return not self.values.isdisjoint(other.values)

    def share_in(self, *others: Column) -> float:
        """The share of its values that one of the others has too."""
        found = sum(any(value in other.values for other in others) for value in self.values)
        return found / max(len(self.values), 1)


def columns_of(rows: Sequence[Sequence[str]], width: int) -> list[Column]:
    return [
        Column(row[at] if at < len(row) else "" for row in rows)
        for at in range(min(width, _MAX_COLUMNS))
    ]


def is_simple(left: Column, right: Column) -> bool:
    """Whether the rows have no loop and no repeat."""
    rows = list(zip(left.cells, right.cells, strict=True))
    return all(u != v for u, v in rows) and len(set(rows)) == len(rows)


def are_ends(left: Column, right: Column) -> bool:
    """Whether two columns draw on one set of names, without one being a copy of the other."""
    alike = left.may_be_vertices and right.may_be_vertices and left.words == right.words
    loops = sum(u == v for u, v in zip(left.cells, right.cells, strict=True))
    return alike and left.shares(right) and 2 * loops < len(left.cells)
