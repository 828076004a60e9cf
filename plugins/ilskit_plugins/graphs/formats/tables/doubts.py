"""Looks at the graph that a reading gives, for signs that the table means something else."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import Kind, is_count
from ilskit_plugins.graphs.formats.tables.columns import Choice
from ilskit_plugins.graphs.formats.tables.profile import Column
from ilskit_plugins.graphs.options import WRITE_EDGES, Doubt, Options, either
from ilskit_plugins.graphs.weights import rank

AS_LISTS = {"format": "adjlist"}
VERTEX_TABLE = "this looks like a table of vertices, and not of edges"

_ANSWERS = {"true", "false", "yes", "no", "m", "f", "male", "female"}


def about_columns(choice: Choice, edges: Edges) -> Iterator[Doubt]:
    left, right, columns = choice.source, choice.target, choice.columns
    others = [column for column in choice.others if column.filled]
    apart, rows = not left.shares(right), len(left.cells)
    named = headings.named_ends([left.name, right.name])
    for column in (left, right, *others * (apart and not named)):
        if cell := _list_of_names(column, columns):
            cause = f"this looks like a survey, with lists of names in cells such as {cell[:40]!r}"
            yield Doubt(cause, way_out="give each name in a list a row of its own")
    if shape := _other_shape(columns, edges):
        yield Doubt(shape, way_out=WRITE_EDGES)
    for column, other in ((left, right), (right, left)):
        answers = len(column.values) == 2 and {x.lower() for x in column.values} <= _ANSWERS
        for holds, what in (
            (column.kind is Kind.DATE, "dates"),
            (rank(column.name) is not None and column.kind is not other.kind, "amounts"),
            (column.fractions and apart and rows > 1 and not named, "fractions"),
            (answers and other.unique and apart and rows > 2, "only yes and no, or the like"),
        ):
            if holds:
                cause = f"the column {column.title} holds {what}, which are seldom vertices"
                yield Doubt(cause, way_out=WRITE_EDGES)
    listed = headings.describe_vertices(columns[0].name, columns[1].name) and columns[0].unique
    listed &= left.at == 0 or (left.at == 1 and headings.is_usual(left.name))
    if listed and apart and left.unique and not named:
        yield Doubt(VERTEX_TABLE, way_out="give the table of edges instead")
    if not (apart or headings.is_source(left.name)) and _has_more_ends(left, right, others):
        cause = "three or more columns all hold vertices, as in a list of each one's neighbours"
        yield Doubt(cause, *[AS_LISTS] * (left.at == 0), way_out=WRITE_EDGES)


def _list_of_names(column: Column, columns: list[Column]) -> str | None:
    """One of its cells, if they list names that recur, in another column or in other lists."""
    lists = {x: re.split(r"\s*[,;|\n]\s*", x.strip("[]{}")) for x in column.filled[:100]}
    lists = {x: items for x, items in lists.items() if len(items) > 1}
    items = [item.strip("'\"") for items in lists.values() for item in items]
    if column.kind is not Kind.TEXT or len(items) < 4:
        return None
    ragged = len(set(map(len, lists.values()))) > 1 and all(";" in cell for cell in lists)
    known = {name for other in columns if other.at != column.at for name in other.values}
    if (ragged and len(set(items)) < len(items)) or 2 * sum(x in known for x in items) > len(items):
        return next((cell for cell in lists if cell not in known), None)
    return None


def _other_shape(columns: list[Column], edges: Edges) -> str | None:
    rows, width = len(edges.pairs), len(columns)
    names = [column.name for column in columns if column.name]
    numbers = [column for column in columns if column.kind is Kind.NUMBER]
    cells = [cell for column in numbers for cell in column.cells]
    sparse = len(numbers) > 3 and sum(x in ("0", "") for x in cells) > 0.4 * len(cells)
    bits = len(numbers) > 2 and set(cells) <= {"0", "1", ""}
    grid = len(numbers) >= width - 1 and (columns[0].unique if names else width > 4)
    if not rows:
        return "no row has two vertices"
    if any(2 * len(column.values.keys() & names) > len(names) > 2 for column in columns[1:]):
        return "this looks like a matrix whose rows are named in another column than the first"
    if (sparse or bits) and grid and not headings.named_ends(names):
        return "this looks like a pivot table, or a two-mode or incidence matrix"
    if len(edges.names) <= 2 and rows > (3 if width == 2 else 2):
        return f"its {rows:,} rows have only {len(edges.names)} vertices, as in an incidence matrix"
    if not names and rows == 1 and width > 3 and not numbers:
        return "it has one row of names, like a header without its table"
    ends = [cell for column in columns for cell in column.cells[:2]]
    alike = all(map(is_count, ends)) and max(map(len, ends)) <= 2 * min(map(len, ends))
    across = not names and alike and 1 < rows <= 3 and width > rows + 1
    return "it has few and long rows, as if each column were an edge" if across else None


def _has_more_ends(left: Column, right: Column, others: list[Column]) -> bool:
    """Small numbers may be among the vertices by chance, so they must be neighbours in pairs."""
    if any(headings.are_nominations([right.name, x.name]) and x.shares(right) for x in others):
        return True
    further = [column for column in others if column.share_in(left, right) > 0.5 and not column.few]
    columns = (left, right, *further)
    rows = [[x for x in row if x] for row in zip(*(x.cells for x in columns), strict=True)]
    if not further or 4 * sum(len(set(row)) < len(row) for row in rows) > len(rows):
        return False
    if left.kind is Kind.TEXT:  # A survey has a row for each person, unlike a table of matches.
        return not left.name or any(len(x.values) > 0.8 * len(x.filled) for x in columns)
    heads, known = left.values, left.values | right.values
    arcs = {(row[0], x) for row in rows for x in row[1:] if x in heads or x not in ("0", "-1")}
    ragged = len(set(map(len, rows))) > 1 and all(v in known for _, v in arcs)
    return left.unique and len(rows) > 3 and (ragged or all((v, u) in arcs for u, v in arcs))


def about_zeros(edges: Edges, zeros: int, options: Options) -> None:
    """A table that lists every pair does not mean that every pair is an edge."""
    if options.needs_weights or not zeros:
        return
    n, rows = len(edges.names), len(edges.pairs)
    used = np.zeros((n, 2), bool)
    for piece in np.array_split(edges.pairs, 1 + rows // 2**16):  # An index array is copied.
        used[piece, [0, 1]] = True
    left, right = map(int, used.sum(axis=0))
    two_sided = min(left, right) > 1 and left + right == n
    pairs = left * right if two_sided else n * (n - 1) // 2
    if 1 < pairs <= rows and zeros < rows and len(np.unique(np.sort(edges.pairs), axis=0)) >= pairs:
        cause = f"the table lists every pair, {zeros:,} of them with the weight 0"
        raise Doubt(cause, *either("min_weight", "1e-9", "0"))
    edges.notes.append(f"edges that weigh 0 were kept: {zeros:,}; --min-weight can drop them")
