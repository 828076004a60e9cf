"""Wilcoxon's signed-rank test. Unlike SciPy's, it is exact with ties, in every version."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_TIE = 1e-9
"""Sizes that differ by less than this share are equal but for rounding."""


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


def _whole_ranks(sizes: NDArray[np.float64]) -> NDArray[np.int64]:
    """The mean ranks of ascending sizes, scaled to whole numbers with no common factor."""
    starts = np.flatnonzero(np.diff(sizes, prepend=-np.inf) > _TIE * sizes)
    lengths = np.diff(starts, append=len(sizes))
    doubled = np.repeat(2 * starts + lengths + 1, lengths)
    return np.asarray(doubled // np.gcd.reduce(doubled))


@lru_cache(maxsize=16)
def _distribution(ranks: tuple[int, ...]) -> NDArray[np.float64]:
    """For each sum up to half of all, the chance that a random subset of the ranks has no more."""
    counts, reach = np.zeros(sum(ranks) // 2 + 1), 1
    counts[0] = 1
    for rank in ranks:
        if (reach := min(reach + rank, len(counts))) > rank:
            counts[rank:reach] += counts[: reach - rank]
    return np.cumsum(counts) / 2.0 ** len(ranks)
