"""Graphs for every graph problem: the data structure, readers, generators and exports."""

from ilskit_plugins.graphs.graph import Graph
from ilskit_plugins.graphs.problem import GraphProblem, load_graph

__all__ = ["Graph", "GraphProblem", "load_graph"]
