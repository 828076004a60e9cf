"""Tests adaptive against a uniform choice and each single style, over several experiments together.

learning.py DIR...
"""

import sys

import numpy as np
import pandas as pd
from scipy.stats import wilcoxon

from ilskit import experiment

LIMIT = 0.5

if __name__ == "__main__":
    runs = pd.concat(map(experiment.results, sys.argv[1:]))
    runs["hit"] = runs.objective >= runs.target
    runs["gap"] = 100 * (runs.target - runs.objective) / runs.target
    runs["log_time"] = np.log(runs.seconds_to_best.where(runs.hit, LIMIT))
    cases = runs.groupby(["algorithm", "instance", "k"])[["gap", "log_time"]].mean()
    for algorithm, hits in runs.groupby("algorithm").hit.sum().items():
        behind = (cases.loc[algorithm] - cases.loc["adaptive"]).round(9)
        p = [wilcoxon(x[x != 0]).pvalue if x.any() else 1 for x in (behind.gap, behind.log_time)]
        print(
            f"{algorithm:<11}{hits:>4} hits; gap {cases.loc[algorithm].gap.mean():.2f}%, "
            f"p = {p[0]:.2g}; {np.exp(behind.log_time.mean()):.2f} times the time, p = {p[1]:.2g}"
        )
