"""Pluggable iterated local search.

The public API is the names in `__all__`, here and in `experiment`, `files`, `messages` and
`native`.
"""

import sys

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
from ilskit.solving.request import explain
from ilskit.version import __version__

# A plain solve should not wait for the experiment machinery to be imported.
lazy import ilskit.experiment as experiment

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
    "explain",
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
