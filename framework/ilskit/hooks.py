"""The hooks of a plugin. They run at set-up and on rare events, never once per iteration.

Those of a single problem or state are in `method_hooks`.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pluggy

lazy from ilskit.components import Acceptance, Perturbation, Pool, Reward, Selector
lazy from ilskit.problem import Problem
lazy from ilskit.result import Progress, Result

# mypy: disable-error-code="empty-body"

hookspec = pluggy.HookspecMarker("ilskit")
hookimpl = pluggy.HookimplMarker("ilskit")


@hookspec
def ilskit_problems() -> Iterable[type[Problem]]:
    """The plugin's problem classes."""


@hookspec
def ilskit_perturbations() -> Iterable[type[Perturbation]]:
    """The plugin's perturbation classes."""


@hookspec
def ilskit_selectors() -> Iterable[type[Selector]]:
    """The plugin's selector classes."""


@hookspec
def ilskit_rewards() -> Iterable[type[Reward]]:
    """The plugin's reward classes."""


@hookspec
def ilskit_pools() -> Iterable[type[Pool]]:
    """The plugin's pool classes."""


@hookspec
def ilskit_acceptances() -> Iterable[type[Acceptance]]:
    """The plugin's acceptance classes."""


@hookspec
def ilskit_presets() -> Iterable[Path]:
    """The plugin's YAML presets. Each is named after its file."""


@hookspec
def ilskit_run_started(problem: Problem, algorithm: Mapping[str, Any], seed: int) -> None:
    """A search is about to start."""


@hookspec
def ilskit_new_best(progress: Progress) -> None:
    """The best solution has improved."""


@hookspec
def ilskit_run_finished(result: Result) -> None:
    """A search has ended, and its solution is verified."""


PLUGIN_HOOKS = [name for name in globals() if name.startswith("ilskit_")]
