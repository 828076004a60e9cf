"""A move or a ruin of the user's as plain Python: calling it, and judging its result."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ilskit import InvalidSolution, PluginError
from ilskit.messages import shown
from ilskit_plugins._native import lib
from ilskit_plugins.models.evaluation.functions import Form, Routine
from ilskit_plugins.models.neighbourhoods import Neighbourhood
from ilskit_plugins.models.spaces import Space, X


class Generators:
    """Gives the generator of each call. Compiled code has its own copy of the same algorithm."""

    def __init__(self) -> None:
        self._rng = np.random.Generator(np.random.SFC64(0))
        self._state: Any = self._rng.bit_generator.state

    def seeded(self, seed: Sequence[int]) -> np.random.Generator:
        self._state["state"]["state"] = np.array([*seed, 1], np.int64).view(np.uint64)
        self._rng.bit_generator.state = self._state
        return self._rng


class UsersMove(Routine):
    """Its x is laid out as `Space.for_move` has it."""

    def __init__(self, problem: Any, neighbourhood: Neighbourhood, space: Space) -> None:
        member = neighbourhood.member
        form = Form(numbers=("rng",), sizes=space.arrays)
        super().__init__(form, getattr(problem, member), f"{type(problem).__name__}.{member}")
        self.is_ruin = neighbourhood.shape == lib.USERS_RUIN
        self.mark = "ruin" if self.is_ruin else "move"
        self.length = sum(space.arrays) or space.size
        self._space = space

    def __call__(self, x: X, rng: np.random.Generator, instance: Any) -> X:
        """What a move makes of x, or the items that a ruin chooses, in order and once each."""
        copy = x.copy()
        copy.flags.writeable = not self.is_ruin
        given = self._first(copy)
        try:
            result = self._twin(given, rng, instance)
        except Exception as error:
            if isinstance(error, ValueError) and "read-only" in str(error):
                what = "x or to the instance" if self.is_ruin else "the instance"
                raise PluginError(
                    f"{self.label} writes to {what}, which the search shares; let it work on a copy"
                ) from error
            error.add_note(f"{self.label} was called for {self.described(x)}")
            raise
        if self.is_ruin:
            return self._items(result)
        if isinstance(result, np.ndarray | list | tuple) and not _is_same(result, given):
            raise PluginError(
                f"{self.label} returned {shown(result)}, but a move must change x in place, as in "
                "x[:] = changed"
            )
        return copy

    def _items(self, result: Any) -> X:
        size = self._space.size
        try:
            items = np.asarray(result if isinstance(result, np.ndarray) else list(result))
        except TypeError, ValueError:
            items = np.array(None)
        whole = items.ndim == 1 and (items.dtype.kind in "iu" or not len(items))
        if not whole or np.any((items < 0) | (items >= size)):
            result = items.tolist() if items.ndim else result
            hint = "; np.flatnonzero turns a mask into items" if items.dtype == bool else ""
            raise PluginError(
                f"{self.label} returned {shown(result)}; it must return a list or an array of "
                f"items, which are whole numbers from 0 to {size - 1}{hint}"
            )
        return np.unique(items).astype(np.int64)

    def hold_valid(self, after: X) -> None:
        """Raises unless a move has left a solution of the model."""
        try:
            self._space.after_move(after)
        except InvalidSolution as error:
            raise PluginError(f"{self.label} left {self.described(after)}, but {error}") from None


def _is_same(result: Any, x: Any) -> bool:
    """A move may return the x that it has changed."""
    if isinstance(x, tuple):
        return len(result) == len(x) and all(map(_is_same, result, x, strict=False))
    return result is x
