"""Pluggable iterated local search.

The public API is the names in `__all__`, here and in `experiment`, `files`, `messages` and
`native`.
"""

import importlib
import sys
from typing import TYPE_CHECKING

from ilskit import files, messages, native
from ilskit.checking import check
from ilskit.components import Acceptance, Action, Outcome, Perturbation, Pool, Reward, Selector
from ilskit.context import Context
from ilskit.errors import (
    InfeasibleSolution,
    InputError,
    Interrupted,
    InvalidSolution,
    NoFeasibleSolution,
    PluginError,
    StorageError,
)
from ilskit.hooks import hookimpl
from ilskit.loading.registry import register
from ilskit.operators import Operators, search
from ilskit.params import param
from ilskit.precedence import later_param
from ilskit.problem import Move, Problem, State
from ilskit.result import Progress, Result
from ilskit.solving import solve
from ilskit.version import __version__

__all__ = [
    "Acceptance",
    "Action",
    "Context",
    "InfeasibleSolution",
    "InputError",
    "Interrupted",
    "InvalidSolution",
    "Move",
    "NoFeasibleSolution",
    "Operators",
    "Outcome",
    "Perturbation",
    "PluginError",
    "Pool",
    "Problem",
    "Progress",
    "Result",
    "Reward",
    "Selector",
    "State",
    "StorageError",
    "__version__",
    "check",
    "experiment",
    "files",
    "hookimpl",
    "later_param",
    "messages",
    "native",
    "param",
    "register",
    "search",
    "solve",
]

# A pickle from ilskit 0.2 looks for `register` there.
sys.modules["ilskit.registry"] = sys.modules[register.__module__]

if TYPE_CHECKING:
    from ilskit import experiment
else:

    def __getattr__(name):
        # A plain solve should not wait for the experiment machinery to be imported.
        if name == "experiment":
            return importlib.import_module("ilskit.experiment")
        raise AttributeError(f"module 'ilskit' has no attribute {name!r}")
