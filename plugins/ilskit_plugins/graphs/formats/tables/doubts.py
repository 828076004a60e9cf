"""Looks at the graph that a guess has led to, for signs that the table means something else."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges, typed_names
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.formats.tables.cells import is_number
from ilskit_plugins.graphs.formats.tables.columns import Choice, title
from ilskit_plugins.graphs.formats.tables.profile import MISSING, Column, columns_of, whole
from ilskit_plugins.graphs.matrices import TOTAL
from ilskit_plugins.graphs.options import Options

_LOOKED_AT = 2000
_COMPARED_NAMES = 200_000
_MAY_BE_PEOPLE = ("NA", "None", "nan", "nil", "null")
_PLACEHOLDERS = ("?", "-", "--", ".", "none", "unknown", "Unknown")
_ABSENT = frozenset((*MISSING, *_PLACEHOLDERS))
_USUAL_HEADERS = (("source", "target"), ("Source", "Target"), ("from", "to"), ("From", "To"))
_ANSWERS = {"true", "false", "yes", "no", "m", "f", "male", "female"}
_ARROW = re.compile(r".*(<?--?>|<?=>| -- |→| \(\w+\) ).*|--")
_ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+\d\d")
_DAY_AND_MONTH = re.compile(r"\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)")


def settle(signs: Iterator[str], edges: Edges, choice: Choice, options: Options) -> None:
    """A sign is a refusal, or only a note if the user has named the columns."""
    for sign in signs:
        if not options.column_names:
            flag = ",".join(str(at + 1) for at in choice[:3] if isinstance(at, int))
            raise InputError(f"{sign}; to read the table as it stands, use --columns {flag}")
        edges.notes.append(sign)


def about_columns(
    header: Sequence[str] | None, sample: Sequence[Sequence[str]], choice: Choice, edges: Edges
) -> Iterator[str]:
    places = choice.source, choice.target
    ends = [Column(row[at] for row in sample if at < len(row)) for at in places]
    titles, apart = [title(header, at) for at in places], not ends[0].shares(ends[1])
    for name, column, other in zip(titles, ends, ends[::-1], strict=True):
        answers = len(column.values) == 2 and {x.lower() for x in column.values} <= _ANSWERS
        if column.dates:
            yield f"the column {name} holds dates, which are seldom vertices"
        elif column.fractions and apart and len(sample) > 1:
            yield f"the column {name} holds fractions, which are seldom vertices"
        elif answers and other.unique and apart and len(sample) > 2:
            values = " and ".join(sorted(column.values))
            yield f"the column {name} holds only {values}, like a property"
    if header and ends[0].unique and apart and headings.describe_vertices(titles):
        yield "this looks like a table of vertices, and not of edges"
    yield from _about_shape(header, sample, edges)
    if not header and places == (0, 1) and len(sample) > 3:
        yield from _about_rows(sample)


def _about_rows(sample: Sequence[Sequence[str]]) -> Iterator[str]:
    tagged = [row for row in sample if row[0] in ("e", "E", "a", "A") and len(row) > 2]
    second, third = columns_of(tagged, 3)[1:]
    if 2 * len(tagged) >= len(sample) and second.numeric and third.numeric and not second.unique:
        yield f"most rows start with the tag {tagged[0][0]!r}, as in DIMACS, but there is no header"
    heads = {row[0] for row in sample}
    arcs = {(row[0], x) for row in sample for x in row[1:] if x in heads or x not in ("0", "-1")}
    if len(heads) < len(sample) or max(map(len, sample)) < 3 or any(u == v for u, v in arcs):
        return
    known = heads | {row[1] for row in sample if len(row) > 1}
    ragged = len(set(map(len, sample))) > 1 and len(arcs) == sum(len(row) - 1 for row in sample)
    if (ragged and all(v in known for _, v in arcs)) or all((v, u) in arcs for u, v in arcs):
        yield "each row may be a vertex and its neighbours, which --format adjlist reads"


def _about_shape(
    header: Sequence[str] | None, sample: Sequence[Sequence[str]], edges: Edges
) -> Iterator[str]:
    width, rows = max(map(len, sample), default=0), len(edges.pairs)
    cells = [cell for row in sample[:50] for cell in row]
    bare_numbers = not header and all(map(is_number, cells))
    zeros = sum(not float(cell.replace(",", ".")) for cell in cells) if bare_numbers else 0
    if not rows:
        yield "no row has two vertices"
    elif len(edges.names) <= 2 and rows > (3 if width == 2 else 2):
        yield (
            f"its {rows:,} rows have only {len(edges.names)} vertices, as if it were an incidence "
            "matrix or a table of properties"
        )
    elif bare_numbers and 1 < rows <= 3 and width > rows + 1:
        yield "it has few and long rows, as if each column were an edge, and not each row"
    elif width > 4 and zeros > 0.4 * len(cells):
        yield "it is full of zeros, like a matrix, but it is not square"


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
        raise InputError(
            f"the table lists every pair, {zeros:,} of them with the weight 0; say which are edges "
            "with --min-weight, such as --min-weight 1, or --min-weight 0 for all"
        )
    edges.notes.append(f"edges that weigh 0 were kept: {zeros:,}; --min-weight can drop them")


def mend_names(edges: Edges) -> None:
    """Among numbers, NULL can only mean no vertex, and 2.0 beside 2 only the same one."""
    names = edges.names
    if not all(is_number(name) or name in _ABSENT for name in names[:_LOOKED_AT]):
        return
    numbers = [name for name in names if name not in _ABSENT]
    if len(numbers) < 2 or not all(map(is_number, numbers)):
        return
    renamed: list[Any] = [None if name in _ABSENT else name for name in names]
    if len(numbers) < len(names):
        gone = np.array([name is None for name in renamed])[edges.pairs].any(axis=1)
        edges.pairs = edges.pairs[~gone]
        edges.weights = None if edges.weights is None else edges.weights[~gone]
        markers = " or ".join(name for name in names if name in _ABSENT)
        edges.notes.append(f"rows with {markers} for a vertex, taken as no edge: {gone.sum():,}")
    decimal = np.array([whole(name) != name for name in names])[edges.pairs]
    one_style_a_column = (decimal == decimal[:1]).all() and decimal.any() and not decimal.all()
    if one_style_a_column:
        renamed = [name and whole(name) for name in renamed]
        edges.notes.append("one column writes its numbers with .0, which makes no other vertex")
    if renamed != list(names):
        index = {name: v for v, name in enumerate(dict.fromkeys(filter(None, renamed)))}
        edges.pairs = np.array([index.get(name, 0) for name in renamed], np.int32)[edges.pairs]
        edges.names = typed_names(list(index))


def about_names(edges: Edges, header: Sequence[str] | None, text: bytes) -> Iterator[str]:
    """For names that are texts. `text` is the table, in which R quotes a name and not its NA."""
    names, pairs = edges.names, edges.pairs
    first = names[:_LOOKED_AT]
    if len(broken := list(filter(_has_open_bracket, first))) >= max(2, len(first) / 3):
        yield f"names such as {broken[0]!r} have half of a pair of brackets, as if they were split"
    elif len(arrows := list(filter(_ARROW.fullmatch, first))) >= max(2, len(first) / 3) or (
        arrows and arrows[0] in headings.RELATIONS and len(set(pairs[:, 1].tolist())) == 1
    ):
        yield f"names such as {arrows[0]!r} have an arrow or a relation in them, like a whole edge"
    for end in (0, 1):
        column = {names[v] for v in pairs[:_LOOKED_AT, end].tolist()}
        other = {names[v] for v in pairs[:_LOOKED_AT, 1 - end].tolist()}
        marks = {name[-1] for name in column}
        if len(column) > 1 and len(marks) == 1 and marks <= set(",;:.") and not column & other:
            yield f"every name in a column ends in {marks.pop()!r}, as {min(column)!r} does"
    if name := next(filter(_ROUNDED.fullmatch, first), None):
        yield f"the name {name!r} looks like a long number that a spreadsheet has rounded"
    known = set(names if len(names) <= _COMPARED_NAMES else first)
    for name in known:
        if name != whole(name) and whole(name) in known:
            yield f"both {whole(name)!r} and {name!r} are vertices, though they may mean the same"
            break
    searched = _ABSENT.intersection(names)
    yield from _about_missing(edges, searched, text)
    for v, name in enumerate(names[-2:], max(len(names) - 2, 0)):
        if len(pairs) > 1 and TOTAL.fullmatch(name) and name.lower() != "all":
            partners = [names[u] for u in pairs[(pairs == v).any(axis=1)].ravel().tolist()]
            if (
                partners[:1] in ([], [name])
                and len(partners) <= 2
                and not any(x[:1].isalpha() and x != name for x in partners)
            ):
                yield f"the last row, {name!r}, looks like a total and not like an edge"
    if len(pairs) > 4 and pairs[-1].tolist() == [len(names) - 2, len(names) - 1]:
        alone = np.count_nonzero(pairs[-_LOOKED_AT:] >= len(names) - 2) == 2
        only_number = is_number(names[-1]) and not any(map(is_number, first[:-2]))
        if alone and (
            only_number or re.match(r"(?i)(source|note|exported|generated)\b.*[: ]", names[-2])
        ):
            yield f"the last row ({names[-2]}, {names[-1]}) looks like a footer, not an edge"
    titles = [(edges.columns["source"], edges.columns["target"])] * bool(header)
    for source, target in (*titles, *_USUAL_HEADERS):
        if source in known and target in known and (header or names[0] != source):
            u, v = names.index(source), names.index(target)
            if np.isin(pairs, (u, v)).any(axis=1).sum() == (pairs == (u, v)).all(axis=1).sum():
                yield (
                    f"a header is repeated or stands among the edges ({source}, {target}), as when "
                    "tables are joined; keep only one"
                )


def _about_missing(edges: Edges, markers: frozenset[str], text: bytes) -> Iterator[str]:
    """A person who is called NA is quoted like the others, or starts an edge too."""
    for marker in sorted(markers):
        counts = np.count_nonzero(edges.pairs == edges.names.index(marker), axis=0)
        is_code = marker == "NA" and all(len(name) == 2 for name in edges.names[:_LOOKED_AT])
        if is_code or f'"{marker}"'.encode() in text:
            continue
        others = [name for name in edges.names[:10] if name != marker]
        others_quoted = len(others) > 1 and all(f'"{name}"'.encode() in text for name in others)
        one_sided = counts[0] == 0 and counts[1] > (marker in (*_MAY_BE_PEOPLE, *_PLACEHOLDERS))
        if one_sided or (marker in MISSING and (others_quoted or not marker.isalpha())):
            yield f"{marker} is among the vertices, and may mean a missing one; remove its rows"


def _has_open_bracket(name: str) -> bool:
    return any(name.count(left) != name.count(right) for left, right in ("()", "[]", "{}"))


def remarks(names: Sequence[Any]) -> Iterator[str]:
    """What may be meant as it is, and so is only noted."""
    if len(names) > _COMPARED_NAMES:
        return
    if name := next(filter(_DAY_AND_MONTH.fullmatch, names), None):
        yield f"the name {name!r} may be one that a spreadsheet has turned into a date"
    seen: dict[str, str] = {}
    for name in names:
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        if (other := seen.setdefault(key, name)) != name:
            yield f"some names look alike but are different vertices: {other!r} and {name!r}"
            return
