"""Search styles for any problem: actions written as sequences of its moves, and their rewards."""

from pathlib import Path

import ilskit
from ilskit_plugins.styles.perturbation import Styles
from ilskit_plugins.styles.rewards import Improvement, Peak, Prospect


@ilskit.hookimpl
def ilskit_perturbations() -> list[type[ilskit.Perturbation]]:
    return [Styles]


@ilskit.hookimpl
def ilskit_rewards() -> list[type[ilskit.Reward]]:
    return [Peak, Improvement, Prospect]


@ilskit.hookimpl
def ilskit_presets() -> list[Path]:
    return [Path(__file__).with_name("ils.yaml")]
