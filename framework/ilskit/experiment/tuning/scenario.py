"""Exports a tuning file as an irace scenario.

irace builds shell commands without quoting, so it is given only numbers and plain words: instances
go by their position, and all else waits in a JSON file.
"""

import json
import re
import shlex
import sys
from dataclasses import asdict
from pathlib import Path

from ilskit.errors import InputError, StorageError
from ilskit.experiment import irace
from ilskit.experiment.planning.plan import Spec
from ilskit.experiment.tuning import Tuning
from ilskit.experiment.tuning.space import Dimension

# irace refuses a budget that leaves a race too few runs; this much per parameter satisfies it.
_MIN_RUNS = 150
_DIGITS = 12
# A scenario is R code. Each version refuses `digits` in the place where the other wants it.
_BY_VERSION = f"""if (utils::packageVersion("irace") < "4") {{
  parameterFile = "./parameters.txt"
  digits = {_DIGITS}
}} else {{
  parameterFile = "./parameters-4.txt"
}}
"""


def export(tuning: Spec, out: Path) -> Path:
    """Write the scenario's files, and return the folder in which to run `irace`."""
    setup = Tuning(tuning)
    train, test = setup.train, setup.test
    data = {
        "plugins": [plugin.location for plugin in train.plugins],
        "algorithms": {group: {**x.to_dict(), "preset": None} for group, x in setup.bases.items()},
        "cases": [asdict(case) for case in (*train.cases, *test.cases)],
    }
    positions = [f"{position}\n" for position in range(len(data["cases"]))]
    budget = max(setup.trials * train.size, _MIN_RUNS + 30 * len(setup.space))
    python = shlex.quote(sys.executable)
    parameters = "".join(_parameter(dimension, setup.space) for dimension in setup.space)
    files = {
        "cases.json": json.dumps(data),
        "parameters.txt": parameters,
        "parameters-4.txt": f"{parameters}[global]\ndigits = {_DIGITS}\n",
        "train.txt": "".join(positions[: len(train.cases)]),
        "test.txt": "".join(positions[len(train.cases) :]),
        "target-runner": f'#!/bin/sh\nexec {python} -m {irace.__name__} "$(dirname "$0")" "$@"\n',
        "scenario.txt": (
            'targetRunner = "./target-runner"\n'
            'trainInstancesDir = ""\ntrainInstancesFile = "./train.txt"\n'
            'testInstancesDir = ""\ntestInstancesFile = "./test.txt"\n'
            f"maxExperiments = {budget}\n{_BY_VERSION}"
        ),
    }
    folder = out / "irace"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text)
        (folder / "target-runner").chmod(0o755)
    except OSError as error:
        raise StorageError(f"cannot write to {folder}: {error.strerror}") from None
    return folder


def _parameter(dimension: Dimension, space: list[Dimension]) -> str:
    """One line of parameters.txt. Its switch is the argument of `--set`."""
    words = [str(choice) for choice in dimension.choices]
    if not all(re.fullmatch(r"[\w.+-]+", word) for word in (*words, dimension.name)):
        raise InputError(f"irace takes only plain words and numbers as values of {dimension.name}")
    if words:
        domain = f"c ({', '.join(map(json.dumps, words))})"
    else:
        kind = ("i" if dimension.whole else "r") + (",log" if dimension.log else "")
        domain = f"{kind} ({dimension.low}, {dimension.high})"
    if dimension.component is None:
        return f'{dimension.slot} "{dimension.slot}=" {domain}\n'
    if any(other.name == dimension.slot for other in space):
        domain += f' | {dimension.slot} == "{dimension.component}"'
    name = re.sub(r"\W", "_", dimension.name)
    return f'{name} "{dimension.slot}.{dimension.key}=" {domain}\n'
