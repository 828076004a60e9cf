"""What the threads of a run tell one another."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.graphs.edges import pointer


class Board:
    """The best k-plex, the lowest bound, and the seeds of the proof that are settled."""

    def __init__(self) -> None:
        self._best = 0.0
        self._snapshot = b""
        self._bound = np.inf
        self._question: tuple[int, int, bytes] = (0, 0, b"")
        """The size, the number of seeds and their order, which two proofs must share to merge."""
        self._settled: NDArray[np.uint8] = np.zeros(0, np.uint8)

    def exchange(self, state: Any, context: ilskit.Context, best: Callable[[], bytes]) -> None:
        """The state must be between iterations, and only one thread may call this at a time."""
        if context.best > self._best:
            self._best, self._snapshot = context.best, best()
        elif context.best < self._best:
            lib.kplex_offer(state, ffi.from_buffer("int32_t[]", self._snapshot))
        context.bound = self._bound = min(self._bound, context.bound or np.inf)
        self._merge_proofs(state)

    def _merge_proofs(self, state: Any) -> None:
        proof = lib.kplex_proof_progress(state)
        if not proof.seeds:
            return
        order = ffi.buffer(proof.order, 4 * proof.seeds)[:] if proof.order else b""
        settled = np.frombuffer(ffi.buffer(proof.settled, proof.seeds), np.uint8)
        question = proof.size, proof.seeds, order
        if question == self._question:
            self._settled |= settled
            lib.kplex_merge_proof(state, pointer(self._settled))
        elif proof.size > self._question[0]:
            self._question, self._settled = question, settled.copy()
