"""Gephi's GEXF."""

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.markup import Element, Reader
from ilskit_plugins.graphs.tables.source import Source

_CHANGING = "a value that changes over time"


class _Gexf(Reader):
    root = "gexf"
    title = "GEXF"

    def closed(self, element: Element, parent: Element) -> None:
        tag, attributes = element.tag, element.attributes
        if tag == "attribute" and parent.attributes.get("class") == "edge":
            id = attributes.get("id", "")
            self.titles[id] = title = attributes.get("title", id)
            if "default" in element.data:
                self.defaults[title] = element.data["default"]
        elif tag == "attvalue" and (edge := self.nearest("edge")):
            key = attributes.get("for") or attributes.get("id", "")
            title = self.titles.get(key, key)
            value = attributes.get("value", "")
            if title != "networkx_key" and edge.data.setdefault(title, value) != value:
                edge.data[title] = _CHANGING
        elif tag == "graph":
            self.graph.directed |= attributes.get("defaultedgetype") == "directed"
            if attributes.get("mode") == "dynamic":
                self.graph.notes.append("the graph changes over time; all its edges are merged")
        elif tag == "node":
            self.graph.labels[attributes["id"]] = attributes.get("label", "")
        elif tag == "edge":
            self.graph.directed |= attributes.get("type") == "directed"
            own = {"weight": attributes["weight"]} if "weight" in attributes else {}
            ends = attributes.get("source"), attributes.get("target")
            self.graph.add_edge(*ends, (own | element.data).items(), self.offset)


def read(source: Source) -> Edges:
    return _Gexf(source).read()
