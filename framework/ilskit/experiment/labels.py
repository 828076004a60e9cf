"""The labels of algorithms: what they say of a sweep, and how users choose among them."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ilskit.components import SLOTS
from ilskit.messages import unknown

_SETTING = rf"(?:{'|'.join(SLOTS)})(?:\.\w+)?|turns"
_SWEEP = re.compile(rf"\[(?:{_SETTING})=.*\]\Z", re.DOTALL)
_SWEPT = re.compile(rf"(?:\A\[|, )({_SETTING})=")
_SLOT = re.compile(rf"\b(?:{'|'.join(SLOTS)})\.")
_MAX_NAME = 40


def stem(label: str) -> str:
    """The label that the user wrote: `ucb` for `ucb[selector.c=0.5]`."""
    return _SWEEP.sub("", label)


def swept(label: str, config: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that the label names, such as `selector.c`, with their values in the config."""
    values = {}
    for name in _SWEPT.findall(label.removeprefix(stem(label))):
        slot, _, key = name.partition(".")
        if slot == "turns":
            values[name] = config.get(slot, False)
        elif (key := key or "name") in config.get(slot, ()):
            values[name] = config[slot][key]
    return values


def brief(labels: Iterable[str]) -> list[str]:
    """For a figure: `ucb[c=0.5]` for `ucb[selector.c=0.5]`, if that still tells them apart."""
    labels = list(labels)
    short = [stem(x) + _SLOT.sub("", x.removeprefix(stem(x))) for x in labels]
    return short if len(set(short)) == len(labels) else labels


def chosen(name: str, labels: Iterable[str], what: str = "algorithm") -> list[str]:
    """The labels that a name stands for: itself, or else all those of its sweep."""
    labels = list(labels)
    if name in labels:
        return [name]
    if found := [label for label in labels if stem(label) == name]:
        return found
    raise unknown(what, name, {*labels, *map(stem, labels)})


def file_name(*parts: object) -> str:
    """Only letters, digits and hyphens, which mean nothing to a file system, a shell or TeX."""
    words = (re.sub(r"[^A-Za-z0-9]+", "-", str(part))[:_MAX_NAME].strip("-") for part in parts)
    return "-".join(filter(None, words))
