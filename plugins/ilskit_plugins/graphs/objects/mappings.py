"""A mapping may hold each vertex's neighbours, a table's columns, or a weight for each pair."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.objects.building import from_links, in_one_type, listed
from ilskit_plugins.graphs.objects.tables import Table, column_cells, from_table
from ilskit_plugins.graphs.options import Options
from ilskit_plugins.graphs.tables import headings

_NODE_LINK = "pass node-link data through networkx.node_link_graph, or as a JSON file"


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def from_mapping(source: Mapping[Any, Any], options: Options, *, from_json: bool) -> Edges:
    if source and _is_keyed_by_pairs(source):
        weighed = ((*pair[:2], weight) for pair, weight in source.items())
        return from_links(weighed, "mapping", options)
    if not all(map(_is_collection, source.values())):
        hint = f"; {_NODE_LINK}" if "nodes" in source else ""
        raise InputError(f"a mapping must give a collection of neighbours for each vertex{hint}")
    source = {
        key: value if isinstance(value, Mapping) else listed(value) for key, value in source.items()
    }
    if "nodes" in source and any(_lists_edges(source.get(key)) for key in ("links", "edges")):
        raise InputError(f"this mapping lists nodes and edges; {_NODE_LINK}")
    if _holds_columns(source, options):
        return from_table(Table.from_columns(source), "columns", options)
    if source and all(_is_record(value, source) for value in source.values()):
        return from_table(Table.from_records(list(source.values())), "records", options)
    return _from_neighbours(source, options, from_json=from_json)


def _from_neighbours(source: Mapping[Any, Any], options: Options, *, from_json: bool) -> Edges:
    links = list(_links(source))
    keys = list(source)
    neighbours = [link[1] for link in links]
    converted = in_one_type(keys, neighbours)
    if from_json:
        keys, neighbours = converted or (keys, neighbours)
        known = set(keys)
        if not any(not _is_collection(v) and v in known for v in neighbours):
            raise InputError("none of the mapping's keys is among its values")
        renamed = dict(zip(source, keys, strict=True))
        links = [(renamed[u], v, data) for (u, _, data), v in zip(links, neighbours, strict=True)]
    elif converted:
        cause = "the mapping's keys and their neighbours differ only in type, as after JSON"
        raise InputError(f"{cause}; convert both to the same")
    return from_links(links, "mapping", options, keys)


def _lists_edges(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(map(_is_collection, value))


def _is_keyed_by_pairs(source: Mapping[Any, Any]) -> bool:
    """Vertices may be pairs too, but their neighbours are then a collection of others."""
    for key, value in source.items():
        if not isinstance(key, tuple) or len(key) != 2:
            return False
        if isinstance(value, Mapping):
            if any(isinstance(item, Mapping) for item in value.values()):
                return False
            if not all(isinstance(name, str) for name in value):
                return False
        elif _is_collection(value):
            return False
    return True


def _holds_columns(source: Mapping[Any, Any], options: Options) -> bool:
    lengths = {len(values) for values in source.values()}
    if len(source) < 2 or len(lengths) > 1 or not all(isinstance(key, str) for key in source):
        return False
    keys = list(source)
    if options.column_names and (len(options.column_names) == 2 or options.column_names[0] in keys):
        return True
    columns = list(map(column_cells, source.values()))
    items = (item for values in source.values() for item in values)
    keys_recur = any(isinstance(item, str) and item in source for item in items)
    if keys_recur or any(isinstance(cell, Mapping) for column in columns for cell in column):
        return False
    if headings.named_ends(keys) or all(map(headings.is_usual, keys[:2])):
        return not any(key[-1:].isdigit() for key in keys[2:])
    if len(keys) > 3:
        return False
    first = source[keys[0]]
    if isinstance(first, Mapping):  # A frame's to_dict numbers the rows.
        return str(next(iter(first), "")) == "0" and keys[:2] != ["0", "1"]
    # A vertex has each neighbour once.
    return any(len(set(map(repr, column))) < len(column) for column in columns[:2])


def _is_record(value: Any, source: Mapping[Any, Any]) -> bool:
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        return False
    return bool(headings.named_ends(list(value))) and not any(key in source for key in value)


def _links(source: Mapping[Any, Any]) -> Iterator[tuple[Any, Any, Any]]:
    weighted = _lists_weights(source)
    for u, neighbours in source.items():
        if not isinstance(neighbours, Mapping):
            yield from ((u, *item) if weighted else (u, item, None) for item in neighbours)
            continue
        for v, data in neighbours.items():
            # A nested mapping may be a frame's matrix, with 0 or NaN for no edge.
            if isinstance(data, int | float) and (data == 0 or data != data):
                continue
            # In a multigraph there is a further level, with a key for each edge.
            inner = data.values() if isinstance(data, Mapping) else ()
            if inner and all(isinstance(edge, Mapping) for edge in inner):
                yield from ((u, v, edge) for edge in inner)
            else:
                yield u, v, data


def _lists_weights(source: Mapping[Any, Any]) -> bool:
    """Whether each neighbour is a pair of a vertex and a weight, and no vertex is a pair."""
    lists = (values for values in source.values() if not isinstance(values, Mapping))
    items = [item for values in lists for item in values]
    pairs = all(isinstance(item, tuple | list) and len(item) == 2 for item in items)
    if not items or not pairs or any(isinstance(key, tuple) for key in source):
        return False
    keys = set(map(str, source))
    weighed = all(isinstance(weight, int | float | Mapping) for _, weight in items)
    return weighed and any(str(v) in keys for v, _ in items)
