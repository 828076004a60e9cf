"""JSON: node-link data as networkx, D3, Cytoscape.js, Graphology and vis.js write it, and any
table, list of pairs or mapping that would be read from memory."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs import objects
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.options import Doubt

_IDENTITIES = ("id", "key", "SUID", "index")


def _parse(source: Source) -> Any:
    text = source.text.decode()
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [json.loads(line) for line in text.split("\n") if line.strip()]
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        raise source.error(f"the JSON is {'cut short' if cut else 'malformed'}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise source.error(f"the JSON cannot be read: {error}") from None


def read(source: Source) -> Edges:
    data = _parse(source)
    for wrapper in ("graph", "elements"):
        if isinstance(data, dict) and "nodes" not in data and isinstance(data.get(wrapper), dict):
            data = data[wrapper] if {"nodes", "edges"} & set(data[wrapper]) else data
    if isinstance(data, list) and data and all(isinstance(x, dict) and "data" in x for x in data):
        links = [x for x in data if "source" in _fields(x)]
        data = {"nodes": [x for x in data if "source" not in _fields(x)], "edges": links}
    if isinstance(data, dict) and "nodes" in data and {"links", "edges", "adjacency"} & set(data):
        return _node_link(source, data)
    try:
        edges = objects.convert(_without_wrapping(data), source.options, from_json=True)
    except Doubt:
        raise
    except InputError as error:
        raise InputError(f"this JSON is neither node-link data nor edges: {error}") from None
    edges.format = "json"
    return edges


def _without_wrapping(data: Any) -> Any:
    """pandas has several ways to write a table."""
    if not isinstance(data, dict):
        return data
    if isinstance(rows := data.get("data"), list) and {"columns", "schema"} & set(data):
        names = data.get("columns")
        if not isinstance(names, list) or not all(isinstance(row, list) for row in rows):
            return rows
        return objects.Table.from_rows(names, rows)
    lists = [data[key] for key in ("links", "edges") if isinstance(data.get(key), list)]
    if lists and all(isinstance(link, list | dict) for link in lists[0]):
        return lists[0]
    return data


def _fields(item: Any) -> dict[str, Any]:
    """With what Cytoscape.js, Graphology and the JSON Graph Format keep one level down."""
    fields = dict(item)
    for key in ("metadata", "attributes", "data"):
        if isinstance(fields.get(key), dict):
            fields = fields.pop(key) | fields
    return fields


def _id(value: Any) -> str | None:
    if isinstance(value, list):  # networkx writes a tuple so.
        return str(tuple(value))
    return None if value is None else str(value)


def _links(source: Source, data: dict[str, Any], ids: list[Any]) -> Iterator[tuple[Any, Any, Any]]:
    links = next(data[key] for key in ("links", "edges", "adjacency") if key in data)
    if not isinstance(links, list):
        raise source.error("the edges of the JSON must be a list")
    if "links" not in data and "edges" not in data:
        if len(links) != len(ids) or not all(isinstance(row, list) for row in links):
            raise source.error("the JSON's adjacency must have a list for each vertex")
        links = [
            {"source": id, "target": x.get("id"), **x} if isinstance(x, dict) else [id, x]
            for id, row in zip(ids, links, strict=True)
            for x in row
        ]
    for link in links:
        if isinstance(link, list) and len(link) in (2, 3):
            extra = link[2] if link[2:] else {}
            yield link[0], link[1], extra if isinstance(extra, dict) else {"weight": extra}
        elif isinstance(link, dict):
            keys = list(fields := _fields(link))
            ends = headings.named_ends(keys)
            u, v = (fields.pop(keys[at]) for at in ends) if ends else (None, None)
            yield u, v, {key: x for key, x in fields.items() if key not in _IDENTITIES}
        else:
            raise source.error(f"an edge of the JSON is {str(link)[:40]!r}")


def _node_link(source: Source, data: dict[str, Any]) -> Edges:
    nodes = data["nodes"]
    if isinstance(nodes, dict):
        nodes = [{**(x if isinstance(x, dict) else {}), "id": id} for id, x in nodes.items()]
    if not isinstance(nodes, list):
        raise source.error("the nodes of the JSON must be a list")
    nodes = [_fields(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    key = next((k for k in ("id", "key", "name") if all(k in node for node in nodes)), None)
    ids = [node[key] if key else at for at, node in enumerate(nodes)]
    links = list(_links(source, data, ids))
    # D3 puts the whole node at an edge's end once it has laid the graph out.
    ends = [end for link in links for end in link[:2]]
    ends = [x.get("id", x.get("index")) if isinstance(x, dict) else x for x in ends]
    known = set(map(_id, ids))
    # D3 and early networkx give an edge's ends as positions in the list of nodes.
    by_position = not known.issuperset(map(_id, ends)) or key == "name"
    by_position &= all(type(end) is int and 0 <= end < len(ids) for end in ends)
    graph = Collector(source)
    graph.directed = data.get("directed") is True
    for at, (id, node) in enumerate(zip(ids, nodes, strict=True)):
        label = _id(node.get("name", node.get("label"))) or ""
        if by_position:
            id, label = at, label if key != "id" else str(_id(id))
        graph.add_vertex(_id(id), None)
        graph.labels[str(_id(id))] = label
    for at, (_, _, attributes) in enumerate(links):
        numbers = ((k, x) for k, x in attributes.items() if not isinstance(x, bool))
        graph.add_edge(_id(ends[2 * at]), _id(ends[2 * at + 1]), numbers, None)
    graph.prefer_meaningful_ids()
    return graph.finish("json")
