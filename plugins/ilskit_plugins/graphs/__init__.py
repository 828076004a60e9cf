"""Graphs for every graph problem: the data structure, the readers and the generators."""

from ilskit_plugins.graphs.graph import Graph
from ilskit_plugins.graphs.loading import load_graph

__all__ = ["Graph", "load_graph"]
