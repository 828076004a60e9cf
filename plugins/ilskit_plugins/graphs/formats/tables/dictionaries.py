"""networkx ends each row of an edge list with the edge's attributes, as a Python dictionary."""

from __future__ import annotations

import re
from dataclasses import replace

from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.weights import Attributes

# It starts at the row's first brace that follows a separator.
_DICTIONARY = re.compile(
    rb"(?m)^((?>.*?[^ \t,;|\n](?=[ \t,;|]++\{['\"\d}])))[ \t,;|]++(\{.*\})[ \t]*+$"
)
_ITEM = re.compile(
    r"""[{ ](['"])(.*?)\1: (?:np\.\w+\()?('[^']*'|"[^"]*"|\{.*?\}|\[.*?\]|[^,})]+)"""
)


def has_dictionaries(source: Source) -> bool:
    rows = [line.encode() for _, line in source.sample[:50] if line.lstrip()[:1] not in "#%"]
    found = [_DICTIONARY.search(row) for row in rows or [x.encode() for _, x in source.sample[:1]]]
    valid = all(match[2] == b"{}" or b": " in match[2] for match in found if match)
    return any(found) and all(found[:-1]) and valid


def take_out(source: Source) -> tuple[Source, Attributes]:
    """The text without the dictionaries, and what they held."""
    attributes = Attributes(source.options)

    def take(match: re.Match[bytes]) -> bytes:
        items = _ITEM.findall(match[2].decode()) if len(match[2]) > 2 else ()
        attributes.add((name, None if x == "None" else x.strip("'\"")) for _, name, x in items)
        return match[1]

    if not source.options.needs_weights:
        _DICTIONARY.sub(take, source.text[: source.sample[-1][0] or None])
    text = _DICTIONARY.sub(take if source.options.needs_weights else rb"\1", source.text)
    return replace(source, text=text), attributes
