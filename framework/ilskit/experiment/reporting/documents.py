"""A report as a whole: where its runs come from, a part for each problem, and one over them all."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ilskit.errors import InputError
from ilskit.experiment.reporting import inference, overall, tables
from ilskit.experiment.reporting.data import Data, Run, Study
from ilskit.experiment.reporting.parts import Document, Part
from ilskit.experiment.reporting.statistics import Comparison

_MAX_ORIGINS = 3
_MAX_NAMED = 8


def document(study: Study) -> Document:
    problems = [*study.problems, *study.earlier]
    parts = list(map(_part, problems))
    if len(study.problems) > 1:
        parts += overall.part(parts[: len(study.problems)])
    return Document(problems[0].name, list(_provenance(problems, study.outside_plan)), parts)


def _provenance(problems: list[Data], outside_plan: int) -> Iterator[str]:
    origins = sum((data.origins for data in problems), Counter())
    planned, failed = sum(x.planned for x in problems), sum(x.errors.total() for x in problems)
    ending = f", of which {failed:,} failed." if failed else "."
    yield f"{origins.total():,} of {planned:,} runs are done{ending}"
    if outside_plan:
        yield f"{outside_plan:,} runs of earlier versions of the experiment are left out."
    for (version, machine), count in origins.most_common(_MAX_ORIGINS):
        yield f"{count:,} runs by ilskit {version} on {machine}."
    if len(origins) > _MAX_ORIGINS:
        yield "The CSV report gives the other machines and versions."


def _part(data: Data) -> Part:
    if not data.origins:
        return Part(data.group, ["It has no runs yet."] if data.group else [], [], data)
    notes, leading = list(_twins(data)), [tables.summary(data), *tables.remarks(data)]
    found = [*leading, *tables.families(data)]
    comparisons: dict[str, Comparison] = {}
    try:
        found += inference.tables(data, comparisons)
    except InputError as error:
        notes.append(f"There are no intervals or tests: {error}")
    found += [*tables.cases(data), *inference.expected_efforts(data)]
    cautions = list(filter(None, (_mixture(data), _unchecked(data))))
    found = [replace(table, note=" ".join([table.note, *cautions])) for table in found]
    found += [*tables.actions(data), *tables.failures(data)]
    return Part(data.group, notes + cautions, found, data, comparisons, len(leading), cautions)


def _twins(data: Data) -> Iterator[str]:
    """Algorithms that took the same steps on every seed that all have run."""

    def outline(run: Run) -> tuple[object, ...]:
        return run.objective, run.iterations, run.moves, run.choices

    def steps(run: Run) -> list[object]:
        return [(objective, *counts) for objective, _, *counts in run.points()]

    rows = [row for _, rows in data.shared() for row in rows]
    alike = defaultdict(list)
    for algorithm, runs in zip(data.algorithms, zip(*rows, strict=True), strict=False):
        if any(run.objective is not None for run in runs) and "command" not in algorithm.config:
            alike[tuple(map(outline, runs))].append((algorithm.label, runs))
    for suspects in (found for found in alike.values() if len(found) > 1):
        same = defaultdict(list)
        for label, runs in suspects:
            same[hash(tuple(tuple(steps(run)) for run in runs))].append(label)
        for *others, last in (labels for labels in same.values() if len(labels) > 1):
            if len(others) > _MAX_NAMED:
                others, last = others[:_MAX_NAMED], f"{len(others) + 1 - _MAX_NAMED:,} more"
            yield (
                f"{', '.join(others)} and {last} made identical runs ({len(rows):,} each), so "
                "whatever differs between them had no effect."
            )


def _mixture(data: Data) -> str | None:
    """Under a time limit, what a run achieves depends on the release and the machine."""
    versions, machines = (set(column) for column in zip(*data.origins, strict=True))
    kinds = ("releases of ilskit", versions), ("machines", machines)
    mixed = " and ".join(f"{len(found)} {kind}" for kind, found in kinds if len(found) > 1)
    if not mixed or all(case.stop.time is None for case in data.cases):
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
