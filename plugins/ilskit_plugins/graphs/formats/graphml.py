"""GraphML, with yEd's labels."""

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.markup import Element, Reader
from ilskit_plugins.graphs.tables.source import Source

_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")


class _GraphMl(Reader):
    root = "graphml"
    title = "GraphML"

    def closed(self, element: Element, parent: Element) -> None:
        tag, attributes = element.tag, element.attributes
        if tag == "key":
            id = attributes.get("id", "")
            self.titles[id] = name = attributes.get("attr.name", id)
            if "default" in element.data and attributes.get("for", "all") in ("edge", "all"):
                self.defaults[name] = element.data["default"]
        elif tag == "data":
            key = attributes.get("key", "")
            name = self.titles.get(key, key)
            parent.data[name.lower() if parent.tag == "node" else name] = "".join(element.text)
        elif tag in _LABELS and (owner := self.nearest("node", "edge")):
            owner.data["label"] = owner.data.get("label") or "".join(element.text).strip()
        elif tag == "graph":
            self.graph.directed |= attributes.get("edgedefault") == "directed"
        elif tag == "node":
            label = element.data.get("name") or element.data.get("label", "")
            self.graph.labels[attributes["id"]] = label
        elif tag == "edge":
            ends = attributes.get("source"), attributes.get("target")
            self.graph.add_edge(*ends, element.data.items(), self.offset)


def read(source: Source) -> Edges:
    return _GraphMl(source).read()
