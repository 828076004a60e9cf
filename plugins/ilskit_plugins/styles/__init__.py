"""Search styles for any problem: actions written as sequences of its moves, and their reward."""

import ilskit
from ilskit_plugins.styles.perturbation import Styles
from ilskit_plugins.styles.reward import Peak


@ilskit.hookimpl
def ilskit_perturbations() -> list[type[ilskit.Perturbation]]:
    return [Styles]


@ilskit.hookimpl
def ilskit_rewards() -> list[type[ilskit.Reward]]:
    return [Peak]
