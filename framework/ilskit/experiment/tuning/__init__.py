"""Tunes an algorithm with Optuna on training instances, and compares it on test instances."""

import json
import math
import os
import warnings
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

import yaml
lazy import optuna

from ilskit.components import SLOTS
from ilskit.display.progress import Meter, trial_meter
from ilskit.errors import InputError, PluginError, StorageError
from ilskit.experiment.planning.plan import SHARED_KEYS, Document, Plan, Spec, as_stored
from ilskit.experiment.planning.problems import Group, on_each
from ilskit.experiment.runner import Runner
from ilskit.experiment.storage.store import Store
from ilskit.experiment.task import Case, Entry
from ilskit.experiment.tuning.space import (
    Dimension,
    configure,
    read_space,
    shared_space,
    without_idle,
)
from ilskit.loading.algorithm import Algorithm, resolve
from ilskit.loading.earlier_presets import earlier_releases, with_fitting_presets
from ilskit.loading.yamlfile import at
from ilskit.messages import log_notes, require
from ilskit.params import Param
from ilskit.result import Progress

KEYS = (*SHARED_KEYS, "train", "test", "algorithm", "parameters", "trials")
TRIALS = Param(50, min=1, max=1000, kind=int)
TIE_BREAK = 1e-6
"""The weight of the effort to reach the best, which decides between equal objectives."""

ByProblem = dict[str, Algorithm]
"""An algorithm for each group of cases."""


class Tuning:
    """A tuning file, read and checked. In a study, a trial changes the same settings of each
    problem's own algorithm."""

    def __init__(self, spec: Spec) -> None:
        self._document = document = Document(spec, KEYS, ("train", "test"))
        given, read_start = document.spec, partial(_read_start, document)
        (self.bases, self.space, idle), notes = with_fitting_presets(read_start)
        log_notes([*notes, *idle])
        with at(given, "algorithm"):
            untuned = self.entries("untuned", self.bases)
        self._former: list[tuple[ByProblem, list[Dimension]]] = []
        for release in earlier_releases():
            with suppress(InputError):
                self._former.append(read_start(release)[:2])
        with at(given, "trials"):
            self.trials: int = TRIALS.convert(given.get("trials", TRIALS.default), "trials")
        self.train = document.plan(document.cases("train"), untuned)
        self.test = document.plan(document.cases("test"), untuned)
        seen = {(case.group, case.source.content or case.name) for case in self.train.cases}
        specs = {group.label: group.spec for group in document.groups}
        for case in self.test.cases:
            if (case.group, case.source.content or case.name) in seen:
                with at(specs[case.group], "test"):
                    raise InputError(f"{case.name} is a training instance too")
        self.train, self.test = map(document.with_readings, (self.train, self.test))

    def entries(self, label: str, algorithms: ByProblem) -> list[Entry]:
        return [self._document.catalogue.entry(label, x, group) for group, x in algorithms.items()]

    def resume(self, store: Store) -> None:
        """Go on from the stored settings if only the presets have changed since."""
        stored = {key for _, key, _ in store.finished}
        former = [self.entries("untuned", bases) for bases, _ in self._former]
        kept = [
            as_stored(replace(entry, former=tuple(then)), stored).key
            for entry, *then in zip(self.train.entries, *former, strict=True)
        ]
        for start, entries in zip(self._former, former, strict=True):
            if kept == [x.key for x in entries] != [x.key for x in self.train.entries]:
                self.bases, self.space = start
                self.train = replace(self.train, entries=entries)
                self.test = replace(self.test, entries=entries)

    def preset(self, algorithms: ByProblem) -> dict[str, Any]:
        """One algorithm for all the problems. Where they differ, each keeps its own preset's."""
        configs: list[dict[str, Any]] = [
            {**x.to_dict(), "preset": None} for x in algorithms.values()
        ]
        if all(config == configs[0] for config in configs):
            return {key: value for key, value in configs[0].items() if key != "preset"}
        own = [resolve(None, group.problem).to_dict() for group in self._document.groups]
        preset = {}
        for key in (*SLOTS, "turns"):
            first, *others = values = [config.get(key, False) for config in configs]
            if values == [config.get(key, False) for config in own]:
                continue
            if key in SLOTS:
                first = {k: v for k, v in first.items() if all(x.get(k) == v for x in others)}
            preset[key] = first
        return preset


def _read_start(
    document: Document, release: str | None
) -> tuple[ByProblem, list[Dimension], list[str]]:
    """The untuned algorithms and the parameters to tune, with the presets of that release, and
    notes on those that the file names in vain."""
    given, groups, bases = document.spec, document.groups, {}

    def read_base(group: Group) -> None:
        spec = given.get("algorithm")
        bases[group.label] = resolve(spec, group.problem, document.folder, release=release)

    def read_own_space(group: Group) -> list[Dimension]:
        base = bases[group.label]
        space = read_space(given, base)
        for dimension in space:
            for choice in dimension.choices if dimension.component is None else ():
                (algorithm := configure(base, {dimension: choice})).check(group.problem)
                document.catalogue.entry("", algorithm)  # So that the workers get what it needs.
        return space

    with at(given, "algorithm"):
        on_each(groups, "the algorithm", read_base)
    with at(given, "parameters"):
        spaces = on_each(groups, "each parameter", read_own_space)
        space = shared_space(spaces, named=bool(given.get("parameters")))
        space, idle = without_idle(space, [(bases[x.label], x.problem) for x in groups])
    return bases, space, idle if given.get("parameters") else []


