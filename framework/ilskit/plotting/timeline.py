"""Which actions were chosen in each phase of one run or of many."""

from collections.abc import Sequence

from ilskit.components import Action

PHASES = 20
"""A run's timeline is cut into this many equal parts."""
MAX_APART = 60
"""More actions than this are shown in groups."""
MAX_GROUPS = 9

Phases = dict[str, list[float]]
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


def add_timeline(phases: Phases, labels: Sequence[str], actions: Sequence[int]) -> None:
    """Every run weighs the same, however long it was."""
    for phase in range(PHASES):
        start, end = phase * len(actions) // PHASES, (phase + 1) * len(actions) // PHASES
        part = actions[start : max(end, start + 1)]
        for action in part:
            if (label := labels[action]) not in phases:
                phases[label] = [0.0] * PHASES
            phases[label][phase] += 1 / len(part)
