"""The manual's figure of selection, from the results of quick.yaml: quick_figure.py DIR PLOT.svg"""

import sys
from collections import Counter

import numpy as np
from matplotlib.figure import Figure

from ilskit import experiment

INSTANCE = "cities-60"

if __name__ == "__main__":
    folder, plot = sys.argv[1:]
    runs = experiment.results(folder, details=True)
    runs = runs[runs.instance == INSTANCE]
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    progress, spending = figure.subplots(1, 2)
    moves, shares = np.linspace(0, runs.moves.max(), 100), {}
    for selector, group in runs.groupby("algorithm", sort=False):
        curves = []
        for trace in group.trace:
            reached = np.searchsorted([point.moves for point in trace], moves, side="right")
            curves.append([trace[max(at - 1, 0)].objective for at in reached])
        progress.plot(moves, np.mean(curves, axis=0), label=selector)
        costs = Counter[str]()
        for stats in (stats for actions in group.actions for stats in actions):
            operator, _, repeats = stats.action.partition(" ")
            costs["any, repeated" if repeats else operator] += stats.cost
        shares[selector] = {action: 100 * cost / costs.total() for action, cost in costs.items()}

    left = np.zeros(len(shares))
    colours = "#1b5e7b", "#4f9ab8", "#a5cfe0", "#e0b060", "#bbbbbb"
    actions = "reverse", "insert", "swap", "scramble", "any, repeated"
    for action, colour in zip(actions, colours, strict=True):
        widths = [share[action] for share in shares.values()]
        spending.barh(list(shares), widths, left=left, label=action, color=colour)
        left += widths
    progress.set(xlabel="moves", ylabel="mean length of the best tour")
    progress.legend(frameon=False)
    spending.set(xlabel="% of the moves", xlim=(0, 100))
    spending.invert_yaxis()
    spending.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    for axes in (progress, spending):
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(plot, metadata={"Date": None})
