"""Runs variants of the search in turns on the families, and tests each against the first."""

import json
import logging
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from families import Case
from scipy import stats

import ilskit

Scores = dict[Case, dict[str, list[float]]]


def scores_of(
    variants: Mapping[str, Any],
    cases: Sequence[Case],
    seeds: Sequence[int],
    seconds: float,
    results: Path,
    models: Mapping[str, Mapping[str, Any]] | None = None,
) -> Scores:
    """Runs what the file of results lacks. A run that finds nothing feasible scores infinity.

    A variant is an algorithm, and may have `models` of its own for the families.
    """
    logging.disable(logging.WARNING)
    lines = results.read_text().splitlines() if results.exists() else []
    done = {tuple(key): score for *key, score in map(json.loads, lines)}
    scores: Scores = defaultdict(lambda: defaultdict(list))
    for case in cases:
        own = {
            name: _loaded(case, by_family[case.family])
            for name, by_family in (models or {}).items()
        }
        usual = _loaded(case, case.model)
        for seed in seeds:
            for name, algorithm in variants.items():
                if (key := (case.path.name, seed, name)) not in done:
                    done[key] = _score(case, own.get(name, usual), algorithm, seed, seconds)
                    with results.open("a") as file:
                        print(json.dumps([*key, done[key]]), file=file)
                scores[case][name].append(done[key])
    return scores


def _loaded(case: Case, model: Any) -> Any:
    """The model, with its file read once."""
    instance = model().load(str(case.path))
    return type(model.__name__, (model,), {"load": lambda *_: instance})


def _score(case: Case, model: Any, algorithm: Any, seed: int, seconds: float) -> float:
    options: dict[str, Any] = {"algorithm": algorithm, "target": case.best + 0.01}
    try:
        return case.score(ilskit.solve(model, None, seed=seed, time=seconds, **options).objective)
    except ilskit.NoFeasibleSolution:
        return math.inf


def lead(groups: Sequence[tuple[list[float], list[float]]]) -> tuple[float, float]:
    """Of the pairs of runs on one instance, the share that the first sample wins, with a tie as a
    half, and the two-sided p of van Elteren's test, which is Mann and Whitney's over strata."""
    excess = variance = pairs = 0.0
    for own, other in groups:
        ranks = stats.rankdata([*own, *other])
        excess += len(own) * ranks.mean() - ranks[: len(own)].sum()
        variance += len(own) * len(other) * np.var(ranks) / (len(ranks) - 1)
        pairs += len(own) * len(other)
    p = 2 * stats.norm.sf(abs(excess) / math.sqrt(variance)) if variance else 1
    return 0.5 + excess / pairs, float(p)


def print_leads(scores: Scores) -> None:
    control, *others = next(iter(scores.values()))
    for family in [*dict.fromkeys(case.family for case in scores), "all"]:
        rows = [row for case, row in scores.items() if family in (case.family, "all")]
        for name in others:
            share, p = lead([(row[name], row[control]) for row in rows])
            print(f"{family:11}{name:15} wins {share:4.0%} against {control}, p = {p:.2g}")
