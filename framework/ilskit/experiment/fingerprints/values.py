"""Fingerprints of data alone: no file counts, and code that can be imported counts by its name."""

import sys
from collections.abc import Iterator
from pathlib import PurePath
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from ilskit.experiment.fingerprints.fingerprint import Fingerprint
from ilskit.loading.plugin_files import PREFIX
from ilskit.loading.user_modules import Modules
from ilskit.method_hooks import ilskit_content
from ilskit.problem import Problem


class ValueFingerprint(Fingerprint):
    """Of a value in a module, to compare it with what a fresh import gives."""

    def _mentioned(self) -> Modules:
        return {}

    def _import(self, name: str) -> Iterator[object]:
        yield name

    def _module(self, name: str) -> Iterator[object]:
        yield "a plugin file" if name.startswith(PREFIX) else name

    def _globals(self, function: FunctionType) -> dict[str, Any]:
        """Those of a module are values by themselves."""
        home = function.__globals__.get("__name__", "")
        return {} if home != "__main__" and home in sys.modules else super()._globals(function)


class InstanceFingerprint(ValueFingerprint):
    """Of what a problem's `load` has made of a file. It leaves out where the file lies, and what a
    new release of ilskit or of a library may change without changing the meaning."""

    def __init__(self, instance: object, location: str) -> None:
        path = PurePath(location)
        self._folder = str(path.parent) if path.is_absolute() else ""
        super().__init__([instance])

    def _module(self, name: str) -> Iterator[object]:
        yield from ()

    def _parts(self, thing: Any) -> Iterator[object]:
        if type(thing) is np.ndarray and thing.dtype.kind == "i":
            thing = thing.astype(np.int64, copy=False)
        if isinstance(thing, PurePath):
            yield thing.name
        elif not isinstance(thing, Problem | CodeType | type):
            for part in super()._parts(thing):
                yield part.removeprefix(self._folder) if type(part) is str else part

    def _object(self, thing: Any) -> Iterator[object]:
        return iter(thing) if isinstance(thing, tuple) else super()._object(thing)

    def _content(self, thing: Any) -> Iterator[object]:
        yield from ilskit_content(thing, numbered=False)
