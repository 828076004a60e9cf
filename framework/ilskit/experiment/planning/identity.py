"""What makes a class or an instance the same as in a stored run, and what workers need of it."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ilskit.errors import InputError
from ilskit.experiment import parcels
from ilskit.experiment.fingerprints.fingerprint import Fingerprint
from ilskit.experiment.fingerprints.former import FormerFingerprint
from ilskit.experiment.fingerprints.modules import module_digests, module_files, users_files
from ilskit.experiment.planning.session import Session
from ilskit.experiment.task import Entry, Source, checksum, key_of
from ilskit.experiment.workers.imports import module_sources
from ilskit.loading.algorithm import Algorithm
from ilskit.loading.plugin_files import PREFIX, warn_of_namesakes
from ilskit.loading.registry import registry
from ilskit.loading.user_modules import Modules
from ilskit.params import Configurable, changes


class Code:
    """A class, with the digests of its code outside ilskit, which may be edited at any time."""

    def __init__(self, kind: str, cls: type[Configurable], catalogue: Catalogue) -> None:
        known = registry()
        self._cls = cls
        self.parcel: Source | None = None
        """Unless a worker finds the class by its name."""
        portable = cls in known.installed or cls.__module__ in known.files
        if portable and cls in known.offered(kind, cls.name):
            self._digests = _digests_of_files(cls, catalogue)
        else:
            self.parcel = catalogue.pack(cls, f"the class {cls.__name__}")
            now, then = self.parcel.fingerprint, self.parcel.old_fingerprint
            self._digests = [[now], [then], [then]]

    def identities(self, values: Mapping[str, Any]) -> list[object]:
        """Today's, that of ilskit 0.2 and that of 0.1. Defaults are left out, so that a release may
        add a parameter without orphaning runs."""
        return [[self._cls.name, changes(self._cls, values), x] for x in self._digests]


def _digests_of_files(cls: type, catalogue: Catalogue) -> list[list[str]]:
    """ilskit 0.1 took only the bytes of the files that define the class and its bases."""
    modules = {base.__module__ for base in cls.__mro__}
    digests = sorted({x for name in modules for x in module_digests(name)})
    if assigned := catalogue.assigned({k: v for x in modules for k, v in users_files(x).items()}):
        return [[*digests, assigned]] * 3
    own = (sys.modules[name].__file__ for name in modules if module_files(name))
    return [digests, digests, sorted(map(checksum, filter(None, own)))]


class Catalogue:
    """The code and the objects of one experiment, as they are when it is read."""

    def __init__(self, session: Session) -> None:
        module_files.cache_clear()
        module_digests.cache_clear()
        parcels.forget()
        self.session = session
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
            if assigned := self.assigned(fingerprint.files):
                now = then = key_of(fingerprint.digest, assigned)
            else:
                now, then = fingerprint.digest, FormerFingerprint(thing).digest
            self._parcels[id(thing)] = thing, replace(source, fingerprint=now, old_fingerprint=then)
        return self._parcels[id(thing)][1]

    def assigned(self, files: Modules) -> str | None:
        """A digest of what the session has assigned in these modules, if anything. No run of an
        earlier release had those values."""
        if not (values := self.session.changes(files)):
            return None
        fingerprint = Fingerprint(values)
        self._files.update(fingerprint.files)
        if fingerprint.files.keys() - files.keys():
            return self.assigned(files | fingerprint.files)
        return fingerprint.digest

    def entry(self, label: str, algorithm: Algorithm, group: str = "") -> Entry:
        chosen = {slot: (self.code(slot, cls), x) for slot, (cls, x) in algorithm.choices.items()}
        turns = {"turns": True} if algorithm.turns else {}
        by_release = zip(*(code.identities(x) for code, x in chosen.values()), strict=True)
        identities = [dict(zip(chosen, x, strict=True)) | turns for x in by_release]
        key, *old = (key_of(label, identity) for identity in identities)
        classes = {slot: code.parcel for slot, (code, _) in chosen.items() if code.parcel}
        return Entry(
            key, label, algorithm.to_dict(), (), classes, tuple(old), (identities[0],), group
        )

    def modules(self) -> tuple[tuple[str, Source], ...]:
        """The files to send along with the plugin files."""
        of_plugins = list(map(module_files, registry().files))
        warn_of_namesakes(of_plugins)
        return module_sources({x for files in (*of_plugins, self._files) for x in files.items()})

    def values(self) -> Source | None:
        """What the workers are to assign in the user's modules."""
        modules, values = self.session.for_workers()
        return parcels.pack((modules, values), "a value in your modules") if values else None
