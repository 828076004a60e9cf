"""Finds plugins, built-in and outside ones alike, through the `ilskit` entry-point group."""

from __future__ import annotations

import hashlib
import importlib.metadata
import inspect
import logging
import os
import sys
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import pluggy

from ilskit import hooks
from ilskit.components import SLOTS
from ilskit.errors import InputError, PluginError, unknown
from ilskit.problem import Problem

KINDS: dict[str, type] = {"problem": Problem, **SLOTS, "preset": Path}
OURS = "ilskit:"
"""In front of a name, it asks for the built-in one even if an outside plugin has the same name."""

# An outside plugin may have had any other built-in name before ilskit did, so there it wins.
_RESERVED = {
    "problem": {"kplex", "maxcut", "qap"},
    "perturbation": {"bls", "styles"},
    "selector": {"discounted-ucb", "epsilon-greedy", "softmax", "thompson", "ucb", "uniform"},
    "reward": {"distance-quality", "improvement", "peak"},
    "pool": {"all", "learning-list"},
    "acceptance": {"always", "annealing", "better", "late"},
    "preset": {"adaptive", "bls-rle", "bls-rnd", "ils", "maxcut-reheat", "qap-tabu"},
}

_log = logging.getLogger("ilskit")


class Registry:
    def __init__(self) -> None:
        self._manager = pluggy.PluginManager("ilskit")
        self._manager.add_hookspecs(hooks)
        self.hook = self._manager.hook
        self._labels: dict[int, str] = {}
        self.files: dict[str, Path] = {}
        """The plugin files, by module name."""
        self.installed: set[object] = set()
        """The classes that any process with these packages has."""
        # For each kind and name, what each plugin offers under it.
        self._claims: dict[str, dict[str, dict[str, Any]]] = {kind: {} for kind in KINDS}

    def load_installed(self) -> None:
        """Load every entry point. A broken one is reported, and the others still load."""
        for entry in sorted(importlib.metadata.entry_points(group="ilskit"), key=str):
            try:
                self.add(entry.load(), entry.value, exclusive=False)
            except (Exception, SystemExit) as error:
                kind = type(error).__name__
                _log.warning("the plugin %s did not load: %s: %s", entry.value, kind, error)
        for claims in self._claims.values():
            self.installed.update(item for offers in claims.values() for item in offers.values())

    def add(self, plugin: object, label: str, *, exclusive: bool = True) -> None:
        """Register all of a plugin or none of it.

        A name that is taken is an error now if `exclusive`, and otherwise when it is used.
        """
        if self._manager.is_registered(plugin):
            return
        try:
            self._manager.register(plugin)
            self._manager.check_pending()
            offers = [offer for kind in KINDS for offer in self._offers(plugin, label, kind)]
            if not self._manager.get_hookcallers(plugin):
                offers = [("problem", cls.name, cls) for cls in _problems_in(plugin)]
            for kind, name, _ in offers:
                rivals = _contenders(kind, name, [*self._claims[kind].get(name, ()), label])
                if len(rivals) > 1 and label in rivals:
                    clash = _clash(kind, name, rivals)
                    if exclusive:
                        raise clash
                    _log.warning("%s", clash)
        except BaseException as error:
            if self._manager.is_registered(plugin):
                self._manager.unregister(plugin)
            if isinstance(error, pluggy.PluginValidationError):
                raise InputError(f"{label}: {' '.join(str(error).split())}") from None
            raise
        self._labels[id(plugin)] = label
        for kind, name, item in offers:
            self._claims[kind].setdefault(name, {})[label] = item
        if not self._manager.get_hookcallers(plugin) and not offers:
            _log.warning("the plugin %s has no function marked with @ilskit.hookimpl", label)

    def remove(self, plugin: object) -> None:
        label = self._labels.pop(id(plugin))
        self._manager.unregister(plugin)
        for kind, claims in self._claims.items():
            for offers in claims.values():
                offers.pop(label, None)
            self._claims[kind] = {name: offers for name, offers in claims.items() if offers}

    def _offers(self, plugin: object, label: str, kind: str) -> list[tuple[str, str, Any]]:
        others = self._manager.get_plugins() - {plugin}
        offers: list[tuple[str, str, Any]] = []
        for items in self._manager.subset_hook_caller(f"ilskit_{kind}s", others)():
            for item in [items] if isinstance(items, type | str | Path) else items:
                if kind == "preset":
                    path = Path(str(item))
                    offers.append((kind, path.stem, path))
                elif isinstance(item, type) and issubclass(item, KINDS[kind]):
                    offers.append((kind, item.name, item))  # type: ignore[attr-defined]
                else:
                    base = KINDS[kind].__name__
                    raise PluginError(f"{label} offers {item!r}, which is no ilskit.{base} class")
        return offers

    def names(self, kind: str) -> list[str]:
        return sorted(self._claims[kind])

    def get(self, kind: str, name: object) -> Any:
        """The class, or for a preset the path. A class of the right kind stands for itself."""
        if isinstance(name, type) and issubclass(name, KINDS[kind]):
            return name
        if not isinstance(name, str):
            raise unknown(kind, name, self._claims[kind])
        if name.startswith(OURS) and (ours := self.built_in(kind, name.removeprefix(OURS))):
            return ours
        if not (claims := self._claims[kind].get(name)):
            raise unknown(kind, name, self._claims[kind])
        labels = _contenders(kind, name, list(claims))
        if len(labels) > 1:
            raise _clash(kind, name, labels)
        return claims[labels[0]]

    def built_in(self, kind: str, name: str) -> Any:
        """What ilskit itself offers under the name, or None."""
        claims = self._claims[kind].get(name, {})
        return next((item for label, item in claims.items() if is_ours(label)), None)

    def name_of(self, kind: str, name: str, item: object) -> str:
        """The name under which `get` finds the item."""
        shadowed = len(self._claims[kind].get(name, ())) > 1 and item == self.built_in(kind, name)
        return OURS + name if shadowed else name


