"""The DIMACS graphs that follow from their definitions."""

import math
import re
from collections.abc import Callable
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges

MAX_VERTICES = 2**13
_NAME = re.compile(r"hamming\d\d?-\d\d?|johnson\d\d?-\d\d?-\d\d?|keller\d")

Words = NDArray[np.int8]


def is_generated(name: str) -> bool:
    return bool(_NAME.fullmatch(name))


def generate(name: str) -> Edges:
    numbers = [int(digits) for digits in re.findall(r"\d+", name)]
    if name.startswith("hamming"):
        bits, distance = numbers
        _check(name, 2**bits)
        words = (np.arange(2**bits)[:, None] >> np.arange(bits)) & 1
        return _code(words, distance)
    if name.startswith("johnson"):
        bits, weight, distance = numbers
        _check(name, math.comb(bits, weight))
        ones = sorted(combinations(range(bits), weight), key=lambda places: places[::-1])
        words = np.array([[bit in places for bit in range(bits)] for places in ones])
        return _code(words, distance)
    (dimension,) = numbers
    _check(name, 4**dimension if dimension > 1 else 0)
    return _keller(dimension)


def _check(name: str, vertices: int) -> None:
    if not 0 < vertices <= MAX_VERTICES:
        raise InputError(f"{name}: a generated graph has 1 to {MAX_VERTICES:,} vertices")


def _graph(words: Words, adjacent: Callable[[Words], NDArray[np.bool_]]) -> Edges:
    """`adjacent` takes differences of words, one word per column."""
    columns = np.ascontiguousarray(words.T)
    rows = (adjacent(columns[:, :v] - columns[:, v, None]) for v in range(len(words)))
    return Edges.from_lower_triangle(rows, "generated")


def _code(words: NDArray[np.generic], distance: int) -> Edges:
    """Binary words are adjacent if they differ in `distance` places or more."""
    return _graph(words.astype(np.int8), lambda difference: (difference != 0).sum(0) >= distance)


def _keller(dimension: int) -> Edges:
    """Words over 0 to 3 are adjacent if they differ in two places or more, and by 2 in one.

    The DIMACS graph is the neighbourhood of one word.
    """

    def adjacent(difference: Words) -> NDArray[np.bool_]:
        return np.asarray(((difference != 0).sum(0) >= 2) & (difference & 3 == 2).any(0))

    words = np.array(list(product(range(4), repeat=dimension)), np.int8)
    return _graph(words[adjacent(words.T)], adjacent)
