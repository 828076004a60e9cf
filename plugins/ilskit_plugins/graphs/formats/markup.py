"""Streams XML through expat. Entities are refused, and nothing outside the file is read."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar
from xml.parsers import expat

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.labelled import Collector
from ilskit_plugins.graphs.tables.source import Source

_CONTAINERS = ("graph", "nodes", "edges")
_ENDED = ("no element found", "unclosed token", "partial character")
"""What expat says of a text that ends too early."""


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    """What stands directly inside it."""
    data: dict[str, str] = field(default_factory=dict)
    """What its children have said about it."""


class Reader(ABC):
    root: ClassVar[str]
    title: ClassVar[str]

    def __init__(self, source: Source) -> None:
        self.source = source
        self.graph = Collector(source)
        self.open: list[Element] = []
        self.defaults: dict[str, str] = {}
        """The default of each attribute, by its title."""
        self.titles: dict[str, str] = {}
        """The title of each attribute, by its id."""
        self._graphs = 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda text: self.open[-1].text.append(text)
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity

    @property
    def offset(self) -> int:
        return self._parser.CurrentByteIndex

    def read(self) -> Edges:
        try:
            self._parser.Parse(self.source.text.lstrip(), True)
        except expat.ExpatError as error:
            fault = "cut short" if expat.errors.messages[error.code] in _ENDED else "malformed"
            raise self.source.error(f"the XML is {fault}: {error}") from None
        self.graph.prefer_meaningful_ids()
        return self.graph.finish(self.root, self.defaults)

    def _refuse_entity(self, *_: object) -> None:
        raise self.source.error("XML entities are not allowed", self.offset)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.open and tag != self.root:
            raise self.source.error(f"this is XML but not {self.title}: its root is <{tag}>")
        if tag == "graph" and len(self.open) == 1:
            self._graphs += 1
        if tag == "hyperedge" or self._graphs > 1:
            cause = "only a single graph without hyperedges can be read"
            raise self.source.error(cause, self.offset)
        if tag == "node":
            self.graph.add_vertex(attributes.get("id"), self.offset)
        self.open.append(Element(tag, attributes))

    def _end(self, _: str) -> None:
        element = self.open.pop()
        if not self.open:
            return
        parent = self.open[-1]
        if parent.tag in _CONTAINERS:
            parent.text.clear()  # The blanks between its many children would pile up.
        if element.tag == "default":
            parent.data["default"] = "".join(element.text)
        self.closed(element, parent)

    def nearest(self, *tags: str) -> Element | None:
        return next((element for element in reversed(self.open) if element.tag in tags), None)

    @abstractmethod
    def closed(self, element: Element, parent: Element) -> None:
        """Called for each element but the root, at its end."""
