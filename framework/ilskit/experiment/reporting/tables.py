"""The tables of a report that describe the runs on one problem."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import batched, starmap
from statistics import fmean, geometric_mean, median

from ilskit.experiment.reporting import statistics
from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.index import SECONDS, StoredAlgorithm, StoredCase, equal
from ilskit.experiment.reporting.parts import Strong, Table, batches, effort, number

_ALGORITHMS_PER_TABLE = 2
_MAX_ERRORS = 20
_MAX_ACTIONS = 10
_MAX_ACTION_TABLES = 10

Leaders = tuple[set[StoredAlgorithm], set[StoredAlgorithm]]


def _spread(values: Sequence[float]) -> list[str]:
    """The median and the sample's standard deviation. The library's `stdev` is far slower."""
    if not values:
        return ["-", "-"]
    offsets = [value - values[0] for value in values]
    mean = fmean(offsets)
    squares = math.fsum((offset - mean) ** 2 for offset in offsets)
    deviation = math.sqrt(squares / (len(values) - 1)) if values[1:] else None
    return [number(median(values)), number(deviation)]


def summary(data: Data) -> Table:
    rows = []
    for algorithm in data.algorithms:
        runs = data.all_of(algorithm)
        hits = [case for case, run in runs if run.hit]
        gaps = [100 * gap for gap in data.gaps(algorithm)]
        rates = [run.moves / run.seconds for _, run in runs if run.moves and run.seconds > 0]
        time, *counted = (
            effort(math.exp(fmean(starmap(statistics.effort_cost(unit), runs))), unit)
            if runs
            else "-"
            for unit in data.units
        )
        rows.append(
            [
                algorithm.label,
                f"{len(set(hits))}/{len({case for case, _ in runs})}",
                f"{len(hits)}/{len(runs)}",
                number(fmean(gaps) if gaps else None),
                time,
                f"{geometric_mean(rates):,.0f}" if rates else "-",
                *_spread(gaps),
                *counted,
            ]
        )
    efforts = " and ".join(["Time", *data.units[1:]])
    note = (
        "A run succeeds if it reaches the reference: the target, else the best known, else the "
        f"best of any run. {efforts} to it, and speed, are geometric means. A miss is censored: it "
        "counts as the limit or, without one, as the case's longest run. The median and sd are "
        "those of the gap %."
    )
    header = ["algorithm", "cases reached", "successes", "mean gap %", "time (s)", "moves/s"]
    return Table("Summary", note, [*header, "median", "sd", *data.units[1:]], rows)


def failures(data: Data) -> Iterator[Table]:
    if rows := [[*key, str(count)] for key, count in data.errors.most_common(_MAX_ERRORS)]:
        note = "The commonest causes. The CSV report has each run's traceback."
        yield Table("Failed runs", note, ["algorithm", "cause", "runs"], rows, 2, prose_column=1)


def remarks(data: Data) -> Iterator[Table]:
    runs = {a.label: sum(len(data.of(c, a)) for c in data.cases) for a in data.algorithms}
    rows = [
        [label, sentence, f"{count}/{runs[label]}"]
        for (label, sentence), count in data.notes.most_common(_MAX_ERRORS)
    ]
    if rows:
        note = "What the runs remarked on. Selectors that had no choice differ by chance alone."
        yield Table("Notes", note, ["algorithm", "note", "runs"], rows, 2, prose_column=1)


def actions(data: Data) -> Iterator[Table]:
    rows = []
    for algorithm in [a for a in data.algorithms if a in data.totals][:_MAX_ACTION_TABLES]:
        totals = data.totals[algorithm]
        all_chosen, all_cost, _, _ = map(sum, zip(*totals.values(), strict=True))
        for label in sorted(totals, key=lambda label: -totals[label][0])[:_MAX_ACTIONS]:
            chosen, cost, accepted, new_bests = totals[label]
            if chosen:
                shares = chosen / all_chosen, cost / (all_cost or 1), accepted / chosen
                percents = (f"{100 * share:.1f}" for share in shares)
                rows.append([algorithm.label, label, *percents, f"{new_bests:,.0f}"])
    if rows:
        note = (
            f"The {_MAX_ACTIONS} most chosen actions of up to {_MAX_ACTION_TABLES} algorithms, "
            f"over all runs. Cost is in {SECONDS if data.cases[0].unit == SECONDS else 'moves'}."
        )
        header = ["algorithm", "action", "chosen %", "cost %", "accepted %", "new bests"]
        yield Table("Actions", note, header, rows, 2)


def _leaders(data: Data, case: StoredCase) -> Leaders:
    """Those with the best objective, and those with the best mean."""
    found = {a: [case.sense * x for x in data.objectives(case, a)] for a in data.algorithms}
    bests = {a: max(values) for a, values in found.items() if values}
    means = {a: fmean(values) for a, values in found.items() if values}
    best, mean = max(bests.values(), default=0), max(means.values(), default=0)
    whole = all(x % 1 == 0 for values in found.values() for x in values)
    level = {a for a, x in means.items() if x == mean or (not whole and equal(x, mean))}
    return {a for a in bests if bests[a] == best}, level


def families(data: Data) -> Iterator[Table]:
    found = defaultdict(list)
    for case in data.cases:
        if all(data.of(case, algorithm) for algorithm in data.algorithms):
            family = re.split(r"\d", case.name)[0].rstrip("-_. ") or "other"
            found[family].append(_leaders(data, case))
    groups = [*found.items(), ("all", [x for leaders in found.values() for x in leaders])]
    note = (
        "Cases in which an algorithm has the best objective / the best mean, ties included. A "
        "family is an instance's name up to its first digit."
    )
    for algorithms in batches(data.algorithms, lambda algorithm: algorithm.label):
        rows = []
        for family, leaders in groups:
            wins = [
                f"{sum(a in best for best, _ in leaders)} / {sum(a in mean for _, mean in leaders)}"
                for a in algorithms
            ]
            rows.append([family, str(len(leaders)), *wins])
        header = ["family", "cases", *(algorithm.label for algorithm in algorithms)]
        yield Table("Wins by family", note, header, rows)


def cases(data: Data) -> Iterator[Table]:
    first, varied = data.cases[0].params, data.varied
    has_own = any(case.best_known != case.reference for case in data.cases)
    heading = ["instance", *varied, "known", *["reference"] * has_own]
    columns = ["best", "mean", "success", "time", "median", "sd", *data.units[1:]]
    starts = [
        [case.name, *(str(case.params.get(key)) for key in varied), number(case.best_known)]
        + [number(case.reference)] * has_own
        for case in data.cases
    ]
    leaders = [_leaders(data, case) for case in data.cases]
    fixed = "".join(
        f" {k} = {v}." for k, v in first.items() if k not in varied and v not in ("", "auto", [])
    )
    counted = "".join(f", and {unit} that of the {unit}" for unit in data.units[1:])
    note = f"Time is the mean of the seconds to each run's best{counted}.{fixed}"
    for algorithms in batched(data.algorithms, _ALGORITHMS_PER_TABLE, strict=False):
        rows = [
            [*start, *(x for one in algorithms for x in _results(data, case, one, leading))]
            for case, start, leading in zip(data.cases, starts, leaders, strict=True)
        ]
        groups = [("", len(heading)), *((one.label, len(columns)) for one in algorithms)]
        yield Table("Results by case", note, heading + columns * len(algorithms), rows, 1, groups)


def _results(
    data: Data, case: StoredCase, algorithm: StoredAlgorithm, leading: Leaders
) -> Iterator[str]:
    runs, found = data.of(case, algorithm).values(), data.objectives(case, algorithm)
    best = max(found, key=lambda objective: case.sense * objective, default=None)
    for value, leaders in zip((best, fmean(found) if found else None), leading, strict=True):
        ahead = algorithm in leaders and len(leaders) < len(data.algorithms)
        yield Strong(number(value)) if ahead else number(value)
    ended = [run for run in runs if run.objective is not None]
    yield f"{sum(run.hit is not None for run in runs)}/{len(runs)}"
    yield f"{fmean([run.seconds_to_best for run in ended]):.3f}" if ended else "-"
    yield from _spread(found)
    for unit in data.units[1:]:
        yield effort(fmean([run.to_best(unit) for run in ended]), unit) if ended else "-"
