"""The rules that end a run."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ilskit.errors import InputError
from ilskit.loading.yamlfile import at
from ilskit.params import Param

DEFAULT_SECONDS = 10.0
RULES = {
    "time": Param(None, "Seconds, or a duration such as 500ms, 3m or 2h", min=0, kind=float),
    "moves": Param(None, "Moves in all", min=0, max=2**63, kind=int),
    "iterations": Param(None, "Iterations in all", min=0, max=2**63, kind=int),
    "stagnation": Param(
        None, "Iterations without a new best, or a duration such as 5s", min=1, max=2**63, kind=int
    ),
    "target": Param(None, "An objective that is good enough", kind=float),
}
_DURATION = re.compile(r"(.*[\d.]) ?([a-z]+)")
_UNITS = {"ms": 0.001, "s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


@dataclass(frozen=True)
class Stop:
    """The first rule that is met ends the run."""

    time: float | None = None
    moves: int | None = None
    iterations: int | None = None
    stagnation: int | str | None = None
    """Iterations, or a duration such as "5.0s"."""
    target: float | None = None

    @classmethod
    def parse(cls, given: Mapping[str, Any], skip: str = "") -> Stop:
        """A target may never be reached, so the default time applies unless there is a budget."""
        values: dict[str, Any] = {}
        for key in RULES:
            if (value := given.get(key)) is not None and key != skip:
                with at(given, key):
                    values[key] = _converted(value, key)
        if not values.keys() - {"target"}:
            values["time"] = DEFAULT_SECONDS
        return cls(**values)

    @property
    def idle_seconds(self) -> float | None:
        """The stagnation, if it is a duration."""
        return seconds(self.stagnation, "stagnation") if isinstance(self.stagnation, str) else None

    @property
    def idle_iterations(self) -> int | None:
        return None if isinstance(self.stagnation, str) else self.stagnation

    @property
    def budget(self) -> str | None:
        """Under a move or iteration budget no decision reads the clock, so those come first."""
        rules = ("moves", "iterations", "time")
        return next((rule for rule in rules if getattr(self, rule) is not None), None)

    def share(self, job: int, jobs: int) -> Stop:
        """The rules for one of several threads, which split the move and iteration budgets."""

        def part(budget: int | None) -> int | None:
            return None if budget is None else (budget + jobs - 1 - job) // jobs

        return replace(self, moves=part(self.moves), iterations=part(self.iterations))

    def scaled(self, share: float) -> Stop:
        """These rules with a share of each budget, rounded up."""

        def part(budget: int | None) -> int | None:
            return None if budget is None else math.ceil(budget * share)

        time = None if self.time is None else self.time * share
        return replace(self, time=time, moves=part(self.moves), iterations=part(self.iterations))

    def after(self, seconds: float, moves: int, iterations: int) -> Stop | None:
        """What is left of the budgets, without the target. None if one is used up."""
        used = {"time": seconds, "moves": moves, "iterations": iterations}
        left: dict[str, Any] = {
            rule: budget - used[rule]
            for rule in used
            if (budget := getattr(self, rule)) is not None
        }
        return replace(self, target=None, **left) if all(x > 0 for x in left.values()) else None


def _converted(value: object, key: str) -> Any:
    if key == "time":
        return seconds(value, key)
    if key != "stagnation" or not (isinstance(value, str) and _DURATION.fullmatch(value.strip())):
        return RULES[key].convert(value, key)
    if not (idle := seconds(value, key)):
        raise InputError(f"stagnation must be longer than {value}")
    return f"{idle}s"


def seconds(value: object, label: str) -> float:
    unit = 1.0
    if isinstance(value, str) and (match := _DURATION.fullmatch(value.strip())):
        if match[2] not in _UNITS:
            raise InputError(f"{label} must be seconds or end in ms, s, m, h or d, not {value!r}")
        value, unit = match[1], _UNITS[match[2]]
    return float(RULES["time"].convert(value, label)) * unit
