"""BLS-RLE (Jin, Drake, Benlic and He), for any problem with a `directed` and a `random` move."""

from pathlib import Path

import ilskit
from ilskit_plugins.bls_rle.learning_list import LearningList
from ilskit_plugins.bls_rle.perturbation import Bls
from ilskit_plugins.bls_rle.reward import DistanceQuality


@ilskit.hookimpl
def ilskit_perturbations() -> list[type[ilskit.Perturbation]]:
    return [Bls]


@ilskit.hookimpl
def ilskit_rewards() -> list[type[ilskit.Reward]]:
    return [DistanceQuality]


@ilskit.hookimpl
def ilskit_pools() -> list[type[ilskit.Pool]]:
    return [LearningList]


@ilskit.hookimpl
def ilskit_presets() -> list[Path]:
    return list(Path(__file__).parent.glob("*.yaml"))
