"""JSON: node-link data as networkx, D3, Cytoscape.js, Graphology and vis.js write it, and any
table, list of pairs or mapping that would be read from memory."""

import json
from collections.abc import Iterator
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs import objects
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.options import Doubt
from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.source import Source

_IDENTITIES = ("id", "key", "SUID", "index")
_LINK_KEYS = ("links", "edges", "adjacency")


def _parse(source: Source) -> Any:
    text = source.text.decode()
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            # Each line may be a value of its own, as in JSON Lines.
            return [json.loads(line) for line in text.split("\n") if line.strip()]
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        raise source.error(f"the JSON is {'cut short' if cut else 'malformed'}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise source.error(f"the JSON cannot be read: {error}") from None


def read(source: Source) -> Edges:
    data = _parse(source)
    for wrapper in ("graph", "elements"):
        inner = data.get(wrapper) if isinstance(data, dict) and "nodes" not in data else None
        if isinstance(inner, dict) and ("nodes" in inner or "edges" in inner):
            data = inner
    if _are_elements(data):
        data = {
            "nodes": [element for element in data if "source" not in _fields(element)],
            "edges": [element for element in data if "source" in _fields(element)],
        }
    if isinstance(data, dict) and "nodes" in data and any(key in data for key in _LINK_KEYS):
        return _node_link(source, data)
    try:
        edges = objects.convert(_without_wrapping(data), source.options, from_json=True)
    except Doubt:
        raise
    except InputError as error:
        raise InputError(f"this JSON is neither node-link data nor edges: {error}") from None
    edges.format = "json"
    return edges


def _are_elements(data: Any) -> bool:
    """Whether it is one list of both nodes and edges, as Cytoscape.js may have them."""
    if not isinstance(data, list) or not data:
        return False
    return all(isinstance(element, dict) and "data" in element for element in data)


def _without_wrapping(data: Any) -> Any:
    """pandas has several ways to write a table."""
    if not isinstance(data, dict):
        return data
    rows = data.get("data")
    if isinstance(rows, list) and ("columns" in data or "schema" in data):
        names = data.get("columns")
        if not isinstance(names, list) or not all(isinstance(row, list) for row in rows):
            return rows
        return objects.Table.from_rows(names, rows)
    lists = [data[key] for key in ("links", "edges") if isinstance(data.get(key), list)]
    if lists and all(isinstance(link, list | dict) for link in lists[0]):
        return lists[0]
    return data


def _fields(item: Any) -> dict[str, Any]:
    """Includes those that Cytoscape.js, Graphology and the JSON Graph Format keep a level down."""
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
    links = next(data[key] for key in _LINK_KEYS if key in data)
    if not isinstance(links, list):
        raise source.error("the edges of the JSON must be a list")
    if "links" not in data and "edges" not in data:
        if len(links) != len(ids) or not all(isinstance(row, list) for row in links):
            raise source.error("the JSON's adjacency must have a list for each vertex")
        links = [
            {"source": id, "target": end.get("id"), **end} if isinstance(end, dict) else [id, end]
            for id, row in zip(ids, links, strict=True)
            for end in row
        ]
    for link in links:
        if isinstance(link, list) and len(link) in (2, 3):
            extra = link[2] if link[2:] else {}
            yield link[0], link[1], extra if isinstance(extra, dict) else {"weight": extra}
        elif isinstance(link, dict):
            fields = _fields(link)
            keys = list(fields)
            ends = headings.named_ends(keys)
            u, v = (fields.pop(keys[at]) for at in ends) if ends else (None, None)
            yield u, v, {key: value for key, value in fields.items() if key not in _IDENTITIES}
        else:
            raise source.error(f"an edge of the JSON is {str(link)[:40]!r}")


def _nodes(source: Source, nodes: Any) -> list[dict[str, Any]]:
    if isinstance(nodes, dict):
        nodes = [
            {**fields, "id": id} if isinstance(fields, dict) else id for id, fields in nodes.items()
        ]
    if not isinstance(nodes, list):
        raise source.error("the nodes of the JSON must be a list")
    return [_fields(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _node_link(source: Source, data: dict[str, Any]) -> Edges:
    nodes = _nodes(source, data["nodes"])
    key = next((key for key in ("id", "key", "name") if all(key in node for node in nodes)), None)
    ids = [node[key] if key else at for at, node in enumerate(nodes)]
    links = list(_links(source, data, ids))
    # D3 puts the whole node at an edge's end once it has laid the graph out.
    ends = [end for link in links for end in link[:2]]
    ends = [end.get("id", end.get("index")) if isinstance(end, dict) else end for end in ends]
    known = set(map(_id, ids))
    # D3 and early networkx give an edge's ends as positions in the list of nodes.
    by_position = not known.issuperset(map(_id, ends)) or key == "name"
    by_position &= all(type(end) is int and 0 <= end < len(ids) for end in ends)
    graph = Collector(source)
    graph.directed = data.get("directed") is True
    for at, (id, node) in enumerate(zip(ids, nodes, strict=True)):
        label = _id(node.get("name", node.get("label"))) or ""
        if by_position:
            if key == "id":
                label = str(_id(id))
            id = at
        graph.add_vertex(_id(id), None)
        graph.labels[str(_id(id))] = label
    for at, (_, _, attributes) in enumerate(links):
        numbers = (item for item in attributes.items() if not isinstance(item[1], bool))
        graph.add_edge(_id(ends[2 * at]), _id(ends[2 * at + 1]), numbers, None)
    graph.prefer_meaningful_ids()
    return graph.finish("json")
