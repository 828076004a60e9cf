"""Which columns of a table are the two ends of an edge, and which is its weight."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ilskit import InputError
from ilskit_plugins.graphs import weights
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.profile import Column, are_ends, columns_of, is_simple
from ilskit_plugins.graphs.options import Options

NAME_THEM = "name the two ends of an edge with --columns SOURCE,TARGET"


class Choice(NamedTuple):
    source: int
    target: int
    weight: int | None = None
    passed_over: Sequence[int] = ()
    """Other columns of numbers."""

    def record(self, header: Sequence[str] | None, edges: Edges) -> None:
        """Tell the edges which columns they came from, and which were passed over."""
        roles = zip(("source", "target", "weight"), self[:3], strict=True)
        edges.columns = {role: title(header, at) for role, at in roles if isinstance(at, int)}
        edges.passed_over = [f"the column {title(header, at)}" for at in self.passed_over]


def title(header: Sequence[str] | None, column: int) -> str:
    return header[column] if header and column < len(header) and header[column] else str(column + 1)


def choose(
    header: Sequence[str] | None, sample: Sequence[Sequence[str]], width: int, options: Options
) -> Choice:
    if given := options.column_names:
        chosen = [_find(word, header or [], width) for word in given]
        if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
            raise InputError(
                f"--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT, not {options.columns!r}"
            )
        if len(chosen) == 3:
            return Choice(chosen[0], chosen[1], chosen[2])
    columns = columns_of(sample, width)
    names = [*(header or ()), *[""] * width][: len(columns)]
    if [name for name in names if name] == [str(at) for at in range(sum(map(bool, names)))]:
        names = ["" for _ in names]  # pandas numbers the columns that have no names.
    if given:
        ends = chosen[0], chosen[1]
    elif any(names):
        ends = _ends_by_header(names, columns)
    elif header and not header[0] and width > 2:
        left, right = _ends_by_content(columns[1:])
        ends = left + 1, right + 1
    else:
        ends = _ends_by_content(columns)
    others = [at for at in range(len(columns)) if at not in ends]
    numeric = [columns[at].mostly_numeric for at in others]
    named = weights.pick([names[at] for at in others], numeric, options)
    numbers = [
        at
        for at in others
        if columns[at].mostly_numeric and not (at == 0 and _is_numbering(names[0], columns[0]))
    ]
    weight = None if named is None else others[named]
    unnamed = bool(numbers) and names[numbers[0]] in ("", "0")  # The latter comes from `stack`.
    if weight is None and unnamed and numbers[0] <= max(ends) + 1:
        weight = numbers[0] if numbers[0] > min(ends) else None
    if given and options.threshold is None:
        weight = None  # Naming two columns is the way to leave a weight out.
    return Choice(*ends, weight, [at for at in numbers if at != weight])


def _is_numbering(name: str, column: Column) -> bool:
    return headings.is_numbering(name) or (column.serial and len(column.cells) > 3)


def _ends_by_header(names: Sequence[str], columns: list[Column]) -> tuple[int, int]:
    named = list(headings.all_named_ends(names))
    sound = [pair for pair in named if all(columns[at].may_be_vertices for at in pair)]

    def suspect(pair: tuple[int, int]) -> bool:
        left, right = columns[pair[0]], columns[pair[1]]
        matching = left.unique and right.unique and len(left.cells) > 3
        lopsided = (left.few or right.few or matching) and not left.shares(right)
        return (left.years and right.years) or lopsided

    rivals = [pair for pair in sound if are_ends(columns[pair[0]], columns[pair[1]])]
    ends = next((p for p in sound if not suspect(p) or not set(rivals) - {p}), None)
    if ends is None or (
        suspect(ends) and len(names) > 3 and not _names_for_sure(names, ends, columns)
    ):
        guessed = _ends_by_overlap(names, columns, needed=ends is None and not named)
        ends = guessed or ends or named[0]
    left, right = (columns[at] for at in ends)
    if not headings.are_source_and_target(names, ends) and left.words:
        for at, other in enumerate(columns):
            related = all(are_ends(other, end) or not other.shares(end) for end in (left, right))
            if at not in ends and related and other.share_in(left, right) > 0.5 and not other.few:
                three = ", ".join(title(names, column) for column in sorted((*ends, at)))
                raise InputError(
                    f"the columns {three} all hold vertices; {NAME_THEM}, or use --format adjlist "
                    "if each row is a vertex and its neighbours"
                )
    return ends


def _names_for_sure(names: Sequence[str], ends: tuple[int, int], columns: list[Column]) -> bool:
    """`from` and `to` may be years, and `start` and `end` anything."""
    vague = headings.plain(names[ends[0]]) in ("start", "head")
    return not (vague or columns[ends[0]].years)


def _ends_by_overlap(
    names: Sequence[str], columns: list[Column], *, needed: bool
) -> tuple[int, int] | None:
    """The only two columns there are, past row numbers and a weight, or two that share names."""
    rest = list(range(len(names)))
    listed = headings.describe_vertices(names[:2]) and not columns[0].shares(columns[1])
    if (
        listed
        and len(names) > 2
        and not any(are_ends(*pair) for pair in combinations(columns[:30], 2))
    ):
        raise InputError(
            f"this looks like a table of vertices, and not of edges; if not, {NAME_THEM}"
        )
    if len(rest) > 2 and headings.is_numbering(names[0]):
        rest.pop(0)
    unweighted = [at for at in rest if weights.rank(names[at]) is None or columns[at].words]
    rest = unweighted if len(unweighted) > 1 else rest
    if len(rest) == 2:
        return rest[0], rest[1]
    if any(2 * len(column.values.intersection(names)) > len(names) for column in columns):
        raise InputError(
            "this looks like a matrix whose rows have their names in another column than the "
            f"first; move that column, or {NAME_THEM}"
        )
    values = [columns[at] for at in rest[1:]]
    grid = len(values) > 2 and columns[0].unique and all(column.numeric for column in values)
    if grid and (columns[0].words or all(len(column.values) <= 2 for column in values)):
        raise InputError(
            "this looks like a two-mode matrix or a table of the vertices' properties, and not "
            f"like edges; write it with one edge in each row, or {NAME_THEM}"
        )
    pairs = [(i, j) for i, j in combinations(rest[:30], 2) if are_ends(columns[i], columns[j])]
    worded = [pair for pair in pairs if columns[pair[0]].words and not columns[pair[0]].few]
    first = rest[0], rest[1]
    if first in pairs and (columns[rest[0]].words or not worded):
        return first
    if len(worded) == 1:
        return worded[0]
    if needed:
        raise InputError(
            f"cannot tell which of the columns {', '.join(names[:12])} are the two ends of an "
            "edge; name them with --columns SOURCE,TARGET"
        )
    return None


def _ends_by_content(columns: list[Column]) -> tuple[int, int]:
    """The first two, unless the cells show that one of them is something else."""
    margin = next((at for at, column in enumerate(columns[:-1]) if any(column.cells)), 0)
    if margin:
        left, right = _ends_by_content(columns[margin:])
        return left + margin, right + margin
    if len(columns) < 3 or not columns[2].values:
        return 0, 1
    first, second, third, *rest = columns
    rows, plain_rest = len(first.cells), not any(column.words for column in rest)
    if second.values <= headings.RELATIONS and not first.shares(second) and plain_rest:
        return 0, 2
    if first.serial and rows > 2 and second.words and are_ends(second, third):
        return 1, 2
    if first.shares(second):
        if third.words and first.words and third.share_in(first, second) > 0.5 and plain_rest:
            raise InputError(
                f"the first three columns all hold vertices; {NAME_THEM}, or use --format adjlist "
                "if each row is a vertex and its neighbours"
            )
    elif plain_rest and are_ends(first, third) and (first.words or second.words):
        if (second.few and (first.words or not first.unique)) or (first.words and not second.words):
            return 0, 2
        if first.words or (second.few and third.share_in(first) > 0.7):
            raise InputError(f"the first and the third column share their names; {NAME_THEM}")
    elif are_ends(second, third) or (first.dates and second.words and third.words):
        tag = first.words and len(first.values) == 1 and second.numeric
        if first.dates or first.fractions or (second.words and not first.words):
            return 1, 2
        if tag and (first.values <= {"e", "a", "E"} or not second.unique):
            return 1, 2
        if second.words and (first.few or first.unique) and plain_rest and rows > 3:
            return 1, 2
    elif second.words and third.words and (first.serial or second.few) and rows > 1 and plain_rest:
        raise InputError(f"cannot tell what the three columns mean; {NAME_THEM}")
    if _are_row_numbers(first, second, third):
        raise InputError(
            "the first column never repeats, so it may number the rows; use --columns 2,3 if it "
            "does, and --columns 1,2,3 if the third column is a weight"
        )
    return 0, 1


def _are_row_numbers(first: Column, second: Column, third: Column) -> bool:
    """A path or a tree with weights can start each row with a new number too."""
    numbers = first.numeric and second.numeric and third.numeric and not third.fractions
    if not numbers or not first.unique or len(first.cells) < 2 or not is_simple(second, third):
        return False
    if first.serial and min(map(len, second.values | third.values)) > max(2, len(first.cells[-1])):
        return are_ends(second, third) or len(second.cells) > 2
    if len(first.cells) < 3 or len(third.values) < 2:
        return False
    if not are_ends(second, third):
        return first.serial and third.unique and not is_simple(first, second)
    if not first.serial:
        return len(first.cells) > 4 and not first.shares(second) and second.share_in(third) > 0.5
    try:
        ids, sources, targets = ([int(x) for x in c.cells] for c in (first, second, third))
    except ValueError:
        return False
    path = all(abs(a - b) == 1 for a, b in zip(ids[:-1], sources, strict=False))
    listed = sources == sorted(sources) and all(map(int.__lt__, sources, targets))
    varied = len(ids) > 30 and 4 * len(third.values) > len(ids)
    return not is_simple(first, second) or (
        (listed or varied) and not path and len(set(sources)) > 1
    )


def _find(word: str, header: Sequence[str], width: int) -> int:
    names = [cell.lower() for cell in header]
    if word.lower() in names:
        return names.index(word.lower())
    if word.isdecimal() and len(word) < 10 and 1 <= int(word) <= width:
        return int(word) - 1
    known = f"{', '.join(header[:12])}, or " if header else ""
    raise InputError(f"there is no column {word!r}; the columns are {known}1 to {width}")
