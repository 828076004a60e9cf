import ast
from collections import defaultdict
from functools import cache
from graphlib import CycleError, TopologicalSorter

import pytest

import ilskit
from support import ROOT

PACKAGE = ROOT / "framework" / "ilskit"
LAYERS = ["loading", "engine", "solving", "checking", "operators", "experiment", "cli"]
"""Each may import the top modules and the packages before it."""


def names_used(node):
    """Outside annotations and type aliases, which are not evaluated."""
    if isinstance(node, ast.Name):
        yield node.id
    for field, value in () if isinstance(node, ast.TypeAlias) else ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                yield from names_used(child)


@cache
def imports_of(path):
    """Each dotted name, even inside a function, and whether it is ever imported: a lazy import of
    a name that only annotations use is not."""
    tree, found = ast.parse(path.read_text()), []
    used = set(names_used(tree))
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                runs = not (node.is_lazy and prefix) or (alias.asname or alias.name) in used
                found.append((prefix + alias.name, runs))
    return found


def imports(folder, pattern="**/*.py"):
    return [name for path in (ROOT / folder).glob(pattern) for name, _ in imports_of(path)]


def circle_in(folder):
    """Among the modules and packages that share a parent. A package imports what its files do."""
    files = {path.relative_to(folder).with_suffix("").parts: path for path in folder.rglob("*.py")}
    needs = defaultdict(set)
    for importer, path in files.items():
        for name in (tuple(name.split(".")) for name, runs in imports_of(path) if runs):
            guesses = name, (*name, "__init__"), name[:-1], (*name[:-1], "__init__")
            imported = next((guess for guess in guesses if guess in files), importer)
            pairs = enumerate(zip(importer, imported, strict=False), 1)
            if depth := next((at for at, (a, b) in pairs if a != b), None):
                needs[".".join(importer[:depth])].add(".".join(imported[:depth]))
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return error.args[1]
    return []


@pytest.mark.parametrize("folder", ["framework", "plugins"])
def test_no_imports_go_round_in_a_circle(folder):
    assert circle_in(ROOT / folder) == []


def test_a_circle_through_a_function_and_a_package_is_seen(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "a.py").write_text("def f():\n    from b.one import g")
    (tmp_path / "b/one.py").write_text("")
    (tmp_path / "b/two.py").write_text("lazy from a import f\nx = f()")
    assert set(circle_in(tmp_path)) == {"a", "b"}


@pytest.mark.parametrize("place", range(len(LAYERS)), ids=LAYERS)
def test_imports_point_one_way(place):
    earlier = imports(PACKAGE / LAYERS[place - 1]) if place else imports(PACKAGE, "[!_]*.py")
    used = {name.split(".")[1] for name in earlier if name.startswith("ilskit.")}
    assert used
    assert used.isdisjoint(LAYERS[place:])


def test_the_top_of_the_package_stays_small():
    assert len(list(PACKAGE.glob("*.py"))) <= 16


def test_the_framework_imports_no_plugin():
    assert not [name for name in imports("framework") if name.startswith("ilskit_plugins")]


def test_plugins_import_only_public_names():
    public = {"ilskit"}
    for module in (ilskit, ilskit.files, ilskit.messages, ilskit.native):
        public |= {f"{module.__name__}.{name}" for name in module.__all__}
    assert {name for name in imports("plugins") if name.split(".")[0] == "ilskit"} <= public
