"""Finds plugins, built-in and outside ones alike, through the `ilskit` entry-point group."""

import importlib.metadata
import inspect
import logging
import os
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import pluggy

from ilskit import hooks
from ilskit.components import SLOTS
from ilskit.errors import InputError, PluginError
from ilskit.loading.plugin_files import import_file
from ilskit.messages import unknown
from ilskit.method_hooks import METHOD_HOOKS
from ilskit.precedence import OURS, contenders, is_ours
from ilskit.problem import Problem

KINDS: dict[str, type] = {"problem": Problem, **SLOTS, "preset": Path}

_log = logging.getLogger("ilskit")


class _Added(NamedTuple):
    plugin: object
    label: str
    offers: list[tuple[str, str, Any]]
    """Each with its kind and name."""

    def is_version_of(self, other: _Added) -> bool:
        """Whether it is the other plugin, defined again in the same place."""
        if self.label != other.label:
            return False
        mine, theirs = _class_of(self.plugin), _class_of(other.plugin)
        same_place = (
            mine.__module__ == theirs.__module__ and mine.__qualname__ == theirs.__qualname__
        )
        redefined = mine is not theirs and "<locals>" not in mine.__qualname__
        rivals = {offer[:2] for offer in self.offers} & {offer[:2] for offer in other.offers}
        return same_place and (redefined or bool(rivals))


class _Manager(pluggy.PluginManager):
    def parse_hookimpl_opts(self, plugin: object, name: str) -> pluggy.HookimplOpts | None:
        """A plugin may be a problem too, whose methods are called without being registered."""
        options = super().parse_hookimpl_opts(plugin, name)
        if options is None or name not in METHOD_HOOKS:
            return options
        if isinstance(plugin, ModuleType):
            raise InputError(f"the hook {name} is a method, so define it inside its class")
        return None


class Registry:
    def __init__(self) -> None:
        self._manager = _Manager("ilskit")
        self._manager.add_hookspecs(hooks)
        self.hook = self._manager.hook
        self._added: dict[int, _Added] = {}
        self.files: dict[str, Path] = {}
        """The plugin files, by module name."""
        self.modules: dict[str, ModuleType] = {}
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

    def add(
        self, plugin: object, label: str, *, exclusive: bool = True, replacing: bool = False
    ) -> None:
        """Register all of a plugin or none of it.

        A name that is taken is an error now if `exclusive`, and otherwise when it is used. With
        `replacing`, earlier versions of the plugin give way.
        """
        if known := self._added.get(id(plugin)):
            if not replacing or known.label != label:
                return
            self.remove(plugin)
        # A class of problem or strategy is only an offer, and its attributes are no hooks.
        offers = _as_offer(plugin)
        try:
            if not offers:
                self._manager.register(plugin, str(id(plugin)))
                self._manager.check_pending()
                offers = [offer for kind in KINDS for offer in self._offers(plugin, label, kind)]
            if not offers and not self._manager.get_hookcallers(plugin):
                offers = [("problem", cls.name, cls) for cls in _problems_in(plugin)]
            added = _Added(plugin, label, offers)
            earlier = list(filter(added.is_version_of, self._added.values())) if replacing else []
            self._check_names(added, replaces=bool(earlier), exclusive=exclusive)
        except BaseException as error:
            if self._manager.is_registered(plugin):
                self._manager.unregister(plugin)
            if isinstance(error, pluggy.PluginValidationError):
                cause = " ".join(str(error).replace(str(id(plugin)), label).split())
                raise InputError(f"{label}: {cause}") from None
            raise
        for version in earlier:
            self.remove(version.plugin)
        self._added[id(plugin)] = added
        for kind, name, item in offers:
            self._claims[kind].setdefault(name, {})[label] = item
        if not self._manager.get_hookcallers(plugin) and not offers:
            _log.warning(
                "the plugin %s has no problem, nor a function marked with @ilskit.hookimpl",
                label,
            )

    def _check_names(self, added: _Added, *, replaces: bool, exclusive: bool) -> None:
        for kind, name, _ in added.offers:
            others = [
                x for x in self._claims[kind].get(name, ()) if x != added.label or not replaces
            ]
            rivals = contenders(kind, name, [*others, added.label])
            if len(rivals) > 1 and added.label in rivals:
                if exclusive:
                    raise _clash(kind, name, rivals)
                _log.warning("%s", _clash(kind, name, rivals))

    def remove(self, plugin: object) -> None:
        _, label, offers = self._added.pop(id(plugin))
        if self._manager.is_registered(plugin):
            self._manager.unregister(plugin)
        for kind, name, _ in offers:
            self._claims[kind].get(name, {}).pop(label, None)
            if not self._claims[kind].get(name):
                self._claims[kind].pop(name, None)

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

    def labels(self) -> list[str]:
        return [added.label for added in self._added.values()]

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
        labels = contenders(kind, name, list(claims))
        if len(labels) > 1:
            raise _clash(kind, name, labels)
        return claims[labels[0]]

    def offered(self, kind: str, name: str) -> list[Any]:
        return list(self._claims[kind].get(name, {}).values())

    def built_in(self, kind: str, name: str) -> Any:
        """What ilskit itself offers under the name, or None."""
        claims = self._claims[kind].get(name, {})
        return next((item for label, item in claims.items() if is_ours(label)), None)

    def name_of(self, kind: str, name: str, item: object) -> str:
        """The name under which `get` finds the item."""
        shadowed = len(self._claims[kind].get(name, ())) > 1 and item == self.built_in(kind, name)
        return OURS + name if shadowed else name


