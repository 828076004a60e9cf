"""Pluggable iterated local search.

The public API is the names below and the modules `ilskit.experiment`, `ilskit.files` and
`ilskit.native`.
"""

from ilskit import files, native
from ilskit.components import Acceptance, Outcome, Perturbation, Pool, Reward, Selector
from ilskit.context import Context
from ilskit.errors import InputError, Interrupted, InvalidSolution, PluginError
from ilskit.hooks import hookimpl
from ilskit.params import param
from ilskit.problem import Problem, State
from ilskit.registry import register
from ilskit.result import Progress, Result
from ilskit.solving import solve
from ilskit.version import __version__

__all__ = [
    "Acceptance",
    "Context",
    "InputError",
    "Interrupted",
    "InvalidSolution",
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
    "__version__",
    "files",
    "hookimpl",
    "native",
    "param",
    "register",
    "solve",
]
