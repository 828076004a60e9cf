"""Installs the wheel from `make wheel` in a fresh environment, and uses it outside the checkout.

WHEEL_PYTHONS may list the interpreters to try it on.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from support import EXAMPLES, ROOT, run_process

pytestmark = pytest.mark.packaging

PYTHONS = os.environ.get("WHEEL_PYTHONS", "").split() or [sys.executable]
SEARCHES = {
    "kplex": ["kplex", "keller4"],
    "numba": ["flowshop", EXAMPLES / "jobs.txt", "--plugin", EXAMPLES / "flowshop.py"],
}


def start(*command, home, compiler=False):
    """Unless it needs a compiler, the command has only the new environment on its path."""
    variables = {**os.environ, "PYTHONPATH": ""}
    variables["PATH"] = f"{home}/env/bin" + (f":{os.environ['PATH']}" if compiler else "")
    command = list(map(str, command))
    return subprocess.run(command, cwd=home, env=variables, capture_output=True, text=True)


def run(*command, **options):
    done = start(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel():
    (wheel,) = (ROOT / "dist").glob("ilskit-*.whl")
    return wheel


@pytest.fixture(scope="module", params=PYTHONS)
def home(request, tmp_path_factory, wheel):
    """A folder whose `env` holds the wheel, numba, and the setuptools that a C plugin needs."""
    home = tmp_path_factory.mktemp("installed")
    subprocess.run([request.param, "-m", "venv", home / "env"], check=True)
    packages = f"{wheel}[fast]", "setuptools>=77"
    run("pip", "install", "--no-compile", "--only-binary=:all:", *packages, home=home)
    return home


def test_the_wheel_is_for_the_stable_abi_and_an_old_glibc(wheel):
    assert "-cp315-abi3-" in wheel.name
    assert "manylinux_2_17_" in wheel.name


def test_the_wheel_holds_every_file_of_the_packages(wheel):
    sources = {
        str(path.relative_to(package.parent))
        for package in (ROOT / "framework/ilskit", ROOT / "plugins/ilskit_plugins")
        for path in package.rglob("[!.]*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    with ZipFile(wheel) as archive:
        names = [file.filename for file in archive.infolist() if not file.is_dir()]
    assert {name for name in names if ".dist-info/" not in name} == sources


def test_the_wheel_solves_with_its_presets(home):
    command = "ilskit solve kplex keller4 --algorithm bls-rle --target 15 --json"
    assert json.loads(run(*command.split(), home=home))["objective"] == 15


@pytest.mark.parametrize("search", SEARCHES)
def test_the_wheel_takes_the_same_steps_as_a_build_from_source(home, search):
    arguments = "solve", *SEARCHES[search], "--moves", "2e5", "--seed", 1, "--json"
    from_wheel = json.loads(run("ilskit", *arguments, home=home))
    from_source = json.loads(run_process(*arguments).stdout)
    assert from_wheel["backend"].startswith("c-")
    for key in ("backend", "solution", "iterations", "actions"):
        assert from_wheel[key] == from_source[key]


def test_the_wheel_holds_the_header(home):
    code = "import ilskit; print(ilskit.native.include_dir())"
    folder = Path(run("python", "-c", code, home=home).strip())
    assert folder.is_relative_to(home)
    assert (folder / "ilskit.h").read_text() == (ROOT / "csrc/include/ilskit.h").read_text()


def test_the_sample_c_plugin_runs_in_the_c_loop(home):
    shutil.copytree(EXAMPLES / "labs", home / "labs")
    run("pip", "install", "--no-build-isolation", "./labs", home=home, compiler=True)
    assert "FAIL" not in run("ilskit", "check", "labs", 12, home=home)
    command = "ilskit solve labs 13 --moves 1e5 --seed 1 --json"
    result = json.loads(run(*command.split(), home=home))
    # The Barker code of length 13 has the least energy that any odd length allows.
    assert (result["backend"], result["objective"]) == ("c", 6)


def test_a_build_on_windows_points_to_wsl(home):
    code = "import runpy, sys, setuptools.command.build_ext; sys.platform = 'win32'; "
    done = start("python", "-c", code + "runpy.run_path(sys.argv[1])", ROOT / "setup.py", home=home)
    assert done.returncode == 1
    assert done.stderr.startswith("ilskit does not run on Windows itself. Install it under WSL")
