"""GraphML, streamed through expat. Entities are refused, and nothing outside the file is read."""

import re
from xml.parsers import expat

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.formats.source import Source

_MADE_UP_ID = re.compile(r"n?\d+(::n\d+)*")


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.graph = source, Collector(source)
        self.meanings: dict[str, str] = {}
        self.default_weight: str | None = None
        self.open: list[tuple[str, dict[str, str]]] = []
        self.text: list[str] = []
        self.graphs = 0
        self.parser = expat.ParserCreate("utf-8", " ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.refuse_entity
        self.parser.SkippedEntityHandler = self.refuse_entity

    def refuse_entity(self, *_: object) -> None:
        raise self.source.error("XML entities are not allowed", self.parser.CurrentByteIndex)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag, offset = name.rpartition(" ")[2], self.parser.CurrentByteIndex
        if not self.open and tag != "graphml":
            raise self.source.error(f"this is XML but not GraphML: its root is <{tag}>")
        if tag == "key":
            self.meanings[attributes.get("id", "")] = attributes.get("attr.name", "").lower()
        elif tag == "graph":
            self.graphs += len(self.open) == 1
            self.graph.directed |= attributes.get("edgedefault") == "directed"
        elif tag == "node":
            self.graph.add_vertex(attributes.get("id"), offset)
        if tag == "hyperedge" or self.graphs > 1:
            raise self.source.error("only a single graph without hyperedges can be read", offset)
        self.open.append((tag, attributes))
        self.text.clear()

    def end(self, _: str) -> None:
        tag, attributes = self.open.pop()
        if tag == "data" and self.open:
            meaning = self.meanings.get(attributes.get("key", ""))
            self.open[-1][1][f"data {meaning}"] = "".join(self.text)
        elif tag == "default" and self.meanings.get(self.open[-1][1].get("id", "")) == "weight":
            self.default_weight = "".join(self.text)
        elif tag == "NodeLabel" and len(self.open) > 2:  # yEd nests it in node, data and a shape.
            self.open[-3][1]["data label"] = "".join(self.text).strip()
        elif tag == "node":
            self.graph.labels[attributes["id"]] = attributes.get("data name") or attributes.get(
                "data label", ""
            )
        elif tag == "edge":
            weight = attributes.get("data weight", self.default_weight)
            ends = attributes.get("source"), attributes.get("target")
            self.graph.add_edge(*ends, weight, self.parser.CurrentByteIndex)


def read(source: Source) -> Edges:
    reader = _Reader(source)
    try:
        reader.parser.Parse(source.text.lstrip(), True)
    except expat.ExpatError as error:
        raise source.error(f"the XML is cut short or malformed: {error}") from None
    # networkx keeps names in the ids; Gephi, igraph and Cytoscape number them and add a label.
    if not all(map(_MADE_UP_ID.fullmatch, reader.graph.labels)):
        reader.graph.labels.clear()
    return reader.graph.finish("graphml")
