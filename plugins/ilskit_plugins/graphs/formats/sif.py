"""Cytoscape's SIF: a vertex, a relation, and one or more vertices. A vertex may stand alone. If
the file has a tab, only tabs separate."""

import re
from collections.abc import Iterator

from ilskit_plugins.graphs.edges import Edges, header_note
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.cells import is_number
from ilskit_plugins.graphs.tables.source import Source
from ilskit_plugins.graphs.tables.syntax import is_comment

FLAGS = ("comments",)
_QUOTED = re.compile(r'^"(.*)"$')


def _rows(source: Source, end: int | None = None) -> Iterator[tuple[int, list[str]]]:
    separator = "\t" if b"\t" in source.text else None
    for match in re.finditer(rb"[^\n]+", source.text[:end]):
        line = match[0].decode()
        if not is_comment(line, names=source.options.comments != "yes"):
            cells = [cell.strip() for cell in line.split(separator)]
            row = [_QUOTED.sub(r"\1", cell) if '"' in cell else cell for cell in cells if cell]
            if row:
                yield match.start(), row


def fits(source: Source) -> bool:
    """A .sif file is one unless it is plainly an edge list. Any other needs known relations."""
    related = any(headings.RELATIONS.intersection(row) for row in source.words[:5])
    if source.suffix != ".sif" and not related:
        return False
    rows = [row for _, row in _rows(source, source.sample_end)]
    linked = [row for row in rows if len(row) > 1]
    relations = {row[1] for row in linked}
    apart = relations.isdisjoint(row[0] for row in rows)
    if source.suffix == ".sif":
        weighted = all(len(row) == 2 or is_number(row[-1]) for row in linked)
        return any(len(row) > 2 for row in linked) and (apart or not weighted)
    triples = bool(linked) and all(len(row) > 2 for row in linked)
    known = relations <= headings.RELATIONS and all(word[0].isalpha() for word in relations)
    return triples and apart and known


def _is_header(source: Source, row: list[str]) -> bool:
    named = len(row) == 3 and headings.named_ends(row) == (0, 2)
    once = named and all(source.text.count(name.encode()) == 1 for name in row[::2])
    return once and not (row[0][-1].isdigit() and row[1] in headings.RELATIONS)


def read(source: Source) -> Edges:
    graph = Collector(source)
    relations: set[str] = set()
    for count, (offset, row) in enumerate(_rows(source)):
        if count == 0 and _is_header(source, row):
            graph.notes.append(header_note(row))
            continue
        if len(row) == 2:
            raise source.error("expected a vertex, a relation and another vertex", offset)
        graph.mention(row[0])
        relations.update(row[1:2])
        for target in row[2:]:
            graph.mention(target)
            graph.add_edge(row[0], target, (), offset)
    if len(relations) > 1:
        graph.notes.append(f"relations merged: {', '.join(sorted(relations)[:6])}")
    return graph.finish("sif")
