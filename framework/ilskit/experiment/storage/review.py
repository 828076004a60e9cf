"""Holds a store's runs against a plan: which are still its runs, and under which keys.

A case's key covers the bytes of its file, but a release may read those as another instance. So the
store records each case's reading, and the runs of another reading are kept apart.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from ilskit.experiment.planning.plan import Plan
from ilskit.experiment.storage.formats import reading_column
from ilskit.experiment.storage.store import Revision
from ilskit.experiment.task import Case, Entry, key_of
from ilskit.experiment.workers import readings
from ilskit.experiment.workers.execute import load_key
from ilskit.experiment.workers.local import Worker
from ilskit.experiment.workers.readings import Claim
from ilskit.messages import announced

_TRUSTED_READING = (
    "an earlier release did not record how it read the instances; its runs are kept where their "
    "solutions fit the instances as they are read now"
)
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
    return reviewer.revision, list(dict.fromkeys(reviewer.notes))


class _Reviewer:
    """`ask` calls a function in a worker, where the user's code is as the runs will have it."""

    def __init__(self, db: sqlite3.Connection, ask: Callable[[Callable[[], Any]], Any]) -> None:
        self._db, self._ask = db, ask
        self._readings = dict(db.execute(f"SELECT key, {reading_column(db)} FROM cases"))
        self._stored_as: dict[str, str] = {}
        self.notes: list[str] = []
        self.revision = Revision()

    def find_old_keys(self, plan: Plan) -> None:
        entries = {key for (key,) in self._db.execute("SELECT key FROM algorithms")}
        old = entries | {key for key, reading in self._readings.items() if reading is None}
        items: list[Case | Entry] = [*plan.cases, *plan.entries]
        for item in items:
            stored = item.key in entries or item.key in self._readings
            if not stored and (key := next((x for x in item.old_keys if x in old), None)):
                self.revision.keys[key], self._stored_as[item.key] = item.key, key
        if self._stored_as:
            self.notes.append(_TRUSTED_CODE)

    def compare_readings(self, cases: Sequence[Case]) -> None:
        """For cases that share an instance. The runs of a reading come back if that does."""
        name, now = cases[0].name, cases[0].reading
        changed = [case for case in cases if self._readings.get(case.key) not in (None, now)]
        if not changed:
            return
        if self._ask(partial(readings.read, cases[0])) != now:
            self.notes.append(
                f"{name} is loaded differently each time, so a change in it cannot be seen; its "
                "stored runs are kept"
            )
            return
        for case in changed:
            self.revision.keys[case.key] = key_of(case.key, self._readings[case.key])
            self.revision.keys[key_of(case.key, now)] = case.key
        self.notes.append(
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
            self.notes.append(
                f"the stored solutions of {name} cannot be checked, so it is trusted to be read as "
                "it was for them"
            )
            return
        for version, evidence in refuted.items():
            self.notes.append(
                f"the runs of ilskit {version} do not fit {name} as it is read now ({evidence}); "
                "they are kept apart"
            )
        for case, found in claims:
            versions = {claim.version for claim in found}
            self.revision.refuted.update((self._key(case), x) for x in versions & set(refuted))
            if versions - set(refuted):
                self.notes.append(_TRUSTED_READING)

    def _key(self, case: Case) -> str:
        return self._stored_as.get(case.key, case.key)

    def _claims(self, case: Case) -> list[Claim]:
        if self._key(case) not in self._readings:
            return []
        query = (
            "SELECT DISTINCT version, solution, objective, bound FROM runs "
            "JOIN cases c ON c.id = case_id WHERE c.key = ? AND error IS NULL"
        )
        return [Claim(*row) for row in self._db.execute(query, [self._key(case)])]
