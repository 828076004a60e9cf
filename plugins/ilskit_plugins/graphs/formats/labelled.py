"""Collects a graph whose vertices are declared with an id and perhaps a label."""

import re
from array import array
from collections.abc import Iterable, Mapping
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs.edges import DIRECTION_IGNORED, Edges, as_pairs, check_size, typed_names
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.weights import Attributes

_CHECK_EVERY = 2**14
_MADE_UP_ID = re.compile(r"n?\d+(\.0)?(::n\d+)*")


class Collector:
    """An edge may come before its vertices are declared."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._index: dict[str, int] = {}
        self._declared: set[str] = set()
        self._ends = array("i")
        self._attributes = Attributes(source.options)
        self._until_check = 0
        self.directed = False
        self.notes: list[str] = []
        self.labels: dict[str, str] = {}

    def _vertex(self, id: str) -> int:
        self._until_check -= 1
        if self._until_check < 0:
            self._until_check = _CHECK_EVERY
            check_size(max(len(self._index), 1), len(self._ends) // 2, self._source.name)
        return self._index.setdefault(id, len(self._index))

    def mention(self, id: str) -> None:
        """Declare a vertex, unless it has been."""
        self._declared.add(id)
        self._vertex(id)

    def add_vertex(self, id: str | None, offset: int | None) -> None:
        if id is None or id in self._declared:
            cause = "a vertex has no id" if id is None else f"two vertices have the id {id!r}"
            raise self._source.error(cause, offset)
        self.mention(id)

    def add_edge(
        self, u: str | None, v: str | None, attributes: Iterable[Any], offset: int | None
    ) -> None:
        if u is None or v is None:
            raise self._source.error("an edge lacks its source or its target", offset)
        self._ends.extend((self._vertex(u), self._vertex(v)))
        self._attributes.add(attributes)

    def prefer_meaningful_ids(self) -> None:
        """networkx keeps names in the ids; other programs number the ids and add labels."""
        if not all(map(_MADE_UP_ID.fullmatch, self._index)):
            self.labels.clear()

    def finish(self, format: str, defaults: Mapping[str, Any] | None = None) -> Edges:
        """Labels are the names if they tell all vertices apart, and otherwise the ids are."""
        ids = list(self._index)
        check_size(len(ids), len(self._ends) // 2, self._source.name)
        if len(self._declared) < len(ids):
            stranger = next(id for id in ids if id not in self._declared)
            raise InputError(f"an edge names the vertex {stranger!r}, which is not declared")
        names = [self.labels.get(id) or id for id in ids]
        notes = [DIRECTION_IGNORED] if self.directed else []
        notes += self.notes
        if len(set(names)) < len(names):
            names = ids
            notes.append("some vertices share a label, so all go by their ids")
        edges = Edges(typed_names(names), as_pairs(self._ends), format, notes=notes)
        return self._attributes.attach(edges, defaults)
