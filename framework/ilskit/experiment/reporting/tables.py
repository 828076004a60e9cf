"""The tables of a report that describe the runs, and the report as a whole."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean, geometric_mean

from ilskit.errors import InputError
from ilskit.experiment.reporting import inference, statistics
from ilskit.experiment.reporting.data import Data, StoredAlgorithm, StoredCase, equal
from ilskit.experiment.reporting.parts import Document, Strong, Table, number

_ALGORITHMS_PER_TABLE = 3
_MAX_ERRORS = 20
_MAX_ACTIONS = 10
_MAX_ACTION_TABLES = 10


def document(data: Data) -> Document:
    done, failed = data.origins.total(), data.errors.total()
    notes = [
        f"{done:,} of {data.planned:,} runs are done"
        + (f", of which {failed:,} failed." if failed else ".")
    ]
    if data.outside_plan:
        notes.append(
            f"{data.outside_plan:,} runs of earlier versions of the experiment are left out."
        )
    for (version, machine), count in data.origins.most_common(3):
        notes.append(f"{count:,} runs by ilskit {version} on {machine}.")
    if len(data.origins) > 3:
        notes.append("The CSV report gives the other machines and versions.")
    if not done:
        return Document(data.name, notes, [])
    leading = [_summary(data), *_remarks(data)]
    tables = [*leading, _families(data)]
    comparisons: dict[str, statistics.Comparison] = {}
    try:
        tables += inference.tables(data, comparisons)
    except InputError as error:
        notes.append(f"There are no intervals or tests: {error}")
    for start in range(0, len(data.algorithms), _ALGORITHMS_PER_TABLE):
        tables.append(_cases(data, data.algorithms[start : start + _ALGORITHMS_PER_TABLE]))
    tables += inference.expected_times(data)
    for warning in filter(None, (_mixture(data), _unchecked(data))):
        notes.append(warning)
        tables = [replace(table, note=f"{table.note} {warning}") for table in tables]
    tables += _actions(data)
    if failed:
        rows = [[*key, str(count)] for key, count in data.errors.most_common(_MAX_ERRORS)]
        note = "The commonest causes. The CSV report has each run's traceback."
        tables.append(
            Table("Failed runs", note, ["algorithm", "cause", "runs"], rows, 2, prose_column=1)
        )
    return Document(data.name, notes, tables, comparisons, len(leading))


def _mixture(data: Data) -> str | None:
    """Under a time limit, what a run achieves depends on the release and the machine."""
    versions, machines = (set(column) for column in zip(*data.origins, strict=True))
    kinds = ("releases of ilskit", versions), ("machines", machines)
    mixed = " and ".join(f"{len(found)} {kind}" for kind, found in kinds if len(found) > 1)
    if not mixed or all(case.time_limit is None for case in data.cases):
        return None
    return f"Caution: these runs had a time limit and mix {mixed}, so they may not be comparable."


def _unchecked(data: Data) -> str | None:
    """A report does not have the instances, so it cannot check the runs itself."""
    if any(case.reading is None and len(found) > 1 for case, found in data.versions.items()):
        return (
            "Caution: these runs mix releases that may have read a file as different instances; "
            "resume the experiment to check them."
        )
    return None


def _summary(data: Data) -> Table:
    rows = []
    for algorithm in data.algorithms:
        runs = [(case, run) for case in data.cases for run in data.of(case, algorithm).values()]
        hits = [case for case, run in runs if case.reached(run.objective)]
        gaps = [case.gap(run.objective) for case, run in runs if run.objective is not None]
        times = [statistics.time_cost(case, run) for case, run in runs]
        rates = [run.moves / run.seconds for _, run in runs if run.moves and run.seconds > 0]
        rows.append(
            [
                algorithm.label,
                f"{len(set(hits))}/{len({case for case, _ in runs})}",
                f"{len(hits)}/{len(runs)}",
                number(100 * fmean(gaps) if gaps else None),
                number(math.exp(fmean(times)) if times else None),
                f"{geometric_mean(rates):,.0f}" if rates else "-",
            ]
        )
    note = (
        "A run succeeds if it reaches the reference: the target, else the best known, else the "
        "best of any run. Time to it and speed are geometric means. A miss is censored: it counts "
        "as the time limit or, without one, as the case's longest run."
    )
    header = ["algorithm", "cases reached", "successes", "mean gap %", "time (s)", "moves/s"]
    return Table("Summary", note, header, rows)


def _remarks(data: Data) -> Iterator[Table]:
    runs = {a.label: sum(len(data.of(c, a)) for c in data.cases) for a in data.algorithms}
    rows = [
        [label, sentence, f"{count}/{runs[label]}"]
        for (label, sentence), count in data.notes.most_common(_MAX_ERRORS)
    ]
    if rows:
        note = "What the runs remarked on. Selectors that had no choice differ by chance alone."
        yield Table("Notes", note, ["algorithm", "note", "runs"], rows, 2, prose_column=1)


def _actions(data: Data) -> Iterator[Table]:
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
            f"over all runs. Cost is in {'seconds' if data.cases[0].budget == 'time' else 'moves'}."
        )
        header = ["algorithm", "action", "chosen %", "cost %", "accepted %", "new bests"]
        yield Table("Actions", note, header, rows, 2)


def _leaders(data: Data, case: StoredCase) -> tuple[set[StoredAlgorithm], set[StoredAlgorithm]]:
    """Those with the best objective, and those with the best mean."""
    found = {a: [case.sense * x for x in data.objectives(case, a)] for a in data.algorithms}
    bests = {a: max(values) for a, values in found.items() if values}
    means = {a: fmean(values) for a, values in found.items() if values}
    best, mean = max(bests.values(), default=0), max(means.values(), default=0)
    whole = all(x % 1 == 0 for values in found.values() for x in values)
    level = {a for a, x in means.items() if x == mean or (not whole and equal(x, mean))}
    return {a for a in bests if bests[a] == best}, level


def _families(data: Data) -> Table:
    families = defaultdict(list)
    for case in data.cases:
        if all(data.of(case, algorithm) for algorithm in data.algorithms):
            family = re.split(r"\d", case.name)[0].rstrip("-_. ") or "other"
            families[family].append(_leaders(data, case))
    groups = [*families.items(), ("all", [x for leaders in families.values() for x in leaders])]
    rows = []
    for family, leaders in groups:
        wins = [
            f"{sum(a in best for best, _ in leaders)} / {sum(a in mean for _, mean in leaders)}"
            for a in data.algorithms
        ]
        rows.append([family, str(len(leaders)), *wins])
    note = (
        "Cases in which an algorithm has the best objective / the best mean, ties included. A "
        "family is an instance's name up to its first digit."
    )
    header = ["family", "cases", *(algorithm.label for algorithm in data.algorithms)]
    return Table("Wins by family", note, header, rows)


def _cases(data: Data, algorithms: Sequence[StoredAlgorithm]) -> Table:
    first, varied = data.cases[0].params, data.varied()
    rows = []
    for case in data.cases:
        row = [case.name, *(str(case.params.get(key)) for key in varied)]
        row += [number(case.best_known), number(case.reference)]
        leading = _leaders(data, case)
        for algorithm in algorithms:
            runs, found = data.of(case, algorithm).values(), data.objectives(case, algorithm)
            best = max(found, key=lambda objective: case.sense * objective, default=None)
            for value, leaders in zip(
                (best, fmean(found) if found else None), leading, strict=True
            ):
                ahead = algorithm in leaders and len(leaders) < len(data.algorithms)
                row.append(Strong(number(value)) if ahead else number(value))
            times = [run.seconds_to_best for run in runs if run.objective is not None]
            row.append(f"{sum(map(case.reached, found))}/{len(runs)}")
            row.append(f"{fmean(times):.3f}" if times else "-")
        rows.append(row)
    header = ["instance", *varied, "known", "reference"]
    if all(case.best_known == case.reference for case in data.cases):
        rows, header = [[*row[: len(header) - 1], *row[len(header) :]] for row in rows], header[:-1]
    groups = [("", len(header)), *((algorithm.label, 4) for algorithm in algorithms)]
    header += ["best", "mean", "success", "time"] * len(algorithms)
    fixed = "".join(
        f" {k} = {v}." for k, v in first.items() if k not in varied and v not in ("", "auto", [])
    )
    note = f"Time is the mean of the seconds to each run's best.{fixed}"
    return Table("Results by case", note, header, rows, 1, groups)