def _class_of(plugin: object) -> type:
    return plugin if isinstance(plugin, type) else type(plugin)


def _as_offer(plugin: Any) -> list[tuple[str, str, Any]]:
    if not isinstance(plugin, type) or any(name in dir(plugin) for name in hooks.PLUGIN_HOOKS):
        return []
    kinds = (kind for kind, base in KINDS.items() if kind != "preset" and issubclass(plugin, base))
    return [(kind, vars(plugin)["name"], plugin) for kind in kinds]


def _problems_in(plugin: object) -> list[type[Problem]]:
    """What a module without hooks offers: the problems that it defines, or else those that it
    imports from its submodules."""
    if not isinstance(plugin, ModuleType):
        return []
    classes = dict.fromkeys(item for item in vars(plugin).values() if isinstance(item, type))
    problems = [cls for cls in classes if issubclass(cls, Problem) and not inspect.isabstract(cls)]
    own = [cls for cls in problems if cls.__module__ == plugin.__name__]
    return own or [cls for cls in problems if cls.__module__.startswith(f"{plugin.__name__}.")]


def _clash(kind: str, name: str, labels: list[str]) -> InputError:
    return InputError(f"the {kind} {name!r} is claimed by both {' and '.join(labels)}")


@cache
def registry() -> Registry:
    installed = Registry()
    installed.load_installed()
    return installed


def has_outside_plugins() -> bool:
    return bool(registry.cache_info().currsize) and not all(map(is_ours, registry().labels()))


def register(plugin: object) -> None:
    """Add a plugin to this process: the path of a Python file, a problem or strategy class, or a
    module or object with hooks.

    Registering a file again after an edit, or running a notebook's cell again, replaces what was
    offered before.
    """
    known = registry()
    if not isinstance(plugin, str | os.PathLike):
        known.add(plugin, getattr(plugin, "__name__", type(plugin).__name__), replacing=True)
        return
    path = Path(plugin).resolve()
    module = import_file(Path(plugin))
    for name, earlier in list(known.files.items()):
        if earlier == path or name == module.__name__:
            if known.modules[name] is not module:
                known.remove(known.modules[name])
            del known.files[name]
    known.add(module, str(plugin))
    known.files[module.__name__], known.modules[module.__name__] = path, module
