"""What restrictions and a partial start are worth: planning.py RESULTS"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from comparing import print_leads, scores_of
from families import MODELS, cases
from families.lists import Pickups, Requests
from families.parts import Term, Timetable

import ilskit
from ilskit_plugins.models import allowed, prefix

SEEDS, SECONDS = (9001, 9002, 9003), 5
OLD_PAIRS, NEW_PAIRS = 150, 5
Roster: Any = MODELS["rosters"]


class AllowedTimetable(Timetable):
    @allowed
    def present(self, term: Term) -> Any:
        return term.away[term.course].repeat(len(term.seats), axis=1) == 0


class AllowedRoster(Roster):  # type: ignore[misc]
    @allowed
    def skills(self, ward: Any) -> Any:
        table = np.repeat(ward.most[:, None] > 0, ward.off.shape[1], axis=1)
        table[..., 0] = True
        return table


def first_pairs(requests: Requests, count: int) -> Requests:
    """With pair p as the items 2p and 2p + 1."""
    pickups = np.flatnonzero(requests.delivery)[:count]
    kept = np.r_[0, np.c_[pickups, requests.delivery[pickups]].ravel()]
    places = np.arange(len(kept))
    return requests._replace(
        distances=requests.distances[np.ix_(kept, kept)],
        loads=requests.loads[kept],
        windows=requests.windows[kept],
        service=requests.service[kept],
        delivery=np.where(places % 2, places + 1, 0),
    )


def replan(requests: Requests, seed: int) -> str:
    class InMemory(Pickups):
        def load(self, source: Any) -> Any:
            return source

    class Noon(InMemory):
        @prefix
        def driven(self, requests: Requests) -> list[list[int]]:
            return [route[: len(route) // 2] for route in morning.solution]

    morning = ilskit.solve(InMemory, first_pairs(requests, OLD_PAIRS), time=1, seed=seed)
    later = first_pairs(requests, OLD_PAIRS + NEW_PAIRS)
    noon = ilskit.solve(Noon, later, initial=morning.solution, time=1, seed=seed)
    vans = [sum(map(bool, result.solution)) for result in (morning, noon)]
    return f"all placed after {noon.trace[0].seconds:.3f} s; {vans[0]} vans, then {vans[1]}"


if __name__ == "__main__":
    for case in cases("pickups/*_4_"):
        for seed in SEEDS:
            print(case.path.stem, replan(Pickups().load(str(case.path)), seed))
    marked = {"timetables": AllowedTimetable, "rosters": AllowedRoster}
    variants, chosen = {"without": None, "allowed": None}, list(cases(*marked))
    scores = scores_of(variants, chosen, SEEDS, SECONDS, Path(sys.argv[1]), {"allowed": marked})
    for case, row in scores.items():
        print(case.path.stem, *(f"{name} {np.mean(own):.1f}" for name, own in row.items()))
    print_leads(scores)
