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
from typing import Any

import yaml
lazy import optuna

from ilskit.display.progress import Meter, trial_meter
from ilskit.errors import InputError, PluginError, StorageError
from ilskit.experiment.planning.plan import SHARED_KEYS, Document, Plan, Spec, as_stored
from ilskit.experiment.runner import Runner
from ilskit.experiment.storage.store import Store
from ilskit.experiment.task import Entry
from ilskit.experiment.tuning.space import Dimension, configure, read_space, without_idle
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


class Tuning:
    """A tuning file, read and checked."""

    def __init__(self, spec: Spec) -> None:
        document = Document(spec, KEYS, ("train", "test"))
        given, self.entry = document.spec, document.catalogue.entry
        read_start = partial(_read_start, document)
        (self.base, self.space, idle), notes = with_fitting_presets(read_start)
        log_notes([*notes, *idle])
        with at(given, "algorithm"):
            untuned = [self.entry("untuned", self.base)]
        self._former: list[tuple[Algorithm, list[Dimension]]] = []
        for release in earlier_releases():
            with suppress(InputError):
                self._former.append(read_start(release)[:2])
        with at(given, "trials"):
            self.trials: int = TRIALS.convert(given.get("trials", TRIALS.default), "trials")
        self.train = document.plan(document.cases("train"), untuned)
        self.test = document.plan(document.cases("test"), untuned)
        seen = {case.source.content or case.name for case in self.train.cases}
        for case in self.test.cases:
            if (case.source.content or case.name) in seen:
                with at(given, "test"):
                    raise InputError(f"{case.name} is a training instance too")
        self.train, self.test = map(document.with_readings, (self.train, self.test))

    def resume(self, store: Store) -> None:
        """Go on from the stored settings if only the preset has changed since."""
        former = tuple(self.entry("untuned", algorithm) for algorithm, _ in self._former)
        stored = {key for _, key, _ in store.finished}
        entry = as_stored(replace(self.train.entries[0], former=former), stored)
        if entry in former:
            self.base, self.space = self._former[former.index(entry)]
            self.train = replace(self.train, entries=[entry])
            self.test = replace(self.test, entries=[entry])


def _read_start(
    document: Document, release: str | None
) -> tuple[Algorithm, list[Dimension], list[str]]:
    """The untuned algorithm and its parameters to tune, with the presets of that release, and notes
    on those that the file names in vain."""
    given = document.spec
    with at(given, "algorithm"):
        base = resolve(given.get("algorithm"), document.problem, document.folder, release=release)
    with at(given, "parameters"):
        space = read_space(given, base)
        for dimension in space:
            for choice in dimension.choices if dimension.component is None else ():
                (algorithm := configure(base, {dimension: choice})).check(document.problem)
                document.catalogue.entry("", algorithm)  # So that the workers get what it needs.
        space, idle = without_idle(space, base, document.problem)
    return base, space, idle if given.get("parameters") else []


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
        content = {"description": f"Tuned by {setup.train.name}", **best.to_dict()}
        del content["preset"]
        try:
            preset.write_text(yaml.safe_dump(content, sort_keys=False, default_flow_style=None))
        except OSError as error:
            raise StorageError(f"cannot write {preset}: {error.strerror}") from None
        test = replace(setup.test, entries=[*setup.test.entries, setup.entry("tuned", best)])
        with closing(Store(folder / "test")) as test_store:
            if runner.complete(test, test_store)[1]:
                raise PluginError(f"some test runs failed; see: ilskit report {folder / 'test'}")
    return preset


def _search(setup: Tuning, runner: Runner, store: Store, meter: Meter) -> Algorithm:
    """The sampler is seeded and every run is stored, so resuming replays the trials at no cost."""
    plan = setup.train
    entries = list(plan.entries)
    complete = partial(runner.complete, store=store, quiet=True, pulse=meter.pulse)
    if complete(plan)[1]:
        raise PluginError("the untuned algorithm fails on a training instance")
    baseline = _measure(store, plan, entries[0])
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0))
    best, best_loss = setup.base, 0.0
    for number in range(1, setup.trials + 1):
        trial = study.ask()
        algorithm = _suggest(trial, setup.base, setup.space)
        entries.append(entry := setup.entry(f"trial-{number}", algorithm))
        made, failed = complete(replace(plan, entries=[entry]))
        loss = math.inf if failed else _loss(_measure(store, plan, entry), baseline)
        study.tell(trial, loss)
        if loss < best_loss:
            best, best_loss = algorithm, loss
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


def _measure(store: Store, plan: Plan, entry: Entry) -> list[tuple[float, float]]:
    """For each case, the mean cost and the mean log effort to the best.

    Effort is in microseconds if there is a time limit. Otherwise it is in moves, so that tuning
    repeats exactly.
    """
    measures, seeds = [], set(plan.seeds)
    for case in plan.cases:
        rows = store.traces(case, entry)
        bests = [Progress(*json.loads(trace)[-1]) for seed, trace in rows if seed in seeds]
        cost = sum(-best.objective if case.maximize else best.objective for best in bests)
        efforts = (1e6 * best.seconds if case.stop.time else best.moves for best in bests)
        effort = sum(map(math.log1p, efforts))
        measures.append((cost / len(bests), effort / len(bests)))
    return measures


def _loss(measures: list[tuple[float, float]], baseline: list[tuple[float, float]]) -> float:
    """The mean relative change in cost from the untuned algorithm."""
    return sum(
        (cost - base_cost) / (abs(base_cost) or 1) + TIE_BREAK * (effort - base_effort)
        for (cost, effort), (base_cost, base_effort) in zip(measures, baseline, strict=True)
    ) / len(baseline)
