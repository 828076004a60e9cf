"""Which of a table's first rows are its title and its header, and which is the first edge."""

from __future__ import annotations

import re
from collections import Counter

from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables.cells import Kind, is_number, kind_of
from ilskit_plugins.graphs.formats.tables.frames import RULED
from ilskit_plugins.graphs.formats.tables.headings import is_usual, named_ends, untyped
from ilskit_plugins.graphs.formats.tables.profile import Column, columns_of
from ilskit_plugins.graphs.formats.tables.syntax import Row
from ilskit_plugins.graphs.options import Doubt, either
from ilskit_plugins.graphs.weights import rank

_SIZES = re.compile(r"(?i)[\d,]+ (nodes|vertices|edges|arcs|links)\b")
_MOST_ROWS = 40
_ENOUGH_ROWS = 6
"""With fewer, an edge that stands apart from all others is no surprise."""


def find_top(source: Source, rows: list[Row], width: int) -> tuple[int, Row | None]:
    """How many rows come before the first edge, and the header if one of them is that."""
    count, headers, wanted = 0, list[Row](), source.options.header
    for at in range(min(len(rows), _MOST_ROWS)):
        row = Candidate(source, rows[at:])
        # Rows that are still in question are a preamble only if they are set apart from a header.
        apart = rows[at].start > rows[at - 1].end or all(
            len(x.cells) != width for x in rows[count:at]
        )
        if at and row.misfits and all(kind_of(cell) is Kind.CODE for cell in row.cells if cell):
            count, headers = at + 1, headers or [rows[at - 1]]  # The types below the names.
        elif at == count and not headers and row.is_title(width):
            count += 1
        elif row.continues(headers[-1]) if headers else wanted != "no" and apart and row.heads():
            count, headers = at + 1, [*headers, rows[at]]
        elif headers or (row.known and not row.misfits and len(row.cells) == width):
            break
    if wanted == "yes" and not headers:
        return count + 1, rows[count]
    merits = [(bool(named_ends(row.cells)), sum(map(bool, row.cells)), row) for row in headers]
    return count, max(merits)[-1] if merits else None


