"""A file's text as the readers get it, and what they share for reading it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.edges import EDGES, pointer
from ilskit_plugins.graphs.formats.tables import syntax
from ilskit_plugins.graphs.options import Doubt, Flags, Options

_SAMPLE_LINES, _SAMPLE_BYTES = 1000, 2**18


class Numbers(NamedTuple):
    """The numbers of a text. `lengths` has each line's count, or -1 for a comment."""

    values: NDArray[np.float64]
    lengths: NDArray[np.int32]


@dataclass
class Source:
    """UTF-8 with LF line ends."""

    text: bytes
    name: str
    options: Options

    def error(
        self, cause: str, offset: int | None = None, *remedies: Flags, way_out: str = ""
    ) -> Doubt:
        """With an offset, it names and quotes that line."""
        place = self.name
        if offset is not None:
            start = self.text.rfind(b"\n", 0, offset) + 1
            line = self.text[start : start + 60].partition(b"\n")[0].decode(errors="replace")
            number = self.text.count(b"\n", 0, start) + 1
            place, cause = f"{place}, line {number}", f"{cause}; the line is {line!r}"
        return Doubt(f"{place}: {cause}", *remedies, way_out=way_out)

    def line_error(self, cause: str, line: int) -> Doubt:
        """`line` counts from 0."""
        return self.error(cause, len(self.text) - len(self.text.split(b"\n", line)[-1]))

    @cached_property
    def line_ends(self) -> int:
        """Their number. This is ten times as fast as `bytes.count`."""
        pieces = np.array_split(np.frombuffer(self.text, np.uint8), 1 + len(self.text) // 2**18)
        return sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)

    def lines_from(self, start: int) -> int:
        """Their number, without the blank ones at the end."""
        tail = self.text[-1000:]
        blank = tail[len(tail.rstrip()) :].count(b"\n")
        return self.line_ends + 1 - self.text.count(b"\n", 0, start) - blank

    def line_after(self, offset: int) -> int:
        return self.text.find(b"\n", offset) + 1 or len(self.text)

    @cached_property
    def delimiter(self) -> str:
        return syntax.delimiter_of(self.text, self.options.delimiter)

    def rows(self, *, names: bool, start: int = 0, end: int | None = None) -> Iterator[syntax.Row]:
        """Those that start between the offsets. With `names`, #word starts no comment."""
        rows = syntax.rows_of(self.text, self.delimiter, start, names=names)
        return takewhile(lambda row: end is None or row.start < end, rows)

    @cached_property
    def sample(self) -> list[tuple[int, str]]:
        """The first lines that are not blank, each with its offset."""
        lines: list[tuple[int, str]] = []
        for line in re.finditer(rb"[^\n]*", self.text):
            if len(lines) >= _SAMPLE_LINES or (len(lines) > 30 and line.start() > _SAMPLE_BYTES):
                break
            if line[0].strip():
                lines.append((line.start(), line[0].decode()))
        return lines

    @cached_property
    def sample_end(self) -> int:
        start, line = self.sample[-1] if self.sample else (len(self.text), "")
        return start + len(line.encode())

    @property
    def sample_is_whole(self) -> bool:
        return not re.compile(rb"\S").search(self.text, self.sample_end)

    @property
    def suffix(self) -> str:
        return Path(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix

    @cached_property
    def words(self) -> list[list[str]]:
        """The words of the sample's lines, without comments."""
        rows = (line.split() for _, line in self.sample if line.strip())
        return [row for row in rows if row[0][0] not in "%#"]

    def room_for_edges(self, *, weighted: bool) -> tuple[NDArray[np.int32], NDArray[Any] | None]:
        """For a pair on each line, and for its weight if that is wanted."""
        pairs = np.empty((min(self.line_ends + 1, EDGES.value), 2), np.int32)
        return pairs, np.empty(len(pairs)) if weighted and self.options.needs_weights else None

    def numbers(self) -> Numbers:
        """The whole text, which must be numbers."""
        body, scan = ffi.from_buffer(self.text), ffi.new("number_scan *")
        lib.numbers_read(body, len(self.text), ffi.NULL, ffi.NULL, scan)
        if scan.fault >= 0:
            raise self.error("expected only numbers", scan.fault)
        found = Numbers(np.empty(scan.count + 1), np.empty(scan.lines + 1, np.int32))
        lib.numbers_read(body, len(self.text), pointer(found.values), pointer(found.lengths), scan)
        return Numbers(found.values[:-1], found.lengths[:-1])

    def table(self, numbers: Numbers, widths: tuple[int, ...], count: int) -> NDArray[np.float64]:
        """The `count` rows after the first line, which all have the same one of the widths."""
        filled = np.flatnonzero(numbers.lengths > 0)
        header, lines = filled[0], filled[1:]
        lengths = numbers.lengths[lines]
        width = int(lengths[0]) if len(lines) and lengths[0] in widths else widths[0]
        if len(odd := lines[lengths != width]):
            raise self.line_error(f"expected {width} numbers", odd[0])
        if len(lines) != count:
            fault = "cut short" if len(lines) < count else "longer than its header says"
            raise self.error(f"the file is {fault}: it has {len(lines)} of {count} entries")
        return numbers.values[numbers.lengths[header] :].reshape(-1, width)

    def vertices(self, numbers: Numbers, table: NDArray[np.float64], n: int) -> NDArray[np.int32]:
        """The first two columns of a `table`, as indices."""
        ends = table[:, :2]
        if len(bad := np.flatnonzero(outside(ends, n).any(axis=1))):
            line = np.flatnonzero(numbers.lengths > 0)[bad[0] + 1]
            raise self.line_error(f"a vertex is outside 1 to {n}", line)
        return ends.astype(np.int32) - 1

    def counts(self, numbers: Numbers, lengths: tuple[int, ...], form: str) -> list[int]:
        """The whole numbers on the first line."""
        first = numbers.lengths[numbers.lengths > 0][:1].sum()
        values = numbers.values[:first]
        if first not in lengths or (values < 0).any() or (values % 1).any():
            raise self.error(f"the first line must be {form}")
        return list(map(int, values))


def outside(vertices: NDArray[np.float64], n: int) -> NDArray[np.bool_]:
    return np.asarray((vertices < 1) | (vertices > n) | (vertices % 1 != 0))
