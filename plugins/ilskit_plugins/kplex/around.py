"""`--include`: the part of a graph in which to look for a k-plex around given vertices."""

import numpy as np
from numpy.typing import NDArray

import ilskit
from ilskit_plugins.graphs import Graph
from ilskit_plugins.kplex.parts import Vertices, joiners, links

MAX_VERTICES = 8192
"""The most that the exact search takes as one matrix."""


def check_pins(graph: Graph, pins: list[int], k: int) -> None:
    """Every part of a k-plex is one, so there is an answer exactly if the pins are a k-plex."""
    misses = len(pins) - links(graph, pins)[pins]
    if misses.max() > k:
        worst = pins[misses.argmax()]
        strangers = [v for v in pins if v != worst and v not in graph.adjacent(worst)]
        listed = ", ".join(repr(graph.names[v]) for v in strangers[:5])
        raise ilskit.InputError(
            f"no {k}-plex includes them all: {graph.names[worst]!r} has no edge to {listed}"
            f"{' and more' if len(strangers) > 5 else ''}, and in a {k}-plex a vertex may lack "
            f"{k - 1} at most; the smallest k that allows them is {misses.max()}"
        )


def surroundings(
    graph: Graph, pins: list[int], k: int, banned: Vertices
) -> tuple[NDArray[np.intp], int]:
    """The pins and the most promising of the vertices that can join them, and a bound on the
    k-plexes that have any other."""
    others = np.setdiff1d(joiners(graph, pins, k), banned, assume_unique=True)
    degrees = np.diff(graph.offsets)
    reach = np.minimum(degrees[others], degrees[pins].min()) + k
    # Beside their common neighbours, two members can each take only those that they may miss.
    for pin in pins:
        apart = links(graph, [pin])[others] == 0
        reach = np.minimum(reach, links(graph, graph.adjacent(pin))[others] + 2 * (k - apart))
    order = np.lexsort((-degrees[others], -reach))
    room = max(MAX_VERTICES - len(pins), 0)
    beyond = int(reach[order[room]]) if len(others) > room else 0
    # The exact search wants the densest last.
    return np.concatenate([pins, others[order[:room]][::-1]]), min(beyond, graph.n)
