"""Runs what is missing from a plan, and stores each run as it ends."""

import logging
import os
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import ExitStack, closing
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from ilskit.display.progress import run_meter
from ilskit.errors import InputError
from ilskit.experiment.planning.plan import Plan, Spec, read_experiment
from ilskit.experiment.reporting import results
from ilskit.experiment.storage.iterations import Logs
from ilskit.experiment.storage.renames import renames
from ilskit.experiment.storage.review import review
from ilskit.experiment.storage.store import Revision, Store, finished_runs
from ilskit.experiment.task import Task
from ilskit.experiment.workers import slurm
from ilskit.experiment.workers.cluster import DaskBackend
from ilskit.experiment.workers.local import Backend, LocalBackend
from ilskit.messages import log_notes, printable, require
from ilskit.params import Param
from ilskit.version import __version__

JOBS = Param(None, "Local processes; 1 unless the file has a cluster block", 1, 4096, kind=int)
_SHOWN_FAILURES = 10

_log = logging.getLogger("ilskit")


def missing(plan: Plan, finished: Set[tuple[str, str, int]]) -> Iterator[Task]:
    return (task for task in plan.tasks() if task.keys not in finished)


def lacking_logs(plan: Plan, logs: Logs, revision: Revision, db: sqlite3.Connection) -> list[Task]:
    """The stored runs to repeat for their logs. Only those that would take the same steps are."""
    if not plan.logged.seeds:
        return []
    finished, recent = finished_runs(db, revision), finished_runs(db, revision, __version__)
    tasks = [t for t in plan.tasks() if t.log and t.keys in finished and not logs.find(*t.keys)]
    exact = [task for task in tasks if task.keys in recent and task.case.stop.time is None]
    if lost := len(tasks) - len(exact):
        _log.warning(
            "note: %s stored runs get no log, since a run under a time limit or of another release "
            "cannot be repeated; log new seeds or a new label",
            f"{lost:,}",
        )
    return exact


class Runner(ExitStack):
    """Workers that serve one plan after another. They start when there is work for them."""

    def __init__(self, out: Path, jobs: int | None, scheduler: str | None) -> None:
        super().__init__()
        if jobs is not None and scheduler is not None:
            raise InputError("give either jobs or a scheduler, not both")
        self._out, self._scheduler = out, scheduler
        self._jobs = None if jobs is None else JOBS.convert(jobs, "jobs")
        self._backend: Backend | None = None
        self._said: set[str] = set()

    def _workers(self, plan: Plan) -> Backend:
        if self._backend is None:
            if self._scheduler is not None or (plan.cluster and self._jobs is None):
                if plan.cluster and self._scheduler is None:
                    slurm.check_walltime(plan.cluster, plan.cases)
                self._backend = DaskBackend(self._scheduler, plan.cluster, self._out)
            else:
                self._backend = LocalBackend(self._jobs or 1)
            self.callback(self._backend.close)
        return self._backend

    def complete(
        self,
        plan: Plan,
        store: Store,
        *,
        renamed: Mapping[str, str] = frozendict(),
        quiet: bool = False,
        pulse: Callable[[], None] = lambda: None,
    ) -> tuple[int, int]:
        """Run what the store lacks. Returns the numbers of runs made, and of those that failed.

        `renamed` has the new keys of stored algorithms. `pulse` is called several times a second.
        """
        revision, notes = store.look(partial(review, plan))
        log_notes(note for note in notes if note not in self._said)
        self._said.update(notes)
        revision.keys |= renamed
        logs = Logs(store.path.parent, renamed)
        repeats = store.look(partial(lacking_logs, plan, logs, revision))
        outside = store.set_plan(plan.name, plan.cases, plan.entries, plan.seeds, revision)
        logs.rename(plan.tasks())
        if outside and not quiet:
            _log.warning(
                "%s stored runs are not part of the experiment as it is now, since an instance, an "
                "algorithm, a stop rule or the seeds changed; they are kept apart, and "
                "'ilskit report --all' shows them",
                f"{outside:,}",
            )
        todo, failed = plan.size - (len(store.finished) - outside) + len(repeats), 0
        if not todo:
            return 0, 0
        with run_meter(plan.name, plan.size, plan.size - todo, quiet) as meter:
            for ended in self._workers(plan).run(chain(missing(plan, store.finished), repeats)):
                if ended:
                    task, record = ended
                    if record.log is not None:
                        logs.write(task, record.log)
                    if task.keys not in store.finished:
                        store.add(task, record)
                    meter.advance()
                    failed += record.error is not None
                    if record.error is not None and failed <= _SHOWN_FAILURES:
                        run = f"{task.entry.label} on {task.case.name}, seed {task.seed}"
                        cause = record.error.partition("\n")[0]
                        _log.warning("%s", printable(f"failed: {run}: {cause}"))
                store.commit()
                meter.pulse()
                pulse()
        store.commit(now=True)
        return todo, failed


def run_experiment(
    experiment: Spec, out: str | os.PathLike[str], jobs: int | None, scheduler: str | None
) -> tuple[Plan, int, int]:
    """The plan, and the numbers of runs made now and of those that failed."""
    document, plan = read_experiment(experiment)
    with Runner(Path(out), jobs, scheduler) as runner:
        plan = document.with_readings(plan)
        with closing(Store(Path(out))) as store:
            plan = plan.resumed(store.finished)
            renamed = store.look(partial(renames, plan.entries))
            return plan, *runner.complete(plan, store, renamed=renamed)


def run(
    experiment: Spec,
    out: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Any:
    """Run or resume an experiment, given as a YAML file or as the same keys in a mapping.

    Returns `results(out)`. A failed run has its cause in the column `error`.
    """
    require("pandas", "pandas", "a frame of results")
    run_experiment(experiment, out, jobs, scheduler)
    return results(out)
