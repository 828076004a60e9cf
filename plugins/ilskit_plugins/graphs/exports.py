"""Writes a set of vertices, or the graph with that set marked, for other programs."""

import csv
import importlib.util
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ilskit import InputError, hookimpl
from ilskit.files import spreadsheet_text
from ilskit_plugins.graphs.graph import Graph
from ilskit_plugins.graphs.labels import label

_GRAPHML_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
{marks}<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="undirected">
"""
_GRAPHML_MARK = '<key id="{0}" for="node" attr.name="{0}" attr.type="boolean"/>\n'
_PICTURES = (".png", ".svg")

Marks = dict[str, set[int]]
"""The members of each solution, under the name of its column."""


@dataclass(frozen=True)
class _Exporter:
    path: Path
    whole: bool
    title: str

    def __call__(self, graph: Graph, solution: Any) -> None:
        self.ilskit_write_several(graph, [solution])

    @hookimpl
    def ilskit_write_several(self, instance: Graph, solutions: Sequence[Any]) -> None:
        groups = [instance.indices(solution) for solution in solutions]
        suffix = self.path.suffix.lower()
        if suffix in _PICTURES:
            from ilskit_plugins.graphs.drawing import draw

            draw(instance, groups, self.title, self.path)
            return
        vertices = range(instance.n) if self.whole else list(dict.fromkeys(chain(*groups)))
        marks = {
            "in_solution" if place == 1 else f"in_solution_{place}": set(members)
            for place, members in enumerate(groups, 1)
        }
        write = _graphml if suffix == ".graphml" else _csv
        write(instance, vertices, marks, self.path)


def exporter(path: Path, whole: bool, title: str) -> Callable[[Graph, Any], None]:
    suffix = path.suffix.lower()
    if suffix in _PICTURES and not whole:
        if not importlib.util.find_spec("matplotlib"):
            raise InputError("drawing needs matplotlib; run: pip install matplotlib")
    elif suffix not in (".graphml", ".csv"):
        allowed = ".graphml or .csv" if whole else ".graphml, .csv, .png or .svg"
        raise InputError(f"{path}: the name must end in {allowed}")
    return _Exporter(path, whole, title)


def _graphml(graph: Graph, vertices: Sequence[int], marks: Marks, path: Path) -> None:
    labels = {v: label(graph.names[v]) for v in vertices}
    distinct = len(set(labels.values())) == len(labels)
    ids = {v: quoteattr(text if distinct else f"n{v}") for v, text in labels.items()}
    with path.open("w", encoding="utf-8", newline="") as out:
        out.write(_GRAPHML_HEAD.format(marks="".join(map(_GRAPHML_MARK.format, marks))))
        for v, text in labels.items():
            text = escape(text, {"\r": "&#13;"})
            out.write(f'<node id={ids[v]}><data key="label">{text}</data>')
            for key, members in marks.items():
                out.write(f'<data key="{key}">{str(v in members).lower()}</data>')
            out.write("</node>\n")
        for v in vertices:
            for at, u in enumerate(graph.adjacent(v).tolist(), graph.offsets[v]):
                if u > v and u in ids:
                    out.write(f"<edge source={ids[v]} target={ids[u]}>")
                    if graph.weights is not None:
                        out.write(f'<data key="weight">{graph.weights[at]}</data>')
                    out.write("</edge>\n")
        out.write("</graph>\n</graphml>\n")


def _csv(graph: Graph, vertices: Sequence[int], marks: Marks, path: Path) -> None:
    """The BOM tells Excel the encoding."""
    degrees = np.diff(graph.offsets)
    with path.open("w", encoding="utf-8-sig", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(["vertex", *marks, "degree"])
        for v in vertices:
            name = graph.names[v]
            text = label(name) if isinstance(name, int) else spreadsheet_text(label(name))
            inside = (int(v in members) for members in marks.values())
            writer.writerow([text, *inside, degrees[v]])
