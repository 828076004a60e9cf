"""Turns in the Python loop. csrc/engine/turns.h says what they are, and keeps their books."""

from typing import Any

from ilskit._native import ffi, lib
from ilskit.components import Reward, Selector

_add, _end = lib.ils_turns_add, lib.ils_turns_end


class Turns(Selector):
    """Stands in for a selector, which it asks and tells once for each turn."""

    def __init__(self, selector: Selector, table: Any, reward: Reward) -> None:
        """`table` is the selector's, if it has one."""
        self._selector, self._arm, self._under_way = selector, 0, False
        self._books = ffi.new("ils_turns *")
        run, keeps_last = selector.context._run, reward.cumulative is True
        lib.ils_turns_init(self._books, run, table or ffi.NULL, keeps_last)
        self.table = table and ffi.addressof(self._books, "table")
        """The same for the C loop."""

    def reset(self, arms: int) -> None:
        self._selector.reset(arms)

    def select(self) -> int:
        if not self._under_way:
            self._arm, self._under_way = self._selector.select(), True
        return self._arm

    def update(self, arm: int, reward: float) -> None:
        if _add(self._books, reward):
            self.end()

    def end(self) -> None:
        if self._under_way:
            self._under_way = False
            self._selector.update(self._arm, _end(self._books))
