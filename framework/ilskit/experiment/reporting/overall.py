"""The ranks and tests over all the problems of a study, in which each problem weighs the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import itemgetter
from statistics import fmean

from ilskit.errors import InputError
from ilskit.experiment.reporting import inference, statistics
from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.parts import Part, Strong, Table, batches, number
from ilskit.experiment.reporting.statistics import Comparison, Pair, Sample

TITLE = "All problems"


def part(parts: Sequence[Part]) -> list[Part]:
    """Empty unless there are algorithms to compare."""
    problems = _with_shared_algorithms([one.data for one in parts])
    if len(problems[0].algorithms) < 2:
        return []
    ready = [data for data in problems if Sample.of(data, statistics.objective_cost).cases]
    if len(ready) < 2:
        return [
            Part(TITLE, ["Too few problems have runs of every algorithm yet."], [], problems[0])
        ]
    notes = [f"{x.group} is left out, since it lacks runs." for x in problems if x not in ready]
    cautions = list(dict.fromkeys(caution for one in parts for caution in one.cautions))
    comparisons: dict[str, Comparison] = {}
    try:
        tables = list(_tables(ready, comparisons))
    except InputError as error:
        return [Part(TITLE, [f"There are no tests: {error}"], [], ready[0])]
    tables = [replace(table, note=" ".join([table.note, *cautions])) for table in tables]
    return [Part(TITLE, notes, tables, ready[0], comparisons, is_overall=True)]


def _with_shared_algorithms(problems: Sequence[Data]) -> list[Data]:
    """Only an algorithm that is kept apart can be missing from some."""
    shared = set.intersection(*({x.label for x in data.algorithms} for data in problems))
    order = {x.label: at for at, x in enumerate(problems[0].algorithms) if x.label in shared}
    kept = ([x for x in data.algorithms if x.label in shared] for data in problems)
    return [
        replace(data, algorithms=sorted(algorithms, key=lambda x: order[x.label]))
        for data, algorithms in zip(problems, kept, strict=True)
    ]


def _tables(problems: Sequence[Data], comparisons: dict[str, Comparison]) -> Iterator[Table]:
    units = {data.unit for data in problems}
    effort = inference.to_target(units.pop() if len(units) == 1 else "effort")
    for measure, costs in (
        (inference.OBJECTIVE, [statistics.objective_cost] * len(problems)),
        (effort, [statistics.effort_cost(data.unit) for data in problems]),
    ):
        samples = list(map(Sample.of, problems, costs, strict=True))
        blocks = [sample.ranked() for sample in samples]
        result = statistics.compare_problems(blocks, inference.control_of(problems[0]))
        comparisons[measure] = result
        yield from _ranks(measure, problems, list(map(statistics.mean_ranks, blocks)), result)
        yield _tests(measure, problems[0], samples, result)


def _ranks(
    measure: str, problems: Sequence[Data], ranks: Sequence[list[float]], result: Comparison
) -> Iterator[Table]:
    def cell(column: Sequence[float], at: int) -> str:
        is_ahead = column[at] == min(column) < max(column)
        return (Strong if is_ahead else str)(f"{column[at]:.2f}")

    def mean_gap(at: int) -> float | None:
        gaps = [data.gaps(data.algorithms[at]) for data in problems]
        return 100 * fmean(map(fmean, gaps)) if all(gaps) else None

    note = "Mean ranks, where 1 is the best. The columns for all are means of the problems' means."
    labels = [algorithm.label for algorithm in problems[0].algorithms]
    columns = [(data.group, column) for data, column in zip(problems, ranks, strict=True)]
    for batch in batches(columns, itemgetter(0)):
        header = ["algorithm", *(group for group, _ in batch), "all"]
        rows = [
            [labels[at], *(cell(x, at) for _, x in batch), cell(result.ranks, at)]
            for at in result.order
        ]
        if measure == inference.OBJECTIVE:
            header.append("mean gap %, all")
            rows = [
                [*row, number(mean_gap(at))] for row, at in zip(rows, result.order, strict=True)
            ]
        yield Table(f"Ranks by the {measure}", note, header, rows)


def _tests(measure: str, data: Data, samples: Sequence[Sample], result: Comparison) -> Table:
    def margin(pair: Pair) -> tuple[float, float] | None:
        leads = [found[0] for sample in samples if (found := sample.margin(pair))]
        return (fmean(leads), pair.effect) if leads else None

    method = (
        f"Two-sided signed-rank tests, stratified by {len(samples)} problems of equal weight. Wins "
        "count problems, and the other columns are means over them. A problem's effect is its "
        "rank-biserial correlation times the share of its blocks that do not tie."
    )
    return inference.tests(measure, data, result, margin, method, f"{measure} over all problems")
