"""A mapping may hold each vertex's neighbours, a table's columns, or a weight for each pair."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.objects.building import from_links, in_one_type, listed
from ilskit_plugins.graphs.objects.tables import Table, from_table
from ilskit_plugins.graphs.options import Options

_NODE_LINK = "pass node-link data through networkx.node_link_graph, or as a JSON file"


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def from_mapping(source: Mapping[Any, Any], options: Options, *, from_json: bool) -> Edges:
    if source and _is_keyed_by_pairs(source):
        return from_links(((*pair[:2], x) for pair, x in source.items()), "mapping", options)
    if not all(map(_is_collection, source.values())):
        hint = f"; {_NODE_LINK}" if "nodes" in source else ""
        raise InputError(f"a mapping must give a collection of neighbours for each vertex{hint}")
    source = {key: x if isinstance(x, Mapping) else listed(x) for key, x in source.items()}
    lists = (x for key in ("links", "edges") if isinstance(x := source.get(key), list))
    if "nodes" in source and any(items and all(map(_is_collection, items)) for items in lists):
        raise InputError(f"this mapping lists nodes and edges; {_NODE_LINK}")
    if _holds_columns(source, options):
        return from_table(Table.from_columns(source), "columns", options)
    if source and all(_is_record(x, source) for x in source.values()):
        return from_table(Table.from_records(list(source.values())), "records", options)

    links, notes = list(_links(source)), list[str]()
    keys, neighbours = list(source), [link[1] for link in links]
    if from_json:
        renamed, neighbours = in_one_type(keys, neighbours, [])
        known = set(renamed)
        if not any(not _is_collection(x) and x in known for x in neighbours):
            raise InputError("none of the mapping's keys is among its values")
        new = dict(zip(keys, renamed, strict=True))
        links = [(new[u], v, x) for (u, _, x), v in zip(links, neighbours, strict=True)]
        keys = renamed
    elif neighbours:
        in_one_type(keys, neighbours, notes)
        if notes:
            cause = "the mapping's keys and their neighbours differ only in type, as after JSON"
            raise InputError(f"{cause}; convert both to the same")
    return from_links(links, "mapping", options, keys)


def _is_keyed_by_pairs(source: Mapping[Any, Any]) -> bool:
    """Vertices may be pairs too, but their neighbours are then a collection of others."""
    for key, value in source.items():
        if not isinstance(key, tuple) or len(key) != 2:
            return False
        if isinstance(value, Mapping):
            if not all(isinstance(k, str) and not isinstance(x, Mapping) for k, x in value.items()):
                return False
        elif _is_collection(value):
            return False
    return True


def _holds_columns(source: Mapping[Any, Any], options: Options) -> bool:
    lengths = {len(values) for values in source.values()}
    if len(source) < 2 or len(lengths) > 1 or not all(isinstance(key, str) for key in source):
        return False
    keys, first = list(source), next(iter(source.values()))
    if options.column_names and (len(options.column_names) == 2 or options.column_names[0] in keys):
        return True
    columns = [list(x.values()) if isinstance(x, Mapping) else x for x in source.values()]
    keys_recur = any(isinstance(x, str) and x in source for xs in source.values() for x in xs)
    if keys_recur or any(isinstance(x, Mapping) for column in columns for x in column):
        return False
    if headings.named_ends(keys) or all(map(headings.is_usual, keys[:2])):
        return not any(key[-1:].isdigit() for key in keys[2:])
    if len(keys) > 3:
        return False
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
            yield from ((u, *x) if weighted else (u, x, None) for x in neighbours)
            continue
        for v, data in neighbours.items():
            # In a multigraph there is a further level, with a key for each edge.
            inner = data.values() if isinstance(data, Mapping) else ()
            parallel = inner and all(isinstance(x, Mapping) for x in inner)
            # A nested mapping may be a frame's matrix, with 0 or NaN for no edge.
            if not (isinstance(data, int | float) and (data == 0 or data != data)):
                yield from ((u, v, x) for x in (inner if parallel else [data]))


def _lists_weights(source: Mapping[Any, Any]) -> bool:
    """Whether each neighbour is a pair of a vertex and a weight, and no vertex is a pair."""
    items = [x for values in source.values() if not isinstance(values, Mapping) for x in values]
    pairs = all(isinstance(x, tuple | list) and len(x) == 2 for x in items)
    if not items or not pairs or any(isinstance(key, tuple) for key in source):
        return False
    keys = set(map(str, source))
    weighed = all(isinstance(x[1], int | float | Mapping) for x in items)
    return weighed and any(str(x[0]) in keys for x in items)
