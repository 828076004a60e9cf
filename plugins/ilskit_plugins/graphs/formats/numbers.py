"""A text that holds only numbers, such as METIS, Gset and Matrix Market have."""

import numpy as np
from numpy.typing import NDArray

from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.edges import pointer
from ilskit_plugins.graphs.tables.source import Source


class Numbers:
    """`values` has all the numbers, and `lengths` each line's count, or -1 for a comment."""

    def __init__(self, source: Source) -> None:
        self.source = source
        text, size = ffi.from_buffer(source.text), len(source.text)
        scan = ffi.new("number_scan *")
        lib.numbers_read(text, size, ffi.NULL, ffi.NULL, scan)  # This only counts.
        if scan.fault >= 0:
            raise source.error("expected only numbers", scan.fault)
        values = np.empty(scan.count + 1)
        lengths = np.empty(scan.lines + 1, np.int32)
        lib.numbers_read(text, size, pointer(values), pointer(lengths), scan)
        self.values = values[:-1]
        self.lengths = lengths[:-1]
        self.filled_lines = np.flatnonzero(self.lengths > 0)

    def counts(self, lengths: tuple[int, ...], form: str) -> list[int]:
        """The whole numbers on the first line, which must have one of these lengths."""
        length = self.lengths[self.filled_lines[0]] if len(self.filled_lines) else 0
        values = self.values[:length]
        if length not in lengths or (values < 0).any() or (values % 1).any():
            raise self.source.error(f"the first line must be {form}")
        return list(map(int, values))

    def table(self, widths: tuple[int, ...], count: int) -> NDArray[np.float64]:
        """The `count` rows after the first line, which all have the same one of the widths."""
        header, lines = self.filled_lines[0], self.filled_lines[1:]
        lengths = self.lengths[lines]
        width = int(lengths[0]) if len(lines) and lengths[0] in widths else widths[0]
        if len(odd := lines[lengths != width]):
            raise self.source.line_error(f"expected {width} numbers", odd[0])
        if len(lines) != count:
            fault = "cut short" if len(lines) < count else "longer than its header says"
            raise self.source.error(f"the file is {fault}: it has {len(lines)} of {count} entries")
        return self.values[self.lengths[header] :].reshape(-1, width)

    def vertices(self, table: NDArray[np.float64], n: int) -> NDArray[np.int32]:
        """The first two columns of a `table`, as indices."""
        ends = table[:, :2]
        if len(bad := np.flatnonzero(outside(ends, n).any(axis=1))):
            line = self.filled_lines[bad[0] + 1]
            raise self.source.line_error(f"a vertex is outside 1 to {n}", line)
        return ends.astype(np.int32) - 1


def outside(vertices: NDArray[np.float64], n: int) -> NDArray[np.bool_]:
    """Which of the numbers are not whole ones from 1 to n."""
    return np.asarray((vertices < 1) | (vertices > n) | (vertices % 1 != 0))
