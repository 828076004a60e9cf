"""Runs a plugin file so that it can import the modules beside it, as they are now."""

import hashlib
import importlib
import logging
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from types import CodeType, ModuleType

from ilskit.errors import InputError
from ilskit.loading.user_modules import Modules, imported_by, root_of

PREFIX = "ilskit_file_"


class _FreshLoader(SourceFileLoader):
    """Cached bytecode can miss a quick edit."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


class _Finder:
    """Finds the modules that plugin files import, where `imported_by` has found them. The import
    path stays as it is, so no other file in a plugin's folder can shadow anything."""

    def __init__(self) -> None:
        self.roots: dict[str, Path] = {}

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if (root := self.roots.get(name.partition(".")[0])) is None:
            return None
        spec = PathFinder.find_spec(name, path or [str(root)])
        if spec and type(spec.loader) is SourceFileLoader:
            spec.loader = _FreshLoader(name, str(spec.origin))
        return spec


_finder = _Finder()
_seen: dict[str, bytes] = {}
"""The digest of each module that a plugin has imported."""


def _digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def _refresh(modules: Modules, folder: Path) -> bool:
    """If one of the modules is not the one that was imported, forget them all, and say so."""
    now = {name: _digest(path) for name, path in modules.items()}
    loaded = {name: getattr(sys.modules.get(name), "__file__", None) for name in modules}
    moved = any(file and Path(file).resolve() != modules[n].resolve() for n, file in loaded.items())
    stale = moved or any(_seen.get(name, digest) != digest for name, digest in now.items())
    for name, path in modules.items():
        top, root = name.partition(".")[0], root_of(name, path)
        if stale:
            sys.modules.pop(name, None)
            sys.modules.pop(top, None)
        if root == folder:
            _finder.roots[top] = root
        else:
            _finder.roots.pop(top, None)
    _seen.update(now)
    if _finder.roots and _finder not in sys.meta_path:
        sys.meta_path.insert(0, _finder)
    return stale


def warn_of_namesakes(plugins: Sequence[Modules]) -> None:
    files: Modules = {}
    for name, path in (item for modules in plugins for item in modules.items()):
        if _digest(files.setdefault(name, path)) != _digest(path):
            logging.getLogger("ilskit").warning(
                "two plugins import a module called %s (%s and %s), so an import inside a function "
                "may get the wrong one; rename one",
                *(name, files[name], path),
            )


def import_file(given: Path) -> ModuleType:
    if not given.is_file():
        raise InputError(f"{given}: no such plugin file")
    if given.suffix != ".py":
        raise InputError(f"{given}: a plugin file must end in .py")
    path = given.resolve()
    importlib.invalidate_caches()
    source, modules = path.read_bytes(), imported_by(path)
    stale = _refresh(modules, path.parent)
    # Named by content, so that a copy of the same files is the same plugin.
    beside = sorted(_seen[name] for name, x in modules.items() if root_of(name, x) == path.parent)
    name = PREFIX + hashlib.sha256(source + b"".join(beside)).hexdigest()[:16]
    if stale or name not in sys.modules:
        loader = SourceFileLoader(name, str(given.absolute()))
        module = sys.modules[name] = module_from_spec(ModuleSpec(name, loader))
        module.__file__ = str(given.absolute())
        try:
            exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
        # The file may have added to the import path.
        _seen.update({n: _digest(x) for n, x in imported_by(path).items()})
    sys.modules[name].__file__ = str(given.absolute())
    return sys.modules[name]
