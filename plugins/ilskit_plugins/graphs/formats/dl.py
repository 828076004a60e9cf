"""UCINET's DL: a header of keywords and labels, then `data:` and matrices or lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import SHARED_LABELS, Edges, check_size, typed_names
from ilskit_plugins.graphs.matrices import from_entries
from ilskit_plugins.graphs.options import Doubt, either
from ilskit_plugins.graphs.tables.cells import is_count, is_number
from ilskit_plugins.graphs.tables.source import Source

Entry = tuple[int, int, float | None]
"""The row, the column and the value of a tie, if it has one."""

_WORD = re.compile(r""""([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,=]+)""")
_DATA = re.compile(r"(?i)(?<![^\s,])data\s*:|^[ \t]*+data[ \t]*+$", re.MULTILINE)
_KEYWORD = re.compile(
    r"(?i)(?<![^\s,])(?:(?P<size>n|nr|nc|nm)(?:\s*=\s*|[ ,]+)(?P<count>\d{1,30})"
    r"|format(?:\s*=\s*| +)(?P<format>\w+)|diagonal\s*=?\s*(?P<diagonal>present|absent)"
    r"|(?:(?P<side>row|col|column|level|matrix)[ \t]+)?"
    r"labels\s*(?:=?\s*(?P<embedded>embedded):?|:))"
)
_ALIASES = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "edgelist": "edgelist1",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nodelist": "nodelist1",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "nl1b": "nodelist1b",
}
_MATRICES = ("fullmatrix", "upperhalf", "lowerhalf")
_LISTS = ("edgelist1", "edgelist2", "nodelist1", "nodelist2", "nodelist1b")


def _words(text: str) -> list[str]:
    return ["".join(groups) for groups in _WORD.findall(text)]


class _Side:
    """The vertices of the rows or of the columns. UCINET ignores the case of labels."""

    def __init__(self, size: int, labels: list[str], embedded: bool) -> None:
        self.size = size
        self.labels = labels
        self.embedded = embedded
        """Whether the labels stand in the data, and not in the header."""
        self._exact = {label: v for v, label in enumerate(labels)}
        self._loose = {label.casefold(): v for v, label in enumerate(labels)}
        if labels and len(labels) != size:
            raise InputError(f"there are {len(labels)} labels for {size} vertices")

    def vertex(self, word: str) -> int:
        if not self.embedded and is_count(word) and 1 <= int(word) <= self.size:
            return int(word) - 1
        if (v := self._exact.get(word, self._loose.get(word.casefold()))) is not None:
            return v
        if not self.embedded or len(self.labels) == self.size:
            raise InputError(f"{word!r} is none of the {self.size} vertices")
        self._exact[word] = self._loose[word.casefold()] = len(self.labels)
        self.labels.append(word)
        return len(self.labels) - 1

    def names(self, prefix: str = "") -> list[str]:
        numbers = (f"{prefix}{v + 1}" for v in range(len(self.labels), self.size))
        return [*self.labels, *numbers]


@dataclass
class _Header:
    sizes: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)
    """By the first three letters of what they label, or under "" if they are for both sides."""
    embedded: set[str] = field(default_factory=set)


def _header(text: str) -> _Header:
    header = _Header()
    keywords = list(_KEYWORD.finditer(text))
    for keyword, after in zip(keywords, [*keywords[1:], None], strict=False):
        side = (keyword["side"] or "").lower()[:3]
        if keyword["size"]:
            header.sizes[keyword["size"].lower()] = int(keyword["count"])
        elif keyword["format"]:
            word = keyword["format"].lower()
            header.format = _ALIASES.get(word, word)
        elif keyword["diagonal"]:
            header.diagonal = keyword["diagonal"].lower() == "present"
        elif keyword["embedded"]:
            header.embedded.update([side] if side else ["row", "col"])
        else:
            end = after.start() if after else len(text)
            header.labels[side] = _words(text[keyword.end() : end])
    if header.format not in (*_MATRICES, *_LISTS):
        raise InputError(f"DL's format {header.format} is not supported; export it as edgelist1")
    return header


def read(source: Source) -> Edges:
    text = source.text.decode()
    data = _DATA.search(text)
    if not data:
        raise InputError("there is no `data:` in this DL file; a separate data file is not read")
    header = _header(text[: data.start()])
    body = text[data.end() :]
    rows, columns = _sides(header, source.name)
    two_mode = columns is not rows
    if header.format in _MATRICES:
        relations = list(_matrices(header, _words(body), rows, columns))
    else:
        parts = re.split(r"(?m)^[ \t]*+![ \t]*+$", body.rstrip().removesuffix("!"))
        relations = [list(_lists(header.format, part, rows, columns)) for part in parts]
    entries = _one_relation(source, header, relations)
    check_size(rows.size + columns.size if two_mode else rows.size, len(entries), source.name)

    pairs = np.array([entry[:2] for entry in entries], np.int64).reshape(-1, 2)
    values = np.array([1 if value is None else value for _, _, value in entries], float)
    names = rows.names()
    notes = []
    if two_mode:
        pairs[:, 1] += rows.size
        names = [*rows.names("row-"), *columns.names("column-")]
        notes.append("the graph has two modes, so its rows and its columns are different vertices")
    if len(set(names)) < len(names):
        names = [str(v + 1) for v in range(len(names))]
        notes.append(SHARED_LABELS)
    edges = from_entries(typed_names(names), pairs, values, "dl")
    if all(value is None for _, _, value in entries):
        edges.weights = None
    edges.notes += notes
    if len(relations) > 1:
        edges.used_flags.add("columns")
    return edges


