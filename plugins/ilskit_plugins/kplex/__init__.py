"""The maximum k-plex problem."""

from pathlib import Path

import ilskit
from ilskit_plugins.kplex.problem import KPlex


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [KPlex]


@ilskit.hookimpl
def ilskit_presets() -> list[Path]:
    return [Path(__file__).with_name("adaptive.yaml")]
