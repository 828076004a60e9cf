"""Runs or resumes the comparison of selectors in a config, and prints its tables.

suite.py CONFIG.yaml RESULTS.jsonl
"""

import csv
import json
import logging
import math
import os
import runpy
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import suite_models
import suite_operators
import yaml
from scipy import stats

import ilskit

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


class Ucb1(ilskit.Selector):
    """As Auer, Cesa-Bianchi and Fischer (2002) print it."""

    def reset(self, arms: int) -> None:
        self.pulls, self.totals = [0] * arms, [0.0] * arms

    def select(self) -> int:
        if 0 in self.pulls:
            return self.pulls.index(0)
        doubt = 2 * math.log(sum(self.pulls))
        bounds = [
            t / n + math.sqrt(doubt / n) for t, n in zip(self.totals, self.pulls, strict=True)
        ]
        return bounds.index(max(bounds))

    def update(self, arm: int, reward: float) -> None:
        self.pulls[arm] += 1
        self.totals[arm] += reward


class Suite:
    def __init__(self, path: str) -> None:
        self.config = config = yaml.safe_load(Path(path).read_text())
        self.seeds = range(config["seeds"]["first"], sum(config["seeds"].values()))
        self.solver = cache(self._solver)
        self.budgets: dict[tuple[str, str], float] = {}
        for name, problem in config["problems"].items():
            count = "moves" if "moves" in problem else "iterations"
            self.budgets[name, "time"] = problem.get("time", config["time"])
            self.budgets[name, count] = problem[count]

    def _solver(self, name: str) -> Callable[..., ilskit.Result]:
        problem = self.config["problems"][name]
        path = f"{os.environ['ILSKIT_DATA']}/{problem['file']}"
        if "operators" in problem:
            return partial(ilskit.search, **getattr(suite_operators, problem["operators"])(path))
        model = getattr(suite_models, problem["model"], None)
        model = (
            model or runpy.run_path(f"{EXAMPLES}/{problem['model'].lower()}.py")[problem["model"]]
        )
        return partial(ilskit.solve, model, path, **problem.get("params", {}))

    def gap(self, name: str, rule: str, seed: int, selector: str) -> float:
        """In percent."""
        algorithm = {"selector": selector}
        budget = {rule: self.budgets[name, rule]}
        objective = self.solver(name)(algorithm=algorithm, seed=seed, **budget).objective
        problem = self.config["problems"][name]
        if "scale" in problem:
            return float(100 * objective / problem["scale"])
        return 100 * abs(objective / best_known()[problem["file"]] - 1)

    def run(self, results: Path) -> dict[tuple[Any, ...], float]:
        lines = results.read_text().splitlines() if results.exists() else []
        gaps = {tuple(key): gap for *key, gap in map(json.loads, lines)}
        for seed, case, label in product(self.seeds, self.budgets, self.config["selectors"]):
            if (key := (*case, seed, label)) not in gaps:
                gaps[key] = self.gap(*key)
                with results.open("a") as file:
                    print(json.dumps([*key, gaps[key]]), file=file)
        return gaps

    def report(self, gaps: Mapping[tuple[Any, ...], float]) -> None:
        runs = {
            label: np.array([[gaps[*case, x, label] for x in self.seeds] for case in self.budgets])
            for label in self.config["selectors"]
        }
        print("mean gap", "budget", *runs, sep="\t")
        for at, case in enumerate(self.budgets):
            print(*case, *(f"{table[at].mean():.2f}" for table in runs.values()), sep="\t")
        print("all", "", *(f"{table.mean():.2f}" for table in runs.values()), sep="\t")
        uniform = runs.pop("uniform")
        for label, table in runs.items():
            print(f"{label} against uniform:", *self._verdict(table, uniform))

    def _verdict(self, first: Any, second: Any) -> Iterator[str]:
        tests = stats.mannwhitneyu(second, first, axis=1)
        lead, clear = tests.statistic / len(self.seeds) ** 2 - 0.5, tests.pvalue < 0.05
        yield f"ahead on {(lead > 0).sum()} cases and behind on {(lead < 0).sum()},"
        yield f"p = {stats.wilcoxon(lead[lead != 0]).pvalue:.2g};"
        yield f"significantly better on {(clear & (lead > 0)).sum()} and worse on"
        yield str([list(self.budgets)[at] for at in np.flatnonzero(clear & (lead < 0))] or "none")


@cache
def best_known() -> dict[str, float]:
    rows = csv.DictReader(Path(os.environ["ILSKIT_DATA"], "files.csv").read_text().splitlines())
    return {row["file"]: float(row["best_known"]) for row in rows if row["best_known"]}


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    ilskit.register(Ucb1)
    ilskit.register(EXAMPLES / "roulette.py")
    suite = Suite(sys.argv[1])
    suite.report(suite.run(Path(sys.argv[2])))
