"""What makes a class or an instance the same as in a stored run, and what workers need of it."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from ilskit.algorithm import Algorithm
from ilskit.errors import InputError
from ilskit.experiment import parcels
from ilskit.experiment.planning.fingerprint import Fingerprint, module_digests, module_files
from ilskit.experiment.task import Entry, Source, checksum, key_of
from ilskit.params import Configurable, changes
from ilskit.registry import registry
from ilskit.siblings import PREFIX, warn_of_namesakes
from ilskit.sources import Modules, is_library


class Code:
    """A class, with the digests of its code outside ilskit, which may be edited at any time."""

    def __init__(self, kind: str, cls: type[Configurable], catalogue: Catalogue) -> None:
        known = registry()
        self._cls, self._modules = cls, {base.__module__ for base in cls.__mro__}
        self.parcel: Source | None = None
        """Unless a worker finds the class by its name."""
        portable = cls in known.installed or cls.__module__ in known.files
        if portable and cls in known.offered(kind, cls.name):
            self._digests = sorted({x for name in self._modules for x in module_digests(name)})
            return
        self.parcel = catalogue.pack(cls, f"the class {cls.__name__}")
        self._digests = [self.parcel.fingerprint]

    def identity(self, values: Mapping[str, Any]) -> list[object]:
        """Defaults are left out, so that a release may add a parameter without orphaning runs."""
        return [self._cls.name, changes(self._cls, values), self._digests]

    def old_identity(self, values: Mapping[str, Any]) -> list[object]:
        """In ilskit 0.1, which took the bytes of the files that define the class and its bases."""
        return [self._cls.name, changes(self._cls, values), self._old_digests]

    @cached_property
    def _old_digests(self) -> list[str]:
        files = (sys.modules[name].__file__ for name in self._modules if module_files(name))
        return self._digests if self.parcel else sorted(map(checksum, filter(None, files)))


class Catalogue:
    """The code and the objects of one experiment, as they are when it is read."""

    def __init__(self) -> None:
        module_files.cache_clear()
        module_digests.cache_clear()
        parcels.forget()
        self._code: dict[type, Code] = {}
        self._parcels: dict[int, tuple[object, Source]] = {}
        self._files: Modules = {}

    def code(self, kind: str, cls: type[Configurable]) -> Code:
        if cls not in self._code:
            self._code[cls] = Code(kind, cls, self)
        return self._code[cls]

    def pack(self, thing: object, what: str) -> Source:
        if id(thing) not in self._parcels:
            source, fingerprint = parcels.pack(thing, what), Fingerprint(thing)
            for name, path in fingerprint.files.items():
                if name.startswith(PREFIX) and name not in registry().files:
                    raise InputError(f"{what} uses {path} as it was before an edit; make it again")
            self._files.update(fingerprint.files)
            self._parcels[id(thing)] = thing, replace(source, fingerprint=fingerprint.digest)
        return self._parcels[id(thing)][1]

    def entry(self, label: str, algorithm: Algorithm) -> Entry:
        chosen = {slot: (self.code(slot, cls), x) for slot, (cls, x) in algorithm.choices.items()}
        turns = {"turns": True} if algorithm.turns else {}
        now = {slot: code.identity(x) for slot, (code, x) in chosen.items()}
        then = {slot: code.old_identity(x) for slot, (code, x) in chosen.items()}
        key, old = key_of(label, now | turns), key_of(label, then | turns)
        classes = {slot: code.parcel for slot, (code, _) in chosen.items() if code.parcel}
        return Entry(key, label, algorithm.to_dict(), (), classes, old if old != key else "")

    def modules(self) -> tuple[tuple[str, Source], ...]:
        """The files to send along with the plugin files."""
        of_plugins = list(map(module_files, registry().files))
        warn_of_namesakes(of_plugins)
        files = {item for modules in (*of_plugins, self._files) for item in modules.items()}
        return tuple(
            (name, Source(str(path), checksum(path)))
            for name, path in sorted(files)
            if not name.startswith(PREFIX) and not is_library(path)
        )
