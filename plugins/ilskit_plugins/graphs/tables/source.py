"""A file's text as the readers get it, and what they share for reading it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit_plugins.graphs.edges import EDGES
from ilskit_plugins.graphs.options import Doubt, Flags, Options
from ilskit_plugins.graphs.tables import syntax

_SAMPLE_LINES = 1000
_SAMPLE_BYTES = 2**18
_LEAST_SAMPLE_LINES = 31
"""The sample has this many, however long they are."""


@dataclass
class Source:
    """The text is UTF-8, with LF line ends."""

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
            place += f", line {number}"
            cause += f"; the line is {line!r}"
        return Doubt(f"{place}: {cause}", *remedies, way_out=way_out)

    def line_error(self, cause: str, line: int) -> Doubt:
        """`line` counts from 0."""
        return self.error(cause, len(self.text) - len(self.text.split(b"\n", line)[-1]))

    @cached_property
    def line_ends(self) -> int:
        """How many the text has. This is ten times as fast as `bytes.count`."""
        pieces = np.array_split(np.frombuffer(self.text, np.uint8), 1 + len(self.text) // 2**18)
        return sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)

    def lines_from(self, start: int) -> int:
        """How many lines there are from this offset on, without the blank ones at the end."""
        tail = self.text[-1000:]
        blank = tail[len(tail.rstrip()) :].count(b"\n")
        return self.line_ends + 1 - self.text.count(b"\n", 0, start) - blank

    def line_after(self, offset: int) -> int:
        return self.text.find(b"\n", offset) + 1 or len(self.text)

    @cached_property
    def delimiter(self) -> str:
        return syntax.delimiter_of(self.text, self.options.delimiter)

    def rows(self, *, names: bool, start: int = 0, end: int | None = None) -> Iterator[syntax.Row]:
        """The rows that start between the offsets. With `names`, #word starts no comment."""
        rows = syntax.rows_of(self.text, self.delimiter, start, names=names)
        return takewhile(lambda row: end is None or row.start < end, rows)

    @cached_property
    def sample(self) -> list[tuple[int, str]]:
        """The first lines that are not blank, each with its offset."""
        lines: list[tuple[int, str]] = []
        for line in re.finditer(rb"[^\n]*", self.text):
            enough = len(lines) >= _LEAST_SAMPLE_LINES and line.start() > _SAMPLE_BYTES
            if enough or len(lines) >= _SAMPLE_LINES:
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
        """Empty arrays with a pair for each line, and with a weight for each if that is wanted."""
        pairs = np.empty((min(self.line_ends + 1, EDGES.value), 2), np.int32)
        weights = np.empty(len(pairs)) if weighted and self.options.needs_weights else None
        return pairs, weights
