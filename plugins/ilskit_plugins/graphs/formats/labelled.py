"""Collects a graph whose vertices are declared with an id and perhaps a label."""

from __future__ import annotations

from array import array

import numpy as np

from ilskit_plugins.graphs.edges import DIRECTION_IGNORED, Edges, check_size, typed_names
from ilskit_plugins.graphs.formats.source import Source

_CHECK_EVERY = 2**14


class Collector:
    """An edge may come before its vertices are declared."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._index: dict[str, int] = {}
        self._declared: set[str] = set()
        self._ends, self._weights = array("i"), array("d")
        self._weighted = self.directed = False
        self.labels: dict[str, str] = {}

    def _vertex(self, id: str) -> int:
        if (len(self._index) + len(self._weights)) % _CHECK_EVERY == 0:
            check_size(len(self._index) + 1, len(self._weights), self._source.name)
        return self._index.setdefault(id, len(self._index))

    def add_vertex(self, id: str | None, offset: int) -> None:
        if id is None or id in self._declared:
            cause = "a vertex has no id" if id is None else f"two vertices have the id {id!r}"
            raise self._source.error(cause, offset)
        self._declared.add(id)
        self._vertex(id)

    def add_edge(self, u: str | None, v: str | None, weight: str | None, offset: int) -> None:
        if u is None or v is None:
            raise self._source.error("an edge lacks its source or its target", offset)
        self._ends.extend((self._vertex(u), self._vertex(v)))
        self._weighted |= weight is not None
        try:
            self._weights.append(float(weight) if weight and self._source.options.weighted else 1)
        except ValueError:
            raise self._source.error(f"the weight {weight!r} is not a number", offset) from None

    def finish(self, format: str) -> Edges:
        """Labels are the names if they tell all vertices apart, and otherwise the ids are."""
        ids = list(self._index)
        check_size(len(ids), len(self._weights), self._source.name)
        if len(self._declared) < len(ids):
            stranger = next(id for id in ids if id not in self._declared)
            raise self._source.error(
                f"an edge names the vertex {stranger!r}, which is not declared"
            )
        names = [self.labels.get(id) or id for id in ids]
        notes = [DIRECTION_IGNORED] * self.directed
        if len(set(names)) < len(names):
            names = ids
            notes.append("some vertices share a label, so all go by their ids")
        pairs = np.array(self._ends, np.int32).reshape(-1, 2)
        return Edges(
            typed_names(names), pairs, format, np.array(self._weights), self._weighted, notes
        )
