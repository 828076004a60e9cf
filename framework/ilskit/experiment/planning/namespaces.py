"""What an imported module of the user's holds, and what its file can tell about that."""

import contextlib
import importlib
import os
import sys
from collections.abc import Sequence
from importlib.machinery import SourceFileLoader
from numbers import Number
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from ilskit.experiment.fingerprints.fingerprint import written_members
from ilskit.experiment.fingerprints.modules import users_files
from ilskit.experiment.fingerprints.objects import is_wrapper
from ilskit.experiment.fingerprints.traversal import nested
from ilskit.experiment.fingerprints.values import ValueFingerprint
from ilskit.experiment.workers.imports import Place, compiled, has_stale_bytecode

TRIAL_IMPORT = "_ILSKIT_TRIAL_IMPORT"
"""A variable that is set in a process that imports modules only to look at them."""

Summaries = dict[Place, str | None]
"""The digest of each value, or None if it cannot be pickled."""


def values_in(module: str) -> dict[Place, object]:
    """Its globals, with the attributes of its classes and functions, and the latter's defaults."""
    values: dict[Place, object] = {}
    waiting: list[tuple[Place, object]] = [
        ((module, key), value)
        for key, value in vars(sys.modules[module]).items()
        if not key.startswith("__")
        and not (isinstance(value, ModuleType) and value.__name__ == f"{module}.{key}")
    ]
    for place, value in waiting:
        values[place] = value
        if not isinstance(value, type | FunctionType):
            continue
        if (value.__module__, *value.__qualname__.split(".")) != place:
            continue
        if isinstance(value, type):
            inside = written_members(value)
        else:
            inside = {key: x for key, x in vars(value).items() if not key.startswith("__")}
            inside |= {"__defaults__": value.__defaults__, "__kwdefaults__": value.__kwdefaults__}
        waiting += (((*place, key), x) for key, x in inside.items())
    return values


def summaries(module: str) -> Summaries:
    return {place: _summary(place[-1], value) for place, value in values_in(module).items()}


def _summary(name: str, value: object) -> str | None:
    if _is_a_librarys(name, value):
        return type(value).__name__
    try:
        return ValueFingerprint(value).digest
    except Exception:
        return None


def _is_a_librarys(name: str, value: object) -> bool:
    """As after `from os import environ`. What such an object holds is no value of the user's."""
    if callable(value) or isinstance(value, ModuleType | Number | str | tuple | None):
        return False
    return any(
        isinstance(module, ModuleType)
        and vars(module).get(name) is value
        and home != "__main__"
        and not users_files(home)
        for home, module in list(sys.modules.items())
    )


def summaries_on_import(modules: Sequence[str]) -> dict[str, Summaries]:
    """For a worker. A module that fails is left out."""
    os.environ[TRIAL_IMPORT] = "1"
    for module in modules:
        with contextlib.suppress(Exception, SystemExit):
            importlib.import_module(module)
    return {module: summaries(module) for module in modules if module in sys.modules}


def is_edited(module: str, path: Path) -> bool:
    """Whether the file has changed since its import, as far as the functions in memory or the
    cached bytecode show. Python keeps no other trace of what it imported."""
    if module not in sys.modules or (code := compiled(path)) is None:
        return False
    loader = getattr(sys.modules[module].__spec__, "loader", None)
    left_bytecode = type(loader) is SourceFileLoader and not sys.dont_write_bytecode
    if left_bytecode and has_stale_bytecode(path):
        return True
    in_file = set(nested(code))
    names = {x.co_qualname for x in in_file}
    functions = map(_unwrapped, values_in(module).values())
    return any(
        x.__code__.co_qualname in names and x.__code__ not in in_file
        for x in functions
        if isinstance(x, FunctionType) and x.__globals__ is vars(sys.modules[module])
    )


def _unwrapped(value: Any) -> object:
    wraps = isinstance(value, classmethod | staticmethod) or is_wrapper(value)
    return value.__wrapped__ if wraps else value
