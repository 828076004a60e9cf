"""The lines below a table: a count of its rows, a total, a source."""

import re
from collections import Counter
from itertools import islice, pairwise

from ilskit_plugins.graphs.matrices import TOTAL
from ilskit_plugins.graphs.tables.cells import Kind, kind_of
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.tables.syntax import Row

_REMARK = re.compile(
    r"(?i)[(\[]?[\d,]+ (rows?|records?)\b|.*:( |$)"
    r"|(exported|generated|printed|created|page|showing|copyright) \S+ "
)
_MOST_ROWS = 12
_MOST_BYTES = 2000


def find_footer(source: Source, *, names: bool) -> tuple[int, list[str]]:
    """Where the footer starts, or else the text ends, and a note if there is one.

    A footer names no vertex, and its first row is unlike the table's.
    """
    rows = list(islice(source.rows(names=names, end=source.sample_end), 100))
    if rows:
        near_end = source.line_after(-_MOST_BYTES)
        rows += source.rows(names=names, start=max(rows[-1].end, near_end))
    # So many rows are surely the table's.
    count = max(len(rows) - _MOST_ROWS, (len(rows) + 1) // 2)
    known = {cell for row in rows[:count] for cell in row.cells}
    seen = Counter(_shape(row) for row in rows[:count] if len(row.cells) > 1)
    shapes = {shape for shape in seen if seen[shape] > 1 or shape == _shape(rows[count - 1])}
    footer = len(source.text), list[str]()
    for above, row in reversed(list(pairwise(rows[count - 1 :]))):
        words = [cell for cell in row.cells if kind_of(cell) is Kind.TEXT]
        line = " ".join(filter(None, row.cells))
        label = line.rstrip("0123456789.,- \xa0$€£%")
        total = TOTAL.fullmatch(label) if words else not any(row.cells[:2])
        if not (words or total) or known.intersection(words[:2]) or _shape(row) in shapes:
            break
        sentence = len(row.cells) == 1 and len(line.split()) > (3 if row.width == 1 else 4)
        apart = row.start > above.end
        if total or sentence or (apart and len(words) != 2) or _REMARK.match(line):
            footer = row.start, [f"footer skipped: {line[:60]!r}"]
    return footer


def _shape(row: Row) -> tuple[int | Kind, ...]:
    return len(row.cells), sum(map(bool, row.cells[:3])), *map(kind_of, row.cells[:2])
