"""The rule of a plain descent through local optima."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class Better(native.Acceptance):
    """Keeps a local optimum only if it is no worse than the previous one."""

    name = "better"
    ties: bool = param(True, "False demands a strict improvement")

    def create(self) -> Any:
        return lib.better_new(self.context.pointer, self.ties)
