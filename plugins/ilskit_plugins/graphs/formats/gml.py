"""GML. networkx's reader refuses repeated edges and labels, which published files have."""

import html
import re

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.tables.source import Source

_TOKEN = re.compile(
    rb'\s*+(?:#.*+|(?P<key>\w++)\s*+(?:(?P<open>\[)|"(?P<text>[^"]*+)"|(?P<word>[^\s\[\]"]++))'
    rb"|(?P<close>\])|(?P<fault>\S)|\Z)"
)
_ENTITY = re.compile(r"&#?\w+;")
_IDENTITIES = (b"id", b"key")


def read(source: Source) -> Edges:
    graph = Collector(source)
    graphs = 0
    path: list[bytes] = []
    fields: dict[bytes, str] = {}
    for token in _TOKEN.finditer(source.text):
        kind = token.lastgroup
        if kind == "open":
            path.append(token["key"])
            if path == [b"graph"]:
                graphs += 1
            elif len(path) == 2:
                fields = {}
        elif kind == "close" and path:
            if path == [b"graph", b"node"]:
                id = fields.get(b"id")
                graph.add_vertex(id, token.end())
                graph.labels[str(id)] = fields.get(b"name") or fields.get(b"label", "")
            elif path == [b"graph", b"edge"]:
                ends = fields.pop(b"source", None), fields.pop(b"target", None)
                others = [(key.decode(), fields[key]) for key in fields if key not in _IDENTITIES]
                graph.add_edge(*ends, others, token.end())
            path.pop()
        elif kind in ("close", "fault"):
            inside = source.text[token.end() :].count(b"\n") > 1
            cause = "this is not valid GML" if inside else "the GML is cut short or malformed"
            raise source.error(cause, token.end())
        elif kind and len(path) == 2:
            text = token[kind].decode()
            if "&" in text:
                text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
            fields[token["key"]] = text
        elif kind and len(path) == 1 and token["key"] == b"directed":
            graph.directed = token[kind] == b"1"
    if path:
        raise source.error("the file is cut short: a [ is never closed")
    if graphs != 1:
        raise source.error(f"expected one GML graph, and found {graphs}")
    return graph.finish("gml")
