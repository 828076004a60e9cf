"""The tables of a report that say how sure its figures are."""

import math
from collections.abc import Iterator

from ilskit.experiment.reporting import estimates, statistics
from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.parts import Strong, Table, number
from ilskit.experiment.reporting.statistics import LEVEL, MAX_HOLM, Comparison, Pair, Sample

TIME = "time to target"
_MEASURES = {"objective": statistics.objective_cost, TIME: statistics.time_cost}
_MAX_ALL_SHOWN = 6
"""Of more algorithms, the pairs with the best-ranked one and the significant pairs are shown."""
_ALGORITHMS_PER_TABLE = 8


def tables(data: Data, comparisons: dict[str, Comparison]) -> Iterator[Table]:
    """Also fills in `comparisons`, by measure."""
    yield _intervals(data)
    labels = [algorithm.label for algorithm in data.algorithms]
    for measure, cost in _MEASURES.items() if len(labels) > 1 else ():
        sample = Sample.of(data, cost)
        if sample.cases and len(costs := sample.ranked()) > 1:
            comparisons[measure] = statistics.compare(costs)
            yield _tests(measure, labels, sample, comparisons[measure])


def _span(interval: estimates.Interval | str) -> str:
    if isinstance(interval, str):
        return f"none: {interval}"
    return " to ".join(number(100 * end) for end in interval)


def _seconds(value: float) -> str:
    return "never" if value == math.inf else number(value)


def _intervals(data: Data) -> Table:
    rows = []
    for algorithm in data.algorithms:
        runs = [(case, run) for case in data.cases for run in data.of(case, algorithm).values()]
        if not runs:
            continue
        hits = sum(case.reached(run.objective) for case, run in runs)
        found = ((case, data.objectives(case, algorithm)) for case in data.cases)
        gaps = [list(map(case.gap, objectives)) for case, objectives in found if objectives]
        rows.append(
            [
                algorithm.label,
                number(100 * hits / len(runs)),
                _span(estimates.rate_interval(hits, len(runs))),
                _span(estimates.mean_interval(gaps)),
                _seconds(estimates.expected_time(runs)),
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
    return Table("Confidence intervals", note, header, rows)


def expected_times(data: Data) -> Iterator[Table]:
    varied = data.varied()
    for start in range(0, len(data.algorithms), _ALGORITHMS_PER_TABLE):
        algorithms = data.algorithms[start : start + _ALGORITHMS_PER_TABLE]
        rows = []
        for case in data.cases:
            rows.append([case.name, *(str(case.params.get(key)) for key in varied)])
            for runs in (data.of(case, algorithm).values() for algorithm in algorithms):
                time = estimates.expected_time((case, run) for run in runs)
                rows[-1].append(_seconds(time) if runs else "-")
        note = "The seconds to reach the reference, if each run that misses is followed by another."
        header = ["instance", *varied, *(algorithm.label for algorithm in algorithms)]
        yield Table("Expected running time", note, header, rows)


def _tests(measure: str, labels: list[str], sample: Sample, result: Comparison) -> Table:
    def row(pair: Pair) -> list[str]:
        sizes = ["-", "-"]
        if margin := sample.margin(pair):
            lead, effect = margin
            sizes = [f"{math.exp(lead):.2f}" if timed else f"{100 * lead:.3f}", f"{effect:+.2f}"]
        record = f"{pair.wins} / {pair.ties} / {pair.losses}"
        p = (Strong if pair.p < LEVEL else str)(f"{pair.p:.2g}")
        return [labels[pair.first], labels[pair.second], record, *sizes, p]

    timed, few = measure == TIME, len(labels) <= _MAX_ALL_SHOWN
    shown = [p for p in result.pairs if few or p.first == result.order[0] or p.p < LEVEL]
    size = "times faster" if timed else "lead %"
    header = ["algorithm", "against", "wins / ties / losses", size, "effect", "p"]
    note = " ".join(_explanation(labels, sample, result, timed))
    return Table(f"Tests on the {measure}", note, header, list(map(row, shown)), 2)


def _explanation(
    labels: list[str], sample: Sample, result: Comparison, timed: bool
) -> Iterator[str]:
    first = result.pairs[0]
    kind = "Exact two-sided" if all(pair.exact for pair in result.pairs) else "Two-sided"
    blocks = first.wins + first.ties + first.losses
    yield f"{kind} Wilcoxon signed-rank tests over {blocks:,} {sample.unit}."
    if result.friedman:
        whose = "Holm's" if len(labels) <= MAX_HOLM else "Bonferroni's"
        yield f"Each p has {whose} correction for all {math.comb(len(labels), 2):,} pairs."
        if len(labels) > MAX_HOLM:
            yield "Only the best-ranked algorithm's pairs are tested."
        elif len(labels) > _MAX_ALL_SHOWN:
            yield "Shown are the best-ranked algorithm's pairs, and all that are significant."
        yield "Friedman p = {:.2g}, Kendall's W = {:.2f}.".format(*result.friedman)
        ranks = (f"{labels[at]} {result.ranks[at]:.2f}" for at in result.order)
        yield f"Mean ranks: {', '.join(ranks)}."
    yield "The effect is the rank-biserial correlation."
    if timed:
        yield "Misses and failed runs are censored."
    else:
        yield "A failed run ranks last in the wins and in p, and its seed is left out of the lead"
        yield "and the effect."
