"""Where a twin is compiled otherwise than numba would, so that it means what Python means."""

import operator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ilskit_plugins.models.compiling import containers, index_guards, number_guards, products
from ilskit_plugins.models.compiling.convention import Leniency
from ilskit_plugins.models.compiling.internals import Operation


@dataclass(frozen=True)
class Dialect:
    leniency: Leniency = Leniency.NONE
    has_objects: bool = False
    """Whether the instance has lists or records. Their whole numbers have no bound."""
    has_floats: bool = False
    """Whether its lists hold Python's floats, which `sum` adds more exactly than NumPy's."""
    sums: list[int] = field(default_factory=list, compare=False)
    """The lines found so far that add two booleans."""

    @property
    def error_model(self) -> str:
        return "numpy" if Leniency.DIVISION in self.leniency else "python"

    @property
    def counts_booleans(self) -> bool:
        return Leniency.SUMS in self.leniency

    def for_decorated(self) -> Dialect:
        """Under numba's decorator, numba's arithmetic is what the user means."""
        return Dialect(self.leniency | Leniency.SUMS)

    def replacement(self, function: Any, arguments: int) -> Any:
        if function is operator.matmul:
            return products.matmul
        if function is sum and self.has_floats:
            return containers.pythons_sum
        is_dot = function is np.dot or (isinstance(function, str) and function == "dot")
        return products.dot if is_dot and arguments == 2 else None

    def conversion(self, function: Any) -> Any:
        is_numpys = (getattr(function, "__module__", None) or "").partition(".")[0] == "numpy"
        return (
            containers.as_array
            if self.has_objects and is_numpys and function is not np.array
            else None
        )

    def guard(self, operation: Operation) -> None:
        index_guards.guard(operation)
        if operation.adds_booleans:
            self.sums.append(operation.line)
            if not self.counts_booleans:
                number_guards.guard_booleans(operation)
        if self.has_objects:
            number_guards.refuse_identity(operation)
            number_guards.refuse_truncation(operation)
            number_guards.guard_64_bits(operation)
            number_guards.guard_rounding(operation)
