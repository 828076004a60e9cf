"""Gaps on six routing instances after a minute: long_runs.py [ilskit] [pyvrp]"""

import csv
import runpy
import sys
from collections.abc import Iterator

import numpy as np
from cases import DATA, EXAMPLES
from families import Case, cases

import ilskit

SEED, SECONDS = 9001, 60


def chosen() -> Iterator[Case]:
    routes = runpy.run_path(str(EXAMPLES / "routes.py"))["Routes"]
    for row in csv.DictReader((DATA / "files.csv").read_text().splitlines()):
        if (path := DATA / row["file"]).match("routing/X-n[12]??-*"):
            yield Case("routes", routes, path, float(row["best_known"]))
    yield from cases("fleets/CVRP_", "fleets/VRPTW_")


def objective(solver: str, case: Case) -> float:
    if solver == "ilskit":
        return ilskit.solve(case.model, str(case.path), seed=SEED, time=SECONDS).objective
    import pyvrp

    rounding, scale = ("dimacs", 10) if "VRPTW" in case.path.name else ("round", 1)
    data, stop = pyvrp.read(case.path, round_func=rounding), pyvrp.stop.MaxRuntime(SECONDS)
    best = pyvrp.solve(data, stop, seed=SEED, collect_stats=False).best
    return float(best.distance() / scale if best.is_feasible() else np.inf)


if __name__ == "__main__":
    for solver in sys.argv[1:] or ["ilskit", "pyvrp"]:
        gaps = {case.path.stem: case.score(objective(solver, case)) for case in chosen()}
        print(solver, *(f"{name} {gap:.2f}%" for name, gap in gaps.items()), sep="\n  ")
        print(f"  mean {np.mean(list(gaps.values())):.2f}%")
