"""The preset `auto`, one configuration for any problem, and the strategies that it is made of."""

from pathlib import Path

import ilskit
from ilskit_plugins.auto.credit import Credit
from ilskit_plugins.auto.fair_share import FairShare
from ilskit_plugins.auto.ladder import Ladder
from ilskit_plugins.auto.levels import Levels
from ilskit_plugins.auto.rate import Rate
from ilskit_plugins.auto.thermostat import Thermostat


@ilskit.hookimpl
def ilskit_perturbations() -> list[type[ilskit.Perturbation]]:
    return [Levels]


@ilskit.hookimpl
def ilskit_selectors() -> list[type[ilskit.Selector]]:
    return [FairShare]


@ilskit.hookimpl
def ilskit_rewards() -> list[type[ilskit.Reward]]:
    return [Credit, Rate]


@ilskit.hookimpl
def ilskit_pools() -> list[type[ilskit.Pool]]:
    return [Ladder]


@ilskit.hookimpl
def ilskit_acceptances() -> list[type[ilskit.Acceptance]]:
    return [Thermostat]


@ilskit.hookimpl
def ilskit_presets() -> list[Path]:
    return [Path(__file__).with_name("auto.yaml")]
