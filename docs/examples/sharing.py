"""Extends partition.py with hooks: now and then a thread goes on from the best solution of all."""

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Any

from partition import Partition, Split

import ilskit

Board = dict[int, list[int]]  # Each thread's best solution, by the thread's number.


class SharingSplit(Split):
    def __init__(self, numbers: list[int], rng: Random, board: Board) -> None:
        super().__init__(numbers, rng)
        self.board = board
        self.heard: Sequence[list[int]] = ()

    @ilskit.hookimpl
    def ilskit_share_news(self, job: int, best: Callable[[], list[int]]) -> None:
        self.board[job] = best()
        self.heard = list(self.board.values())

    def random(self, count: int, strength: float) -> None:
        if self.heard and self.rng.random() < 0.1:
            self.restore(min(self.heard, key=self.gap))
        super().random(count, strength)

    def gap(self, signs: list[int]) -> int:
        return abs(sum(sign * x for sign, x in zip(signs, self.numbers, strict=True)))


class SharingPartition(Partition):
    def prepare(self, instance: list[int], context: ilskit.Context) -> tuple[list[int], Board]:
        return instance, {}  # All the threads of a run get this same pair.

    def start(self, prepared: Any, context: ilskit.Context) -> SharingSplit:
        numbers, board = prepared
        return SharingSplit(numbers, context.rng, board)

    @ilskit.hookimpl
    def ilskit_result_notes(self, result: ilskit.Result) -> Iterator[str]:
        sides = result.solution
        yield f"the groups have {sides.count(1)} and {sides.count(-1)} numbers"
