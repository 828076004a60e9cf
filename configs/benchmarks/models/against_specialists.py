"""Runs or resumes specialists.yaml, in turns with the peers, and prints its table.

against_specialists.py RESULTS.jsonl [GROUP...]
"""

import csv
import json
import math
import runpy
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import further_models
import pandas as pd
import specialists
import yaml
from cases import DATA, EXAMPLES

import ilskit

CONFIG = yaml.safe_load(Path(__file__).with_name("specialists.yaml").read_text())
ROWS = csv.DictReader((DATA / "files.csv").read_text().splitlines())
BEST = {DATA / row["file"]: float(row["best_known"]) for row in ROWS if row["best_known"]}


def model_named(name: str) -> Any:
    if hasattr(further_models, name):
        return getattr(further_models, name)
    return runpy.run_path(f"{EXAMPLES}/{name.lower()}.py")[name]


def objective(model: Any, path: Path, seed: int, seconds: float, solver: str) -> float:
    """NaN if nothing feasible was found. A peer's solution is scored by our model."""
    if solver != "ilskit":
        problem = model()
        instance = problem.load(str(path))
        solution = getattr(specialists, solver)(problem, str(path), instance, seed, seconds)
        return math.nan if solution is None else float(problem.evaluate(instance, solution))
    params: dict[str, Any] = {"colours": int(BEST[path])} if "colours" in model.params else {}
    try:
        return ilskit.solve(model, str(path), seed=seed, time=seconds, **params).objective
    except ilskit.NoFeasibleSolution:
        return math.nan


def runs(groups: list[str], results: Path) -> Iterator[tuple[Any, ...]]:
    lines = results.read_text().splitlines() if results.exists() else []
    done = {tuple(key): value for *key, value in map(json.loads, lines)}
    for name in groups:
        group = CONFIG["groups"][name]
        model = model_named(group["model"])
        for path in sorted(DATA.glob(group["files"])):
            for seed in CONFIG["seeds"]:
                for solver in filter(None, ["ilskit", group.get("peer")]):
                    if (key := (name, path.stem, seed, solver)) not in done:
                        done[key] = objective(model, path, seed, group["seconds"], solver)
                        with results.open("a") as file:
                            print(json.dumps([*key, done[key]]), file=file)
                    gap = 100 * (done[key] / BEST[path] - 1) if done[key] else 0
                    yield *key, done[key], gap


if __name__ == "__main__":
    rows = runs(sys.argv[2:] or list(CONFIG["groups"]), Path(sys.argv[1]))
    table = pd.DataFrame(rows, columns=["group", "instance", "seed", "solver", "objective", "gap"])
    for keys in (["group", "instance", "solver"], ["group", "solver"]):
        summary = table.groupby(keys, sort=False).agg(
            feasible=("gap", "count"),
            mean=("objective", "mean"),
            gap=("gap", "mean"),
            worst=("gap", "max"),
        )
        print(summary.round(2).to_string(), "\n")
