"""Gephi's GEXF."""

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.markup import Element, Reader
from ilskit_plugins.graphs.formats.source import Source

_CHANGING = "a value that changes over time"


class _Gexf(Reader):
    root, title = "gexf", "GEXF"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._titles: dict[str, str] = {}
        """Of the edges' attributes, by id."""
        self.dynamic = False

    def closed(self, element: Element, parent: Element) -> None:
        tag, attributes = element.tag, element.attributes
        if tag == "attribute" and parent.attributes.get("class") == "edge":
            id = attributes.get("id", "")
            self._titles[id] = title = attributes.get("title", id)
            if "default" in element.data:
                self.defaults[title] = element.data["default"]
        elif tag == "default":
            parent.data["default"] = "".join(element.text)
        elif tag == "attvalue" and (edge := self.nearest("edge")):
            key, value = (
                attributes.get("for") or attributes.get("id", ""),
                attributes.get("value", ""),
            )
            title = self._titles.get(key, key)
            if title != "networkx_key" and edge.data.setdefault(title, value) != value:
                edge.data[title] = _CHANGING
        elif tag == "graph":
            self.graph.directed |= attributes.get("defaultedgetype") == "directed"
            self.dynamic = attributes.get("mode") == "dynamic"
        elif tag == "node":
            self.graph.labels[attributes["id"]] = attributes.get("label", "")
        elif tag == "edge":
            self.graph.directed |= attributes.get("type") == "directed"
            own = {"weight": attributes["weight"]} if "weight" in attributes else {}
            ends = attributes.get("source"), attributes.get("target")
            self.graph.add_edge(*ends, (own | element.data).items(), self.offset)


def read(source: Source) -> Edges:
    reader = _Gexf(source)
    reader.parse()
    reader.graph.prefer_meaningful_ids()
    edges = reader.graph.finish("gexf", reader.defaults)
    edges.notes += [
        "the graph changes over time; the edges of all times are merged"
    ] * reader.dynamic
    return edges
