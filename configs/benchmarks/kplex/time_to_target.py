"""Times to target by family of graphs, beside the first algorithm's: time_to_target.py DIR..."""

import sys

import numpy as np
import pandas as pd

from ilskit import experiment

LIMIT, RESOLUTION = 10.0, 1e-3
FAMILY = r"^(?:C\d+(?=\.\d))?(\.\d|[A-Za-z_]+)"

if __name__ == "__main__":
    runs = pd.concat(map(experiment.results, sys.argv[1:]), ignore_index=True)
    runs["hit"] = (runs.objective >= runs.target) & (runs.seconds_to_best <= LIMIT)
    runs["log_time"] = np.log(runs.seconds_to_best.where(runs.hit, LIMIT).clip(lower=RESOLUTION))
    runs["family"] = runs.instance.str.extract(FAMILY)[0].str.replace(".", "C*.")
    first = runs.algorithm.iloc[0]
    for rows in (["instance", "k"], "family"):
        times = np.exp(runs.pivot_table("log_time", rows, "algorithm", margins=True))
        print(times.div(times[first], axis=0).assign(**{first: times[first]}).round(2), "\n")
    print(runs.groupby("algorithm").hit.sum())
    variance = (
        runs.groupby(["algorithm", "instance", "k"]).log_time.var().groupby("algorithm").mean()
    )
    spread = np.exp(1.96 * np.sqrt((variance + variance[first]) / runs.groupby("algorithm").size()))
    print("The 95% interval of the whole ratio spans this factor each way:", spread.round(2))