def tune(
    tuning: Spec,
    out: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Path:
    """Tune, or resume tuning, and return the path of the preset written.

    `out/train` and `out/test` are ordinary experiments, for `report` and `results`.
    """
    with warnings.catch_warnings():
        # In a notebook Optuna asks for ipywidgets, for a progress bar that is not used here.
        warnings.filterwarnings("ignore", "IProgress not found")
        require("optuna", "optuna", "tuning")
    setup, folder = Tuning(tuning), Path(out)
    with Runner(folder, jobs, scheduler) as runner, closing(Store(folder / "train")) as store:
        setup.resume(store)
        with trial_meter(setup.train.name, setup.trials) as meter:
            best = _search(setup, runner, store, meter)
        preset = folder / "tuned.yaml"
        content = {"description": f"Tuned by {setup.train.name}", **setup.preset(best)}
        try:
            preset.write_text(yaml.safe_dump(content, sort_keys=False, default_flow_style=None))
        except OSError as error:
            raise StorageError(f"cannot write {preset}: {error.strerror}") from None
        test = replace(setup.test, entries=[*setup.test.entries, *setup.entries("tuned", best)])
        with closing(Store(folder / "test")) as test_store:
            if runner.complete(test, test_store)[1]:
                raise PluginError(f"some test runs failed; see: ilskit report {folder / 'test'}")
    return preset


def _search(setup: Tuning, runner: Runner, store: Store, meter: Meter) -> ByProblem:
    """The sampler is seeded and every run is stored, so resuming replays the trials at no cost."""
    plan = setup.train
    entries = list(plan.entries)
    complete = partial(runner.complete, store=store, quiet=True, pulse=meter.pulse)
    if complete(plan)[1]:
        raise PluginError("the untuned algorithm fails on a training instance")
    baseline = _measure(store, plan)
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0))
    best, best_loss = setup.bases, 0.0
    for number in range(1, setup.trials + 1):
        trial = study.ask()
        # A trial answers the same for a parameter each time that it is asked.
        algorithms = {group: _suggest(trial, x, setup.space) for group, x in setup.bases.items()}
        attempt = replace(plan, entries=setup.entries(f"trial-{number}", algorithms))
        entries += attempt.entries
        made, failed = complete(attempt)
        loss = math.inf
        if not failed:
            loss = fmean(map(_loss, _measure(store, attempt), baseline, strict=True))
        study.tell(trial, loss)
        if loss < best_loss:
            best, best_loss = algorithms, loss
        meter.advance(f"gain {-loss:+.4%}, best {0 - best_loss:+.4%}", stored=not made)
    store.set_plan(plan.name, plan.cases, entries, plan.seeds)
    return best


def _suggest(trial: Any, base: Algorithm, space: Sequence[Dimension]) -> Algorithm:
    for dimension in space:
        if dimension.component not in (None, base.choices[dimension.slot][0].name):
            continue
        if choices := dimension.choices:
            value = choices[trial.suggest_categorical(dimension.name, range(len(choices)))]
        else:
            suggest = trial.suggest_int if dimension.whole else trial.suggest_float
            value = suggest(dimension.name, dimension.low, dimension.high, log=dimension.log)
        base = configure(base, {dimension: value})
    return base


def _measure(store: Store, plan: Plan) -> list[list[tuple[float, float]]]:
    """For each problem and each of its cases, the mean cost and the mean log effort to the best.

    Effort is in microseconds if there is a time limit. Otherwise it is in moves, so that tuning
    repeats exactly.
    """

    def measure(case: Case, entry: Entry) -> tuple[float, float]:
        rows = store.traces(case, entry)
        bests = [Progress(*json.loads(trace)[-1]) for seed, trace in rows if seed in seeds]
        cost = sum(-best.objective if case.maximize else best.objective for best in bests)
        efforts = (1e6 * best.seconds if case.stop.time else best.moves for best in bests)
        return cost / len(bests), sum(map(math.log1p, efforts)) / len(bests)

    seeds = set(plan.seeds)
    return [
        [measure(x, entry) for x in plan.cases if x.group == entry.group] for entry in plan.entries
    ]


def _loss(measures: list[tuple[float, float]], baseline: list[tuple[float, float]]) -> float:
    """The mean relative change in cost from the untuned algorithm."""
    return sum(
        (cost - base_cost) / (abs(base_cost) or 1) + TIE_BREAK * (effort - base_effort)
        for (cost, effort), (base_cost, base_effort) in zip(measures, baseline, strict=True)
    ) / len(baseline)
