"""The pool that hides nothing."""

from typing import Any

from ilskit import native
from ilskit_plugins._native import lib


class AllActions(native.Pool):
    """Every action, all the time."""

    name = "all"

    def create(self) -> Any:
        return lib.all_actions_new(self.context.pointer)
