"""Eleven families of classic problems, each written as the manual teaches. All are minimised.

They are a fixed measure: a gain must come from the search, and not from rewriting a model. The
instances are in the folder that ILSKIT_SUITE names, whose files.csv has their best known
objectives and their credits.
"""

import csv
import fnmatch
import os
import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from .lists import VAN_COST, Agents, Bins, Fleet, Pickups, Tour
from .orders import Cars, JobShop, JustifiedProject
from .parts import Cover, Timetable

EXAMPLES = Path(__file__).parents[4] / "docs" / "examples"
MODELS: dict[str, Any] = {
    "pickups": Pickups,
    "shops": JobShop,
    "agents": Agents,
    "projects": JustifiedProject,
    "bins": Bins,
    "timetables": Timetable,
    "fleets": Fleet,
    "cars": Cars,
    "tours": Tour,
    "rosters": runpy.run_path(str(EXAMPLES / "roster.py"))["Roster"],
    "covers": Cover,
}
COUNTED = {"pickups": "vans", "bins": "bins", "cars": "windows", "timetables": "points"}
"""These families are scored by how many they end above the best known, and the rest in percent."""


class Case(NamedTuple):
    family: str
    model: Any
    path: Path
    best: float
    """The best known objective."""

    def score(self, objective: float) -> float:
        """How far it is above the best known, in the family's unit in COUNTED or in percent."""
        if self.family == "pickups":
            return (objective - self.best) / VAN_COST
        if self.family in COUNTED:
            return objective - self.best
        return 100 * (objective / self.best - 1)


def cases(*patterns: str) -> Iterator[Case]:
    """Those whose `family/file` contains one of the shell patterns, or all if none is given."""
    folder = Path(os.environ["ILSKIT_SUITE"])
    for row in csv.DictReader((folder / "files.csv").read_text().splitlines()):
        if any(fnmatch.fnmatch(row["file"], f"*{pattern}*") for pattern in patterns or [""]):
            family = row["file"].split("/")[0]
            *vans, best = map(float, row["best_known"].split())
            yield Case(family, MODELS[family], folder / row["file"], best + VAN_COST * sum(vans))
