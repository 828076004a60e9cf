"""Adds up the tables of actions of many runs."""

import zlib
from collections import defaultdict
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from ilskit.result import COLUMN_TYPES

_BATCH_BYTES = 2**20


class Totals[Key: Hashable]:
    """The tables are added in batches, since NumPy takes longer over a call than over a table."""

    def __init__(self) -> None:
        self._sums: dict[Key, NDArray[np.float64]] = {}
        self._waiting: dict[Key, list[bytes]] = defaultdict(list)
        self._bytes = 0

    def add(self, key: Key, blob: bytes, actions: int) -> None:
        """A table of format 1, which lacks the later totals, is left out."""
        if len(table := zlib.decompress(blob)) == 8 * len(COLUMN_TYPES) * actions:
            self._waiting[key].append(table)
            self._bytes += len(table)
            if self._bytes > _BATCH_BYTES:
                self.sums()

    def sums(self) -> dict[Key, NDArray[np.float64]]:
        """A row for each of COLUMN_TYPES, and a column for each action."""
        for key, tables in self._waiting.items():
            words = np.frombuffer(b"".join(tables), "V8").reshape(
                len(tables), len(COLUMN_TYPES), -1
            )
            rows = [
                words[:, at].view(f"<{code}").sum(axis=0) for at, code in enumerate(COLUMN_TYPES)
            ]
            self._sums[key] = self._sums.get(key, 0) + np.array(rows, float)
        self._waiting.clear()
        self._bytes = 0
        return self._sums
