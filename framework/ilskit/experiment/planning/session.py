"""The values that this process has given to the user's modules, as by `conf.FEE = 500`.

Workers import the files afresh, so these values are sent to them, and the runs depend on them.
They are found by comparing each module with what an import gives in a new process. A dict that is
only a cache counts too, since nothing tells it from a setting.
"""

import os
import sys
from collections.abc import Collection, Container
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from weakref import WeakKeyDictionary

from ilskit.errors import InputError
from ilskit.experiment.fingerprints.modules import module_digests, module_files
from ilskit.experiment.planning import namespaces
from ilskit.experiment.planning.namespaces import Summaries, summaries
from ilskit.experiment.task import Question
from ilskit.experiment.workers.imports import Place, module_sources, plugin_sources
from ilskit.experiment.workers.local import Worker
from ilskit.loading.plugin_files import PREFIX
from ilskit.loading.user_modules import Modules
from ilskit.messages import announced, log_notes

_SHOWN = 5
_SENT = "the runs use this session's value of {}; if you have edited the file instead, reload it"
_EDITED = "the runs take {} from the file, since that has been edited after its import"
_ERRATIC = "each worker has its own {}, which differs from one import to the next"
_UNSEEN = "a new process cannot import {}, so no value that this session has set there is sent"
_UNFIT = "the runs take {} from the file, since this session's value cannot be sent to the workers"


@dataclass
class _Import:
    spec: object
    """A reload makes a new one."""
    code: list[str]
    """The digests of its files when it was imported; none if they are not known."""
    values: Summaries
    """Those that are not the session's doing."""


_imports: WeakKeyDictionary[ModuleType, _Import] = WeakKeyDictionary()


class Session:
    """For one experiment. Make it before that imports anything."""

    def __init__(self) -> None:
        if namespaces.TRIAL_IMPORT in os.environ:  # It would import its module again, for ever.
            raise InputError("a module starts an experiment as it is imported")
        self._earlier = dict(sys.modules)
        self._changes: dict[str, dict[Place, object]] = {}

    def changes(self, files: Modules) -> dict[Place, object]:
        """The values in these modules that are not as their files set them."""
        loaded = _loaded(files)
        modules = [name for name in loaded if not name.startswith(PREFIX)]
        self._look_at(modules, files)
        if any(self._changes[name] for name in modules):  # A plugin file may have copied one.
            self._look_at(loaded, files)
        return dict(sorted(x for name in files for x in self._changes.get(name, {}).items()))

    def for_workers(self) -> tuple[list[str], dict[Place, object]]:
        """The modules that the runs depend on, and all the changes to them."""
        values = {place: x for changes in self._changes.values() for place, x in changes.items()}
        return list(filter(_known, _loaded(self._changes))), values

    def is_behind(self) -> bool:
        """Whether this process holds code whose file has been edited since."""
        return any((x := _known(name)) and x.code != module_digests(name) for name in self._changes)

    def excuse(self) -> None:
        """Put what has changed since `changes` down to `load`, which the workers call too."""
        for name, changes in self._changes.items():
            if known := _known(name):
                known.values.update(x for x in summaries(name).items() if x[0] not in changes)

    def _look_at(self, names: list[str], files: Modules) -> None:
        fresh = [name for name in names if name not in self._changes]
        self._learn([name for name in fresh if not _known(name)], files)
        self._changes.update((name, _changed(name)) for name in fresh)

    def _learn(self, names: list[str], files: Modules) -> None:
        """Find out what the modules held on import. Where nothing can tell, take the present
        values, so that the workers go by the files and a later change is still seen."""
        untouched = all(self._earlier.get(name) is not sys.modules[name] for name in _loaded(files))
        exposed = [] if untouched else names
        # Before a worker imports them, which renews their bytecode.
        edited = [name for name in exposed if _is_edited(name)]
        now = {name: summaries(name) for name in names}
        first = _on_import(exposed, files)
        differing = {x for name in first for x, _ in now[name].items() - first[name].items()}
        outdated = {x for x in differing if x[0] in edited}
        second = _on_import(list(first), files) if differing - outdated else first
        erratic = {x for x in differing if first[x[0]].get(x) != second.get(x[0], {}).get(x)}
        _note(_UNSEEN, [(name,) for name in exposed if name not in first])
        _note(_EDITED, outdated)
        _note(_ERRATIC, erratic - outdated)
        for name in (name for name in names if name in first or untouched):
            module, values = sys.modules[name], first.get(name, now[name])
            values.update((x, now[name][x]) for x in outdated | erratic if x[0] == name)
            code = [] if name in edited else module_digests(name)
            _imports[module] = _Import(module.__spec__, code, values)


def _loaded(names: Container[str]) -> list[str]:
    """In the order in which their imports ended."""
    return [name for name, x in list(sys.modules.items()) if name in names and x is not None]


def _known(name: str) -> _Import | None:
    module = sys.modules.get(name)
    known = _imports.get(module) if module else None
    return known if module and known and known.spec is module.__spec__ else None


def _is_edited(name: str) -> bool:
    return any(namespaces.is_edited(*item) for item in module_files(name).items())


def _on_import(names: list[str], files: Modules) -> dict[str, Summaries]:
    if not names:
        return {}
    ask = partial(namespaces.summaries_on_import, names)
    with closing(Worker()) as worker, announced(f"a new process to import {names[-1]}"):
        return worker.ask(Question(ask, plugin_sources(), module_sources(files.items()))) or {}


def _changed(name: str) -> dict[Place, object]:
    if not (known := _known(name)):
        return {}
    now = summaries(name)
    differing = {place for place, _ in now.items() - known.values.items()}
    unfit = {place for place in differing if now[place] is None}
    sent = differing - unfit
    _note(_UNFIT, unfit)
    _note(_SENT, sent)
    return {place: x for place, x in namespaces.values_in(name).items() if place in sent}


def _note(sentence: str, places: Collection[Place]) -> None:
    if names := sorted(map(".".join, places)):
        more = f" and {len(names) - _SHOWN:,} more" if len(names) > _SHOWN else ""
        log_notes([sentence.format(", ".join(names[:_SHOWN]) + more)])
