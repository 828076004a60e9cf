"""Works out from its first lines how an edge list is laid out: title, header, comments, columns."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from ilskit import InputError
from ilskit_plugins.graphs.formats.source import Source, is_count
from ilskit_plugins.graphs.formats.tables import columns
from ilskit_plugins.graphs.formats.tables.cells import (
    BLANKS,
    delimiter_of,
    is_comment,
    is_number,
    split,
)

_MAX_TITLE = 20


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
    columns: tuple[int, int, int | None] = (0, 1, None)
    first: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def find_layout(source: Source) -> Layout:
    delimiter = delimiter_of(source)
    layout = Layout(delimiter, _has_marked_names(source, delimiter))
    rows = _rows(source, layout)
    if not rows:
        raise source.error("there are no edges in it, only comments or empty rows")
    layout.width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    title = _title_rows(source, rows, layout)
    if title and not rows[0].cells[0].startswith("sep="):
        layout.notes.append(f"title skipped: {' '.join(rows[0].cells)[:60]!r}")
    first, *body = rows[title:]
    layout.start = first.start
    if _is_header(source, first, body, layout):
        layout.header, layout.start = first.cells, first.end
        layout.notes.append(f"header skipped: {', '.join(first.cells)[:60]}")
    else:
        layout.first = first.cells
    width = max(layout.width, len(layout.header or ()), 2)
    try:
        sample = [row.cells for row in body]
        layout.columns = columns.choose(layout.header, sample, width, source.options.columns)
    except InputError as error:
        raise source.error(str(error)) from None
    # R writes row names without a heading above them.
    if layout.header and len(layout.header) + 1 == layout.width and _row_numbers(body):
        source_, target, weight = layout.columns
        layout.columns = source_ + 1, target + 1, None if weight is None else weight + 1
        layout.header = ["", *layout.header]
    return layout


def _row_numbers(body: list[Row]) -> bool:
    return len(body) > 1 and all(row.cells[0] == str(i) for i, row in enumerate(body, 1))


def _rows(source: Source, layout: Layout) -> list[Row]:
    """The sample without comments and empty rows. A header may be written as a comment."""
    rows: list[Row] = []
    for start, line in source.sample:
        end = min(start + len(line.encode()) + 1, len(source.text))
        cells = split(line, layout.delimiter)
        if is_comment(line, names=layout.marked_names):
            cells = split(line.lstrip("#% \t"), layout.delimiter)
            ends = columns.named_ends(cells)
            if rows or layout.delimiter == BLANKS or ends in (None, (0, 1)):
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
    top = rows[:_MAX_TITLE]
    for count, row in enumerate(top):
        if columns.named_ends(row.cells) and len(row.cells) >= layout.width - 1:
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


def _numbers_below(body: list[Row], column: int) -> bool:
    cells = [row.cells[column] for row in body if column < len(row.cells) and row.cells[column]]
    return bool(cells) and all(map(is_number, cells))


def _is_header(source: Source, first: Row, body: list[Row], layout: Layout) -> bool:
    if source.options.header != "auto":
        return source.options.header == "yes"
    cells = first.cells
    wanted = [word.strip().lower() for word in source.options.columns.split(",")]
    if any(not word.isdecimal() and word in map(str.lower, cells) for word in wanted):
        return True
    if len(cells) > 2 and not cells[0]:
        return True
    numeric = [_numbers_below(body, column) for column in range(len(cells))]
    odd = [
        below and bool(cell) and not is_number(cell)
        for cell, below in zip(cells, numeric, strict=True)
    ]
    if any(odd[2:]):
        return True
    if odd[:2] == [True, True] and not any(map(is_number, cells)):
        return not any(_appears_again(source, name, first.end) for name in cells[:2])
    ends = columns.named_ends(cells)
    names = [cells[i] for i in ends or range(min(len(cells), 2))]
    if _numeric(first) or any(_appears_again(source, name, first.end) for name in names):
        return False
    stem = names[0].rstrip("0123456789")
    numbered = stem != names[0] and any(row.cells[0].rstrip("0123456789") == stem for row in body)
    if ends and not numbered:
        return True
    if body and len(names) == 2:
        layout.notes.append(
            f"the first row ({', '.join(names)}) was read as an edge, though neither name appears "
            "again; if it is a header, use --header yes"
        )
    return False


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
    suspects = [(at, cells) for at, cells in suspects if not columns.named_ends(cells)]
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
