"""`--solutions`: further maximal k-plexes, from searches that lack vertices of the earlier ones."""

from collections.abc import Callable, Iterator

import numpy as np

from ilskit_plugins.graphs import Graph
from ilskit_plugins.kplex.parts import links, maximal

MAX_FAILURES = 40
"""Searches in a row whose k-plex overlaps too much."""
SPARE = 2
"""More are sought than asked for, since one may grow past an earlier one as it is made maximal."""

Search = Callable[[list[int], float], list[int] | None]
"""Given the banned vertices and a share of the remaining budget: a k-plex, or None to give up."""


class Alternatives:
    def __init__(self, graph: Graph, k: int, overlap: float, pins: list[int]) -> None:
        self._graph = graph
        self._k = k
        self._overlap = overlap
        self._pins = set(pins)
        self._taken: list[set[int]] = []
        self._by_outside_links: list[list[int]] = []
        """The members of each that are no pins, from the most links to the outside down."""
        self._spent: set[int] = set()
        """The vertices of k-plexes that were found and overlapped too much."""

    def find(self, first: list[int], count: int, search: Search) -> Iterator[list[int]]:
        """A new k-plex may share some vertices with each earlier one. So the search keeps those of
        them that have the most links to the outside. If the outcome overlaps too much, it tries
        again with fewer, and in the end it also bans what it found."""
        latest = self._take(maximal(self._graph, first, self._k))
        yield latest
        wanted = count + SPARE if count > 1 else count
        kept, failures = self._allowance(len(latest)), 0
        while len(self._taken) < wanted and failures < MAX_FAILURES:
            banned = self._banned(kept)
            found = [] if len(banned) == self._graph.n else search(banned, self._share(count))
            if found is None:
                return
            grown = maximal(self._graph, found, self._k) if found else []
            if grown and self._stands_apart(set(grown)):
                yield self._take(grown)
                kept, failures = self._allowance(len(grown)), 0
                continue
            failures += 1
            if kept:
                kept = min(kept * 2 // 3, self._allowance(len(found)))
            elif fresh := set(found) - self._pins:
                self._spent |= fresh
            else:
                return

    def _share(self, count: int) -> float:
        """The next search's share of the budget, which leaves enough for a second try at each."""
        return 1 / (2 * max(count - len(self._taken), 1) + 1)

    def _allowance(self, size: int) -> int:
        """How many members a k-plex of this size may share with another."""
        return int(self._overlap * size + 1e-9)

    def _stands_apart(self, members: set[int]) -> bool:
        return all(
            members != other
            and len(members & other) <= self._allowance(min(len(members), len(other)))
            for other in self._taken
        )

    def _take(self, members: list[int]) -> list[int]:
        free = np.array([v for v in members if v not in self._pins], np.intp)
        outside = np.diff(self._graph.offsets)[free] - links(self._graph, members)[free]
        self._by_outside_links.append(free[np.argsort(-outside, kind="stable")].tolist())
        self._taken.append(set(members))
        return members

    def _banned(self, kept: int) -> list[int]:
        """Each earlier k-plex loses all but `kept` vertices, pins included, and at least one."""
        kept = max(kept - len(self._pins), 0)
        lost = (ranked[min(kept, len(ranked) - 1) :] for ranked in self._by_outside_links)
        return sorted(self._spent.union(*lost))
