"""Finds the edges in a table, between its heading and its footer, and takes a sample of them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ilskit_plugins.graphs.edges import header_note
from ilskit_plugins.graphs.options import AUTO, either
from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.cells import is_count
from ilskit_plugins.graphs.tables.evidence import likely_ends
from ilskit_plugins.graphs.tables.footer import find_footer
from ilskit_plugins.graphs.tables.header import Candidate, find_top
from ilskit_plugins.graphs.tables.profile import Rows, columns_of
from ilskit_plugins.graphs.tables.sizes import count_size_rows
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.tables.syntax import BLANKS, Row, split
from ilskit_plugins.graphs.weights import names_a_weight

_PLACES = 50
_ROWS_A_PLACE = 8
_MOST_COMMENTS = 19
"""A header is sought in so many of the comments above the first edge."""


@dataclass
class Layout:
    marked_names: bool
    """Whether #word and %word are names, and start no comment."""
    start: int
    end: int
    """The edges lie between these two offsets."""
    width: int
    """How many cells the usual row has."""
    notes: list[str]
    header: Sequence[str] = ()
    sample: Rows = ()

    @property
    def columns(self) -> int:
        """How many the table has, going by its usual row and its header."""
        return max(self.width, len(self.header), 2)


def find_layout(source: Source, *, only_pairs: bool = False) -> Layout:
    """With `only_pairs`, every row is known to be an edge."""
    names = _has_marked_names(source)
    end, notes = find_footer(source, names=names)
    rows = list(source.rows(names=names, end=min(source.sample_end, end)))
    if not rows:
        raise source.error("there are no edges in it, only comments or empty rows")
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    count, header = (0, None) if only_pairs else find_top(source, rows, width)
    titles = [" ".join(row.cells) for row in rows[:count] if row is not header]
    notes += [f"title skipped: {text[:60]!r}" for text in titles[:3] if not text.startswith("sep=")]
    rows = rows[count:]
    if rows and not header and (size_rows := count_size_rows(source, rows)):
        notes.append(f"the first line was read as the sizes: {' '.join(rows[0].cells)}")
        rows = rows[size_rows:]
    if not rows:
        raise source.error("there is a header, but no row below it")
    layout = Layout(names, rows[0].start, end, width, notes)
    layout.sample = [row.cells for row in _spread(source, layout, rows)]
    cells = header.cells if header else _commented_header(source, rows[0])
    if cells:
        layout.notes.append(header_note(cells))
        layout.header = ["", *cells] if _has_row_names(cells, layout) else cells
    elif source.options.header == AUTO:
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
    comments = re.findall(rb"(?m)^[ \t]*[#%]+(.*)", source.text[: first.start])
    for line in reversed(comments[-_MOST_COMMENTS:]):
        cells = split(line.decode().strip(), source.delimiter)
        fits = len(cells) == first.width or source.delimiter != BLANKS
        ends = headings.named_ends(cells)
        late_weight = any(map(names_a_weight, cells[3:]))
        if fits and ends and (ends != (0, 1) or late_weight) and source.options.header != "no":
            return cells
    return []


def _has_row_names(header: list[str], layout: Layout) -> bool:
    """R writes them without a heading above them. Otherwise the last column lacks its heading."""
    if len(header) + 1 != layout.width or layout.width < 3:
        return False
    columns = columns_of(layout.sample, layout.width)
    first = columns[0]
    if not first.unique:
        return False
    one_wide_row = len(first.cells) == 1 and layout.width > 3
    serial = first.cells[:2] in (["0", "1"], ["1", "2"]) or one_wide_row
    alike = len({cell[:1].isupper() for cell in header}) == 1  # Unlike the words of a title.
    if serial and (alike or headings.named_ends(header) or any(map(headings.is_usual, header))):
        return True
    readings, _ = likely_ends(columns)
    return first not in readings[0]


def _has_marked_names(source: Source) -> bool:
    """Whether lines that start like #word are edges between hashtags, and not comments."""
    if source.options.comments != AUTO:
        return source.options.comments == "no"
    marked = list(islice(_marked_lines(source.text), 1000))
    if not marked:
        return False
    plain = list(islice(source.rows(names=False), 1000))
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
    no_other_edges = len(plain) == (1 if headed else 0)
    seconds = [cell for cells in (*body, *suspects.values()) for cell in cells[1:2]]
    if no_other_edges or any(re.match(r"[#%].", cell) for cell in seconds):
        return True
    cause = "cannot tell whether this is a comment or an edge"
    raise source.error(cause, min(suspects), *either("comments", "yes", "no"))


def _marked_lines(text: bytes) -> Iterator[re.Match[bytes]]:
    """A search for the mark is much faster than one for the start of each line."""
    for mark in (b"#", b"%"):
        if mark in text:
            for line in re.finditer(mark + rb"[^\s#%][^\n]*", text):
                if line.start() == 0 or text[line.start() - 1] == ord("\n"):
                    yield line
