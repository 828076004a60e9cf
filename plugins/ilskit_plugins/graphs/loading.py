"""From a name or a file to a graph."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ilskit import files
from ilskit_plugins.graphs import dimacs, generators
from ilskit_plugins.graphs.graph import Graph


def load_graph(source: Any) -> Graph:
    if isinstance(source, Graph):
        return source
    if isinstance(source, str) and generators.is_generated(source) and not Path(source).is_file():
        return generators.generate(source)
    data = files.read_bytes(source)
    if dimacs.is_binary(data):
        return dimacs.read_binary(data, source)
    return dimacs.read_text(files.to_utf8(data, source)[0], source)
