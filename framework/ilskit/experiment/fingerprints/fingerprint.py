"""The fingerprint of a class or an instance, which is part of the keys of its runs.

Code that can be imported counts by its files, and code from a notebook by its instructions and by
the global values that it names. Comments and docstrings make no difference. Of ilskit itself only
names count, so that a release may change or move anything.
"""

import dis
import inspect
from bisect import bisect_left
from collections.abc import Iterator
from types import CodeType, ModuleType
from typing import Any

from ilskit.experiment.fingerprints import objects
from ilskit.experiment.fingerprints.modules import Mentions
from ilskit.experiment.fingerprints.traversal import Traversal, is_importable, steps_of
from ilskit.experiment.task import key_of
from ilskit.loading.user_modules import Modules, code_digest
from ilskit.method_hooks import ilskit_content
from ilskit.operators import Operators
from ilskit.params import Configurable, Param
from ilskit.precedence import is_ours

_STARS = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS


def written_members(cls: type) -> dict[str, Any]:
    """Those of the class itself, less what ilskit derives from them and from its bases."""
    derived = {"params": Configurable, "moves": Operators}
    return {
        key: value
        for key, value in objects.state(dict(vars(cls))).items()
        if not issubclass(cls, derived.get(key, ()))
    }


class Fingerprint(Traversal):
    def __init__(self, thing: object) -> None:
        self._mentions = Mentions()
        super().__init__(thing)
        if further := {name: x for name, x in self._mentioned().items() if name not in self.files}:
            self.files.update(further)
            self.digest = key_of(self.digest, sorted(map(code_digest, further.values())))

    def _mentioned(self) -> Modules:
        return self._mentions.files()

    def _parts(self, thing: Any) -> Iterator[object]:
        if isinstance(thing, ModuleType):
            self._mentions.held.add(thing.__name__)
        return super()._parts(thing)

    def _module(self, name: str) -> Iterator[object]:
        self._mentions.homes.add(name)
        return super()._module("ilskit" if is_ours(name) else name)

    def _members(self, cls: type) -> dict[str, Any]:
        return written_members(cls)

    def _code(self, code: CodeType) -> Iterator[object]:
        yield from super()._code(code)
        yield from (code.co_posonlyargcount, code.co_flags & _STARS, _handlers(code))
        self._mentions.names.update(code.co_names)
        self._mentions.texts.update(x for x in code.co_consts if isinstance(x, str))
        module = ""
        for step in dis.get_instructions(code):
            if step.opname == "IMPORT_NAME":
                module = step.argval
            elif step.opname == "IMPORT_FROM":
                self._mentions.imported.add(f"{module}.{step.argval}")

    def _object(self, thing: Any) -> Iterator[object]:
        if isinstance(thing, Param):
            yield thing.default
        elif ilskit_content.is_implemented_by(thing):
            yield from self._content(thing)
        elif objects.is_global_generator(thing):
            yield "the global generator"
        elif parts := objects.table_parts(thing):
            yield from parts
        else:
            yield from super()._object(thing)
        if objects.is_wrapper(thing):
            yield from objects.wrapper_settings(thing)
            if is_importable(thing):
                yield from self._named(thing)

    def _content(self, thing: Any) -> Iterator[object]:
        """Such an instance says what it means, since its attributes may change."""
        yield type(thing)
        yield from ilskit_content(thing, numbered=True)


def _handlers(code: CodeType) -> tuple[int | None, ...]:
    """For each step, the one at which an exception is caught. No instruction says so."""
    offsets = [step.offset for step in steps_of(code)]
    handlers: list[int | None] = [None] * len(offsets)
    for entry in vars(dis.Bytecode(code))["exception_entries"]:
        start, end, target = (bisect_left(offsets, x) for x in entry[:3])
        handlers[start:end] = [target] * (end - start)
    return tuple(handlers)
