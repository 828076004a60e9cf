"""The maximum cut problem."""

from pathlib import Path

import ilskit
from ilskit_plugins.maxcut.problem import MaxCut


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [MaxCut]


@ilskit.hookimpl
def ilskit_presets() -> list[Path]:
    return [Path(__file__).with_name("maxcut-reheat.yaml")]
