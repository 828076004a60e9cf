"""`ilskit plugins`."""

import textwrap
from collections.abc import Iterator, Sequence

from ilskit.cli import BAD_INPUT, say
from ilskit.cli.parser import Parser
from ilskit.errors import InputError
from ilskit.loading.algorithm import read_preset, resolve_preset
from ilskit.loading.registry import KINDS, registry
from ilskit.params import changes, summary


def main(arguments: Sequence[str]) -> int:
    parser = Parser("plugins")
    parser.add_plugins(arguments)
    parser.parse(arguments)
    status = 0
    for kind in KINDS:
        print(f"{kind}s")
        for name in registry().names(kind):
            try:
                heading, *details = _preset(name) if kind == "preset" else _component(kind, name)
            except InputError as error:
                say(f"error: {error}")
                status = BAD_INPUT
                continue
            print(textwrap.fill(f"  {name}: {heading}", 100, subsequent_indent="    "))
            for line in details:
                print(textwrap.fill(f"      {line}", 100, subsequent_indent=" " * 10))
        print()
    return status


def _component(kind: str, name: str) -> Iterator[str]:
    cls = registry().get(kind, name)
    yield summary(cls)
    if kind == "problem":
        yield f"moves: {', '.join(cls.moves)}; default preset: {cls.default_preset}"
    for key, declared in cls.params.items():
        yield f"{key} = {declared.default!r} ({declared.domain()}) {declared.help}"


def _preset(name: str) -> Iterator[str]:
    yield str(read_preset(registry().get("preset", name)).get("description", ""))
    algorithm = resolve_preset(name)
    for slot, (cls, values) in algorithm.choices.items():
        changed = [f"{k} = {v!r}" for k, v in changes(cls, values).items()]
        yield ", ".join([f"{slot}: {cls.name}", *changed])
    if algorithm.turns:
        yield "turns: true"
