"""The tables of a report that say how sure its figures are."""

import math
from collections.abc import Callable, Iterator

from ilskit.experiment.reporting import estimates, statistics
from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.index import SECONDS
from ilskit.experiment.reporting.parts import Strong, Table, batches, effort, number
from ilskit.experiment.reporting.statistics import LEVEL, MAX_HOLM, Comparison, Pair, Sample

OBJECTIVE = "objective"
_MAX_ALL_SHOWN = 6
"""Of more algorithms, the pairs with the best-ranked one and the significant pairs are shown."""


def to_target(unit: str) -> str:
    """The name of the measure."""
    return f"{'time' if unit == SECONDS else unit} to target"


def control_of(data: Data) -> int | None:
    return next((at for at, x in enumerate(data.algorithms) if x.label == data.control), None)


def tables(data: Data, comparisons: dict[str, Comparison]) -> Iterator[Table]:
    """Also fills in `comparisons`, by measure."""
    yield _intervals(data)
    efforts = [(to_target(unit), statistics.effort_cost(unit)) for unit in data.units]
    for measure, cost in [(OBJECTIVE, statistics.objective_cost), *efforts]:
        if len(data.algorithms) < 2:
            return
        sample = Sample.of(data, cost)
        if sample.cases and len(costs := sample.ranked()) > 1:
            result = comparisons[measure] = statistics.compare(costs, control_of(data))
            kind = "Exact two-sided" if all(pair.exact for pair in result.pairs) else "Two-sided"
            method = (
                f"{kind} Wilcoxon signed-rank tests over {len(costs):,} {sample.unit}. The effect "
                "is the rank-biserial correlation."
            )
            if measure == OBJECTIVE:
                method += " It leaves out failed runs."
            yield tests(measure, data, result, sample.margin, method, measure)


def _span(interval: estimates.Interval | str) -> str:
    if isinstance(interval, str):
        return f"none: {interval}"
    return " to ".join(number(100 * end) for end in interval)


def _intervals(data: Data) -> Table:
    rows = []
    for algorithm in data.algorithms:
        if not (runs := data.all_of(algorithm)):
            continue
        hits = sum(run.hit is not None for _, run in runs)
        gaps = [found for case in data.cases if (found := data.gaps(algorithm, [case]))]
        rows.append(
            [
                algorithm.label,
                number(100 * hits / len(runs)),
                _span(estimates.rate_interval(hits, len(runs))),
                _span(estimates.mean_interval(gaps)),
                *(effort(estimates.expected_effort(runs, unit), unit) for unit in data.units),
            ]
        )
    note = (
        "95% intervals: Clopper and Pearson's over the runs, and its extension to skewed gaps over "
        f"the cases or, with fewer than {statistics.MIN_CASES}, over the runs. The gap has none "
        f"from fewer than {estimates.MIN_BLOCKS} runs, nor if all gaps are equal, since nothing "
        "then shows how far another may lie. Failed runs have no gap. The expected running time "
        "(ERT) is the time of all runs, up to the reference, for each success."
    )
    header = ["algorithm", "success %", "its interval", "mean gap %, interval", "ERT (s)"]
    header += [f"ERT ({unit})" for unit in data.units[1:]]
    return Table("Confidence intervals", note, header, rows)


def expected_efforts(data: Data) -> Iterator[Table]:
    for unit in data.units:
        title = "Expected running time" + ("" if unit == SECONDS else f" in {unit}")
        note = f"The {unit} to reach the reference, if each run that misses is followed by another."
        for algorithms in batches(data.algorithms, lambda algorithm: algorithm.label):
            rows = []
            for case in data.cases:
                rows.append([case.name, *(str(case.params.get(key)) for key in data.varied)])
                for runs in (data.of(case, algorithm).values() for algorithm in algorithms):
                    spent = estimates.expected_effort(((case, run) for run in runs), unit)
                    rows[-1].append(effort(spent, unit) if runs else "-")
            header = ["instance", *data.varied, *(algorithm.label for algorithm in algorithms)]
            yield Table(title, note, header, rows)


def tests(
    measure: str,
    data: Data,
    result: Comparison,
    margin: Callable[[Pair], tuple[float, float] | None],
    method: str,
    subject: str,
) -> Table:
    """`margin` gives a pair's lead and effect, and `method` begins the note."""

    def row(pair: Pair) -> list[str]:
        sizes = ["-", "-"]
        if found := margin(pair):
            lead, effect = found
            sizes = [f"{100 * lead:.3f}" if is_gap else f"{math.exp(lead):.2f}", f"{effect:+.2f}"]
        record = f"{pair.wins} / {pair.ties} / {pair.losses}"
        p = (Strong if pair.p < LEVEL else str)(f"{pair.p:.2g}")
        return [labels[pair.first], labels[pair.second], record, *sizes, p]

    labels, is_gap = [algorithm.label for algorithm in data.algorithms], measure == OBJECTIVE
    few = len(labels) <= _MAX_ALL_SHOWN or result.control is not None
    shown = [p for p in result.pairs if few or p.first == result.order[0] or p.p < LEVEL]
    size = "lead %" if is_gap else "times faster"
    header = ["algorithm", "against", "wins / ties / losses", size, "effect", "p"]
    failures = "A failed run ranks last in the wins and in p, and its seed is left out of the lead."
    ending = failures if is_gap else "Misses and failed runs are censored."
    note = " ".join([method, *_of_several(labels, result), ending])
    return Table(f"Tests on the {subject}", note, header, list(map(row, shown)), 2)


def _of_several(labels: list[str], result: Comparison) -> Iterator[str]:
    if not result.friedman:
        return
    if result.control is not None:
        yield f"Each p has Holm's correction for the {len(result.pairs):,} pairs with the control."
    else:
        whose = "Holm's" if len(labels) <= MAX_HOLM else "Bonferroni's"
        yield f"Each p has {whose} correction for all {math.comb(len(labels), 2):,} pairs."
        if len(labels) > MAX_HOLM:
            yield "Only the best-ranked algorithm's pairs are tested."
        elif len(labels) > _MAX_ALL_SHOWN:
            yield "Shown are the best-ranked algorithm's pairs, and all that are significant."
    yield "Friedman p = {:.2g}, Kendall's W = {:.2f}.".format(*result.friedman)
    yield f"Mean ranks: {', '.join(f'{labels[at]} {result.ranks[at]:.2f}' for at in result.order)}."
