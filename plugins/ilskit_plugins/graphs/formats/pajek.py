"""Pajek: numbered vertices with labels, then sections of edges, arcs, lists or a matrix."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import (
    DIRECTION_IGNORED,
    SHARED_LABELS,
    Edges,
    as_pairs,
    check_size,
    typed_names,
)
from ilskit_plugins.graphs.tables.cells import all_differ, is_count, is_number
from ilskit_plugins.graphs.tables.source import Source

_LABEL = re.compile(r'\s*\S+\s*(?:"((?>\\.|.)*?)"(?=\s|$)|(\S*))')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_AFTER_THE_NETWORK = ("*partition", "*vector", "*cluster", "*permutation")


def _links(section: str, words: list[str]) -> Iterator[tuple[str, str, str | None]]:
    if section.endswith("list"):
        yield from ((words[0], word.removeprefix("-"), None) for word in words[1:])
    elif len(words) < 2:
        raise ValueError("an edge needs two vertices")
    else:
        yield words[0], words[1], words[2] if len(words) > 2 and is_number(words[2]) else None


class _Network:
    def __init__(self, name: str) -> None:
        self._name = name
        self.n = 0
        self.first_mode = 0
        """How many of the vertices are of the first mode, if there are two."""
        self.labels: dict[int, str] = {}
        self.ends = array("i")
        self.weights = array("d")
        self.has_weights = False
        self.sections: set[str] = set()
        self.sections_with_edges: set[str] = set()
        self._section = ""
        self._matrix: list[str] = []

    def _vertex(self, word: str) -> int:
        if not is_count(word) or not 1 <= int(word) <= self.n:
            raise ValueError(f"a vertex is outside 1 to {self.n}")
        return int(word) - 1

    def _add(self, u: str, v: str, weight: str | None) -> None:
        self.ends.extend((self._vertex(u), self._vertex(v)))
        self.weights.append(float((weight or "1").replace(",", ".")))
        self.has_weights |= weight is not None
        self.sections_with_edges.add(self._section)

    def open_section(self, words: list[str]) -> None:
        self.close_section()
        self._section = section = words[0].lower()
        if section == "*vertices" and not self.n and len(words) > 1 and is_count(words[1]):
            self.n = int(words[1])
            check_size(self.n, 0, self._name)
            self.first_mode = int(words[2]) if len(words) > 2 and is_count(words[2]) else 0
            if self.first_mode > self.n:
                raise ValueError("the first mode has more vertices than the whole network")
        elif section not in _LINKS and (section != "*network" or self.n):
            raise ValueError("expected one network, with *Vertices, *Edges or *Arcs")
        self.sections.add(section)

    def close_section(self) -> None:
        """A matrix's rows may be wrapped. With two modes it may have only the first's rows."""
        if self._section != "*matrix":
            return
        n, first, entries = self.n, self.first_mode, self._matrix
        two_mode = 0 < first < n and len(entries) != n * n
        height, shift = (first, first) if two_mode else (n, 0)
        needed = height * (n - shift)
        if len(entries) != needed:
            fault = "cut short" if len(entries) < needed else "too long"
            raise InputError(f"the matrix is {fault}: it has {len(entries)} of {needed} entries")
        for at, entry in enumerate(entries):
            if entry != "0" and float(entry.replace(",", ".")):
                row, column = divmod(at, n - shift)
                self._add(str(row + 1), str(shift + column + 1), entry)
        self._section = ""
        self._matrix = []

    def take(self, line: str, words: list[str]) -> None:
        if self._section == "*vertices":
            label = _LABEL.match(line)
            text = (label[1] or label[2] or "") if label else ""
            self.labels[self._vertex(words[0])] = re.sub(r'\\(["\\])', r"\1", text)
        elif self._section == "*matrix":
            if not all(map(is_number, words)):
                raise ValueError("expected only numbers")
            self._matrix += words
        else:
            for link in _links(self._section, words):
                self._add(*link)


def read(source: Source) -> Edges:
    network = _Network(source.name)
    for match in re.finditer(rb"[^\n]+", source.text):
        line = match[0].decode()
        words = line.split()
        if not words or words[0].startswith("%"):
            continue
        if words[0].lower() in _AFTER_THE_NETWORK:
            break
        try:
            if words[0].startswith("*") and (network.n or words[0].lower() == "*vertices"):
                network.open_section(words)
            elif network.n:  # What comes before is a title.
                network.take(line, words)
        except InputError:
            raise
        except ValueError as error:
            raise source.error(str(error), match.start()) from None
    network.close_section()
    if not network.n:
        raise source.error("there is no line *Vertices, with which a Pajek network starts")
    if network.sections.isdisjoint(_LINKS):
        raise source.error("the file is cut short: it has no *Edges or *Arcs section")
    return _edges(network)


def _edges(network: _Network) -> Edges:
    edges = Edges(range(1, network.n + 1), as_pairs(network.ends), "pajek")
    edges.weights = np.array(network.weights) if network.has_weights else None
    edges.weighted = any(weight != 1 for weight in network.weights)
    if network.sections_with_edges & {"*arcs", "*arcslist"}:
        edges.notes.append(DIRECTION_IGNORED)
    if network.labels:
        names = [network.labels.get(v) or str(v + 1) for v in range(network.n)]
        if all_differ(names):
            edges.names = typed_names(names)
        else:
            edges.notes.append(SHARED_LABELS)
    return edges
