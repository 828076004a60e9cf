"""The problem, and its independent checker."""

from __future__ import annotations

import copy
from array import array
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins.graphs import Graph, GraphProblem
from ilskit_plugins.graphs.edges import typed_names
from ilskit_plugins.kplex.alternatives import Alternatives
from ilskit_plugins.kplex.around import check_pins
from ilskit_plugins.kplex.parts import components
from ilskit_plugins.kplex.state import EFFORTS, KPlexState, Prepared, prepare


class KPlex(GraphProblem):
    """The largest vertex set in which each is adjacent to all but at most k, itself included."""

    name = "kplex"
    maximize = True
    moves = ("directed", "random", "restart", "drop", "push", "jump", "rare", "squeeze", "kick")
    default_preset = "adaptive"
    best_known = Path(__file__).with_name("best_known.csv")

    _ilskit_later = (*GraphProblem._ilskit_later, "include", "overlap", "prove")

    k: int = ilskit.param(2, "1 asks for a maximum clique", min=1, search_only=True)
    include: list[str] = ilskit.param(
        [], "A vertex that the k-plex must have; repeat it for more", search_only=True
    )
    overlap: float = ilskit.param(
        0.5,
        "With --solutions, the share of the smaller one's members that two may have in common",
        min=0,
        max=1,
        search_only=True,
    )
    prove: str = ilskit.param(
        "auto",
        "Whether the exact search runs; auto weighs its chances",
        choices=EFFORTS,
        search_only=True,
    )

    _ilskit_include: Sequence[Any] = ()
    _ilskit_banned: Sequence[int] = ()

    def __init__(self, **values: object) -> None:
        """Names of any type are looked up as they are, and recorded as text."""
        given = values.get("include") if self._ilskit_is_built_in("include") else None
        if isinstance(given, np.ndarray):
            given = given.tolist()
        elif isinstance(given, set | frozenset):
            given = sorted(given, key=str)
        if given is not None:
            self._ilskit_include = (
                list(given) if isinstance(given, list | tuple | range) else [given]
            )
            values["include"] = list(map(str, self._ilskit_include))
        super().__init__(**values)

    def _ilskit_pins(self, graph: Graph) -> list[int]:
        pins: dict[int, None] = {}
        for name in self._ilskit_include:
            numbered = isinstance(name, str) and isinstance(graph.names, range | array)
            try:
                pins[graph.indices(typed_names([name]) if numbered else [name])[0]] = None
            except ilskit.InvalidSolution as error:
                raise ilskit.InputError(f"include: {error}") from None
        return list(pins)

    def prepare(self, instance: Graph, context: ilskit.Context) -> Prepared:
        if pins := self._ilskit_pins(instance):
            check_pins(instance, pins, self.k)
        effort, banned = self._ilskit_setting("prove"), list(self._ilskit_banned)
        return prepare(instance, self.k, effort, pins, banned, context)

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
        for pin in self._ilskit_pins(instance):
            if not inside[pin]:
                raise ilskit.InvalidSolution(f"it does not include {instance.names[pin]!r}")
        return len(members)

    def _ilskit_alternatives(
        self,
        graph: Graph,
        first: list[Any],
        count: int,
        again: Callable[[ilskit.Problem, float], ilskit.Result | None],
        add: Callable[[list[Any]], None],
    ) -> str:
        def search(banned: list[int], share: float) -> list[int] | None:
            variant = copy.copy(self)
            variant._ilskit_banned = banned
            result = again(variant, share)
            return None if result is None else graph.indices(result.solution)

        overlap = self._ilskit_setting("overlap")
        finder = Alternatives(graph, min(self.k, graph.n), overlap, self._ilskit_pins(graph))
        for members in finder.find(graph.indices(first), count, search):
            add([graph.names[v] for v in members])
        return f"no other maximal k-plex was found within the overlap of {overlap:g}"

    def _ilskit_remarks(self, instance: Graph, result: ilskit.Result) -> list[str]:
        notes = []
        if (
            not result.solutions
            and self._ilskit_setting("overlap") != KPlex.params["overlap"].default
        ):
            notes.append("overlap has no effect without --solutions")
        solutions = [one.solution for one in result.solutions] or [result.solution]
        for place, solution in enumerate(solutions, 1):
            connected = len(solution) >= 2 * self.k - 1
            parts = [] if connected else components(instance, instance.indices(solution))
            if len(parts) > 1:
                which = f"solution {place}" if len(result.solutions) > 1 else "the solution"
                sizes = ", ".join(map(str, parts[:5])) + ", ..." * (len(parts) > 5)
                notes.append(
                    f"{which} is not connected, but has {len(parts)} parts (sizes {sizes}); only a "
                    f"k-plex of 2k - 1 vertices or more must be connected, so try a smaller k"
                )
        return notes
