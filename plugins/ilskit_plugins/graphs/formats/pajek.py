"""Pajek: numbered vertices with labels, then sections of edges, arcs, lists or a matrix."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator

import numpy as np

from ilskit import InputError
from ilskit_plugins.graphs.edges import DIRECTION_IGNORED, Edges, check_size, typed_names
from ilskit_plugins.graphs.formats.source import Source, is_count
from ilskit_plugins.graphs.formats.tables.cells import is_number

_LABEL = re.compile(r'\s*\S+\s*(?:"((?>\\.|.)*?)"(?=\s|$)|(\S*))')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def _links(section: str, words: list[str], row: int) -> Iterator[tuple[str, str, str]]:
    if section == "*matrix":
        if not all(map(is_number, words)):
            raise ValueError("expected only numbers")
        yield from ((str(row), str(v), x) for v, x in enumerate(words, 1) if float(x))
    elif section.endswith("list"):
        yield from ((words[0], word.removeprefix("-"), "1") for word in words[1:])
    elif len(words) < 2:
        raise ValueError("an edge needs two vertices; the file may be cut short")
    else:
        yield words[0], words[1], words[2] if len(words) > 2 and is_number(words[2]) else "1"


def read(source: Source) -> Edges:
    n, section, row = 0, "", 0
    labels: dict[int, str] = {}
    ends, weights = array("i"), array("d")
    sections, used = set[str](), set[str]()

    def vertex(word: str) -> int:
        if not is_count(word) or not 1 <= int(word) <= n:
            raise ValueError(f"a vertex is outside 1 to {n}")
        return int(word) - 1

    for match in re.finditer(rb"[^\n]+", source.text):
        words = (line := match[0].decode()).split()
        if not words or words[0].startswith("%"):
            continue
        try:
            if words[0].startswith("*"):
                section, row = words[0].lower(), 0
                if section == "*vertices" and not n and len(words) > 1 and is_count(words[1]):
                    n = int(words[1])
                    check_size(n, 0, source.name)
                elif section in ("*partition", "*vector", "*cluster", "*permutation"):
                    break
                elif section not in _LINKS and (section != "*network" or n):
                    raise ValueError("expected one network, with *Vertices, *Edges or *Arcs")
                sections.add(section)
            elif section == "*vertices":
                label = _LABEL.match(line)
                text = (label[1] or label[2] or "") if label else ""
                labels[vertex(words[0])] = re.sub(r'\\(["\\])', r"\1", text)
            else:
                row += 1
                for u, v, weight in _links(section, words, row):
                    ends.extend((vertex(u), vertex(v)))
                    weights.append(float(weight.replace(",", ".")))
                    used.add(section)
        except InputError:
            raise
        except ValueError as error:
            raise source.error(str(error), match.start()) from None
    if sections.isdisjoint(_LINKS):
        raise source.error("the file is cut short: it has no *Edges or *Arcs section")
    edges = Edges(
        range(1, n + 1), np.array(ends, np.int32).reshape(-1, 2), "pajek", np.array(weights)
    )
    edges.weighted = any(weight != 1 for weight in weights)
    edges.notes += [DIRECTION_IGNORED] * bool(used & {"*arcs", "*arcslist"})
    if labels and len(set(names := [labels.get(v) or str(v + 1) for v in range(n)])) == n:
        edges.names = typed_names(names)
    elif labels:
        edges.notes.append("some vertices share a label, so all go by their numbers")
    return edges
