"""Recognises a graph file by its content and its name, and hands it to its reader."""

from __future__ import annotations

import importlib
import os
import re
from pathlib import Path

from ilskit import files
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats import dimacs
from ilskit_plugins.graphs.formats.source import Options, Source

NAMES = ("dimacs", "edges", "matrix", "mtx", "metis", "gset", "pajek", "gml", "graphml")
"""Each is also the module that reads the format."""

_SIGNATURES = {
    "mtx": rb"(?i)\s*%%? ?MatrixMarket",
    "graphml": rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml[\s>])",
    "pajek": rb"(?i)(\s*+(%|\*network).*+)*+\s*\*vertices\s+\d",
    "gml": rb"(\s*+(#|(?i:creator|version)\s).*+)*+\s*graph\s*\[",
}
_SUFFIXES = {
    **{".clq": "dimacs", ".col": "dimacs", ".dimacs": "dimacs", ".b": "dimacs", ".mtx": "mtx"},
    **{".metis": "metis", ".gml": "gml", ".graphml": "graphml"},
}
_HEAD = 2**20


def read(path: str | os.PathLike[str], options: Options) -> Edges:
    data = files.read_bytes(path)
    name = "standard input" if path == "-" else str(path)
    if options.format in ("auto", "dimacs") and dimacs.is_binary(data):
        return dimacs.read_binary(data, name)
    chosen = "" if options.encoding == "auto" else options.encoding
    declared = re.match(rb"""<\?xml[^>]*encoding=["']((?!(?i:utf))[\w-]+)""", data)
    data, encoding = files.to_utf8(data, name, chosen or (declared[1].decode() if declared else ""))
    source = Source(data, name, options)
    format = _recognise(source) if options.format == "auto" else options.format
    edges: Edges = importlib.import_module(f"{__name__}.{format}").read(source)
    if encoding == "windows-1252" and not chosen and not declared:
        edges.notes.insert(0, "not UTF-8, so read as Windows-1252; --encoding names another")
    return edges


def _recognise(source: Source) -> str:
    head = source.text[:_HEAD]
    if dimacs.has_header(head):
        return "dimacs"
    for format, signature in _SIGNATURES.items():
        if re.match(signature, head):
            return format
    options = source.options
    if (options.header, options.columns) != ("auto", "auto"):
        return "edges"
    suffix = Path(re.sub(r"\.(gz|bz2|xz)$", "", source.name.lower())).suffix
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    from ilskit_plugins.graphs.formats import gset, matrix, metis

    checks = {"metis": metis.fits, "gset": gset.fits, "matrix": matrix.fits}
    return next((format for format, fits in checks.items() if fits(source)), "edges")
