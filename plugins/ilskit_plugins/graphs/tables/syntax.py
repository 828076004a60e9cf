"""Splits a table into rows and cells as the C scanner does, and finds the delimiter that parses."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from ilskit import InputError
from ilskit_plugins.graphs.options import AUTO
from ilskit_plugins.graphs.tables.cells import form_of, is_count, is_number

BLANKS = " "
"""As a delimiter, this stands for any run of spaces and tabs."""
_WORDS = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
_HANDICAPS = {"\t": 0, ";": 0.05, ",": 0.08, "|": 0.1, BLANKS: 0.3}
"""The later ones are more often part of a name."""
_MARK = re.compile(r"[ \t]*[#%]")
_MARK_APART = re.compile(r"[ \t]*([#%])(\1|\s|$)")
_TORN = re.compile(r'\S "[^"]*$|" "')
"""A cell with a part of a quoted name in it."""
_QUOTED = r'"((?:[^"]|"")*+)"'


class Row(NamedTuple):
    start: int
    end: int
    cells: list[str]
    width: int
    """How many cells it has, with the empty ones at its end."""
    parses: bool
    """Whether each quote that opens a cell is closed where the cell ends."""


def is_comment(line: str, *, names: bool) -> bool:
    """With `names`, a mark that runs straight into a word starts a name and not a comment."""
    return bool((_MARK_APART if names else _MARK).match(line))


@cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[bytes]]:
    """The patterns of a cell, and of a row that parses."""
    mark = re.escape(delimiter)
    if delimiter == BLANKS:
        cell = rf"{_QUOTED}|([^ \t]+)"
        row = rf'[ \t]*+(?:(?:{_QUOTED}|(?!")[^ \t\n]++)(?:[ \t]++|$))*+$'
    else:
        cell = rf"{mark} *+(?:{_QUOTED} *|([^{mark}]*))"
        strict_cell = rf' *+(?:{_QUOTED} *+|(?!")[^{mark}\n]*+)'
        row = rf"{strict_cell}(?:{mark}{strict_cell})*+$"
    return re.compile(cell), re.compile(row.encode(), re.MULTILINE)


def split(line: str, delimiter: str) -> list[str]:
    if '"' not in line and (delimiter != BLANKS or line.isascii()):
        return [cell.strip(" \t\xa0") for cell in line.split(delimiter.strip(BLANKS) or None)]
    found = _patterns(delimiter)[0].findall(line if delimiter == BLANKS else delimiter + line)
    return [quoted.replace('""', '"') or plain.strip(" \t\xa0") for quoted, plain in found]


def rows_of(text: bytes, delimiter: str, start: int = 0, *, names: bool) -> Iterator[Row]:
    """Leaves out comments, empty rows and empty last cells. A quoted cell may span lines."""
    while start < len(text):
        end = text.find(b"\n", start) + 1 or len(text)
        line = text[start:end].decode(errors="replace")
        if not is_comment(line, names=names):
            parsed = _patterns(delimiter)[1].match(text, start) if '"' in line else None
            if parsed:
                line = parsed[0].decode(errors="replace")
                end = min(parsed.end() + 1, len(text))
            cells = split(line.removesuffix("\n"), delimiter)
            if delimiter == BLANKS and "#" in cells[2:]:
                del cells[cells.index("#", 2) :]
            width = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(start, end, cells, width, bool(parsed) or '"' not in line)
        start = end


def delimiter_of(text: bytes, given: str) -> str:
    if given != AUTO:
        delimiter = _WORDS.get(given, given)
        if len(delimiter.encode()) != 1 or delimiter in '"\n\r\0':
            raise InputError(f"the delimiter must be one ASCII character, tab or space: {given!r}")
        return delimiter
    if hint := re.match(rb'"?sep=([,;|\t])', text):
        return hint[1].decode()
    comments = re.match(rb"(?:[#%][#%\s].*+\n)*+", text)
    start = comments.end() if comments else 0
    return _likeliest(text[start : start + 2**16])


def _likeliest(head: bytes) -> str:
    """A tab needs only to fit well. Among the others, those that give even rows come first."""
    present = [mark for mark in _HANDICAPS if mark == BLANKS or mark.encode() in head]
    rows = {mark: _first_rows(head, mark) for mark in present}
    fits = {mark: _fit(rows[mark], mark) for mark in present}
    if fits.get("\t", 0) > 0.6:
        return BLANKS if _spaces_would_do(rows["\t"]) else "\t"
    even = [mark for mark in present if fits[mark] and _are_even(rows[mark])]
    even_marks = set(even) - {BLANKS}
    for mark in even_marks:  # `Ann Lee,Bob Ray` is not `Ann` and `Lee,Bob`.
        if all([mark in cell for cell in row.cells[:2]] == [False, True] for row in rows[BLANKS]):
            fits[BLANKS] = 0
    best = max(even if even_marks else present, key=fits.__getitem__)
    return best if fits[best] > 0 else BLANKS


def _are_even(rows: list[Row]) -> bool:
    return len({(row.width, row.parses) for row in rows}) == 1


def _first_rows(head: bytes, delimiter: str) -> list[Row]:
    """Lines such as `#word` count only if there is little else. The last row may be cut."""
    rows = list(islice(rows_of(head, delimiter, names=False), 100))
    if len(rows) < 2:
        rows = list(islice(rows_of(head, delimiter, names=True), 100))
    return rows[:-1] if len(rows) > 3 and not head.endswith(b"\n") else rows


def _fit(rows: list[Row], delimiter: str) -> float:
    """The share of the rows that parse to one width, and more if their cells are like names."""
    parsed = [
        row
        for row in rows
        if row.parses and row.width > 1 and not any(map(_TORN.search, row.cells))
    ]
    table = [row.cells[:20] for row in parsed if len(row.cells) > 1]
    if not any(sum(map(bool, cells)) > 1 for cells in table):
        return 0
    even = max(Counter(row.width for row in parsed).values())
    places = {(cell, at) for cells in table for at, cell in enumerate(cells) if cell}
    columns_with = Counter(cell for cell, _ in places)

    def vertices_in(cells: list[str]) -> int:
        """A vertex stands in several columns, but only once in a row."""
        return sum(columns_with[cell] > 1 and cells.count(cell) == 1 for cell in cells)

    recurring = sum(min(2, vertices_in(cells)) for cells in table) / 2
    alike = sum(form_of(cells[0]) == form_of(cells[1]) for cells in table)
    numbers = sum(any(map(is_number, cells)) for cells in table)
    points = len(parsed) + even + recurring + alike / 2 + numbers / 5
    return points / 2 / len(rows) - _HANDICAPS[delimiter]


def _spaces_would_do(rows: list[Row]) -> bool:
    """Whether tabs and spaces may mix, which an empty cell or a name with a space forbids."""
    if all(re.fullmatch(r"\d+ +\d+", row.cells[0]) for row in rows[1:] or rows):
        return True
    tabbed = [row.cells for row in rows if row.width > 1]
    if not all(cell and " " not in cell for cells in tabbed for cell in cells):
        return False
    numbers = all(is_count(cell) for cells in tabbed for cell in cells[:2])
    return numbers or any(" " in row.cells[0] and row.width < 2 for row in rows[1:-1])
