"""The headline figures and plot from the results of dimacs.yaml: headline.py DIR PLOT.svg"""

import sys

import numpy as np
from matplotlib.figure import Figure

from ilskit import experiment

LIMIT, SLOW, RESOLUTION = 5.0, 0.1, 1e-5

if __name__ == "__main__":
    folder, plot = sys.argv[1:]
    runs = experiment.results(folder)
    runs["hit"] = (runs.objective >= runs.target) & (runs.seconds_to_best <= LIMIT)
    runs["time"] = runs.seconds_to_best.where(runs.hit, LIMIT)
    runs["log_time"] = np.log(runs.time.clip(lower=RESOLUTION))
    times = np.exp(runs.pivot_table("log_time", ["instance", "k"], "algorithm"))
    seeds = runs.seed.nunique()
    slow = times[times.nukplex >= SLOW]
    print(runs.groupby(["algorithm", "seed"]).hit.sum())
    print(
        runs[~runs.hit & (runs.algorithm == "adaptive")][["instance", "k", "objective", "target"]]
    )
    ratio = np.exp(np.log(slow.nukplex / slow.adaptive).mean())
    print(f"{ratio:.0f} times faster on {len(slow)} cases")

    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    for algorithm, label in (("adaptive", "ilskit"), ("nukplex", "Nukplex")):
        hits = np.sort(runs.time[runs.hit & (runs.algorithm == algorithm)])
        axes.step(
            [*hits, LIMIT],
            np.append(np.arange(1, len(hits) + 1), len(hits)) / seeds,
            where="post",
            label=label,
        )
    axes.set(xscale="log", xlim=(1e-4, LIMIT), ylim=(0, len(times)), xlabel="seconds")
    axes.set_ylabel(f"cases at the paper's best, of {len(times)}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="lower right")
    figure.savefig(plot, metadata={"Date": None})
