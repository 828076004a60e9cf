"""The base class of problems on graphs."""

import copy
import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

import ilskit
from ilskit import later_param, param
from ilskit_plugins.graphs import formats, generators, weights
from ilskit_plugins.graphs.advice import read_or_advise
from ilskit_plugins.graphs.graph import Graph
from ilskit_plugins.graphs.options import AUTO, Options

_ANSWERS = ("auto", "yes", "no")


def load_graph(source: Any, **settings: Any) -> Graph:
    """The graph in a file, under a built-in name, or in an object of another library.

    The keywords are the parameters of `GraphProblem`, and `weighted`.
    """
    options = Options(**settings)
    if isinstance(source, Graph):
        if options.weighted and source.weights is None:
            raise ilskit.InputError("this Graph was made without its weights")
        if options.threshold is not None:
            raise ilskit.InputError("min_weight cannot change a Graph; give it to load_graph")
        idle = options.unused((), "a Graph that is already loaded")
        if not idle:
            return source
        noted = copy.copy(source)
        noted.notes = [*source.notes, *idle]
        return noted
    if isinstance(source, str) and generators.is_generated(source) and not Path(source).is_file():
        edges = generators.generate(source)
    elif isinstance(source, str | os.PathLike):
        edges = formats.read(source, options)
    else:
        from ilskit_plugins.graphs import objects

        if isinstance(source, Iterator) and not hasattr(source, "read"):
            source = list(source)  # The advice may have to read it several times.
        edges = read_or_advise(partial(objects.convert, source), options)
    weights.apply(edges, options)
    edges.notes += options.unused(edges.used_flags, f"this input ({edges.format})")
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
    min_weight: str = later_param(AUTO, "A number: only the edges that weigh this or more are kept")
    __min_weight: str

    def load(self, source: Any) -> Graph:
        values = {key: getattr(self, key) for key in GraphProblem.params if key != "min_weight"}
        values["min_weight"] = self.__min_weight
        return load_graph(source, **values, weighted=self.weighted)

    def describe(self, instance: Graph) -> dict[str, Any]:
        return instance.describe()

    def describe_fully(self, instance: Graph) -> dict[str, Any]:
        own = self.describe(instance)
        return instance.inspection() | own if isinstance(instance, Graph) else own

    def exporter(self, path: Path, whole: bool) -> Callable[[Graph, Any], None]:
        from ilskit_plugins.graphs import exports

        return exports.exporter(path, whole, self.name)
