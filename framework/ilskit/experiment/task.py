"""One run as plain data, which any worker can take, and what comes back."""

from __future__ import annotations

import hashlib
import json
import os
import platform
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from ilskit.params import Configurable, changes
from ilskit.result import ActionTable
from ilskit.stop import Stop
from ilskit.version import __version__


@dataclass(frozen=True)
class Source:
    """A file with its SHA-256, or a name that the problem knows, with no checksum."""

    location: str
    checksum: str = ""


@dataclass(frozen=True)
class Case:
    """An instance with one setting of the problem and the stop rules. `key` changes with any."""

    key: str
    name: str
    source: Source
    problem: dict[str, Any]
    maximize: bool
    stop: Stop
    best_known: float | None


@dataclass(frozen=True)
class Entry:
    """A resolved algorithm, or an outside solver if its config has a `command`."""

    key: str
    label: str
    config: dict[str, Any]
    former: tuple[Entry, ...] = ()
    """What the same words meant in earlier releases, whose presets were different."""


@dataclass(frozen=True)
class Task:
    case: Case
    entry: Entry
    seed: int
    plugins: tuple[Source, ...]
    timeout: float
    """The seconds for which the run may show no sign of life."""


@cache
def _machine() -> str:
    processor = platform.machine()
    if (info := Path("/proc/cpuinfo")).is_file():
        models = [line for line in info.read_text().splitlines() if line.startswith("model name")]
        processor = models[0].partition(": ")[2] if models else processor
    system = f"{platform.system()} {platform.release()}, Python {platform.python_version()}"
    return f"{platform.node()}: {processor}, {os.cpu_count()} cores, {system}"


@dataclass
class Record:
    """How a run ended. It failed if it has an `error`. `solution`, `trace` and `notes` are JSON."""

    error: str | None = None
    objective: float | None = None
    bound: float | None = None
    optimal: bool | None = None
    stop_reason: str | None = None
    load_seconds: float | None = None
    seconds: float | None = None
    seconds_to_best: float | None = None
    iterations: int | None = None
    moves: int | None = None
    backend: str | None = None
    solution: str | None = None
    trace: str | None = None
    actions: ActionTable | None = None
    notes: str | None = None
    version: str = __version__
    machine: str = field(default_factory=_machine)


def checksum(path: str | Path) -> str:
    with Path(path).open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def key_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def identity(cls: type[Configurable], values: Mapping[str, Any]) -> list[object]:
    """What makes a component the same one as in a stored run.

    Defaults are left out, so that a release may add a parameter without orphaning stored runs. The
    source of a class from outside ilskit counts too, since its author may edit it at any time.
    """
    return [cls.name, changes(cls, values), _outside_sources(cls.__mro__)]


@cache
def _outside_sources(classes: tuple[type, ...]) -> list[str]:
    names = {cls.__module__ for cls in classes}
    ours = {"ilskit", "ilskit_plugins", *sys.stdlib_module_names}
    outside = [sys.modules[name] for name in names if name.partition(".")[0] not in ours]
    return sorted(checksum(module.__file__) for module in outside if module.__file__)
