"""Safe YAML that remembers its lines.

Plain scalars follow YAML 1.2 instead of PyYAML's 1.1, so `1e6` is a number while `no` and `1:30`
are text. Keys are always text. As text, a number is what was typed: `0110`, and not `110`.
"""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

import yaml

from ilskit.errors import InputError
from ilskit.files import read_text
from ilskit.messages import shown, unknown

MAX_CHARACTERS = 1_000_000
MAX_VALUES = 200_000
"""Counted after aliases are expanded."""
MAX_DEPTH = 20

VARIABLE = re.compile(r"\$\{(\w+)\}")
_CONSTANTS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9][0-9_]{0,40}")
_FLOAT = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_ODD_SPACE = re.compile("(?m)(^ *|[:-])[\u00a0\u2007\u202f\u3000]")
_ODD_SPACE_HINT = "; the file has a no-break or wide space where YAML needs a plain one"


class Section(dict[str, Any]):
    """A mapping that knows the file and line of each key, and under None its own."""

    places: dict[str | None, str]


class Items(list[Any]):
    """A list that knows the file and line of each item."""

    places: dict[int, str]
    typed: dict[int, str]
    """The text of each item that is a scalar."""


class _AsTyped:
    text: str

    def __str__(self) -> str:
        return self.text


class _Integer(_AsTyped, int):
    pass


class _Float(_AsTyped, float):
    pass


class PlacedError(InputError):
    """An InputError that already starts with its file and line."""


@contextmanager
def at(parent: object, key: str | int | None = None) -> Iterator[None]:
    """Start any InputError from the block with the file and line of `parent[key]`, if known."""
    try:
        yield
    except PlacedError:
        raise
    except InputError as error:
        places = getattr(parent, "places", {})
        if place := places.get(key) or places.get(None):
            raise PlacedError(f"{place}: {error}") from None
        raise


def mapping(value: object, what: str, keys: tuple[str, ...] | None = None) -> Mapping[str, Any]:
    """The value, checked to be a mapping with no keys beyond the given ones."""
    if not isinstance(value, Mapping):
        raise InputError(f"{what} must be a mapping of keys to values")
    for key in value:
        if keys is not None and key not in keys:
            with at(value, key):
                raise unknown(f"key in {what}", key, keys)
    return value


def each(parent: Mapping[str, Any], key: str) -> Iterator[tuple[Any, AbstractContextManager[None]]]:
    """The items of `parent[key]`, a list or a single value, each with the `at` for its line."""
    value = parent[key]
    if not isinstance(value, list | tuple | range):
        yield value, at(parent, key)
    elif not value:
        with at(parent, key):
            raise InputError(f"{key} must not be empty")
    else:
        for index, item in enumerate(value):
            yield item, at(value, index)


def expand(text: object) -> str:
    """Text with each ${VARIABLE} replaced from the environment."""
    if isinstance(text, bool) or not isinstance(text, str | int | float | os.PathLike):
        raise InputError(f"expected text, not {shown(text)}")
    return VARIABLE.sub(lambda match: variable(match[1]), str(text))


def base_folder(text: object, folder: Path) -> Path:
    """Where a relative path in a file starts: in that file's folder or, if it begins with a
    variable that names something only from the current directory, there."""
    if match := VARIABLE.match(str(text)):
        start = Path(variable(match[1]))
        if start.exists() and not (folder / start).exists():
            return Path.cwd()
    return folder


def locate(text: object, folder: Path) -> Path:
    """The path that a file in `folder` means."""
    return base_folder(text, folder) / Path(expand(text)).expanduser()


def variable(name: str) -> str:
    if not os.environ.get(name):
        raise InputError(f"the environment variable {name} is not set")
    return os.environ[name]


def load(path: str | os.PathLike[str]) -> Any:
    return parse(read_text(path), str(path))


def parse(text: str, source: str) -> Any:
    if len(text) > MAX_CHARACTERS:
        raise PlacedError(f"{source}: over the limit of {MAX_CHARACTERS:,} characters")
    # YAML would end a plain scalar inside [...] at the brace of a ${VARIABLE}.
    text = VARIABLE.sub("$\ue000\\1\ue001", text)
    try:
        _check_depth(text, source)
        node = yaml.compose(text, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        hint = _ODD_SPACE_HINT if _ODD_SPACE.search(text) else ""
        line = mark.line + 1 if mark else 1
        raise PlacedError(f"{source}:{line}: {error.problem}{hint}") from None
    except yaml.YAMLError as error:
        raise PlacedError(f"{source}: {' '.join(str(error).split())}") from None
    return None if node is None else _Builder(source).build(node, 0)


def _check_depth(text: str, source: str) -> None:
    """Refuse deep nesting before the composer, which recurses, sees it."""
    depth = 0
    for event in yaml.parse(text, yaml.BaseLoader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise PlacedError(f"{source}:{line}: nested more than {MAX_DEPTH} deep")


class _Builder:
    def __init__(self, source: str) -> None:
        self.source = source
        self.values = 0

    def place(self, node: yaml.Node) -> str:
        return f"{self.source}:{node.start_mark.line + 1}"

    def build(self, node: yaml.Node, depth: int) -> Any:
        self.values += 1
        if self.values > MAX_VALUES or depth > MAX_DEPTH:
            limit = f"{MAX_DEPTH} levels" if depth > MAX_DEPTH else f"{MAX_VALUES:,} values"
            raise PlacedError(f"{self.place(node)}: aliases or lists expand to more than {limit}")
        if node.tag.removeprefix("tag:yaml.org,2002:") not in ("str", "seq", "map"):
            raise PlacedError(f"{self.place(node)}: tags such as {node.tag!r} are not allowed")
        if isinstance(node, yaml.ScalarNode):
            return _text_of(node) if node.style else _scalar(_text_of(node))
        if isinstance(node, yaml.MappingNode):
            return self.section(node, depth)
        items = Items(self.build(child, depth + 1) for child in node.value)
        items.places = {index: self.place(child) for index, child in enumerate(node.value)}
        items.typed = {
            index: _text_of(child)
            for index, child in enumerate(node.value)
            if isinstance(child, yaml.ScalarNode)
        }
        return items

    def section(self, node: yaml.MappingNode, depth: int) -> Section:
        section = Section()
        section.places = {None: self.place(node)}
        for key, child in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise PlacedError(f"{self.place(key)}: a key must be plain text")
            if key.value in section:
                raise PlacedError(f"{self.place(key)}: duplicate key {key.value!r}")
            section[key.value] = self.build(child, depth + 1)
            section.places[key.value] = self.place(key)
        merged = section.pop("<<", [])
        for defaults in merged if isinstance(merged, list) else [merged]:
            with at(section, "<<"):
                section.update({**mapping(defaults, "what << merges"), **section})
            section.places = {**defaults.places, **section.places}
        return section


def _text_of(node: yaml.ScalarNode) -> str:
    return str(node.value).replace("$\ue000", "${").replace("\ue001", "}")


def _scalar(text: str) -> Any:
    number: _AsTyped
    if _INTEGER.fullmatch(text):
        number = _Integer(text.replace("_", ""))
    elif _FLOAT.fullmatch(text):
        number = _Float(text)
    else:
        return _CONSTANTS.get(text.lower(), text)
    number.text = text
    return number
