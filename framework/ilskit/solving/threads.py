"""Drives the searches of one run: one in this thread, or several in threads of their own."""

import math
import threading
from collections.abc import Callable, Sequence
from typing import Any

from ilskit.engine.clock import SLICE_SECONDS
from ilskit.engine.search import Search
from ilskit.result import Progress

_FINAL = ("optimal", "target")
"""The reasons for which one search stops them all."""
_FIRST_ROUND = 1024
"""The moves before threads in lockstep first wait for each other. Each round is longer."""
_ROUND_GROWTH = 1.25


class Threads:
    """Searches that stop together when one reaches the target or the bound.

    In `lockstep` they wait for each other after the same numbers of moves, and only there do they
    exchange news and look whether one has finished. Where each stops then does not depend on their
    speeds.
    """

    def __init__(self, searches: Sequence[Search], lockstep: bool) -> None:
        self.searches = searches
        self._lockstep = lockstep
        self._halt = False
        self._errors: list[BaseException] = []
        self._barrier = threading.Barrier(len(searches), self._end_round)
        self._idle = threading.Semaphore(0)
        self._sharing = threading.Lock()

    def run(self, prepared: Any, tick: Callable[[], None]) -> None:
        """Search to the end, calling `tick` in this thread between slices."""
        if len(self.searches) == 1:
            (search,) = self.searches
            search.start(prepared)
            tick()
            while not search.stop_reason:
                search.advance()
                tick()
            return
        threads = [
            threading.Thread(target=self._work, args=(s, prepared), daemon=True)
            for s in self.searches
        ]
        try:
            for thread in threads:
                thread.start()
            for _ in threads:
                while not self._idle.acquire(timeout=SLICE_SECONDS):
                    tick()
        finally:
            self._abort()
            for thread in filter(threading.Thread.is_alive, threads):
                thread.join()
        if self._errors:
            raise self._errors[0]
        tick()

    def _abort(self) -> None:
        self._halt = True
        for search in self.searches:
            search.run.deadline = -math.inf  # Ends a long move too.
        self._barrier.abort()

    def _work(self, search: Search, prepared: Any) -> None:
        try:
            search.start(prepared)
            if self._lockstep:
                self._rounds(search)
            else:
                self._share_news(search)
                while not (search.stop_reason or self._halt):
                    search.advance()
                    self._share_news(search)
                self._halt = self._halt or search.stop_reason in _FINAL
        except threading.BrokenBarrierError:
            pass
        except BaseException as error:
            self._errors.append(error)
            self._abort()
        finally:
            self._idle.release()

    def _share_news(self, search: Search) -> None:
        with self._sharing:
            search.share_news(self.searches.index(search), len(self.searches))

    def _rounds(self, search: Search) -> None:
        goal = _FIRST_ROUND
        while not self._halt:
            search.run.pause_moves = goal
            while not (search.stop_reason or self._halt) and search.context.moves < goal:
                search.advance()
            self._barrier.wait()
            goal = int(goal * _ROUND_GROWTH)

    def _end_round(self) -> None:
        # Twice, so that the first hears from the last.
        for search in [*self.searches, *self.searches]:
            self._share_news(search)
        reasons = [search.stop_reason for search in self.searches]
        self._halt = self._halt or all(reasons) or any(reason in _FINAL for reason in reasons)

    def started(self) -> list[Search]:
        return [search for search in self.searches if search.trace]

    def leader(self) -> Search:
        """The search with the best solution; among equals, the one that took the fewest moves."""
        return min(
            self.started(),
            key=lambda s: (-s.context.sense * s.trace[-1].objective, s.trace[-1].moves),
        )

    def bound(self) -> float | None:
        bounds = [s.context.bound for s in self.searches if s.context.bound is not None]
        return min(bounds, key=lambda bound: self.searches[0].context.sense * bound, default=None)

    def trace(self) -> list[Progress]:
        """The improvements of the best of all. Each has the counts of the search that made it."""
        sense, merged = self.searches[0].context.sense, list[Progress]()
        for point in sorted((p for s in self.searches for p in s.trace), key=lambda p: p.seconds):
            if not merged or sense * (point.objective - merged[-1].objective) > 0:
                merged.append(point)
        return merged

    def counts(self) -> tuple[int, int]:
        """The iterations and the moves of all."""
        iterations = sum(search.run.iterations for search in self.searches)
        return iterations, sum(search.context.moves for search in self.searches)
