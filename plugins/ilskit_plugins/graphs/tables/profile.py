"""What a sample of a column's cells says about its meaning."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from string import ascii_letters

from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.cells import MISSING, Kind, is_count, kind_of, whole

Rows = Sequence[Sequence[str]]
_MOST_COLUMNS = 200


class Column:
    def __init__(self, rows: Rows, at: int, header: Sequence[str] = ()) -> None:
        heading = header[at] if at < len(header) else ""
        self.at = at
        self.title = heading or str(at + 1)
        """What messages call it."""
        self.name = "" if heading.isdecimal() else headings.untyped(heading)
        """Its heading, unless that is only a number, such as pandas makes up."""
        self.numbering = bool(header) and headings.is_numbering(heading)
        """Whether its heading is missing, or that of the rows' numbers."""
        self.cells = [whole(row[at]) if at < len(row) else "" for row in rows]
        self.filled = [cell for cell in self.cells if cell and cell not in MISSING]
        self.values = Counter(self.filled)
        self.unique = len(self.values) == len(self.filled)

    @cached_property
    def kind(self) -> Kind:
        """That of most of its cells, or else text."""
        kinds = Counter(map(kind_of, self.filled))
        usual = (kind for kind, count in kinds.items() if count > len(self.filled) / 2)
        return next(usual, Kind.TEXT if self.filled else Kind.NOTHING)

    @cached_property
    def fractions(self) -> bool:
        """Whether most cells are numbers that are not whole, as measurements are."""
        broken = sum(bool(re.search(r"[.,]\d*[1-9]|e-", cell)) for cell in self.filled)
        return self.kind is Kind.NUMBER and broken > len(self.filled) / 2

    @cached_property
    def rises(self) -> bool:
        """Whether it has whole numbers in order, like times, sorted sources, or ids e1 and e2."""
        numbers = [cell.lstrip(ascii_letters) for cell in self.filled]
        if len(self.values) < 2 or not all(map(is_count, numbers)):
            return False
        return all(int(above) <= int(below) for above, below in pairwise(numbers))

    @property
    def few(self) -> bool:
        """Whether it has so few values that they are kinds, and not things."""
        return len(self.filled) > 3 and len(self.values) <= max(2, len(self.filled) // 50)

    def shares(self, other: Column) -> bool:
        return not self.values.keys().isdisjoint(other.values)

    def share_in(self, *others: Column) -> float:
        """The share of its cells that one of the others has too."""
        known = set().union(*(other.values for other in others))
        shared = sum(self.values[cell] for cell in known & self.values.keys())
        return shared / max(len(self.filled), 1)


def columns_of(rows: Rows, width: int, header: Sequence[str] = ()) -> list[Column]:
    return [Column(rows, at, header) for at in range(min(width, _MOST_COLUMNS))]
