"""Builds the sdist, installs it in a fresh environment, and uses it outside the checkout."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import EXAMPLES, ROOT

pytestmark = pytest.mark.packaging


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A folder whose `env` holds the wheel that was built from the sdist."""
    home = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "build", "--outdir", home, ROOT, cwd=home)
    run(sys.executable, "-m", "venv", "env", cwd=home)
    run("env/bin/pip", "install", *home.glob("*abi3*.whl"), cwd=home)
    return home


def test_the_wheel_solves_with_its_presets(home):
    command = "env/bin/ilskit solve kplex keller4 --algorithm bls-rle --target 15 --json"
    assert json.loads(run(*command.split(), cwd=home))["objective"] == 15


def test_the_wheel_holds_the_header(home):
    code = "import ilskit; print(ilskit.native.include_dir())"
    folder = Path(run("env/bin/python", "-c", code, cwd=home).strip())
    assert folder.is_relative_to(home)
    assert (folder / "ilskit.h").read_text() == (ROOT / "csrc/include/ilskit.h").read_text()


def test_the_sample_c_plugin_runs_in_the_c_loop(home):
    shutil.copytree(EXAMPLES / "labs", home / "labs")
    run("env/bin/pip", "install", "--upgrade", "setuptools", cwd=home)
    run("env/bin/pip", "install", "--no-build-isolation", "./labs", cwd=home)
    assert "FAIL" not in run("env/bin/ilskit", "check", "labs", 12, cwd=home)
    command = "env/bin/ilskit solve labs 13 --moves 1e5 --seed 1 --json"
    result = json.loads(run(*command.split(), cwd=home))
    # The Barker code of length 13 has the least energy that any odd length allows.
    assert (result["backend"], result["objective"]) == ("c", 6)
