"""GraphML, with yEd's labels."""

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.markup import Element, Reader
from ilskit_plugins.graphs.formats.source import Source


class _GraphMl(Reader):
    root, title = "graphml", "GraphML"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._names: dict[str, str] = {}
        """Of the keys, by id."""

    def closed(self, element: Element, parent: Element) -> None:
        tag, attributes = element.tag, element.attributes
        if tag == "key":
            id = attributes.get("id", "")
            self._names[id] = name = attributes.get("attr.name", id)
            if "default" in element.data and attributes.get("for", "all") in ("edge", "all"):
                self.defaults[name] = element.data["default"]
        elif tag == "default":
            parent.data["default"] = "".join(element.text)
        elif tag == "data":
            key = attributes.get("key", "")
            name = self._names.get(key, key)
            parent.data[name.lower() if parent.tag == "node" else name] = "".join(element.text)
        elif tag in ("NodeLabel", "EdgeLabel", "Label.Text") and (
            owner := self.nearest("node", "edge")
        ):
            if not owner.data.get("label"):
                owner.data["label"] = "".join(element.text).strip()
        elif tag == "graph":
            self.graph.directed |= attributes.get("edgedefault") == "directed"
        elif tag == "node":
            label = element.data.get("name") or element.data.get("label", "")
            self.graph.labels[attributes["id"]] = label
        elif tag == "edge":
            ends = attributes.get("source"), attributes.get("target")
            self.graph.add_edge(*ends, element.data.items(), self.offset)


def read(source: Source) -> Edges:
    reader = _GraphMl(source)
    reader.parse()
    reader.graph.prefer_meaningful_ids()
    return reader.graph.finish("graphml", reader.defaults)
