"""The problem, and its independent checker."""

import copy
from array import array
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins.graphs import Graph, GraphProblem
from ilskit_plugins.graphs.edges import typed_names
from ilskit_plugins.kplex.alternatives import Alternatives
from ilskit_plugins.kplex.around import check_pins
from ilskit_plugins.kplex.parts import components
from ilskit_plugins.kplex.state import EFFORTS, MOVES, KPlexState, Prepared, prepare


class KPlex(GraphProblem):
    """The largest vertex set in which each is adjacent to all but at most k, itself included."""

    name = "kplex"
    maximize = True
    moves = MOVES
    default_preset = "adaptive"
    best_known = Path(__file__).with_name("best_known.csv")

    k: int = ilskit.param(2, "1 asks for a maximum clique", min=1, search_only=True)
    include: list[str] = ilskit.later_param(
        [], "A vertex that the k-plex must have; repeat it for more", search_only=True
    )
    overlap: float = ilskit.later_param(
        0.5,
        "With --solutions, the share of the smaller one's members that two may have in common",
        min=0,
        max=1,
        search_only=True,
    )
    prove: str = ilskit.later_param(
        "auto",
        "Whether the exact search runs; auto weighs its chances",
        choices=EFFORTS,
        search_only=True,
    )

    # Two underscores keep these clear of the names in a user's subclass.
    __include: list[str]
    __overlap: float
    __prove: str
    __included: Sequence[Any] = ()
    __banned: Sequence[int] = ()

    def __init__(self, **values: object) -> None:
        """Names of any type are looked up as they are, and recorded as text."""
        is_ours = self.params.get("include") == KPlex.params["include"]
        if is_ours and values.get("include") is not None:
            self.__included = _as_list(values["include"])
            values["include"] = list(map(str, self.__included))
        super().__init__(**values)

    def __pins(self, graph: Graph) -> list[int]:
        pins: dict[int, None] = {}
        for name in self.__included or self.__include:
            numbered = isinstance(name, str) and isinstance(graph.names, range | array)
            try:
                pins[graph.indices(typed_names([name]) if numbered else [name])[0]] = None
            except ilskit.InvalidSolution as error:
                raise ilskit.InputError(f"include: {error}") from None
        return list(pins)

    def prepare(self, instance: Graph, context: ilskit.Context) -> Prepared:
        if pins := self.__pins(instance):
            check_pins(instance, pins, self.k)
        return prepare(instance, self.k, self.__prove, pins, list(self.__banned), context)

    def start(self, instance: Prepared, context: ilskit.Context) -> KPlexState:
        return KPlexState(instance, context)

    def evaluate(self, instance: Graph, solution: Any) -> int:
        members = instance.indices(solution)
        inside = np.zeros(instance.n, bool)
        inside[members] = True
        needed = len(members) - self.k
        for v in members:
            degree = np.count_nonzero(inside.take(instance.adjacent(v)))
            if degree < needed:
                raise ilskit.InvalidSolution(
                    f"vertex {instance.names[v]!r} has {degree} neighbours in the solution, "
                    f"and a {self.k}-plex of {len(members)} vertices needs {needed}"
                )
        for pin in self.__pins(instance):
            if not inside[pin]:
                raise ilskit.InvalidSolution(f"it does not include {instance.names[pin]!r}")
        return len(members)

    @ilskit.hookimpl
    def ilskit_alternatives(
        self,
        instance: Graph,
        first: list[Any],
        count: int,
        again: Callable[[ilskit.Problem, float], ilskit.Result | None],
        add: Callable[[list[Any]], None],
    ) -> str:
        def search(banned: list[int], share: float) -> list[int] | None:
            variant = copy.copy(self)
            variant.__banned = banned
            result = again(variant, share)
            return None if result is None else instance.indices(result.solution)

        overlap = self.__overlap
        finder = Alternatives(instance, min(self.k, instance.n), overlap, self.__pins(instance))
        for members in finder.find(instance.indices(first), count, search):
            add([instance.names[v] for v in members])
        return f"no other maximal k-plex was found within the overlap of {overlap:g}"

    @ilskit.hookimpl
    def ilskit_result_notes(self, instance: Graph, result: ilskit.Result) -> Iterator[str]:
        if not result.solutions and self.__overlap != KPlex.params["overlap"].default:
            yield "overlap has no effect without --solutions"
        solutions = [one.solution for one in result.solutions] or [result.solution]
        for place, solution in enumerate(solutions, 1):
            connected = len(solution) >= 2 * self.k - 1
            parts = [] if connected else components(instance, instance.indices(solution))
            if len(parts) > 1:
                which = f"solution {place}" if len(result.solutions) > 1 else "the solution"
                sizes = ", ".join(map(str, parts[:5])) + (", ..." if len(parts) > 5 else "")
                yield (
                    f"{which} is not connected, but has {len(parts)} parts (sizes {sizes}); only a "
                    f"k-plex of 2k - 1 vertices or more must be connected, so try a smaller k"
                )


def _as_list(names: Any) -> list[Any]:
    """One name, or any usual collection of them."""
    if isinstance(names, np.ndarray):
        names = names.tolist()
    if isinstance(names, set | frozenset):
        return sorted(names, key=str)
    return list(names) if isinstance(names, list | tuple | range) else [names]
