"""Whether a table's first row is a header or an edge."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence

from ilskit import InputError
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import is_number
from ilskit_plugins.graphs.formats.tables.profile import Column, columns_of
from ilskit_plugins.graphs.options import Options

_ENOUGH_ROWS = 6
"""With fewer, an edge that stands apart from all others is no surprise."""


def is_header(
    cells: Sequence[str],
    body: Sequence[Sequence[str]],
    options: Options,
    recurs: Callable[[str], bool],
    notes: list[str],
) -> bool:
    """`recurs` says whether a name is found again below the first row."""
    if options.header != "auto":
        return options.header == "yes"
    lowered = [cell.lower() for cell in cells]
    if any(not word.isdecimal() and word.lower() in lowered for word in options.column_names):
        return True
    if len(cells) > 2 and not cells[0] and (not body or any(row[0] for row in body)):
        return True
    if len(cells) < 2:
        return False
    if not cells[0] and (margin := next((at for at, cell in enumerate(cells) if cell), 0)):
        return is_header(cells[margin:], [row[margin:] for row in body], options, recurs, notes)
    columns, ends = columns_of(body, len(cells)), headings.named_ends(cells)
    names = [cells[at] for at in ends or (0, 1)]
    below = columns[0].values | columns[1].values
    if list(cells) == [str(at) for at in range(len(cells))]:  # pandas, for unnamed columns.
        if len(body) > 1 and columns[0].serial and all(len(row) == len(cells) + 1 for row in body):
            return True
        if len(cells) > 2 and len(body) > 1 and all("." in "".join(row[2:3]) for row in body):
            return True
        if len(below) > 2 and below.isdisjoint("0123") and not all(map(_is_small, below)):
            return True
        if len(cells) > 2:
            notes.append(
                "the first row, 0 1 2, was read as an edge; if pandas wrote it, use --header yes"
            )
        return False
    odd = [
        bool(cell)
        and not is_number(cell)
        and (column.numeric or column.dates)
        and not Column([cell]).dates
        for cell, column in zip(cells, columns, strict=False)
    ]
    numbers = [at for at, cell in enumerate(cells[: len(columns)]) if is_number(cell)]
    weighted = any(at > 1 and columns[at].numeric for at in numbers) and not any(odd[2:])
    if numbers[:2] == [0, 1] or (weighted and not ends):
        return False
    if ends and headings.are_source_and_target(cells, ends) and not any(odd[2:]):
        if all(map(recurs, names)):
            raise InputError(
                f"the first row ({', '.join(names)}) is like a header, but both names appear "
                "again; remove any repeated header, or use --header yes or --header no"
            )
        return True
    constant = any(len(column.values) == 1 and column.few for column in columns)
    if sum(odd) > 2 or (constant and len(cells) > 2 and not any(map(recurs, filter(None, cells)))):
        return True
    if any(map(recurs, names)):
        if ends and any(list(row) == list(cells) for row in body):
            return True  # It is repeated, which `doubts` will tell.
        return any(odd[2:]) and (bool(ends) or all(map(headings.is_usual, cells[2:])))
    if any(odd[2:]) or (odd[:2] == [True, True] and not any(map(is_number, cells))):
        return True
    stems = {name.rstrip("0123456789") for name in names if name[-1:].isdigit()}
    if any(name.rstrip("0123456789") in stems for name in below):
        return False  # As in node1 node2, node3 node4.
    usual = [headings.is_usual(name) and not is_number(name) for name in names]
    alike = any(map(headings.is_usual, below))
    if ends or (body and all(usual) and not alike) or (any(odd) and any(usual)):
        return True
    if not body:
        return False
    if (
        (any(usual) and not alike)
        or (any(odd) and len(body) > 2)
        or _stands_out(names, body, below)
    ):
        raise InputError(
            f"cannot tell whether the first row ({', '.join(names)}) is a header or an edge; use "
            "--header yes or --header no"
        )
    notes.append(
        f"the first row ({', '.join(names)}) was read as an edge, though neither name appears "
        "again; if it is a header, use --header yes"
    )
    return False


def _is_small(name: str) -> bool:
    return name.isdecimal() and len(name) < 3


def _shape(name: str) -> tuple[bool, bool, bool]:
    return name[:1].isupper(), name.isupper(), bool(re.search(r"\d", name))


def _stands_out(names: Sequence[str], body: Sequence[Sequence[str]], below: set[str]) -> bool:
    """Whether its names are written unlike all others, or it alone touches no other edge."""
    shapes = set(map(_shape, below))
    if len(body) > 2 and len(shapes) == 1 and shapes.isdisjoint(map(_shape, names)):
        return True
    rows = {frozenset(row[:2]) for row in body}
    if len(rows) < _ENOUGH_ROWS or not all(
        re.fullmatch(r"[^\W\d]+( \w+)*", name) for name in names
    ):
        return False
    degrees = Counter(name for row in rows for name in row)
    return all(max(degrees[name] for name in row) > 1 for row in rows)
