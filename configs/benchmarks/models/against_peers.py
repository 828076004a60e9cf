"""The example models against simanneal, pymoo and jMetalPy: against_peers.py [SECONDS]

One seed on each of the 24 instances. ilskit gets no delta, since the peers have none.
"""

import sys
from collections import Counter

from cases import CLASSES, cases
from peers import best_costs

import ilskit

SEED = 1001

if __name__ == "__main__":
    seconds = float(sys.argv[1]) if sys.argv[1:] else 5
    for kind in CLASSES:
        record = Counter[str]()
        for case in cases(kind):
            model = type("Whole", (case.model,), {"reassign_delta": None})
            result = ilskit.solve(model, case.path, seed=SEED, time=seconds, **case.params)  # type: ignore[arg-type]
            costs = best_costs(case, SEED, seconds)
            lead = min(costs.values()) - result.objective * (-1 if case.model.maximize else 1)
            record["better" if lead > 0 else "worse" if lead < 0 else "equal"] += 1
            theirs = (f"{name} {abs(cost):g}" for name, cost in costs.items())
            print(case.path.stem, f"ilskit {result.objective}", *theirs, sep="\t", flush=True)
        print(f"{kind}, against the best peer:", dict(record), flush=True)
