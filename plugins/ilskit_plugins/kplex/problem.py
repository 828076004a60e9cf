"""The problem, and its independent checker."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins.graphs import Graph, GraphProblem
from ilskit_plugins.kplex.state import KPlexState, Prepared, prepare


class KPlex(GraphProblem):
    """The largest vertex set in which each is adjacent to all but at most k, itself included."""

    name = "kplex"
    maximize = True
    moves = ("directed", "random", "restart", "drop", "push", "jump", "rare", "squeeze", "kick")
    default_preset = "adaptive"
    best_known = Path(__file__).with_name("best_known.csv")

    k: int = ilskit.param(2, "1 asks for a maximum clique", min=1, search_only=True)

    def prepare(self, instance: Graph, context: ilskit.Context) -> Prepared:
        return prepare(instance, min(self.k, instance.n), context)

    def start(self, instance: Prepared, context: ilskit.Context) -> KPlexState:
        return KPlexState(instance, context)

    def evaluate(self, instance: Graph, solution: Any) -> int:
        members = instance.indices(solution)
        inside = np.zeros(instance.n, bool)
        inside[members] = True
        needed = len(members) - self.k
        for v in members:
            if (degree := np.count_nonzero(inside.take(instance.adjacent(v)))) < needed:
                raise ilskit.InvalidSolution(
                    f"vertex {instance.names[v]!r} has {degree} neighbours in the solution, "
                    f"and a {self.k}-plex of {len(members)} vertices needs {needed}"
                )
        return len(members)
