"""One run as plain data, which any worker can take, and what comes back."""

import hashlib
import json
import os
import platform
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from ilskit.engine.stop_rules import Stop
from ilskit.result import ActionTable
from ilskit.version import __version__

DEFAULT_TIMEOUT = 60.0


@dataclass(frozen=True)
class Source:
    """A file with its SHA-256, or a name that the problem knows, with no checksum."""

    location: str
    checksum: str = ""
    fingerprint: str = ""
    """Of an object in memory, whose pickle the file is. Unlike that, it is the same in every
    process."""
    old_fingerprint: str = ""
    """The one that ilskit 0.2 took."""

    @property
    def content(self) -> str:
        return self.fingerprint or self.checksum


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
    problem_class: Source | None = None
    """If a worker cannot find it by its name."""
    old_keys: tuple[str, ...] = ()
    """Those that earlier releases gave it, the latest first."""
    reading: str | None = None
    """A digest of the loaded instance, once that is known."""
    group: str = ""
    """The label of its problem, in a study."""


@dataclass(frozen=True)
class Entry:
    """A resolved algorithm, or an outside solver if its config has a `command`."""

    key: str
    label: str
    config: dict[str, Any]
    former: tuple[Entry, ...] = ()
    """What the same words meant in earlier releases, whose presets were different."""
    classes: dict[str, Source] = field(default_factory=dict)
    """By slot, those that a worker cannot find by their names."""
    old_keys: tuple[str, ...] = ()
    """Those that earlier releases gave it, the latest first."""
    identity: tuple[object, ...] = ()
    """What the key is made from, after the label."""
    group: str = ""
    """That of the cases on which it runs."""


@dataclass(frozen=True)
class Task:
    case: Case
    entry: Entry
    seed: int
    plugins: tuple[Source, ...]
    timeout: float
    """The seconds for which the run may show no sign of life."""
    modules: tuple[tuple[str, Source], ...] = ()
    """The user's modules that the run may import, by name."""
    values: Source | None = None
    """What the session has assigned in those."""
    cache_bytes: int = 2**31
    """A worker keeps instances loaded until it has used this much memory."""
    log: bool = False
    """Whether the record is to have the log of the iterations."""

    @property
    def keys(self) -> tuple[str, str, int]:
        return self.case.key, self.entry.key, self.seed

    def with_sources(
        self, data: Callable[[Source], Source], code: Callable[[Source], Source]
    ) -> Task:
        """The task with each source passed through one of the functions."""
        case, entry = self.case, self.entry
        problem_class = case.problem_class and data(case.problem_class)
        return replace(
            self,
            case=replace(case, source=data(case.source), problem_class=problem_class),
            entry=replace(entry, classes={slot: data(x) for slot, x in entry.classes.items()}),
            values=self.values and data(self.values),
            plugins=tuple(map(code, self.plugins)),
            modules=tuple((name, code(source)) for name, source in self.modules),
        )


@dataclass(frozen=True)
class Question:
    """A function for a worker to call in place of a run. The other fields are a task's."""

    ask: Callable[[], object]
    plugins: tuple[Source, ...]
    modules: tuple[tuple[str, Source], ...]
    values: Source | None = None
    timeout: float = DEFAULT_TIMEOUT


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
    log: bytes | None = None
    """The CSV file of the iterations, compressed."""


@dataclass
class Answer(Record):
    value: Any = None


def instance_name(location: str) -> str:
    """The file's name without its extensions: C1000.9.clq.xz is C1000.9."""
    return re.sub(r"(?<=.)(\.([A-Za-z]{1,7}|bz2)){1,2}$", "", Path(location).name)


def checksum(path: str | Path) -> str:
    with Path(path).open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def key_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()
