"""Notices pairs of items that a violation holds together."""

import time

import numpy as np

from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.spaces import Shares

_SAMPLES, _SECONDS = 3, 0.1


def hint_at_pairs(bound: Bound) -> str:
    """Advice, if some items are infeasible alone and feasible with just one other. Else nothing."""
    space = bound.space
    rule = next((term.function for term in bound.terms if term.function.is_violation), None)
    if not isinstance(space, Shares) or space.groups or rule is None or space.size < 2 * _SAMPLES:
        return ""

    def fits(*items: int) -> bool:
        array = np.array(items, np.int64)
        array.flags.writeable = False
        return rule(array, (0,), bound.instance)[0] == 0

    deadline = time.perf_counter() + _SECONDS
    for item in range(0, space.size, space.size // _SAMPLES):
        others = (j for j in range(space.size) if j != item and time.perf_counter() < deadline)
        found = [] if fits(item) else [j for j in others if fits(item, j) or fits(j, item)]
        if len(found) == 1 and time.perf_counter() < deadline:
            first, second = sorted([item, *found])
            return (
                f"{rule.label} seems to hold items in pairs, such as {first} and {second}; the "
                "search does far better if a method marked @together returns them"
            )
    return ""
