"""Works out from its first lines how an edge list is laid out: title, header, comments, columns."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from ilskit_plugins.graphs.formats.source import Source, is_count
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import (
    BLANKS,
    MAX_TITLE,
    delimiter_of,
    is_comment,
    is_number,
    split,
)
from ilskit_plugins.graphs.formats.tables.columns import Choice, choose
from ilskit_plugins.graphs.formats.tables.header import is_header
from ilskit_plugins.graphs.formats.tables.profile import are_ends, columns_of
from ilskit_plugins.graphs.formats.tables.sizes import is_sizes


class Row(NamedTuple):
    start: int
    end: int
    cells: list[str]


@dataclass
class Layout:
    delimiter: str
    marked_names: bool
    start: int = 0
    """Where the edges begin."""
    header: list[str] | None = None
    width: int = 2
    """Of the usual row."""
    choice: Choice = field(default_factory=lambda: Choice(0, 1))
    sample: list[list[str]] = field(default_factory=list)
    """The first edges."""
    notes: list[str] = field(default_factory=list)


def find_layout(source: Source, *, only_pairs: bool = False) -> Layout:
    """With `only_pairs`, every row is known to be an edge."""
    delimiter = delimiter_of(source)
    layout = Layout(delimiter, _has_marked_names(source, delimiter))
    rows = _rows(source, layout)
    if not rows:
        raise source.error("there are no edges in it, only comments or empty rows")
    layout.width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    title = 0 if only_pairs else _title_rows(source, rows, layout)
    if title and not rows[0].cells[0].startswith("sep="):
        layout.notes.append(f"title skipped: {' '.join(rows[0].cells)[:60]!r}")
    rows = rows[title:]
    while len(rows[0].cells) < 4 and is_sizes(
        source, rows[0].cells, rows[0].start, _cells(rows[1:])
    ):
        layout.notes.append(f"the first line was read as the sizes: {' '.join(rows[0].cells)}")
        if len(rows.pop(0).cells) > 1:
            break
    first, *body = rows
    with source.named_in_errors():
        recurs = partial(_appears_again, source, start=first.end)
        if is_header(first.cells, _cells(body), source.options, recurs, layout.notes):
            layout.header, layout.start, layout.sample = first.cells, first.end, _cells(body)
            layout.notes.append(f"header skipped: {', '.join(first.cells)[:60]}")
            if len(first.cells) + 1 == layout.width and _has_row_names(layout.sample):
                layout.header = ["", *first.cells]
        else:
            layout.start, layout.sample = first.start, _cells(rows)
        width = max(layout.width, len(layout.header or ()), 2)
        if not only_pairs or source.options.column_names:
            layout.choice = choose(layout.header, layout.sample, width, source.options)
    return layout


def _cells(rows: list[Row]) -> list[list[str]]:
    return [row.cells for row in rows]


def _has_row_names(sample: list[list[str]]) -> bool:
    """R writes them without a heading above them. Otherwise the last column lacks its heading."""
    first, second, third = columns_of(sample, 3)
    if not first.unique:
        return False
    if (first.serial and (len(sample) > 1 or len(sample[0]) > 3)) or (
        first.numeric and second.words
    ):
        return True
    ascending = first.numeric and first.cells == sorted(first.cells, key=lambda x: (len(x), x))
    return are_ends(second, third) and (ascending or not first.shares(second))


def _rows(source: Source, layout: Layout) -> list[Row]:
    """The sample without comments and empty rows. A header may be written as a comment."""
    rows: list[Row] = []
    for start, line in source.sample:
        end = min(start + len(line.encode()) + 1, len(source.text))
        cells = split(line, layout.delimiter)
        if is_comment(line, names=layout.marked_names):
            cells = split(line.lstrip("#% \t"), layout.delimiter)
            ends = headings.named_ends(cells)
            prose = layout.delimiter == BLANKS and len(cells) != len(
                source.words[-1:] and source.words[-1]
            )
            if rows or prose or ends in (None, (0, 1)):
                continue
        elif layout.delimiter == BLANKS:
            cells = cells[: next((i for i, x in enumerate(cells) if i > 1 and x == "#"), None)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(start, end, cells))
    return rows


def _numeric(row: Row) -> bool:
    return len(row.cells) > 1 and is_number(row.cells[0]) and is_number(row.cells[1])


def _title_rows(source: Source, rows: list[Row], layout: Layout) -> int:
    """How many rows come before the header or the first edge."""
    top = rows[:MAX_TITLE]
    for count, row in enumerate(top):
        if headings.named_ends(row.cells) and len(row.cells) >= layout.width - 1:
            if not any(len(above.cells) == layout.width for above in top[:count]):
                return count
            break
    count = 0
    while count < len(top) - 1:
        row = rows[count]
        lone = sum(map(bool, row.cells)) < 2 and not is_number(row.cells[0])
        lone = lone and not _appears_again(source, row.cells[-1], row.end)
        apart = len(row.cells) != layout.width and source.text[row.end : row.end + 1] == b"\n"
        prose = len(row.cells) != layout.width and all(
            map(_numeric, rows[count + 2 :] or rows[-1:])
        )
        if not (lone or ((apart or prose) and not any(map(is_number, row.cells[:2])))):
            break
        count += 1
    return count


def _appears_again(source: Source, name: str, start: int) -> bool:
    needle = name.encode()
    pattern = re.compile(re.escape(needle) + rb'(?![^\s,;|"])')
    return any(
        source.text[m.start() - 1] in b' \t\n,;|"' for m in pattern.finditer(source.text, start)
    )


def _has_marked_names(source: Source, delimiter: str) -> bool:
    """Whether lines that start like #word are edges between hashtags, and not comments."""
    if source.options.comments != "auto":
        return source.options.comments == "no"
    text = source.text
    marks = [mark for mark in (b"#", b"%") if mark in text]
    lines = [
        m
        for mark in marks
        for m in re.finditer(mark + rb"[^\s#%][^\n]*", text)
        if m.start() == 0 or text[m.start() - 1] == 10
    ]
    plain = [
        split(line, delimiter) for _, line in source.sample if not is_comment(line, names=False)
    ]
    width = max(len(plain[-1]), 2) if plain else None
    rows = [(m.start(), split(m[0].decode(), delimiter)) for m in lines[:1000]]
    suspects = [(at, cells) for at, cells in rows if len(cells) == (width or max(len(cells), 2))]
    suspects = [(at, cells) for at, cells in suspects if not headings.named_ends(cells)]
    if not suspects or (
        plain and all(is_count(cell) for row in plain[1:] or plain for cell in row[:2])
    ):
        return False
    seconds = [cells[1] for cells in (*plain, *(cells for _, cells in suspects)) if len(cells) > 1]
    if not plain or any(cell[:1] in ("#", "%") and len(cell) > 1 for cell in seconds):
        return True
    raise source.error(
        "cannot tell whether this is a comment or an edge; use --comments yes or --comments no",
        suspects[0][0],
    )
