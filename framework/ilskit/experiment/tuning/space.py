"""The parameters that a tuner searches."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ilskit.components import SLOTS
from ilskit.errors import InputError
from ilskit.loading.algorithm import Algorithm
from ilskit.loading.registry import registry
from ilskit.loading.yamlfile import at, each, mapping
from ilskit.messages import unknown
from ilskit.params import Param
from ilskit.problem import Problem


@dataclass(frozen=True)
class Dimension:
    """The choice of a slot's component or, given `component`, one of its parameters."""

    slot: str
    component: str | None
    key: str
    choices: tuple[Any, ...] = ()
    low: float = 0
    high: float = 0
    whole: bool = False
    log: bool = False

    @property
    def name(self) -> str:
        return self.slot if self.component is None else f"{self.slot}.{self.component}.{self.key}"


def read_space(spec: Mapping[str, Any], base: Algorithm) -> list[Dimension]:
    """Choices of components come first. Without `parameters`, all with a `tune` range are taken."""
    classes = {slot: [cls] for slot, (cls, _) in base.choices.items()}
    given = spec.get("parameters")
    if isinstance(given, list):
        given = dict.fromkeys(map(str, given))
    if not given:
        tunable = ((slot, k, p) for slot in SLOTS for k, p in classes[slot][0].params.items())
        given = {f"{slot}.{key}": None for slot, key, declared in tunable if declared.tune}
    given = mapping(given, "parameters")
    space = []
    for path in sorted(given, key=lambda path: "." in path):
        slot, _, key = path.partition(".")
        with at(given, path):
            if slot not in SLOTS:
                raise unknown("slot", slot, SLOTS)
            if not key:
                classes[slot] = [registry().get(slot, name) for name, _ in each(given, path)]
                names = tuple(registry().name_of(slot, cls.name, cls) for cls in classes[slot])
                space.append(Dimension(slot, None, "name", names))
                continue
            owners = [cls for cls in classes[slot] if key in cls.params]
            if not owners:
                raise unknown(
                    f"{slot} parameter", key, {k for c in classes[slot] for k in c.params}
                )
            for cls in owners:
                space.append(_domain(Dimension(slot, cls.name, key), cls.params[key], given[path]))
    if not space:
        raise InputError("this algorithm declares nothing to tune; list some 'parameters'")
    return space


def shared_space(spaces: Sequence[list[Dimension]], *, named: bool) -> list[Dimension]:
    """Those that all the problems' algorithms have. If the file names them, none may be lost."""
    shared = [one for one in spaces[0] if all(one in space for space in spaces)]
    if not shared or (named and any(len(space) > len(shared) for space in spaces)):
        raise InputError(
            "the problems' presets have different components; name those to tune in 'algorithm'"
        )
    return shared


def without_idle(
    space: list[Dimension], starts: Sequence[tuple[Algorithm, type[Problem]]]
) -> tuple[list[Dimension], list[str]]:
    """Those that can have an effect on some problem, and a note on each that cannot."""

    def reason(one: Dimension, base: Algorithm, problem: type[Problem]) -> str | None:
        chosen = base.choices[one.slot][0].name == one.component
        algorithm = base if chosen else base.changed(one.slot, one.component)
        return algorithm.idle_params(one.slot, problem).get(one.key)

    if any(dimension.slot == "perturbation" for dimension in space):
        return space, []  # What has an effect depends on the actions.
    idle = {}
    for one in space:
        if one.component is not None and all(why := [reason(one, *start) for start in starts]):
            idle[one] = f"{one.slot}.{one.key} is not tuned, since it has no effect: {why[0]}"
    if len(idle) == len(space):
        raise InputError(f"there is nothing to tune; {'; '.join(idle.values())}")
    return [one for one in space if one not in idle], list(idle.values())


def _domain(dimension: Dimension, declared: Param, given: object) -> Dimension:
    label = f"{dimension.slot}.{dimension.key}"
    if given is None and not declared.many:
        given = [False, True] if declared.kind is bool else list(declared.choices) or None
    if isinstance(given, list) and given:
        return replace(dimension, choices=tuple(declared.convert(item, label) for item in given))
    if declared.many or declared.kind not in (int, float):
        raise InputError(f"{label} needs a list of values to choose from")
    limits = mapping(given or {}, label, ("min", "max", "log"))
    default = declared.tune or (declared.min, declared.max)
    ends = [limits.get("min", default[0]), limits.get("max", default[1])]
    if None in ends:
        raise InputError(f"{label} declares no range to tune; give {{min: ..., max: ...}}")
    low, high = (declared.convert(end, label) for end in ends)
    log = Param(None, kind=bool).convert(limits.get("log", low > 0 and high >= 50 * low), "log")
    if low >= high or (log and low <= 0):
        raise InputError(f"{label} needs min below max, and above 0 on a log scale")
    return replace(dimension, low=low, high=high, whole=declared.kind is int, log=log)


def configure(base: Algorithm, settings: Mapping[Dimension, Any]) -> Algorithm:
    for dimension, value in settings.items():
        base = base.changed(dimension.slot, {dimension.key: value})
    return base
