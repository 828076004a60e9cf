"""Looks at the graph that a reading gives, for signs that the table means something else."""

import re
from collections.abc import Iterator

import numpy as np

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.options import WRITE_EDGES, Doubt, Options, either
from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.cells import Kind, is_count
from ilskit_plugins.graphs.tables.columns import Choice
from ilskit_plugins.graphs.tables.profile import Column
from ilskit_plugins.graphs.weights import names_a_weight

AS_LISTS = {"format": "adjlist"}
VERTEX_TABLE = "this looks like a table of vertices, and not of edges"

_ANSWERS = {"true", "false", "yes", "no", "m", "f", "male", "female"}


def about_columns(choice: Choice, edges: Edges) -> Iterator[Doubt]:
    left, right, columns = choice.source, choice.target, choice.columns
    others = [column for column in choice.others if column.filled]
    apart = not left.shares(right)
    named = headings.named_ends([left.name, right.name])
    # Ends that neither share a vertex nor are named as ends may have been chosen wrongly.
    ungrounded = apart and not named
    for column in (left, right, *others) if ungrounded else (left, right):
        if cell := _list_of_names(column, columns):
            cause = f"this looks like a survey, with lists of names in cells such as {cell[:40]!r}"
            yield Doubt(cause, way_out="give each name in a list a row of its own")
    if shape := _other_shape(columns, edges):
        yield Doubt(shape, way_out=WRITE_EDGES)
    rows = len(left.cells)
    for column, other in ((left, right), (right, left)):
        answers = len(column.values) == 2 and set(map(str.lower, column.values)) <= _ANSWERS
        for holds, what in (
            (column.kind is Kind.DATE, "dates"),
            (names_a_weight(column.name) and column.kind is not other.kind, "amounts"),
            (column.fractions and ungrounded and rows > 1, "fractions"),
            (answers and other.unique and apart and rows > 2, "only yes and no, or the like"),
        ):
            if holds:
                cause = f"the column {column.title} holds {what}, which are seldom vertices"
                yield Doubt(cause, way_out=WRITE_EDGES)
    described = headings.describe_vertices(columns[0].name, columns[1].name) and columns[0].unique
    left_is_vertex = left.at == 0 or (left.at == 1 and headings.is_usual(left.name))
    if described and left_is_vertex and left.unique and ungrounded:
        yield Doubt(VERTEX_TABLE, way_out="give the table of edges instead")
    if not (apart or headings.is_source(left.name)) and _has_more_ends(left, right, others):
        cause = "three or more columns all hold vertices, as in a list of each one's neighbours"
        remedies = [AS_LISTS] if left.at == 0 else []
        yield Doubt(cause, *remedies, way_out=WRITE_EDGES)


def _list_of_names(column: Column, columns: list[Column]) -> str | None:
    """One of its cells, if they list names that recur, in another column or in other lists."""
    split = {cell: re.split(r"\s*[,;|\n]\s*", cell.strip("[]{}")) for cell in column.filled[:100]}
    lists = {cell: items for cell, items in split.items() if len(items) > 1}
    items = [item.strip("'\"") for items in lists.values() for item in items]
    if column.kind is not Kind.TEXT or len(items) < 4:
        return None
    ragged = len(set(map(len, lists.values()))) > 1 and all(";" in cell for cell in lists)
    known = {name for other in columns if other.at != column.at for name in other.values}
    mostly_known = sum(item in known for item in items) > len(items) / 2
    if mostly_known or (ragged and len(set(items)) < len(items)):
        return next((cell for cell in lists if cell not in known), None)
    return None


def _other_shape(columns: list[Column], edges: Edges) -> str | None:
    """Says what the table looks like, if that is something else than a list of edges."""
    rows, width = len(edges.pairs), len(columns)
    if not rows:
        return "no row has two vertices"
    names = [column.name for column in columns if column.name]
    headings_below = (len(column.values.keys() & names) for column in columns[1:])
    if len(names) > 2 and any(count > len(names) / 2 for count in headings_below):
        return "this looks like a matrix whose rows are named in another column than the first"
    numbers = [column for column in columns if column.kind is Kind.NUMBER]
    cells = [cell for column in numbers for cell in column.cells]
    sparse = len(numbers) > 3 and sum(cell in ("0", "") for cell in cells) > 0.4 * len(cells)
    bits = len(numbers) > 2 and set(cells) <= {"0", "1", ""}
    grid = len(numbers) >= width - 1 and (columns[0].unique if names else width > 4)
    if (sparse or bits) and grid and not headings.named_ends(names):
        return "this looks like a pivot table, or a two-mode or incidence matrix"
    if len(edges.names) <= 2 and rows > (3 if width == 2 else 2):
        return f"its {rows:,} rows have only {len(edges.names)} vertices, as in an incidence matrix"
    if not names and rows == 1 and width > 3 and not numbers:
        return "it has one row of names, like a header without its table"
    ends = [cell for column in columns for cell in column.cells[:2]]
    alike = all(map(is_count, ends)) and max(map(len, ends)) <= 2 * min(map(len, ends))
    if not names and alike and 1 < rows <= 3 and width > rows + 1:
        return "it has few and long rows, as if each column were an edge"
    return None


def _has_more_ends(left: Column, right: Column, others: list[Column]) -> bool:
    """Whether further columns hold vertices too."""
    for other in others:
        if headings.are_nominations([right.name, other.name]) and other.shares(right):
            return True
    further = [column for column in others if column.share_in(left, right) > 0.5 and not column.few]
    columns = (left, right, *further)
    padded = zip(*(column.cells for column in columns), strict=True)
    rows = [list(filter(None, row)) for row in padded]
    with_repeats = sum(len(set(row)) < len(row) for row in rows)
    if not further or with_repeats > len(rows) / 4:
        return False
    if left.kind is Kind.TEXT:  # A survey has a row for each person, unlike a table of matches.
        return not left.name or any(len(one.values) > 0.8 * len(one.filled) for one in columns)
    # Small numbers may be among the vertices by chance, so they must be neighbours in pairs.
    known = left.values | right.values
    padding = {"0", "-1"}.difference(left.values)
    arcs = {(row[0], v) for row in rows for v in row[1:] if v not in padding}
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
