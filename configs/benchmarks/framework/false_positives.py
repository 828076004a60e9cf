"""How often a table of tests shows a significant pair among identical algorithms, and how often it
finds a planted difference: false_positives.py TABLES

The runs have ties, a censored tail and failures, on 30 cases with two seeds.
"""

import sys

import numpy as np

from ilskit.experiment.reporting.statistics import LEVEL, Sample, compare

CASES, SEEDS, LIMIT, FAILURES, PLANTED = 30, 2, 4, 0.05, 1.5


def significant(rng: np.random.Generator, algorithms: int, handicap: float) -> bool:
    costs = np.minimum(rng.exponential(2, (CASES, SEEDS, algorithms)).round(), LIMIT)
    costs[:, :, 0] += handicap
    costs[rng.random(costs.shape) < FAILURES] = np.inf
    return any(pair.p < LEVEL for pair in compare(Sample(list(costs)).ranked()).pairs)


if __name__ == "__main__":
    tables, rng = int(sys.argv[1]), np.random.default_rng(1)
    for algorithms in (2, 3, 5, 7, 10, 20, 50):
        count = tables if algorithms <= 10 else tables // 4
        false = sum(significant(rng, algorithms, 0) for _ in range(count))
        found = sum(significant(rng, algorithms, PLANTED) for _ in range(count // 5))
        print(f"{algorithms}: {false} of {count} false, {found} of {count // 5} found", flush=True)
