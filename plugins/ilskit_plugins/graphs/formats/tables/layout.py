"""Finds the edges in a table, between its heading and its footer, and takes a sample of them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import is_count
from ilskit_plugins.graphs.formats.tables.evidence import likely_ends
from ilskit_plugins.graphs.formats.tables.footer import find_footer
from ilskit_plugins.graphs.formats.tables.header import Candidate, find_top
from ilskit_plugins.graphs.formats.tables.profile import Rows, columns_of
from ilskit_plugins.graphs.formats.tables.sizes import count_size_rows
from ilskit_plugins.graphs.formats.tables.syntax import BLANKS, Row, split
from ilskit_plugins.graphs.options import either
from ilskit_plugins.graphs.weights import rank

_PLACES, _ROWS_A_PLACE = 50, 8


@dataclass
class Layout:
    marked_names: bool
    start: int
    end: int
    width: int
    """Of the usual row."""
    notes: list[str]
    header: Sequence[str] = ()
    sample: Rows = ()


def find_layout(source: Source, *, only_pairs: bool = False) -> Layout:
    """With `only_pairs`, every row is known to be an edge."""
    names = _has_marked_names(source)
    end, notes = find_footer(source, names=names)
    if not (rows := list(source.rows(names=names, end=min(source.sample_end, end)))):
        raise source.error("there are no edges in it, only comments or empty rows")
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    count, header = (0, None) if only_pairs else find_top(source, rows, width)
    titles = [" ".join(row.cells) for row in rows[:count] if row is not header]
    notes += [f"title skipped: {x[:60]!r}" for x in titles[:3] if not x.startswith("sep=")]
    if count < len(rows) and not header and (sizes := count_size_rows(source, rows[count:])):
        notes.append(f"the first line was read as the sizes: {' '.join(rows[count].cells)}")
        count += sizes
    if not (rows := rows[count:]):
        raise source.error("there is a header, but no row below it")
    layout = Layout(names, rows[0].start, end, width, notes)
    layout.sample = [row.cells for row in _spread(source, layout, rows)]
    if cells := header.cells if header else _commented_header(source, rows[0]):
        layout.notes.append(f"header skipped: {', '.join(cells)[:60]}")
        layout.header = ["", *cells] if _has_row_names(cells, layout) else cells
    elif source.options.header == "auto":
        layout.notes += Candidate(source, rows).as_first_edge()
    return layout


def _spread(source: Source, layout: Layout, first: list[Row]) -> list[Row]:
    """Rows from all over, since the first of a sorted table may all have the same source."""
    if source.sample_is_whole or any("\n" in cell for row in first for cell in row.cells):
        return first  # Among cells of several lines, there is no telling where a row starts.
    rows = first[:_ROWS_A_PLACE]
    for offset in range(layout.start, layout.end, 1 + (layout.end - layout.start) // _PLACES):
        start = max(source.line_after(offset), rows[-1].end)
        later = source.rows(names=layout.marked_names, start=start, end=layout.end)
        rows += islice(later, _ROWS_A_PLACE)
    return rows


def _commented_header(source: Source, first: Row) -> list[str]:
    """A comment above the first edge, if it names other columns than custom would take."""
    for line in re.findall(rb"(?m)^[ \t]*[#%]+(.*)", source.text[: first.start])[:-20:-1]:
        cells = split(line.decode().strip(), source.delimiter)
        fits = len(cells) == first.width or source.delimiter != BLANKS
        ends, weighed = headings.named_ends(cells), any(rank(x) is not None for x in cells[3:])
        if fits and ends and (ends != (0, 1) or weighed) and source.options.header != "no":
            return cells
    return []


def _has_row_names(header: list[str], layout: Layout) -> bool:
    """R writes them without a heading above them. Otherwise the last column lacks its heading."""
    if len(header) + 1 != layout.width or layout.width < 3:
        return False
    first, *_ = columns = columns_of(layout.sample, layout.width)
    serial = first.cells[:2] in (["0", "1"], ["1", "2"]) or len(first.cells) == 1 < layout.width - 2
    alike = len({cell[:1].isupper() for cell in header}) == 1  # Unlike the words of a title.
    serial &= alike or bool(headings.named_ends(header)) or any(map(headings.is_usual, header))
    return first.unique and (serial or first not in likely_ends(columns)[0][0])


def _has_marked_names(source: Source) -> bool:
    """Whether lines that start like #word are edges between hashtags, and not comments."""
    if source.options.comments != "auto":
        return source.options.comments == "no"
    text = source.text
    marks = (mark for mark in (b"#", b"%") if mark in text)
    lines = (m for mark in marks for m in re.finditer(mark + rb"[^\s#%][^\n]*", text))
    marked = [m for m in lines if m.start() == 0 or text[m.start() - 1] == ord("\n")][:1000]
    plain = list(islice(source.rows(names=False), 1000)) if marked else []
    headed = bool(plain and headings.named_ends(plain[0].cells))
    suspects = {}
    for line in marked:
        cells = split(line[0].decode(), source.delimiter)
        fits = len(cells) == max(len(plain[-1].cells if plain else cells), 2)
        quoted = any(row.start < line.start() < row.end for row in plain)
        above_header = headed and line.start() < plain[0].start
        if fits and not (quoted or above_header or headings.named_ends(cells)):
            suspects[line.start()] = cells
    body = [row.cells for row in plain[1:] or plain]
    if not suspects or (body and all(is_count(cell) for cells in body for cell in cells[:2])):
        return False
    seconds = [cell for cells in (*body, *suspects.values()) for cell in cells[1:2]]
    if len(plain) <= headed or any(re.match(r"[#%].", cell) for cell in seconds):
        return True
    cause = "cannot tell whether this is a comment or an edge"
    raise source.error(cause, min(suspects), *either("comments", "yes", "no"))
