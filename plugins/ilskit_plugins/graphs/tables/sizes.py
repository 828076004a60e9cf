"""A first line that gives the numbers of vertices and edges, and is no edge itself."""

from ilskit_plugins.graphs.options import AUTO, either
from ilskit_plugins.graphs.tables.cells import is_count
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.tables.syntax import Row


def count_size_rows(source: Source, rows: list[Row]) -> int:
    """How many rows give sizes, since the two numbers may have a line each."""
    first = rows[0].cells
    on_two_lines = len(first) == 1 and len(rows) > 1 and len(rows[1].cells) == 1
    count = 2 if on_two_lines else 1
    ids = [cell for row in rows[count:] for cell in row.cells[:2]]
    if source.options.header != AUTO or len(first) > 3 or len(ids) < 2:
        return 0
    if not all(map(is_count, (*first, *rows[count - 1].cells, *ids))):
        return 0
    edges = source.lines_from(rows[count].start)
    highest = max(map(int, ids))
    n, m = int(first[0]), int(first[-1])
    if len(first) == 1:
        return count if n >= highest or n == edges else 0
    if len(first) == 2 and n == edges > max(m, 2) and 0 <= m - highest <= 1:
        n, m = m, n  # Some give the edges first.
    if not m or highest > n:
        return 0
    if len(first) == 3:  # Rows, columns and entries, as in Matrix Market.
        above_pairs = len(rows[-1].cells) == 2
        return 1 if above_pairs and n == int(first[1]) and edges == m else 0
    if edges == m > n:
        return 1
    if edges <= 2:
        return 0
    cause = "the first line may give the sizes"
    if m > max(edges, n + 1) and n - highest <= 1:
        cause += f", and then the file is cut short, with {edges:,} edges"
        raise source.error(cause, rows[0].start, way_out="if it is an edge, move it to the end")
    if edges == m or (edges == 2 * m and m > n):
        raise source.error(cause, rows[0].start, *either("header", "yes", "no"))
    return 0
