"""A file's text as the readers get it, and what they share for reading it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.edges import pointer
from ilskit_plugins.graphs.options import Options

_SAMPLE_LINES = 1000
_SAMPLE_BYTES = 2**18


@dataclass(frozen=True)
class Numbers:
    """The numbers of a text. `lengths` has each line's count, or -1 for a comment."""

    values: NDArray[np.float64]
    lengths: NDArray[np.int32]


@dataclass
class Source:
    """UTF-8 with LF line ends."""

    text: bytes
    name: str
    options: Options

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """For code that also serves objects in memory, and so does not name the file."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    def error(self, cause: str, offset: int | None = None) -> InputError:
        """With an offset, it names and quotes that line."""
        if offset is None:
            return InputError(f"{self.name}: {cause}")
        start = self.text.rfind(b"\n", 0, offset) + 1
        line = self.text[start : start + 60].partition(b"\n")[0].decode(errors="replace")
        number = self.text.count(b"\n", 0, start) + 1
        return InputError(f"{self.name}, line {number}: {cause}; the line is {line!r}")

    def line_error(self, cause: str, line: int) -> InputError:
        """`line` counts from 0."""
        return self.error(cause, len(self.text) - len(self.text.split(b"\n", line)[-1]))

    @cached_property
    def line_ends(self) -> int:
        """Their number. This is ten times as fast as `bytes.count`."""
        pieces = np.array_split(np.frombuffer(self.text, np.uint8), 1 + len(self.text) // 2**18)
        return sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)

    @property
    def last_line(self) -> int:
        """The number of the last line that is not blank, from 0."""
        tail = self.text[-1000:]
        return self.line_ends - tail[len(tail.rstrip()) :].count(b"\n")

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
            raise self.error(
                f"the file is {fault}: it has {len(lines)} of {count} entries; if its first line "
                "is an edge, use --format edges"
            )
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


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 30
