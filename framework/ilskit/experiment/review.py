"""Holds a store's runs against a plan: which are still its runs, and under which keys.

A case's key covers the bytes of its file, but a release may read those as another instance. So the
store records each case's reading, and the runs of another reading are kept apart.
"""

from __future__ import annotations

import logging
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from ilskit.errors import printable
from ilskit.experiment.formats import reading_column
from ilskit.experiment.planning.plan import Plan
from ilskit.experiment.running import readings
from ilskit.experiment.running.execute import load_key
from ilskit.experiment.running.readings import Claim
from ilskit.experiment.running.workers import Worker
from ilskit.experiment.store import Revision
from ilskit.experiment.task import Case, Entry, key_of
from ilskit.experiment.waiting import announced

_RUNS_OF_CASE = "FROM runs JOIN cases c ON c.id = case_id WHERE c.key = ? AND error IS NULL"
_TRUSTED_CODE = (
    "an earlier release did not record all the code and values that its runs depend on; they are "
    "trusted to be as they are now, and recorded from now on"
)


def review(plan: Plan, db: sqlite3.Connection) -> tuple[Revision, list[str]]:
    """What the store has to change as it takes on the plan, and the notes on that."""
    with closing(Worker()) as worker, announced("the stored runs to be checked"):
        reviewer = _Reviewer(db, lambda ask: worker.ask(plan.question(ask)))
        reviewer.find_old_keys(plan)
        by_instance = defaultdict(list)
        for case in plan.cases:
            if case.reading is not None:
                by_instance[load_key(case)].append(case)
        for cases in by_instance.values():
            reviewer.compare_readings(cases)
            reviewer.check_solutions(cases)
    return reviewer.revision, reviewer.notes()


def say(notes: Sequence[str]) -> None:
    for note in notes:
        logging.getLogger("ilskit").warning("note: %s", printable(note))


class _Reviewer:
    """`ask` calls a function in a worker, where the user's code is as the runs will have it."""

    def __init__(self, db: sqlite3.Connection, ask: Callable[[Callable[[], Any]], Any]) -> None:
        self._db, self._ask = db, ask
        self._readings = dict(db.execute(f"SELECT key, {reading_column(db)} FROM cases"))
        self._stored_as: dict[str, str] = {}
        self._notes: list[str] = []
        self._confirmed = 0
        self.revision = Revision()

    def notes(self) -> list[str]:
        confirmed = (
            f"an earlier release did not record how it read the instances of {self._confirmed:,} "
            "runs; their solutions fit the instances as they are read now, so the runs are kept"
        )
        return [*self._notes, confirmed] if self._confirmed else self._notes

    def find_old_keys(self, plan: Plan) -> None:
        entries = {key for (key,) in self._db.execute("SELECT key FROM algorithms")}
        old = entries | {key for key, reading in self._readings.items() if reading is None}
        items: list[Case | Entry] = [*plan.cases, *plan.entries]
        for item in items:
            stored = item.key in entries or item.key in self._readings
            if not stored and (key := next((x for x in item.old_keys if x in old), None)):
                self.revision.keys[key], self._stored_as[item.key] = item.key, key
        if self._stored_as:
            self._notes.append(_TRUSTED_CODE)

    def compare_readings(self, cases: Sequence[Case]) -> None:
        """For cases that share an instance. The runs of a reading come back if that does."""
        name, now = cases[0].name, cases[0].reading
        changed = [case for case in cases if self._readings.get(case.key) not in (None, now)]
        if not changed:
            return
        if self._ask(partial(readings.read, cases[0])) != now:
            self._notes.append(
                f"{name} is loaded differently each time, so a change in it cannot be seen; its "
                "stored runs are kept"
            )
            return
        for case in changed:
            self.revision.keys[case.key] = key_of(case.key, self._readings[case.key])
            self.revision.keys[key_of(case.key, now)] = case.key
        self._notes.append(
            f"{name} is now read as another instance than its stored runs had; they are kept apart"
        )

    def check_solutions(self, cases: Sequence[Case]) -> None:
        """For cases that share an instance. One run that does not fit shows that its release read
        another instance, so all of that release's runs go, even those that fit by chance."""
        unrecorded = [case for case in cases if self._readings.get(self._key(case)) is None]
        claims = [(case, found) for case in unrecorded if (found := self._claims(case))]
        if not claims:
            return
        name = cases[0].name
        if (refuted := self._ask(partial(readings.refute, claims))) is None:
            self._notes.append(
                f"the stored solutions of {name} cannot be checked, so it is trusted to be read as "
                "it was for them"
            )
            return
        for version, evidence in refuted.items():
            self._notes.append(
                f"the runs of ilskit {version} do not fit {name} as it is read now ({evidence}); "
                "they are kept apart"
            )
        for case, _ in claims:
            query = f"SELECT version, count(*) {_RUNS_OF_CASE} GROUP BY version"
            for version, count in self._db.execute(query, [self._key(case)]):
                if version in refuted:
                    self.revision.refuted.add((self._key(case), version))
                else:
                    self._confirmed += count

    def _key(self, case: Case) -> str:
        return self._stored_as.get(case.key, case.key)

    def _claims(self, case: Case) -> list[Claim]:
        if self._key(case) not in self._readings:
            return []
        query = f"SELECT DISTINCT version, solution, objective, bound {_RUNS_OF_CASE}"
        return [Claim(*row) for row in self._db.execute(query, [self._key(case)])]
