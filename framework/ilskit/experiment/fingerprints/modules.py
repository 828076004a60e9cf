"""The files of the user's modules that code in memory depends on."""

import re
import sys
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from pathlib import Path

from ilskit.loading.plugin_files import PREFIX
from ilskit.loading.user_modules import (
    NOT_THE_USERS,
    Modules,
    code_digest,
    imported_as,
    imported_by,
    is_library,
)

_IMPORTERS = {"import_module", "__import__"}
_LOOKUPS = {"getattr", "vars", "__dict__"}


@cache
def module_files(name: str) -> Modules:
    """The file of an imported module and those of the user's that it imports; none if it is part of
    Python or ilskit. Clear the cache when files may have changed."""
    file = getattr(sys.modules.get(name), "__file__", None)
    if not file or name.partition(".")[0] in NOT_THE_USERS or not Path(file).is_file():
        return {}
    path = Path(file).resolve()
    return {name: path, **imported_by(path, "" if name.startswith(PREFIX) else name)}


@cache
def module_digests(name: str) -> list[str]:
    return sorted(map(code_digest, module_files(name).values()))


def users_files(name: str) -> Modules:
    """As `module_files`, but none for an installed library."""
    file = getattr(sys.modules.get(name), "__file__", None)
    return module_files(name) if file and not is_library(file) else {}


class Mentions:
    """The clues to modules that code reaches without holding them, as it does `lab.costs`."""

    def __init__(self) -> None:
        self.homes: set[str] = set()
        """The modules of its classes and functions."""
        self.held: set[str] = set()
        """The modules that it holds as objects."""
        self.imported: set[str] = set()
        """The dotted names that its `from` statements import."""
        self.names: set[str] = set()
        self.texts: set[str] = set()

    def files(self) -> Modules:
        return {name: path for found in self._found() for name, path in found.items()}

    def _found(self) -> Iterator[Modules]:
        reached = list(self.held)
        for package in reached:
            reached += (x for name in self.names if (x := f"{package}.{name}") in sys.modules)
        for name in (*reached, *self.homes):
            yield from map(users_files, accumulate(name.split("."), "{}.{}".format))
        wanted = set(self.imported)
        if self.names & _LOOKUPS:
            inside = tuple(f"{package}." for package in reached)
            below = (name for name in list(sys.modules) if name.startswith(inside))
            wanted.update(reached, filter(users_files, below))
        if self.names & _IMPORTERS:
            wanted.update(text.rstrip(".") for text in self.texts if re.fullmatch(r"[\w.]+", text))
        yield from map(imported_as, wanted)
