"""`--set`: changes to an algorithm, given on the command line."""

from collections.abc import Mapping, Sequence
from typing import Any

from ilskit.components import SLOTS
from ilskit.errors import InputError
from ilskit.loading import yamlfile
from ilskit.loading.algorithm import AlgorithmSpec
from ilskit.messages import unknown


def with_overrides(spec: AlgorithmSpec, overrides: Sequence[str]) -> AlgorithmSpec:
    """Apply `selector=ucb`, `selector.c=1.5` and `turns=false`, in any order."""
    changes: dict[str, Any] = {}
    for override in overrides:
        path, equals, text = override.partition("=")
        slot, _, key = path.strip().partition(".")
        if not equals:
            raise InputError(f"--set takes SLOT=NAME or SLOT.PARAMETER=VALUE, not {override!r}")
        if slot not in SLOTS and path.strip() != "turns":
            raise unknown("slot", slot, SLOTS)
        value = yamlfile.parse(text, f"--set {path}")
        if slot == "turns":
            changes[slot] = value
        elif not key and isinstance(value, Mapping):
            changes.setdefault(slot, {}).update(value)
        else:
            changes.setdefault(slot, {})[key or "name"] = value
    return {"preset": spec, **changes} if changes else spec
