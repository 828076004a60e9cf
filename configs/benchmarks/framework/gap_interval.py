"""How often the 95% interval of the mean gap covers the true mean: gap_interval.py SAMPLES

A run misses the optimum with some probability, and then has a gap from one of several laws. Each
cell gives the coverage of the intervals that were given, how often one was given, and the coverage
of Student's interval.
"""

import sys
from collections.abc import Callable

import numpy as np
from scipy.stats import t

from ilskit.experiment.reporting.estimates import mean_interval

RNG = np.random.default_rng(1)
LAWS: dict[str, Callable[[tuple[int, int]], np.ndarray]] = {  # Each has the mean 1.
    "constant": np.ones,
    "normal": lambda shape: RNG.normal(1, 0.1, shape),
    "geometric": lambda shape: RNG.geometric(0.5, shape) / 2,
    "exponential": lambda shape: RNG.exponential(1, shape),
    "lognormal": lambda shape: RNG.lognormal(-0.5, 1, shape),
}
MISSES, RUNS = (0.03, 0.1, 0.5, 1), (5, 10, 30, 100)


def cell(gaps: np.ndarray, truth: float) -> str:
    intervals = (mean_interval([sample]) for sample in gaps)
    covered = [x[0] <= truth <= x[1] for x in intervals if not isinstance(x, str)]
    runs = gaps.shape[1]
    reach = t.ppf(0.975, runs - 1) * gaps.std(axis=1, ddof=1) / runs**0.5
    student = np.mean(abs(gaps.mean(axis=1) - truth) <= reach)
    ours = f"{np.mean(covered):.1%}" if covered else "-"
    return f"{ours:>6} of {len(covered) / len(gaps):4.0%} (t {student:4.0%})"


if __name__ == "__main__":
    print("runs:", *RUNS)
    for name, law in LAWS.items():
        for miss in MISSES:
            shapes = ((int(sys.argv[1]), runs) for runs in RUNS)
            cells = (cell(law(shape) * (RNG.random(shape) < miss), miss) for shape in shapes)
            print(f"{name:12} {miss:4.0%} miss", *cells, sep="   ", flush=True)
