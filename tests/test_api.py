"""Pins the public API. A line may be added to the fixture; none may change or go."""

import inspect
import re

import pytest

import ilskit
import ilskit_plugins.graphs
import ilskit_plugins.models
from ilskit import hooks
from ilskit.cli import COMMANDS, main
from ilskit.experiment import tuning
from ilskit.experiment.planning import plan
from ilskit.experiment.workers import outside, slurm
from ilskit.loading import algorithm
from ilskit.loading.registry import KINDS, registry
from ilskit.method_hooks import METHOD_HOOKS
from support import FIXTURES, ROOT


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    return [
        f"{p.name}{'=' * (p.default is not p.empty)}{'' if p.kind == p.KEYWORD_ONLY else i}"
        for i, p in enumerate(parameters)
    ]


def describe(name, item):
    yield name
    if inspect.isfunction(item):
        yield from (f"{name}({parameter})" for parameter in signature(item))
    elif inspect.isclass(item):
        ours = [cls for cls in item.__mro__ if cls.__module__.startswith("ilskit")]
        members = {m for cls in ours for m in (*vars(cls), *inspect.get_annotations(cls))}
        for member in sorted(m for m in members if not m.startswith("_") and m not in METHOD_HOOKS):
            value = inspect.getattr_static(item, member, None)
            yield from describe(f"{name}.{member}", value if inspect.isfunction(value) else None)


def python_api():
    plugins = ilskit_plugins.graphs, ilskit_plugins.models
    for module in (
        ilskit,
        ilskit.experiment,
        ilskit.files,
        ilskit.messages,
        ilskit.native,
        *plugins,
    ):
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    for name in hooks.PLUGIN_HOOKS:
        yield from describe(f"hook {name}", getattr(hooks, name))
    for name, hook in METHOD_HOOKS.items():
        yield from describe(f"hook {name}", hook.default)


def settings():
    for kind in KINDS:
        for name in registry().names(kind):
            yield f"{kind} {name}"
            params = getattr(registry().get(kind, name), "params", {})
            yield from (f"{kind} {name}: {key} = {p.default}" for key, p in params.items())
    keys = {
        "algorithm": algorithm.KEYS,
        "experiment": plan.KEYS,
        "tuning": tuning.KEYS,
        "outside": outside.KEYS,
        "cluster": slurm.OPTIONS,
    }
    yield from (f"{file} key {key}" for file, names in keys.items() for key in names)


def flags(capsys):
    for command in COMMANDS:
        with pytest.raises(SystemExit):
            main([command, "--help"])
        found = re.findall(r"^  (--[\w-]+)", capsys.readouterr().out, re.MULTILINE)
        yield from (f"command {command} {flag}" for flag in found)


def header():
    text = re.sub(r"/\*.*?\*/", "", (ROOT / "csrc/include/ilskit.h").read_text(), flags=re.DOTALL)
    for struct, body in re.findall(r"struct (\w+) \{(.*?)\}", text, re.DOTALL):
        fields = [" ".join(field.split()) for field in body.split(";")[:-1]]
        yield from (f"C {struct}[{i}] {field}" for i, field in enumerate(fields))
    yield from (f"C {line}" for line in re.findall(r"static inline (.*) \{", text))


@pytest.mark.usefixtures("own_registry")
def test_the_public_api_is_as_pinned(capsys):
    now = {*python_api(), *settings(), *flags(capsys), *header()}
    pinned = set((FIXTURES / "public-api.txt").read_text().splitlines())
    # New keywords may come before `**params`, whose position means nothing.
    now, pinned = ({re.sub(r"\((params|options)\d+", r"(\1", x) for x in s} for s in (now, pinned))
    assert sorted(pinned - now) == [], "these were promised"
    assert sorted(now - pinned) == [], "add these to the fixture if they are meant to be public"
