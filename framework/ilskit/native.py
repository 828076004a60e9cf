"""Base classes for components written in C against `ilskit.h`.

Each wraps the table of function pointers that the C code returns. When every component of a run is
one of these, with none of its methods overridden, the whole loop runs in C.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar

from ilskit import components, problem
from ilskit._native import ffi, lib
from ilskit.components import Outcome
from ilskit.context import Context
from ilskit.errors import PluginError

# mypy: disable-error-code="no-any-return"

__all__ = ["Acceptance", "Perturbation", "Pool", "Reward", "Selector", "State", "include_dir"]


def include_dir() -> str:
    """The folder that holds `ilskit.h`."""
    return str(Path(__file__).with_name("include"))


def _destroy(table: Any) -> None:
    table.component.destroy(table)


def _adopt(pointer: Any, c_type: str, owner: str) -> Any:
    """Check a table and take over its memory."""
    table = ffi.cast(f"{c_type} *", pointer)
    if table == ffi.NULL:
        raise MemoryError(f"{owner} could not allocate its memory")
    if not 1 <= (version := table.component.abi_version) <= lib.ILS_ABI_VERSION:
        raise PluginError(
            f"{owner} was built for version {version} of the C interface, and this ilskit has "
            f"version {lib.ILS_ABI_VERSION}; rebuild it against the installed ilskit.h"
        )
    fields = ffi.typeof(c_type).fields
    missing = [n for n, field in fields if field.type.kind == "function" and not getattr(table, n)]
    if missing or not table.component.destroy:
        raise PluginError(f"{owner} leaves {', '.join(missing) or 'destroy'} unset in its {c_type}")
    return ffi.gc(table, _destroy)


class State(problem.State):
    """Wraps an `ils_state *`. Override `solution` to decode the bytes of a snapshot.

    `moves` names the C code's moves in the order of their numbers, so that a subclass of the
    problem may offer others. A method `(count, strength)` with a move's name makes it in Python.
    """

    instruction_set = ""
    """Shown in the result's `backend`."""

    def __init__(self, pointer: Any, context: Context, moves: Sequence[str] | None = None) -> None:
        self._context = context
        self._moves_in_c = moves
        self._table = _adopt(pointer, "ils_state", type(self).__qualname__)

    def descend(self) -> None:
        self._table.descend(self._table)

    def objective(self) -> float:
        return self._table.objective(self._table)

    def fingerprint(self) -> int:
        return self._table.fingerprint(self._table)

    def save(self) -> bytes:
        snapshot = ffi.new("char[]", self._table.snapshot_size)
        self._table.save(self._table, snapshot)
        return bytes(ffi.buffer(snapshot))

    def restore(self, snapshot: bytes) -> None:
        self._table.restore(self._table, ffi.from_buffer(snapshot))

    @abstractmethod
    def solution(self, snapshot: bytes) -> Any:
        """The bytes that `save` wrote, as users see them."""


class _Component(components.Component, ABC):
    _c_type: ClassVar[str]

    @abstractmethod
    def create(self) -> Any:
        """Call the C constructor with `self.context.pointer`; return its pointer or address."""

    def setup(self) -> None:
        self._table = _adopt(self.create(), self._c_type, self.name)


class Perturbation(_Component, components.Perturbation):
    """Wraps an `ils_perturbation *`."""

    _c_type = "ils_perturbation"

    def apply(self, action: int) -> None:
        self._table.apply(self._table, range(self.context.actions)[action])


class Selector(_Component, components.Selector):
    """Wraps an `ils_selector *`."""

    _c_type = "ils_selector"
    _arms = range(0)

    def reset(self, arms: int) -> None:
        if not 1 <= arms <= self.context.actions:
            raise PluginError(f"{self.name} takes 1 to {self.context.actions} arms, not {arms}")
        self._arms = range(arms)
        self._table.reset(self._table, arms)

    def select(self) -> int:
        return self._table.select(self._table)

    def update(self, arm: int, reward: float) -> None:
        self._table.update(self._table, self._arms[arm], reward)


class Reward(_Component, components.Reward):
    """Wraps an `ils_reward *`."""

    _c_type = "ils_reward"

    def score(self, outcome: Outcome) -> float:
        return self._table.score(self._table, outcome)


class Pool(_Component, components.Pool):
    """Wraps an `ils_pool *`."""

    _c_type = "ils_pool"

    def active(self) -> Sequence[int]:
        return ffi.unpack(self._table.active, max(self._table.size, 0))

    def update(self, outcome: Outcome, reward: float) -> bool:
        return self._table.update(self._table, outcome, reward)


class Acceptance(_Component, components.Acceptance):
    """Wraps an `ils_acceptance *`."""

    _c_type = "ils_acceptance"

    def accept(self, outcome: Outcome) -> bool:
        return self._table.accept(self._table, outcome)
