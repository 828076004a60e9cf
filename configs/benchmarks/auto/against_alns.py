"""`ilskit.search` with no settings against the `alns` package: against_alns.py [SECONDS]

Both get the same operators, first solution and time, on every file in flowshop/ and tsplib/. `alns`
is set up as in its manual's example for each problem. A win is a better mean over the seeds.
"""

import os
import sys
from collections import Counter
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from alns import ALNS, accept, select, stop
from neighbourhoods import Kit, flow_shop, tsp

import ilskit

SEEDS = (1001, 1002, 1003)
TRIAL_SECONDS = 0.2


def with_alns(kit: Kit, first: Any, seed: int, seconds: float, is_tsp: bool) -> float:
    search = ALNS(np.random.default_rng(seed))
    for operator in kit.destroy:
        search.add_destroy_operator(operator)
    for operator in kit.repair:
        search.add_repair_operator(operator)
    sizes = len(kit.destroy), len(kit.repair)
    if is_tsp:
        scheme, rule = select.RouletteWheel([3, 2, 1, 0.5], 0.8, *sizes), accept.HillClimbing()
    else:
        # Its cooling needs the number of iterations, so a trial that is not charged finds that.
        trial = search.iterate(
            first,
            select.RandomSelect(*sizes),
            accept.HillClimbing(),
            stop.MaxRuntime(TRIAL_SECONDS),
        )
        iterations = int(len(trial.statistics.objectives) * seconds / TRIAL_SECONDS)
        scheme = select.AlphaUCB([5, 2, 1, 0.5], 0.05, *sizes)
        rule = accept.SimulatedAnnealing.autofit(first.objective(), 0.05, 0.5, iterations)
    result = search.iterate(first, scheme, rule, stop.MaxRuntime(seconds))
    return float(result.best_state.objective())


def with_ilskit(kit: Kit, first: Any, seed: int, seconds: float) -> float:
    operators: dict[str, Any] = {"destroy": kit.destroy, "repair": kit.repair}
    objective = type(first).objective
    return ilskit.search(
        lambda rng: first, objective, **operators, seed=seed, time=seconds
    ).objective


def main(seconds: float) -> None:
    data, record = Path(os.environ["ILSKIT_DATA"]), Counter[str]()
    for path in sorted([*data.glob("flowshop/*.txt"), *data.glob("tsplib/*.tsp")]):
        is_tsp = path.suffix == ".tsp"
        kit, pairs = tsp(path) if is_tsp else flow_shop(path), []
        for seed in SEEDS:
            first = kit.start(np.random.default_rng(seed))
            ours = with_ilskit(kit, first, seed, seconds)
            pairs.append((ours, with_alns(kit, first, seed, seconds, is_tsp)))
        ours, theirs = map(fmean, zip(*pairs, strict=True))
        record["ties" if ours == theirs else "wins" if ours < theirs else "losses"] += 1
        print(f"{path.stem:<10} ilskit {ours:10.1f}  alns {theirs:10.1f}", flush=True)
    print(dict(record))


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 5)
