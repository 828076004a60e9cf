"""A problem given as plain functions that change a solution."""

from ilskit.operators.problem import Operators, search

__all__ = ["Operators", "search"]
