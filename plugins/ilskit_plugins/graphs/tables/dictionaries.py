"""networkx ends each row of an edge list with the edge's attributes, as a Python dictionary."""

import re
from dataclasses import replace

from ilskit_plugins.graphs.tables.source import Source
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
    if not rows:  # The lines that look like comments may be edges between hashtags.
        rows = [line.encode() for _, line in source.sample[:1]]
    found = list(map(_DICTIONARY.search, rows))
    valid = all(match[2] == b"{}" or b": " in match[2] for match in found if match)
    return any(found) and all(found[:-1]) and valid


def take_out(source: Source) -> tuple[Source, Attributes]:
    """The text without the dictionaries, and what they held."""
    attributes = Attributes(source.options)

    def take(match: re.Match[bytes]) -> bytes:
        items = _ITEM.findall(match[2].decode()) if len(match[2]) > 2 else ()
        attributes.add(
            (name, None if value == "None" else value.strip("'\"")) for _, name, value in items
        )
        return match[1]

    if source.options.needs_weights:
        text = _DICTIONARY.sub(take, source.text)
    else:  # The sample is enough to tell which attributes there are.
        last_line_at = source.sample[-1][0]
        _DICTIONARY.sub(take, source.text[: last_line_at or None])
        text = _DICTIONARY.sub(rb"\1", source.text)
    return replace(source, text=text), attributes
