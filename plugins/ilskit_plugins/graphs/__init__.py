"""Graphs for every graph problem: the data structure, readers, generators and exports."""

from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.graph import Graph
from ilskit_plugins.graphs.problem import GraphProblem, load_graph

__all__ = ["Edges", "Graph", "GraphProblem", "load_graph"]
