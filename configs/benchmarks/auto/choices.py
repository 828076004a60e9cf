"""How the selectors' choices differ on the tutorial's TSP, in 1,000 iterations: choices.py FILE.tsp

For each selector it prints the commonest action, and the share of the choices that would have to
change to match `uniform`'s. The last row, `uniform` on other seeds, is what chance alone gives.
"""

import sys
from collections import Counter
from pathlib import Path

import ilskit

SELECTORS = (
    *("fair-share", "softmax", "ucb", "discounted-ucb", "epsilon-greedy", "thompson"),
    *("alns-roulette", "adaptive-pursuit", "linucb", "q-learning", "uniform"),
)


def choices(selector: str, seeds: range) -> Counter[str]:
    counts = Counter[str]()
    for seed in seeds:
        algorithm = {"preset": "auto", "selector": selector}
        result = ilskit.solve("tsp", sys.argv[1], algorithm=algorithm, iterations=1000, seed=seed)
        counts.update({stats.action: stats.chosen for stats in result.actions})
    return counts


if __name__ == "__main__":
    ilskit.register(Path(__file__).parents[3] / "docs" / "examples" / "tsp.py")
    control = choices("uniform", range(1, 4))
    for name in SELECTORS:
        counts = choices(name, range(1001, 1004))
        ((action, most),), total = counts.most_common(1), counts.total()
        print(f"{name:<17}{(counts - control).total() / total:4.0%}  {action} {most / total:.0%}")
