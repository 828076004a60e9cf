"""The base class of problems on graphs."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import ilskit
from ilskit import param
from ilskit_plugins.graphs import formats, generators
from ilskit_plugins.graphs.formats.source import Options
from ilskit_plugins.graphs.graph import Graph

_ANSWERS = ("auto", "yes", "no")


def load_graph(source: Any, **settings: Any) -> Graph:
    """The graph in a file, under a built-in name, or in an object of another library.

    The keywords are the parameters of `GraphProblem`, and `weighted`.
    """
    options = Options(**settings)
    if isinstance(source, Graph):
        if options.weighted and source.weights is None:
            raise ilskit.InputError("this Graph was made without its weights")
        return source
    if isinstance(source, str) and generators.is_generated(source) and not Path(source).is_file():
        edges = generators.generate(source)
    elif isinstance(source, str | os.PathLike):
        edges = formats.read(source, options)
    else:
        from ilskit_plugins.graphs import objects

        edges = objects.convert(source, options)
    return Graph(edges, weighted=options.weighted)


class GraphProblem(ilskit.Problem):
    """A problem whose instance is a `Graph` and whose solution is a list of vertex names."""

    weighted: ClassVar[bool] = False
    """Whether the graph is loaded with its weights."""

    format: str = param("auto", "Of the graph file", choices=("auto", *formats.NAMES))
    encoding: str = param("auto", "Of the file, such as windows-1251 or shift-jis")
    delimiter: str = param("auto", "Between the columns: one character, tab or space")
    header: str = param("auto", "Whether an edge list's first row is a header", choices=_ANSWERS)
    columns: str = param("auto", "An edge list's SOURCE,TARGET[,WEIGHT], by name or number")
    comments: str = param("auto", "Whether #word and %word start comments", choices=_ANSWERS)

    def load(self, source: Any) -> Graph:
        values = {key: getattr(self, key) for key in GraphProblem.params}
        return load_graph(source, **values, weighted=self.weighted)

    def describe(self, instance: Graph) -> dict[str, Any]:
        return instance.describe()

    def exporter(self, path: Path, whole: bool) -> Callable[[Graph, Any], None]:
        from ilskit_plugins.graphs import exports

        return exports.exporter(path, whole, self.name)
