"""Finds the user's modules that a file imports, from its source and without running anything."""

import ast
import csv
import hashlib
import site
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from importlib.machinery import ModuleSpec, PathFinder
from importlib.metadata import distributions
from pathlib import Path

from ilskit.precedence import is_ours

Modules = dict[str, Path]
"""Files by module name."""

NOT_THE_USERS = frozenset({"ilskit", "ilskit_plugins", "__main__", *sys.stdlib_module_names})
_INSTALLED = frozenset({"site-packages", "dist-packages"})
_IMPORTERS = ("import_module", "__import__")
_ANY = "*"


@cache
def _library_folders() -> list[Path]:
    names = [*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib")]
    return [Path(name).resolve() for name in names]


@lru_cache(maxsize=64)
def _installed_in(folder: Path, modified: int) -> frozenset[str]:
    """The files and folders that installers have recorded there. An editable install records none
    of its source. `modified` renews the cache after an install."""
    records = (x.read_text("RECORD") or "" for x in distributions(path=[str(folder)]))
    files = {row[0] for text in records for row in csv.reader(text.splitlines()) if row}
    return frozenset(files | {x.partition("/")[0] for x in files})


def is_library(place: str | Path) -> bool:
    """Whether it is part of Python or of an installed distribution, wherever that lies."""
    path = Path(place).resolve()
    if _INSTALLED.intersection(path.parts) or any(map(path.is_relative_to, _library_folders())):
        return True
    on_the_import_path = {Path(entry).resolve() for entry in sys.path}
    return any(
        path.relative_to(folder).as_posix() in _installed_in(folder, folder.stat().st_mtime_ns)
        for folder in on_the_import_path.intersection(path.parents)
        if folder.exists()
    )


def _place(spec: ModuleSpec) -> str | None:
    return spec.origin if spec.has_location else next(iter(_inside(spec)), None)


def _inside(spec: ModuleSpec) -> Sequence[str]:
    return list(spec.submodule_search_locations or ())


def _usual_spec(name: str) -> ModuleSpec | None:
    """What `import` would find if there were no plugin files."""
    finders = (finder for finder in sys.meta_path if not is_ours(type(finder).__module__))
    return next(filter(None, (finder.find_spec(name, None) for finder in finders)), None)


def _top_spec(name: str, folder: Path | None, own: str) -> ModuleSpec | None:
    """An installed library comes first, and is not the user's unless it is the package `own`."""
    if name in NOT_THE_USERS or not name.isidentifier():
        return None
    usual = _usual_spec(name)
    if usual and name != own and is_library(_place(usual) or sysconfig.get_path("stdlib")):
        return None
    beside = PathFinder.find_spec(name, [str(folder)]) if folder else None
    return beside if beside and (beside.has_location or not usual) else usual


def _files_on_the_way(name: str, folder: Path | None, own: str) -> Iterator[tuple[str, Path]]:
    """Importing a.b runs a and then a.b."""
    dotted, *rest = name.split(".")
    spec = _top_spec(dotted, folder, own)
    while spec:
        if spec.has_location and spec.origin and Path(spec.origin).is_file():
            yield dotted, Path(spec.origin).absolute()
        if not rest:
            return
        if (part := rest.pop(0)) == _ANY:
            for place in _inside(spec):
                yield from ((f"{dotted}.{x.stem}", x) for x in _modules_in(Path(place)))
            return
        dotted, places = f"{dotted}.{part}", _inside(spec)
        # By its last name, because a nested namespace package would look for its parent.
        spec = PathFinder.find_spec(part, places) if places else None
        if spec and not spec.has_location:
            spec.submodule_search_locations = [str(Path(place, part)) for place in places]


def _modules_in(folder: Path) -> list[Path]:
    return sorted(x for x in folder.glob("*.py") if x.stem.isidentifier() and x.stem != "__init__")


@lru_cache(maxsize=1024)
def _parsed(source: bytes) -> ast.Module | None:
    try:
        return ast.parse(source)
    except SyntaxError, ValueError:
        return None


def _tree(path: Path) -> ast.Module | None:
    return _parsed(path.read_bytes()) if path.suffix == ".py" else None


def _imported_names(path: Path, package: str) -> Iterator[str]:
    """With those inside functions. A name that is computed stands for any that it could be."""
    for node in ast.walk(_tree(path) or ast.Pass()):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            packages = package.split(".")
            parents = packages[: len(packages) + 1 - node.level] if node.level else []
            base = ".".join(filter(None, [*parents, node.module]))
            yield from (f"{base}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and node.args and _calls_an_importer(node):
            name = _name_or_pattern(node.args[0])
            yield package + name if name.startswith(".") else name


def _calls_an_importer(call: ast.Call) -> bool:
    return getattr(call.func, "attr", getattr(call.func, "id", None)) in _IMPORTERS


def _name_or_pattern(node: ast.expr) -> str:
    if isinstance(node, ast.Constant):
        return str(node.value)
    start = node.values[0] if isinstance(node, ast.JoinedStr) and node.values else node
    start = start.left if isinstance(start, ast.BinOp) else start
    known = str(start.value) if isinstance(start, ast.Constant) else ""
    return known[: known.rfind(".") + 1] + _ANY


def imported_by(path: Path, name: str = "") -> Modules:
    """The user's modules that this one imports, directly or not. Without a name it is a plugin
    file, which can also import the modules beside it."""
    folder, own = None if name else path.parent, name.partition(".")[0]
    found: Modules = {}
    waiting = [(name, path)]
    for module, file in waiting:
        package = module if file.stem == "__init__" else module.rpartition(".")[0]
        for wanted in _imported_names(file, package):
            names = [x.stem for x in _modules_in(file.parent)] if wanted == _ANY else [wanted]
            for dotted, other in (x for n in names for x in _files_on_the_way(n, folder, own)):
                if dotted not in found and other != path:
                    found[dotted] = other
                    waiting.append((dotted, other))
    return found


def imported_as(name: str) -> Modules:
    """The user's modules that importing this name, or anything from it, may run."""
    found = dict(_files_on_the_way(f"{name}.{_ANY}", None, ""))
    for module, path in list(found.items()):
        found.update(imported_by(path, module))
    return found


def root_of(name: str, path: Path) -> Path:
    """The folder on the import path under which the module has this name."""
    is_package = path.name.partition(".")[0] == "__init__"
    return path.parents[name.count(".") + is_package]


def code_digest(path: Path) -> str:
    """Of what a file does: comments, docstrings and layout make no difference."""
    tree = _tree(path)
    content = repr(_essence(tree)).encode() if tree else path.read_bytes()
    return hashlib.sha256(content).hexdigest()


def _essence(node: object) -> object:
    """Empty fields are left out, since each version of Python adds some."""
    if isinstance(node, list):
        return [_essence(item) for item in node if not _does_nothing(item)]
    if isinstance(node, ast.Constant):
        return (repr(node.value),)
    if not isinstance(node, ast.AST):
        return node
    fields = ((key, _essence(value)) for key, value in ast.iter_fields(node))
    return type(node).__name__, [(key, x) for key, x in fields if x is not None and x != []]


def _does_nothing(node: object) -> bool:
    constant = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return constant or isinstance(node, ast.Pass)
