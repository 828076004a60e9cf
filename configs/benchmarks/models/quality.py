"""The example models with default settings: quality.py [flowshop] [knapsack] [colouring]

Flow shops and knapsacks get 2 million evaluations, and colourings 10 s.
"""

import sys
from statistics import fmean
from typing import Any

from cases import CLASSES, cases

import ilskit

SEEDS = (1001, 1002, 1003)

if __name__ == "__main__":
    for kind in sys.argv[1:] or CLASSES:
        table = []
        for case in cases(kind):
            budget = {"time": 10} if kind == "colouring" else {"moves": 2_000_000}
            options: dict[str, Any] = {**case.params, **budget}
            found = [
                ilskit.solve(
                    case.model, case.path, seed=seed, target=case.best, **options
                ).objective
                for seed in SEEDS
            ]
            table.append([100 * abs(x / case.best - 1) if case.best else x for x in found])
            print(case.path.stem, *found, f"of {case.best}", flush=True)
        if kind == "colouring":
            print("coloured, by seed:", *(column.count(0) for column in zip(*table, strict=True)))
        else:
            print(f"{kind}: mean gap {fmean(map(fmean, table)):.3f}%")
