"""The key `log`: the runs whose iterations are to be written down."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ilskit.errors import InputError
from ilskit.experiment.labels import chosen
from ilskit.experiment.planning.seeds import read_seeds
from ilskit.experiment.task import Case, Entry
from ilskit.loading.yamlfile import at, each, mapping

KEYS = ("problems", "instances", "algorithms", "seeds")


@dataclass(frozen=True)
class Logged:
    cases: Collection[str] = ()
    """By key."""
    labels: Collection[str] = ()
    seeds: Collection[int] = ()

    def has(self, case: Case, entry: Entry, seed: int) -> bool:
        return seed in self.seeds and entry.label in self.labels and case.key in self.cases


def read_logged(
    given: object, cases: Sequence[Case], entries: Sequence[Entry], seeds: Sequence[int]
) -> Logged:
    """A key that is left out stands for all."""
    if given is None or given is False:
        return Logged()
    spec = mapping({} if given is True else given, "log", KEYS)
    groups = _named(spec, "problems", {case.group or case.problem["name"] for case in cases})
    cases = [case for case in cases if (case.group or case.problem["name"]) in groups]
    names = _named(spec, "instances", {case.name for case in cases})
    # An outside solver has no iterations to show.
    labels = _named(spec, "algorithms", {x.label for x in entries if "command" not in x.config})
    with at(spec, "seeds"):
        wanted = set(read_seeds(spec) if "seeds" in spec else seeds)
        if strangers := wanted.difference(seeds):
            raise InputError(f"the experiment has no seed {min(strangers)} to log")
    return Logged({case.key for case in cases if case.name in names}, labels, wanted)


def _named(spec: Mapping[str, Any], key: str, names: set[str]) -> set[str]:
    if key not in spec:
        return names
    found = set()
    for name, line in each(spec, key):
        with line:
            found.update(chosen(str(name), names, f"{key.removesuffix('s')} to log"))
    return found
