import ast

import pytest

import ilskit
from support import ROOT

PACKAGE = ROOT / "framework" / "ilskit"
LAYERS = ["loading", "engine", "solving", "checking", "operators", "experiment", "cli"]
"""Each may import the top modules and the packages before it."""


def imports(folder, pattern="**/*.py"):
    for path in (ROOT / folder).glob(pattern):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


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
