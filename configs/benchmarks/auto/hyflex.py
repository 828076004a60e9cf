"""The domains of HyFlex as ilskit problems. It needs Java and jpype1.

A domain's mutations and ruin-and-recreate heuristics become `operators`, and its local searches
`improve`. Intensity of mutation and depth of search are the `strength`. Crossovers are left out, as
in FS-ILS, since a search holds one solution.
"""

import itertools
import time
from collections.abc import Callable, Sequence
from typing import Any

import jpype
import numpy as np

import ilskit

DOMAINS = {
    "sat": "SAT.SAT",
    "binpacking": "BinPacking.BinPacking",
    "flowshop": "FlowShop.FlowShop",
    "tsp": "travelingSalesmanProblem.TSP",
    "vrp": "VRP.VRP",
    "knapsack": "KP.KnapsackProblem",
    "qap": "QAP.QAP",
    "maxcut": "MAC.MaxCut",
}
SLOTS = 16
DEFAULT_STRENGTH = 0.2

_serials = itertools.count(1)


def start_java(classpath: Sequence[str]) -> None:
    """The paths of chesc.jar, of hyflex_ext.jar and of any peers' classes."""
    jpype.startJVM("-XX:+UseSerialGC", "-Xms2g", "-Xmx6g", classpath=list(classpath))


def load(domain: str, index: int, seed: int) -> Any:
    """A fresh Java object, which has its own random generator and remembers its best."""
    java = jpype.JClass(DOMAINS[domain])(seed)
    java.loadInstance(index)
    return java


class Solution:
    """A slot of the domain's memory. It never changes, and is free again once it is forgotten."""

    def __init__(self, memory: Memory) -> None:
        self.memory, self.slot = memory, memory.free.pop()
        self.value = 0.0
        self.serial = 0

    def __del__(self) -> None:
        self.memory.free.append(self.slot)

    def __deepcopy__(self, memo: object) -> Solution:
        return self

    def __hash__(self) -> int:
        """HyFlex has no hash, so a solution is only compared with the one that was perturbed."""
        if not self.serial:
            origin, compare = self.memory.origin, self.memory.java.compareSolutions
            same = origin and origin.value == self.value and compare(origin.slot, self.slot)
            self.serial = origin.serial if origin and same and origin.serial else next(_serials)
        return self.serial


class Memory:
    def __init__(self, java: Any) -> None:
        self.java, self.free = java, list(range(SLOTS))
        self.origin: Solution | None = None
        self._strength = DEFAULT_STRENGTH
        self._started = time.monotonic()
        self._bests: list[tuple[float, float]] = []
        java.setMemorySize(SLOTS)

    def best_within(self, seconds: float) -> float:
        """As HyFlex scores a run: a heuristic that ends after the limit does not count."""
        return min(value for when, value in self._bests if when <= seconds)

    def construct(self) -> Solution:
        first = Solution(self)
        self.java.initialiseSolution(first.slot)
        first.value = self.java.getFunctionValue(first.slot)
        self._bests.append((0, first.value))
        return first

    def apply(self, heuristic: int, strength: float, parent: Solution) -> Solution:
        if strength != self._strength:
            self.java.setIntensityOfMutation(strength)
            self.java.setDepthOfSearch(strength)
            self._strength = strength
        child = Solution(self)
        child.value = self.java.applyHeuristic(heuristic, parent.slot, child.slot)
        if child.value < self._bests[-1][1]:
            self._bests.append((time.monotonic() - self._started, child.value))
        return child


def problem(java: Any) -> type[ilskit.Operators]:
    """The problem class for a domain. Its instance is the Java object."""
    kinds = jpype.JClass("AbstractClasses.ProblemDomain$HeuristicType")
    tunable = {
        *(java.getHeuristicsThatUseIntensityOfMutation() or ()),
        *(java.getHeuristicsThatUseDepthOfSearch() or ()),
    }

    def of_kind(kind: str) -> list[Callable[..., Solution]]:
        numbers = java.getHeuristicsOfType(getattr(kinds, kind.upper())) or ()
        return [_operator(kind, int(number), number in tunable) for number in numbers]

    class HyFlex(ilskit.Operators):
        operators = (*of_kind("mutation"), *of_kind("ruin_recreate"))
        improve = of_kind("local_search")

        def load(self, source: Any) -> Memory:
            return Memory(source)

        def construct(self, rng: np.random.Generator, instance: Memory) -> Solution:
            return instance.construct()

        def objective(self, solution: Solution) -> float:
            return solution.value

        def evaluate(self, instance: Memory, solution: Solution) -> float:
            return float(instance.java.getFunctionValue(solution.slot))

    return HyFlex


def _operator(kind: str, number: int, tunable: bool) -> Callable[..., Solution]:
    def with_strength(solution: Solution, rng: np.random.Generator, strength: float) -> Solution:
        if kind != "local_search" and solution.serial:
            solution.memory.origin = solution
        return solution.memory.apply(number, strength, solution)

    def without(solution: Solution, rng: np.random.Generator) -> Solution:
        return with_strength(solution, rng, DEFAULT_STRENGTH)

    function = with_strength if tunable else without
    function.__name__ = f"{kind}_{number}"
    return function