class Candidate:
    """The first of some rows, compared with the others. Its names would be an edge's ends."""

    def __init__(self, source: Source, rows: list[Row]) -> None:
        self._source, self._row, self.cells = source, rows[0], rows[0].cells
        self._counts = self.cells == [str(at) for at in range(len(self.cells))]
        self._body = [x.cells for x in rows[1:] if x.cells[:2] != self.cells[:2] or self._counts]
        self._columns = columns = columns_of(self._body[:100], len(self.cells))
        self.known = set(filter(None, self.cells)) & set().union(*self._body)
        self._only_words = not any(map(is_number, self.cells))
        self.misfits = [self.cells[x.at] for x in columns if self._is_misfit(x)]
        ends = named_ends(self.cells)
        places = ends or [column.at for column in columns if self.cells[column.at]][:2]
        self._names = [self.cells[at] for at in places]
        self._below = {name for at in places for name in columns[at].values}
        stems = {name.rstrip("0123456789") for name in self._names if name[-1].isdigit()}
        self._in_series = any(name.rstrip("0123456789") in stems for name in self._below)
        """As in node1 node2, node3 node4."""
        self._named = bool(ends) and not self._in_series
        self._as_wide = len(self.cells) == rows[-1].width  # The last columns may be empty.
        given = {word.lower() for word in source.options.column_names if not word.isdecimal()}
        self._asked = any({cell.lower(), untyped(cell).lower()} & given for cell in self.cells)

    def is_title(self, width: int) -> bool:
        first, *others = filter(None, self.cells)
        if _SIZES.match(" ".join(self.cells)) and all(map(is_number, self.known)):
            return bool(self._body)
        if is_number(first) or first in self.known or all(len(row) < 2 for row in self._body):
            return False
        if not others:
            return not self._recurs(first)
        if self._as_wide or len(self.cells) == width or self._named or self._asked:
            return first.endswith(":")
        above_row_names = len(self.cells) == width - 1 and self._columns[0].unique
        apart = self._source.text.startswith((b"\n", RULED), self._row.end)
        return apart or (first in self.misfits and not above_row_names)

    def heads(self) -> bool:
        """Whether it is a header."""
        cells, names, misfits = self.cells, self._names, self.misfits
        if self._asked or len(names) < 2 or names[0].endswith(":"):
            return self._asked
        if len(cells) > 2 and not cells[0] and any(self._columns[0].cells):
            return True  # The corner above the rows' names.
        if all(map(is_number, names)):
            return self._counts and self._is_pandas_numbering()
        if set(misfits) - set(names) or (misfits and self._only_words and len(cells) > 2):
            usual_misfit = any(is_usual(x) or rank(x) is not None for x in misfits)
            return self._named or self._below.isdisjoint(names) or usual_misfit
        if self._named or self.known.intersection(names):
            return self._named and not self.known.issuperset(names)
        usual = sum(map(is_usual, names)) * (bool(misfits) or not any(map(is_usual, self._below)))
        ruled = self._source.text.startswith(RULED + b"\n", self._row.end)
        return self._only_words and bool(self._below) and (ruled or usual + len(misfits) > 1)

    def continues(self, header: Row) -> bool:
        """Whether it is a further row of a header, with subheadings or units."""
        units = any(cell in header.cells or cell[0] in "([" for cell in self.misfits)
        indented = not self.cells[0] and all(self._columns[0].cells) and self._only_words
        signs = len(self.misfits) > 1 or units or indented or self._named
        return signs and self.known.issubset(self.misfits)

    def _is_pandas_numbering(self) -> bool:
        """pandas calls unnamed columns 0, 1 and so on. The edges would look otherwise."""
        body, names = self._body, self._below
        indexed = all(len(row) == len(self.cells) + 1 for row in body)
        decimals = len(self.cells) > 2 and all("." in "".join(row[2:3]) for row in body)
        small = all(name.isdecimal() and len(name) < 3 for name in names)
        others = len(names) > 2 and not small and names.isdisjoint("0123")
        return others or (len(body) > 1 and (indexed or decimals))

    def as_first_edge(self) -> list[str]:
        """A note if it may be a header after all, or a refusal if that is likely."""
        names = self._names
        note = f"the first row ({', '.join(names)}) was read as an edge; if not, use --header yes"
        numbers = any(map(is_number, self.cells[2:])) or all(map(is_number, names))
        alone = not self._body or len(names) < 2
        if numbers or alone or self._in_series or any(map(self._recurs, names)):
            return [note] * (self._counts and len(self.cells) > 2)
        if self._stands_out():
            cause = f"cannot tell whether the first row ({', '.join(names)}) is a header or an edge"
            raise Doubt(cause, *either("header", "yes", "no"))
        return [note]

    def _recurs(self, name: str) -> bool:
        text, pattern = self._source.text, re.compile(re.escape(name.encode()) + rb'(?![^\s,;|"])')
        before = (text[match.start() - 1] for match in pattern.finditer(text, self._row.end))
        return name in self.known or any(byte in b' \t\n,;|"' for byte in before)

    def _stands_out(self) -> bool:
        """Whether its names are written unlike all others, or it alone touches no other edge."""
        if any(map(is_usual, self._names)) and not any(map(is_usual, self._below)):
            return True
        styles = set(map(_style, self._below))
        if len(self._body) > 2 >= len(styles) and styles.isdisjoint(map(_style, self._names)):
            return True
        rows = {frozenset(row[:2] if self.known else row) for row in self._body}
        degrees = Counter(name for row in rows for name in row)
        touching = len(rows) >= _ENOUGH_ROWS and all(max(degrees[x] for x in r) > 1 for r in rows)
        return touching and all(re.fullmatch(r"[^\W\d]+( \w+)*", name) for name in self._names)

    def _is_misfit(self, column: Column) -> bool:
        """Whether a word stands above numbers, dates or one other word, or a type above no type."""
        if (kind := kind_of(cell := self.cells[column.at])) is Kind.CODE:
            return column.kind not in (Kind.CODE, Kind.NOTHING)
        constant = self._only_words and column.few and len(column.values) == 1 > column.values[cell]
        return kind is Kind.TEXT and (constant or column.kind in (Kind.NUMBER, Kind.DATE))


def _style(name: str) -> tuple[bool, ...]:
    return name[:1].isupper(), name.isupper(), len(name) > 1, bool(re.search(r"\d", name))
