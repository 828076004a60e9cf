"""Which actions were chosen in each phase of one run or of many."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ilskit.components import Action

PHASES = 20
"""A run's timeline is cut into this many equal parts."""
MAX_APART = 60
"""More actions than this are shown in groups."""
MAX_GROUPS = 9

Phases = dict[str, NDArray[np.float64]]
"""For each action or group of actions, its weight in each phase."""


def grouped(labels: Sequence[str]) -> list[str]:
    """The name under which each action is shown.

    Many actions are grouped by their first word, and neighbouring groups are joined while there are
    too many. BLS triples thus become ranges of their length: "l=2 to l=5".
    """
    if len(labels) <= MAX_APART:
        return list(map(str, labels))
    firsts = [Action(label).move for label in labels]
    words = list(dict.fromkeys(firsts))
    size, names = -(-len(words) // MAX_GROUPS), {}
    if not all("=" in word for word in words) and len(words) <= MAX_APART:
        size = 1  # These are names of moves, which do not form ranges.
    for start in range(0, len(words), size):
        part = words[start : start + size]
        names.update(dict.fromkeys(part, f"{part[0]} to {part[-1]}" if part[1:] else part[0]))
    return [names[first] for first in firsts]


def add_timeline(
    phases: Phases,
    labels: Sequence[str],
    actions: Sequence[int],
    costs: Sequence[float] | None = None,
) -> None:
    """Every run weighs the same, however long it was.

    Given each action's total cost, the run is divided by cost and not by iterations. The timeline
    is only a sample, so an action's cost is shared among its entries, or spread evenly if it has
    none.
    """
    entries = np.bincount(actions, minlength=len(labels))
    totals = np.asarray(entries if costs is None else costs, float)
    if not totals.take(actions).any():  # The sample has no cost to go by.
        totals = entries.astype(float)
    shares = totals / totals.sum()
    ends = (shares.take(actions) / entries.take(actions)).cumsum()
    sampled = ends[-1]
    cuts = np.sort(np.concatenate([ends, np.linspace(0, sampled, PHASES + 1)]))
    middles = (cuts[1:] + cuts[:-1]) / 2
    weights = np.outer(shares * (entries == 0), np.ones(PHASES))
    pieces = np.take(actions, ends.searchsorted(middles), mode="clip")
    in_phases = np.minimum(middles / sampled * PHASES, PHASES - 1).astype(int)
    np.add.at(weights, (pieces, in_phases), np.diff(cuts) * PHASES)
    for action in np.flatnonzero(shares).tolist():
        phases[labels[action]] = phases.get(labels[action], 0) + weights[action]
