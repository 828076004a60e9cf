"""Which of a table's first rows are its title and its header, and which is the first edge."""

import re
from collections import Counter
from string import digits

from ilskit_plugins.graphs.options import Doubt, either
from ilskit_plugins.graphs.tables.cells import Kind, is_number, kind_of
from ilskit_plugins.graphs.tables.frames import RULED
from ilskit_plugins.graphs.tables.headings import is_usual, named_ends, untyped
from ilskit_plugins.graphs.tables.profile import Column, columns_of
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.tables.syntax import Row
from ilskit_plugins.graphs.weights import names_a_weight

_SIZES = re.compile(r"(?i)[\d,]+ (nodes|vertices|edges|arcs|links)\b")
_MOST_ROWS = 40
_ENOUGH_ROWS = 6
"""With fewer, an edge that stands apart from all others is no surprise."""


def find_top(source: Source, rows: list[Row], width: int) -> tuple[int, Row | None]:
    """How many rows come before the first edge, and the header if one of them is that."""
    count = 0
    headers: list[Row] = []
    wanted = source.options.header
    for at in range(min(len(rows), _MOST_ROWS)):
        row = Candidate(source, rows[at:])
        # Rows that are still in question are a preamble only if they are set apart from a header.
        after_gap = rows[at].start > rows[at - 1].end
        apart = after_gap or all(len(above.cells) != width for above in rows[count:at])
        if at and row.holds_types():
            count = at + 1
            headers = headers or [rows[at - 1]]
        elif at == count and not headers and row.is_title(width):
            count += 1
        elif row.continues(headers[-1]) if headers else (wanted != "no" and apart and row.heads()):
            count = at + 1
            headers.append(rows[at])
        elif headers or (row.known and not row.misfits and len(row.cells) == width):
            break
    if wanted == "yes" and not headers:
        return count + 1, rows[count]
    return count, max(headers, key=_merit, default=None)


def _merit(header: Row) -> tuple[bool, int, int]:
    """Of several rows, the header is one that names the ends, else the fullest, else the last."""
    return bool(named_ends(header.cells)), sum(map(bool, header.cells)), header.start


class Candidate:
    """The first of some rows, compared with the others."""

    def __init__(self, source: Source, rows: list[Row]) -> None:
        self._source = source
        self._row = rows[0]
        self.cells = cells = rows[0].cells
        self._counts = cells == [str(at) for at in range(len(cells))]
        """Whether its cells are 0, 1 and so on."""
        self._body = [row.cells for row in rows[1:] if row.cells[:2] != cells[:2] or self._counts]
        self._columns = columns = columns_of(self._body[:100], len(cells))
        self.known = set(filter(None, cells)) & set().union(*self._body)
        """Its cells that the other rows have too."""
        self._only_words = not any(map(is_number, cells))
        self.misfits = [cells[column.at] for column in columns if self._is_misfit(column)]
        """Its cells that are unlike the column below them."""

        ends = named_ends(cells)
        places = ends or [column.at for column in columns if cells[column.at]][:2]
        self._names = [cells[at] for at in places]
        """The cells that would be the two ends, if it were an edge."""
        self._below = {name for at in places for name in columns[at].values}
        """The names in the columns of those cells."""
        stems = {name.rstrip(digits) for name in self._names if name[-1].isdigit()}
        self._in_series = any(name.rstrip(digits) in stems for name in self._below)
        """Whether its names go on below, as when node1 node2 is followed by node3 node4."""
        self._named = bool(ends) and not self._in_series
        """Whether it has headings for the two ends, such as source and target."""
        self._as_wide = len(cells) == rows[-1].width  # The last columns may be empty.
        given = {word.lower() for word in source.options.column_names if not word.isdecimal()}
        self._asked = any({cell.lower(), untyped(cell).lower()} & given for cell in cells)
        """Whether --columns names one of its cells."""

    def holds_types(self) -> bool:
        """Whether it gives the columns' types, which some programs write below their names."""
        return bool(self.misfits) and all(kind_of(cell) is Kind.CODE for cell in self.cells if cell)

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
            usual_misfit = any(is_usual(cell) or names_a_weight(cell) for cell in misfits)
            return self._named or self._below.isdisjoint(names) or usual_misfit
        if self._named or self.known.intersection(names):
            return self._named and not self.known.issuperset(names)
        usual_below = any(map(is_usual, self._below))
        usual = sum(map(is_usual, names)) if misfits or not usual_below else 0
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
        other_names = len(names) > 2 and not small and names.isdisjoint({"0", "1", "2", "3"})
        return other_names or (len(body) > 1 and (indexed or decimals))

    def as_first_edge(self) -> list[str]:
        """A note if it may be a header after all, or a refusal if that is likely."""
        names = self._names
        note = f"the first row ({', '.join(names)}) was read as an edge; if not, use --header yes"
        numbers = any(map(is_number, self.cells[2:])) or all(map(is_number, names))
        alone = not self._body or len(names) < 2
        if numbers or alone or self._in_series or any(map(self._recurs, names)):
            return [note] if self._counts and len(self.cells) > 2 else []
        if self._stands_out():
            cause = f"cannot tell whether the first row ({', '.join(names)}) is a header or an edge"
            raise Doubt(cause, *either("header", "yes", "no"))
        return [note]

    def _recurs(self, name: str) -> bool:
        """Whether the name is a whole cell of a later row, within the sample or beyond it."""
        text = self._source.text
        pattern = re.compile(re.escape(name.encode()) + rb'(?![^\s,;|"])')
        before = (text[match.start() - 1] for match in pattern.finditer(text, self._row.end))
        return name in self.known or any(byte in b' \t\n,;|"' for byte in before)

    def _stands_out(self) -> bool:
        """Whether its names are written unlike all others, or it alone touches no other edge."""
        if any(map(is_usual, self._names)) and not any(map(is_usual, self._below)):
            return True
        styles = set(map(_style, self._below))
        if len(self._body) > 2 and len(styles) <= 2 and styles.isdisjoint(map(_style, self._names)):
            return True
        rows = {frozenset(row[:2] if self.known else row) for row in self._body}
        degrees = Counter(name for row in rows for name in row)
        touching = all(any(degrees[name] > 1 for name in row) for row in rows)
        wordy = all(re.fullmatch(r"[^\W\d]+( \w+)*", name) for name in self._names)
        return len(rows) >= _ENOUGH_ROWS and touching and wordy

    def _is_misfit(self, column: Column) -> bool:
        """Whether a word stands above numbers, dates or one other word, or a type above no type."""
        cell = self.cells[column.at]
        kind = kind_of(cell)
        if kind is Kind.CODE:
            return column.kind not in (Kind.CODE, Kind.NOTHING)
        one_other_word = column.few and len(column.values) == 1 and cell not in column.values
        constant = self._only_words and one_other_word
        return kind is Kind.TEXT and (constant or column.kind in (Kind.NUMBER, Kind.DATE))


def _style(name: str) -> tuple[bool, ...]:
    return name[:1].isupper(), name.isupper(), len(name) > 1, bool(re.search(r"\d", name))
