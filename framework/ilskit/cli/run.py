"""`ilskit run`."""

import shlex
from collections import Counter
from collections.abc import Sequence
from itertools import chain, groupby
from pathlib import Path

from ilskit.cli import FAILED, INTERRUPTED, say
from ilskit.cli.parser import Parser
from ilskit.display.progress import duration
from ilskit.errors import InputError
from ilskit.experiment.planning.plan import read_experiment
from ilskit.experiment.runner import JOBS, lacking_logs, missing, run_experiment
from ilskit.experiment.storage import review
from ilskit.experiment.storage.iterations import Logs
from ilskit.experiment.storage.renames import renames
from ilskit.experiment.storage.store import FILE_NAME, finished_runs, reading
from ilskit.experiment.task import Case
from ilskit.experiment.workers import slurm
from ilskit.messages import log_notes, printable

_LISTED = 12


def add_workers(parser: Parser, arguments: Sequence[str]) -> None:
    parser.add_argument("--jobs", metavar="N", help=JOBS.help)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    parser.add_plugins(arguments)


def main(arguments: Sequence[str]) -> int:
    parser = Parser("run")
    parser.add_argument("experiment", help="a YAML file")
    parser.add_argument("--out", metavar="DIR", help="where the results are kept")
    parser.add_argument("--dry-run", action="store_true", help="show the plan and its cost")
    add_workers(parser, arguments)
    options = parser.parse(arguments)
    if options.dry_run:
        _dry_run(options.experiment, options.out, JOBS.convert(options.jobs or 1, "jobs"))
        return 0
    if options.out is None:
        raise InputError("--out DIR is required")
    try:
        plan, made, failed = run_experiment(
            options.experiment, options.out, options.jobs, options.scheduler
        )
    except KeyboardInterrupt:
        say("interrupted; the finished runs are saved, and the same command resumes")
        return INTERRUPTED
    counts = f"{made - failed:,} runs made, {plan.size - made:,} already done, {failed:,} failed"
    print(printable(f"{plan.name}: {counts}. Next: ilskit report {shlex.quote(options.out)}"))
    if failed:
        say(f"error: {failed:,} runs failed; the report has the causes, and resuming retries them")
    return FAILED if failed else 0


def _some(names: Sequence[object]) -> str:
    more = ", ..." if len(names) > _LISTED else ""
    return f"{len(names):,}: {', '.join(map(str, names[:_LISTED]))}{more}"


def _dry_run(experiment: str, out: str | None, jobs: int) -> None:
    document, plan = read_experiment(experiment)
    plan = document.with_readings(plan)
    time_limits = Counter(case.stop.time for case in plan.cases)
    todo = Counter({x: count * plan.size // len(plan.cases) for x, count in time_limits.items()})
    if out and (Path(out) / FILE_NAME).is_file():
        with reading(out) as db:
            plan = plan.resumed(finished_runs(db))
            revision, notes = review.review(plan, db)
            renamed = renames(plan.entries, db)
            revision.keys |= renamed
            finished = finished_runs(db, revision)
            repeats = lacking_logs(plan, Logs(Path(out), renamed), revision, db)
        log_notes(notes)
        todo = Counter(task.case.stop.time for task in chain(missing(plan, finished), repeats))
    if plan.cluster:
        slurm.check_walltime(plan.cluster, plan.cases)
    cost = "not known in advance, since there is no time limit"
    if None not in (todo or time_limits):
        total = sum((limit or 0) * runs for limit, runs in todo.items())
        cost = f"at most {total / 3600:,.2f} CPU hours; {duration(total / jobs)} with --jobs {jobs}"
    lines = [("experiment", plan.name)]
    for group, cases in groupby(plan.cases, lambda case: case.group):
        lines += [("problem", group)] if group else []
        lines += [(f"  {key}" if group else key, text) for key, text in _outline(list(cases))]
    lines += [
        ("algorithms", _some(list(dict.fromkeys(entry.label for entry in plan.entries)))),
        ("seeds", _some(plan.seeds)),
        ("runs", f"{plan.size}, of which {todo.total()} still to do"),
        ("cost", cost),
    ]
    for key, text in lines:
        print(f"{key:<12}{printable(text)}")


def _outline(cases: Sequence[Case]) -> list[tuple[str, str]]:
    """For the cases of one problem."""
    rules = {rule: limit for rule, limit in vars(cases[0].stop).items() if limit is not None}
    if len({case.stop.target for case in cases}) > 1:
        rules["target"] = "best-known"
    return [
        ("instances", _some(list(dict.fromkeys(case.name for case in cases)))),
        ("cases", f"{len(cases):,}"),
        ("stop", ", ".join(f"{rule} {limit}" for rule, limit in rules.items())),
    ]
