"""The parameter triples of Eq. 1, and the perturbation that applies one."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import Any

from ilskit import InputError, native, param
from ilskit_plugins._native import ffi, lib

MAX_TRIPLES = 100_000


class Bls(native.Perturbation):
    """One action for each triple (l, e, b): l moves, all directed with probability e and otherwise
    all random, where a random move keeps about a share b of the quality."""

    name = "bls"
    length: list[int] = param([*range(2, 32), 32, 64, 128], "Values of l", min=1, max=1_000_000)
    directed_probability: list[float] = param(
        [percent / 100 for percent in range(95, 101)], "Values of e", min=0, max=1
    )
    min_quality: list[float] = param(
        [percent / 100 for percent in range(70, 91)], "Values of b", min=0, max=1
    )

    def moves(self) -> Sequence[str]:
        return ("directed", "random")

    def actions(self) -> Sequence[str]:
        return self._triples()[0]

    def create(self) -> Any:
        self._array = self._triples()[1]
        moves = map(self.context.move_names.index, self.moves())
        return lib.bls_new(self.context.pointer, self._array, *moves)

    def _triples(self) -> tuple[tuple[str, ...], Any]:
        ranges = (self.length, self.directed_probability, self.min_quality)
        return _tabulate(*(frozenset(values) for values in ranges))


@lru_cache(maxsize=16)
def _tabulate(*ranges: frozenset[float]) -> tuple[tuple[str, ...], Any]:
    """The labels and the C array, shortest first: prelearning breaks its ties in this order."""
    if math.prod(map(len, ranges)) > MAX_TRIPLES:
        raise InputError(f"the perturbation 'bls' takes at most {MAX_TRIPLES:,} triples")
    ordered = [sorted(values) for values in ranges]
    words = [
        [f"{symbol}={value:.10g}" for value in values]
        for symbol, values in zip("leb", ordered, strict=True)
    ]
    return tuple(map(" ".join, product(*words))), ffi.new("bls_triple[]", list(product(*ordered)))
