import ast

import ilskit
from support import ROOT


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_framework_imports_no_plugin():
    assert not [name for name in imports("framework") if name.startswith("ilskit_plugins")]


def test_plugins_import_only_public_names():
    public = {"ilskit"}
    for module in (ilskit, ilskit.files, ilskit.native):
        public |= {f"{module.__name__}.{name}" for name in module.__all__}
    assert {name for name in imports("plugins") if name.split(".")[0] == "ilskit"} <= public
