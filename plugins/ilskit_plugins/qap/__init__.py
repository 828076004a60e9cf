"""The quadratic assignment problem."""

from pathlib import Path

import ilskit
from ilskit_plugins.qap.problem import Qap


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [Qap]


@ilskit.hookimpl
def ilskit_presets() -> list[Path]:
    return [Path(__file__).with_name("qap-tabu.yaml")]
