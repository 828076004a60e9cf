"""Runs or resumes the comparison in a config, and prints its tables.

hyflex_compare.py CONFIG.yaml RESULTS.jsonl CLASSPATH...

The class path names chesc.jar, hyflex_ext.jar and the peers' classes. Without it, nothing is run.
"""

import json
import logging
import sys
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import Any

import hyflex
import jpype
import numpy as np
import yaml
from scipy import stats

import ilskit

WARM_UP_SECONDS = 1


def contest(domain: str, index: int, seed: int, seconds: float, entry: Mapping[str, Any]) -> float:
    """The best objective within the time. A heuristic that overruns it counts for no one."""
    java = hyflex.load(domain, index, seed)
    if "java" in entry:
        peer = jpype.JClass(entry["java"])(seed)
        peer.setTimeLimit(int(1000 * seconds))
        peer.loadProblemDomain(java)
        peer.run()
        return float(peer.getBestSolutionValue())
    problem = hyflex.problem(java)
    result = ilskit.solve(problem, java, algorithm=entry["algorithm"], seed=seed, time=seconds)
    return max(result.objective, float(result.solution.memory.best_within(seconds)))


class Comparison:
    def __init__(self, config: Mapping[str, Any], path: Path) -> None:
        self.config, self._path = config, path
        lines = path.read_text().splitlines() if path.exists() else []
        self.values = {tuple(key): value for *key, value in map(json.loads, lines)}

    def value(self, label: str, entry: Mapping[str, Any], *case: Any) -> float:
        if (key := (label, *case)) not in self.values:
            self.values[key] = contest(*case, entry)  # type: ignore[call-arg]
            with self._path.open("a") as file:
                print(json.dumps([*key, self.values[key]]), file=file)
        return float(self.values[key])

    def best_operator(self, domain: str) -> str:
        trial = self.config["one_operator"]
        moves = hyflex.problem(hyflex.load(domain, trial["instances"][0], 1)).moves
        names = [move for move in moves if isinstance(move, ilskit.Move) and move.levels]
        values = [
            [self.value(x, only(x), domain, index, trial["seed"], trial["seconds"]) for x in names]
            for index in trial["instances"]
        ]
        return str(names[stats.rankdata(values, axis=1).mean(axis=0).argmin()])

    def run(self) -> None:
        config, operators = self.config, {}
        for domain in config["domains"]:
            for entry in config["contestants"].values():  # So that no one pays for Java's compiler.
                contest(domain, 0, 1, WARM_UP_SECONDS, entry)
            operators[domain] = self.best_operator(domain)
            print(f"{domain}: the one operator is {operators[domain]}", flush=True)
        for seed, domain, index in product(config["seeds"], config["domains"], config["instances"]):
            for label, entry in config["contestants"].items():
                chosen = only(operators[domain]) if entry.get("one_operator") else entry
                self.value(label, chosen, domain, index, seed, config["seconds"])

    def report(self) -> None:
        config, labels = self.config, list(self.config["contestants"])
        domains, seconds = config["domains"], config["seconds"]
        keys = product(domains, config["instances"], labels, config["seeds"])
        values = np.array([self.values[x, d, i, seed, seconds] for d, i, x, seed in keys])
        values = values.reshape(-1, len(labels), len(config["seeds"]))
        ranked = np.median(values, axis=2)[:, [labels.index(x) for x in config["ranking"]]]
        ranks = stats.rankdata(ranked, axis=1).reshape(len(domains), -1, ranked.shape[1])
        print("mean rank", *config["ranking"], sep="\t")
        for name, part in [*zip(domains, ranks, strict=True), ("all", np.vstack(ranks))]:
            print(name, *(f"{rank:.2f}" for rank in part.mean(axis=0)), sep="\t")
        among_all = stats.rankdata(values.reshape(len(values), -1), axis=1)
        means = among_all.reshape(values.shape).mean(axis=2)
        for first, second in config["tests"]:
            lead = (means[:, labels.index(second)] - means[:, labels.index(first)]).round(9)
            p = stats.wilcoxon(lead[lead != 0]).pvalue
            runs = values[:, labels.index(second)] - values[:, labels.index(first)]
            print(f"{first} against {second}: instances {record(lead)}, p = {p:.2g}")
            parts = [*zip(domains, runs.reshape(len(domains), -1), strict=True), ("all", runs)]
            for name, part in parts:
                p = stats.binomtest((part > 0).sum(), max((part != 0).sum(), 1)).pvalue
                print(f"\t{name}\truns {record(part)}\tp = {p:.2g}")


def only(operator: str) -> dict[str, Any]:
    return {"algorithm": {"preset": "auto", "perturbation": {"use": [operator]}}}


def record(lead: Any) -> str:
    """Wins, ties and losses."""
    return f"{(lead > 0).sum()} / {(lead == 0).sum()} / {(lead < 0).sum()}"


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    comparison = Comparison(yaml.safe_load(Path(sys.argv[1]).read_text()), Path(sys.argv[2]))
    if sys.argv[3:]:
        hyflex.start_java(sys.argv[3:])
        comparison.run()
    comparison.report()
