"""A first line that gives the numbers of vertices and edges, and is no edge itself."""

from __future__ import annotations

from collections.abc import Sequence

from ilskit_plugins.graphs.formats.source import Source, is_count


def is_sizes(
    source: Source, first: Sequence[str], start: int, body: Sequence[Sequence[str]]
) -> bool:
    """`start` is where the first row starts."""
    if source.options.header != "auto" or len(first) > 3 or not all(map(is_count, first)):
        return False
    if len(first) == 1 and body and len(body[0]) == 1:
        body = body[1:]  # The two numbers may have a line each.
    ids = [cell for row in body for cell in row[:2]]
    if len(ids) < 2 or not all(map(is_count, ids)):
        return False
    rows = source.last_line - source.text.count(b"\n", 0, start)
    n, m, highest = int(first[0]), int(first[-1]), max(map(int, ids))
    if len(first) == 1:
        return n >= highest or n == rows
    if len(first) == 2 and n == rows > max(m, 2) and 0 <= m - highest <= 1:
        n, m = m, n  # Some give the edges first.
    if not m or highest > n or (len(first) == 3 and (first[0] != first[1] or len(body[-1]) != 2)):
        return False
    if rows == m and (m > n or len(first) == 3):
        return True
    cut = m > max(rows, n + 1) and n - highest <= 1
    if len(first) == 2 and rows > 2 and (rows == m or cut or (rows == 2 * m and m > n)):
        cause = f", and then the file is cut short, with {rows:,} edges" * cut
        raise source.error(
            f"the first line may give the sizes{cause}; use --header yes if it does, and "
            "--header no if it is an edge",
            start,
        )
    return False