def _sides(header: _Header, name: str) -> tuple[_Side, _Side]:
    """The rows and the columns, which are one object unless the graph has two modes."""
    height, width = (header.sizes.get(key, header.sizes.get("n", 0)) for key in ("nr", "nc"))
    if not height or not width:
        raise InputError("a DL file must give its size, as N = 5, or as NR and NC")
    check_size(max(height, width), 0, name)
    both = header.labels.get("", [])
    row_labels, column_labels = (header.labels.get(side) or both for side in ("row", "col"))
    differ = row_labels and column_labels and set(row_labels).isdisjoint(column_labels)
    if height != width or header.format.endswith("2") or differ:
        rows = _Side(height, row_labels, "row" in header.embedded)
        return rows, _Side(width, column_labels, "col" in header.embedded)
    vertices = _Side(height, row_labels or column_labels, "row" in header.embedded)
    return vertices, vertices


def _one_relation(source: Source, header: _Header, relations: list[list[Entry]]) -> list[Entry]:
    """Several relations among the same vertices are different graphs, unless their ties agree."""
    names = header.labels.get("lev") or header.labels.get("mat") or []
    if len(names) != len(relations):
        names = [str(at + 1) for at in range(len(relations))]
    wanted = source.options.weight_name.casefold()
    for at, name in enumerate(names):
        if wanted in (name.casefold(), str(at + 1)):
            return relations[at]
    compared = 3 if source.options.needs_weights else 2
    if len({frozenset(entry[:compared] for entry in entries) for entries in relations}) > 1:
        cause = f"the file holds the relations {', '.join(names[:12])}"
        raise Doubt(cause, *either("columns", *(f"1,2,{name}" for name in names)))
    return relations[0]


def _value(word: str) -> float:
    if word.lower() in ("na", ".", "x"):
        return np.nan
    if not is_number(word):
        raise InputError(f"expected a number in the data, and found {word[:30]!r}")
    return float(word)


def _matrices(
    header: _Header, words: list[str], rows: _Side, columns: _Side
) -> Iterator[list[Entry]]:
    """The rows of a matrix may be wrapped, so only the order of the words counts."""
    if header.format == "fullmatrix" and len(words) == rows.size and len(words[0]) == columns.size:
        words = list("".join(words))  # Bits may be written without spaces.
    stream = iter(words)

    def take(count: int) -> list[str]:
        taken = list(islice(stream, count))
        if len(taken) < count:
            raise InputError("the file is cut short: its matrix lacks entries")
        return taken

    def entries() -> Iterator[Entry]:
        embedded = "col" in header.embedded
        order = [columns.vertex(word) for word in take(columns.size)] if embedded else None
        for row in range(rows.size):
            u = rows.vertex(take(1)[0]) if "row" in header.embedded else row
            start = row if header.format == "upperhalf" else 0
            end = row + 1 if header.format == "lowerhalf" else columns.size
            cells = take(end - start if header.diagonal else max(end - start - 1, 0))
            places = (at for at in range(start, end) if header.diagonal or at != row)
            for at, cell in zip(places, cells, strict=False):
                if cell != "0" and (value := _value(cell)):
                    yield u, order[at] if order else at, value

    declared = max(header.sizes.get("nm", 1), 1)
    for _ in range(min(declared, len(words) + 1)):  # A matrix without entries uses up no word.
        yield list(entries())
    if next(stream, None) is not None:
        raise InputError("the data are longer than the header says")


def _lists(format: str, body: str, rows: _Side, columns: _Side) -> Iterator[Entry]:
    lines = (words for line in body.split("\n") if (words := _words(line)))
    for count, (first, *rest) in enumerate(lines):
        if format == "nodelist1b":
            if not is_count(first) or int(first) != len(rest):
                raise InputError(f"row {count + 1} does not start with its number of ties")
            first = str(count % rows.size + 1)
        u = rows.vertex(first)
        if format.startswith("node"):
            yield from ((u, columns.vertex(word), None) for word in rest)
        elif len(rest) > 2 or (not rest and not rows.embedded):
            raise InputError(f"row {count + 1} of the data must have two vertices and a value")
        elif rest:
            yield u, columns.vertex(rest[0]), _value(rest[1]) if rest[1:] else None
