"""Recognises a graph file, and hands it to the reader that has grounds to claim it."""

from __future__ import annotations

import importlib
import os
import re
from dataclasses import replace
from functools import partial
from typing import Any

from ilskit import InputError, files
from ilskit_plugins.graphs.advice import read_or_advise
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats import dimacs, foreign
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables.frames import without_frame
from ilskit_plugins.graphs.formats.tables.names import remarks
from ilskit_plugins.graphs.options import AUTO, SEE_INSPECT, Options

NAMES = (
    *("dimacs", "edges", "matrix", "mtx", "metis", "gset", "pajek", "gml", "graphml"),
    *("adjlist", "dl", "gexf", "json", "sif"),
)
"""Each is also the module that reads the format. Its `FLAGS` are those that it heeds."""

_SIGNATURES = {
    "mtx": rb"(?i)\s*%%? ?MatrixMarket",
    "pajek": rb"(?i)((?![ \t]*\*vertices\s).*+\n){0,200}+[ \t]*\*vertices\s+\d",
    "gml": rb"(\s*+(#|(?i:creator|version)\s).*+)*+\s*graph\s*\[",
    "dl": rb"(?i)\s*dl[\s,]+((n|nr|nc|nm)(\s*=\s*| +)\d|format\s*=|labels\s*(:|embedded))",
    "json": rb'\s*(\{\s*"[^\n]*?"\s*:|\[\s*(\[\s*[-\d"\[]|\{\s*")|\[\s*-?\d+\s*,.*\]\n\[)',
}
_XML = re.compile(
    rb"(?s)\s*+(?=<\?xml|<!--|<!DOCTYPE|<(\w+:)?(graphml|gexf|graph|gxl|svg)[\s>/])"
    rb"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+(?:<(?:\w+:)?(?P<root>\w+))?"
)
_SUFFIXES = {
    **{".clq": "dimacs", ".col": "dimacs", ".dimacs": "dimacs", ".b": "dimacs", ".mtx": "mtx"},
    **{".metis": "metis", ".gml": "gml", ".graphml": "graphml", ".gexf": "gexf", ".dl": "dl"},
    ".adjlist": "adjlist",
}
_BY_SHAPE = ("sif", "metis", "gset", "adjlist", "matrix")
"""These have no signature. Each has a function `fits`, and what none claims may be an edge list."""
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']((?!(?i:utf))[\w-]+)""")
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_HEAD = 2**20


def _reader(format: str) -> Any:
    return importlib.import_module(f"{__name__}.{format}")


def read(path: str | os.PathLike[str], options: Options) -> Edges:
    name = "standard input" if path == "-" else str(path)
    data, notes = files.read_bytes(path, archives=True), list[str]()
    try:
        book = _workbook(data)
        if not book and _is_archive(data):
            data, name, notes = _reader("archives").graph_in(data, name)
            book = _workbook(data)
        if book:
            sheets = _reader("xlsx").sheets_of(book, data, name)
            edges = read_or_advise(partial(_reader("xlsx").read, sheets, name, _read_text), options)
        elif _is_archive(data):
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


def _is_archive(data: bytes) -> bool:
    return data.startswith(_ZIP) or data[257:263] in (b"ustar\0", b"ustar ")


def _workbook(data: bytes) -> Any:
    """The archive if it is an Excel workbook. Other documents are zip archives too."""
    if not data.startswith(_ZIP):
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
    format = _by_signature(source) if format == AUTO else format
    if format in (AUTO, "edges", "matrix"):
        source = replace(source, text=without_frame(source.text))
    format = _by_shape(source) if format == AUTO else format
    edges: Edges = _reader(format).read(source)
    edges.used_flags.update(("format", *getattr(_reader(format), "FLAGS", ())))
    if format in ("adjlist", "sif") and isinstance(edges.names[0], str):
        edges.notes += remarks(edges.names)
    if format == "adjlist" and source.options.format == AUTO and source.suffix != ".adjlist":
        edges.notes.append(f"each row was read as a vertex and its neighbours; {SEE_INSPECT}")
    return edges


def _by_signature(source: Source) -> str:
    head = source.text[:_HEAD]
    if dimacs.has_header(head):
        return "dimacs"
    if xml := _XML.match(head):
        root = (xml["root"] or b"graphml").decode()
        if root not in ("graphml", "gexf"):
            raise foreign.refuse_xml(root)
        return root
    for format, signature in _SIGNATURES.items():
        if re.match(signature, head):
            return format
    if not source.options.column_names:
        foreign.refuse_text(head)
    return AUTO


def _by_shape(source: Source) -> str:
    options = source.options
    if options.column_names:
        return "edges"
    if options.header != AUTO:  # Then the first line is no header of METIS or Gset.
        return "matrix" if _reader("matrix").fits(source, least=5) else "edges"
    if source.suffix in _SUFFIXES and not dimacs.lacks_header(source.text[:_HEAD]):
        return _SUFFIXES[source.suffix]
    return next((format for format in _BY_SHAPE if _reader(format).fits(source)), "edges")
