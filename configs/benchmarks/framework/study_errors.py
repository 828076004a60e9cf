"""How often the tests over all the problems of a study find a difference among identical
algorithms, and how often they find a planted one: study_errors.py STUDIES

The runs have ties, a censored tail and failures.
"""

import sys

import numpy as np

from ilskit.experiment.reporting.statistics import LEVEL, Comparison, Sample, compare_problems

SHAPES = ([(1, 2), (1, 5), (2, 3)], [(3, 5)] * 4, [(1, 3), (4, 5), (12, 2), (150, 1)])
"""The cases and seeds of each problem."""
LIMIT, FAILURES, PLANTED = 4, 0.05, 1.5


def study(
    rng: np.random.Generator, shape: list[tuple[int, int]], algorithms: int, handicap: float
) -> Comparison:
    problems = []
    for cases, seeds in shape:
        costs = np.minimum(rng.exponential(2, (cases, seeds, algorithms)).round(), LIMIT)
        costs[:, :, 0] += handicap
        costs[rng.random(costs.shape) < FAILURES] = np.inf
        problems.append(Sample(list(costs * rng.lognormal(0, 2))).ranked())
    return compare_problems(problems)


def found(results: list[Comparison]) -> str:
    pairs = np.mean([any(pair.p < LEVEL for pair in result.pairs) for result in results])
    friedman = [result.friedman[0] < LEVEL for result in results if result.friedman]
    return f"{pairs:.1%}" + (f" (Friedman {np.mean(friedman):.1%})" if friedman else "")


if __name__ == "__main__":
    count, rng = int(sys.argv[1]), np.random.default_rng(1)
    for shape in SHAPES:
        for algorithms in (2, 4):
            false = found([study(rng, shape, algorithms, 0) for _ in range(count)])
            true = found([study(rng, shape, algorithms, PLANTED) for _ in range(count // 10)])
            print(f"{shape}, {algorithms} algorithms: {false} false, {true} found", flush=True)