def _problems_in(plugin: object) -> list[type[Problem]]:
    """The problems that a module defines itself. A module without hooks offers these."""
    members = vars(plugin).values() if isinstance(plugin, ModuleType) else ()
    classes = dict.fromkeys(item for item in members if isinstance(item, type))
    return [
        cls
        for cls in classes
        if issubclass(cls, Problem)
        and not inspect.isabstract(cls)
        and cls.__module__ == getattr(plugin, "__name__", None)
    ]


def is_ours(module: str) -> bool:
    return module.startswith(("ilskit.", "ilskit_plugins."))


def _contenders(kind: str, name: str, labels: list[str]) -> list[str]:
    if name in _RESERVED[kind]:
        return labels
    return [label for label in labels if not is_ours(label)] or labels


def _clash(kind: str, name: str, labels: list[str]) -> InputError:
    return InputError(f"the {kind} {name!r} is claimed by both {' and '.join(labels)}")


@cache
def registry() -> Registry:
    installed = Registry()
    installed.load_installed()
    return installed


def register(plugin: object) -> None:
    """Add a plugin to this process: the path of a Python file, or a module or object with hooks.

    Registering a file again after an edit replaces what it offered before.
    """
    known = registry()
    if not isinstance(plugin, str | os.PathLike):
        known.add(plugin, getattr(plugin, "__name__", type(plugin).__name__))
        return
    path = Path(plugin).resolve()
    module = _import_file(Path(plugin))
    for name, earlier in list(known.files.items()):
        if earlier == path and name != module.__name__:
            known.remove(sys.modules[name])
            del known.files[name]
    known.add(module, str(plugin))
    known.files[module.__name__] = path


def _import_file(path: Path) -> ModuleType:
    if not path.is_file():
        raise InputError(f"{path}: no such plugin file")
    if path.suffix != ".py":
        raise InputError(f"{path}: a plugin file must end in .py")
    # Named by content, so that a copy of the same file is the same plugin.
    source = path.read_bytes()
    name = f"ilskit_file_{hashlib.sha256(source).hexdigest()[:16]}"
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path.absolute())
        try:
            # Not through the import system, whose cached bytecode can miss a quick edit.
            exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    sys.modules[name].__file__ = str(path.absolute())
    return sys.modules[name]
