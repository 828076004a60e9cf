"""Wilcoxon's signed-rank test, which unlike SciPy's is exact with ties, and a stratified one."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit.messages import require

_TIE = 1e-9
"""Sizes that differ by less than this share are equal but for rounding."""
_ENUMERATED, _STEPS = 100, 2**15
"""How many of the largest scores `sign_flip` takes exactly, and the steps that their sum makes."""


class SignedRank(NamedTuple):
    p: float
    """Two-sided."""
    effect: float
    """The matched-pairs rank-biserial correlation, from -1 to 1 in favour of the positive."""
    exact: bool


def signed_rank(differences: NDArray[np.float64], exact_up_to: int) -> SignedRank:
    """Zeros are dropped, and ties share their mean rank. With more than `exact_up_to` differences
    left, p is from the normal distribution, with corrections for ties and continuity."""
    differences = differences[differences != 0]
    if not len(differences):
        return SignedRank(1.0, 0.0, True)
    differences = differences[np.argsort(abs(differences))]
    ranks = _whole_ranks(abs(differences))
    total, positive = int(ranks.sum()), int(ranks[differences > 0].sum())
    smaller, effect = min(positive, total - positive), 2 * positive / total - 1
    if exact := len(ranks) <= exact_up_to:
        p = 2 * _distribution(tuple(ranks.tolist()))[smaller]
    else:
        deviation = math.sqrt(float(np.square(ranks, dtype=float).sum())) / 2
        p = math.erfc((total / 2 - smaller - 0.5) / deviation / math.sqrt(2))
    return SignedRank(min(float(p), 1.0), effect, exact)


def signed_scores(differences: NDArray[np.float64]) -> NDArray[np.float64]:
    """The signed ranks, scaled so that their sizes add up to the share of differences that are not
    zero. So a problem adds at most 1 to a sum of scores, and little if it nearly always ties."""
    count, differences = len(differences), differences[differences != 0]
    if not len(differences):
        return np.zeros(0)
    differences = differences[np.argsort(abs(differences))]
    ranks = _whole_ranks(abs(differences))
    return np.asarray(np.sign(differences) * ranks / ranks.sum() * len(ranks) / count)


def sign_flip(scores: NDArray[np.float64]) -> float:
    """The chance of a sum as far from zero if each score had a random sign.

    The scores of a problem with few blocks are large, and far from normal in their sum. So the
    largest are counted out on a grid, whose rounding is allowed for, and only the rest are normal.
    """
    if not len(scores):
        return 1.0
    sizes = np.sort(abs(scores))[::-1]
    step = sizes[:_ENUMERATED].sum() / _STEPS
    large, small = np.split(sizes / step, [_ENUMERATED])
    whole = large.round().astype(int)
    observed = abs(scores.sum()) / step - abs(large - whole).sum() - _TIE * _STEPS
    counts = _subset_counts(whole[::-1].tolist(), int(whole.sum()))
    excess = 2 * np.arange(len(counts)) - whole.sum() - observed
    if len(small):
        normal = require("scipy.special", "scipy", "testing for significance").ndtr
        beyond = normal(excess / np.linalg.norm(small))
    else:
        beyond = excess >= 0
    return min(2 * float(counts @ beyond) / 2.0 ** len(whole), 1.0)


def _whole_ranks(sizes: NDArray[np.float64]) -> NDArray[np.int64]:
    """The mean ranks of ascending sizes, scaled to whole numbers with no common factor."""
    starts = np.flatnonzero(np.diff(sizes, prepend=-np.inf) > _TIE * sizes)
    lengths = np.diff(starts, append=len(sizes))
    doubled = np.repeat(2 * starts + lengths + 1, lengths)
    return np.asarray(doubled // np.gcd.reduce(doubled))


@lru_cache(maxsize=16)
def _distribution(ranks: tuple[int, ...]) -> NDArray[np.float64]:
    """For each sum up to half of all, the chance that a random subset of the ranks has no more."""
    return np.cumsum(_subset_counts(ranks, sum(ranks) // 2)) / 2.0 ** len(ranks)


def _subset_counts(ranks: Sequence[int], limit: int) -> NDArray[np.float64]:
    """For each sum up to the limit, the number of subsets that have it."""
    counts, reach = np.zeros(limit + 1), 1
    counts[0] = 1
    for rank in ranks:
        if (reach := min(reach + rank, len(counts))) > rank:
            counts[rank:reach] += counts[: reach - rank]
    return counts
