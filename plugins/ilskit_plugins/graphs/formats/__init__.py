"""Recognises a graph file, and hands it to the reader that has grounds to claim it."""

import importlib
import os
import re
from dataclasses import replace
from functools import partial
from typing import Any

from ilskit import InputError, files
from ilskit_plugins.graphs.advice import read_or_advise
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats import dimacs, foreign, signatures
from ilskit_plugins.graphs.options import AUTO, SEE_INSPECT, Options
from ilskit_plugins.graphs.tables.frames import without_frame
from ilskit_plugins.graphs.tables.names import remarks
from ilskit_plugins.graphs.tables.source import Source

NAMES = (
    *("dimacs", "edges", "matrix", "mtx", "metis", "gset", "pajek", "gml", "graphml"),
    *("adjlist", "dl", "gexf", "json", "sif"),
)
"""Each is also the module that reads the format. Its `FLAGS` are those that it heeds."""

_SUFFIXES = {
    **dict.fromkeys((".clq", ".col", ".dimacs", ".b"), "dimacs"),
    **{f".{name}": name for name in ("mtx", "metis", "gml", "graphml", "gexf", "dl", "adjlist")},
}
_BY_SHAPE = ("sif", "metis", "gset", "adjlist", "matrix")
"""These have no signature. Each has a function `fits`, and what none claims may be an edge list."""
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']((?!(?i:utf))[\w-]+)""")
_HEAD = 2**20
"""Only this many bytes are looked at to recognise a format."""


def _reader(format: str) -> Any:
    """A reader is imported only when it is needed, which keeps the start short."""
    return importlib.import_module(f"{__name__}.{format}")


def read(path: str | os.PathLike[str], options: Options) -> Edges:
    name = "standard input" if path == "-" else str(path)
    data = files.read_bytes(path, archives=True)
    notes: list[str] = []
    try:
        book = _workbook(data)
        if not book and signatures.is_archive(data):
            data, name, notes = _reader("archives").graph_in(data, name)
            book = _workbook(data)
        if book:
            xlsx = _reader("xlsx")
            sheets = xlsx.sheets_of(book, data, name)
            edges = read_or_advise(partial(xlsx.read, sheets, name, _read_text), options)
        elif signatures.is_archive(data):
            raise InputError("this is an archive inside an archive; unpack it first")
        elif options.format in (AUTO, "dimacs") and dimacs.is_binary(data):
            edges = dimacs.read_binary(data, name)
            edges.used_flags.add("format")
        else:
            foreign.refuse_binary(data)
            chosen = "" if options.encoding == AUTO else options.encoding
            if not chosen and (declared := _DECLARED_ENCODING.match(data)):
                chosen = declared[1].decode()
            data, encoding = files.to_utf8(data, name, chosen)
            edges = read_or_advise(lambda flags: _read_text(Source(data, name, flags)), options)
            edges.used_flags.add("encoding")
            if encoding == "windows-1252" and not chosen:
                notes.append("not UTF-8, so read as Windows-1252; --encoding names another")
    except InputError as error:  # Not all code knows the name of the file that it reads.
        place = "" if str(error).startswith(name) else f"{name}: "
        raise InputError(f"{place}{error}") from None
    edges.notes[:0] = notes
    return edges


def _workbook(data: bytes) -> Any:
    """The archive if it is an Excel workbook. Other documents are zip archives too."""
    if not data.startswith(signatures.ZIP):
        return None
    archive = _reader("archives").open_zip(data)
    parts = archive.namelist()
    if "xl/workbook.bin" in parts or {"mimetype", "content.xml"} <= set(parts):
        raise InputError("this is an .xlsb or OpenDocument file; save it as .xlsx or CSV")
    if "Project_xml" in parts or any(part.startswith("CytoscapeSession") for part in parts):
        raise InputError("this is a Gephi or Cytoscape project; export the graph as GraphML")
    return archive if "xl/workbook.xml" in parts else None


def _read_text(source: Source) -> Edges:
    format = source.options.format
    if format == AUTO:
        format = _by_signature(source)
    if format in (AUTO, "edges", "matrix"):
        source = replace(source, text=without_frame(source.text))
    if format == AUTO:
        format = _by_shape(source)
    reader = _reader(format)
    edges: Edges = reader.read(source)
    edges.used_flags.update(("format", *getattr(reader, "FLAGS", ())))
    if format in ("adjlist", "sif") and isinstance(edges.names[0], str):
        edges.notes += remarks(edges.names)
    if format == "adjlist" and source.options.format == AUTO and source.suffix != ".adjlist":
        edges.notes.append(f"each row was read as a vertex and its neighbours; {SEE_INSPECT}")
    return edges


def _by_signature(source: Source) -> str:
    head = source.text[:_HEAD]
    if format := signatures.format_of(head):
        return format
    if not source.options.column_names:
        foreign.refuse_text(head)
    return AUTO


def _by_shape(source: Source) -> str:
    options = source.options
    if options.column_names:
        return "edges"
    if options.header != AUTO:  # Then the first line is no header of METIS or Gset.
        return "matrix" if _reader("matrix").fits(source, least_columns=5) else "edges"
    if source.suffix in _SUFFIXES and not dimacs.lacks_header(source.text[:_HEAD]):
        return _SUFFIXES[source.suffix]
    return next((format for format in _BY_SHAPE if _reader(format).fits(source)), "edges")
