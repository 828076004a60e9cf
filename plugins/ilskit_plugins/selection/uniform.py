"""The control against which learning is measured."""

from typing import Any

from ilskit import native
from ilskit_plugins._native import lib


class Uniform(native.Selector):
    """Chooses at random and learns nothing."""

    name = "uniform"

    def create(self) -> Any:
        return lib.uniform_new(self.context.pointer)
