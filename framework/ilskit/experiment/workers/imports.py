"""Gives a worker the user's code as the experiment was planned with it."""

import contextlib
import importlib.util
import marshal
import sys
import warnings
from collections.abc import Iterable
from functools import reduce
from pathlib import Path
from types import CodeType

from ilskit.errors import InputError
from ilskit.experiment.parcels import unpack
from ilskit.experiment.task import Question, Source, Task, checksum
from ilskit.loading.plugin_files import PREFIX
from ilskit.loading.registry import register, registry
from ilskit.loading.user_modules import imported_as, imported_by, is_library, root_of

Place = tuple[str, ...]
"""A module's name, and the attributes that lead from it to a value."""
_BYTECODE_HEADER = 16


def plugin_sources() -> tuple[Source, ...]:
    return tuple(Source(str(path), checksum(path)) for path in registry().files.values())


def module_sources(files: Iterable[tuple[str, Path]]) -> tuple[tuple[str, Source], ...]:
    """Of the files that a worker needs beside the plugin files and the installed libraries."""
    return tuple(
        (name, Source(str(path), checksum(path)))
        for name, path in sorted(files)
        if not name.startswith(PREFIX) and not is_library(path)
    )


def check_unchanged(source: Source) -> None:
    if source.checksum and checksum(source.location) != source.checksum:
        raise InputError(f"{source.location} has changed since the experiment started")


def load_code(task: Task | Question) -> None:
    """A module may be imported only later, so each is checked now where `import` would find it."""
    for source in (*task.plugins, *(source for _, source in task.modules)):
        check_unchanged(source)
    for name, source in task.modules:
        if (root := str(root_of(name, path := Path(source.location)))) not in sys.path:
            sys.path.append(root)
        if has_stale_bytecode(path):
            with contextlib.suppress(OSError):
                _bytecode(path).unlink()
    found = dict(x for name, _ in task.modules for x in imported_as(name).items())
    for plugin in task.plugins:
        register(plugin.location)
        found.update(imported_by(Path(plugin.location)))
    planned = {source.checksum for _, source in task.modules}
    for name, _ in task.modules:
        if name in found and checksum(found[name]) not in planned:
            raise InputError(f"the worker would import {found[name]}, which is another {name}")
    if task.values:
        _assign(*unpack(task.values))


def _assign(modules: list[str], values: dict[Place, object]) -> None:
    """All the imports come first, so that a `from` statement gets what it got in the session."""
    for name in modules:
        importlib.import_module(name)
    for (module, *owners, key), value in values.items():
        setattr(reduce(getattr, owners, sys.modules[module]), key, value)


def compiled(path: Path) -> CodeType | None:
    """None unless it is valid Python source."""
    with contextlib.suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
        return compile(path.read_bytes(), path, "exec", dont_inherit=True)
    return None


def has_stale_bytecode(path: Path) -> bool:
    """Python itself misses an edit that keeps the file's size and comes within a second."""
    try:
        cached = marshal.loads(_bytecode(path).read_bytes()[_BYTECODE_HEADER:])
    except OSError, EOFError, ValueError, TypeError:
        return False
    return bool(cached != compiled(path))


def _bytecode(path: Path) -> Path:
    return Path(importlib.util.cache_from_source(str(path)))
