"""Outside solvers: a command with placeholders, and patterns that find the answer in its output."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

from ilskit.errors import InputError, InvalidSolution
from ilskit.experiment.task import Case, Entry, Record, Task, checksum, key_of
from ilskit.experiment.workers.processes import leaving_nothing_behind
from ilskit.loading.yamlfile import at, base_folder, each, load, locate, mapping, variable
from ilskit.messages import unknown
from ilskit.method_hooks import ilskit_from_json
from ilskit.params import Param
from ilskit.problem import Problem, plain, verify
from ilskit.solving.run import Loaded

NUMBERS = ("objective", "seconds", "seconds_to_best", "moves", "iterations")
KEYS = ("command", "solution", "offset", *NUMBERS)
_MAX_OUTPUT = 2**26
_FIELD = re.compile(r"\{\{(\w+)\}\}|(\$?)\{(\w+)\}")


def _placeholders(case: Case, seed: int) -> dict[str, Any]:
    limits = {rule: plain(limit) for rule, limit in vars(case.stop).items() if limit is not None}
    return {
        "problem": case.problem["name"],
        **case.problem,
        **limits,
        "name": case.name,
        "instance": case.source.location,
        "seed": seed,
    }


def find(given: object, folder: Path) -> tuple[Mapping[str, Any], Path] | None:
    """The outside solver that is given, in place or as a YAML file, and its paths' folder."""
    if isinstance(given, str) and given.endswith((".yaml", ".yml")):
        path = locate(given, folder)
        given, folder = load(path), path.parent
    return (given, folder) if isinstance(given, Mapping) and "command" in given else None


def read_entry(label: str, given: Mapping[str, Any], folder: Path, case: Case) -> Entry:
    """In the config, each argument is a list of plain texts with placeholders between them."""
    mapping(given, "an outside solver", KEYS)
    with at(given, "command"):
        if not isinstance(given["command"], list):
            raise InputError("command must be a list of arguments; no shell is used")
    command = []
    typed = getattr(given["command"], "typed", {})
    for index, (argument, line) in enumerate(each(given, "command")):
        with line:
            command.append(_split(typed.get(index, argument), _placeholders(case, 0)))
    with at(given, "command"):
        program = command[0][0]
        home = base_folder(given["command"][0], folder)
        if home != folder and os.sep in program:
            program = command[0][0] = str(home / program)
        found = shutil.which(folder / program if os.sep in program else program)
        if not found or len(command[0]) > 1:
            raise InputError(f"cannot find the program {program!r}, or it is not executable")
    config: dict[str, Any] = {"command": command}
    for key in ("solution", *NUMBERS):
        if key in given:
            with at(given, key):
                config[key] = _pattern(given[key], key)
    with at(given, "offset"):
        config["offset"] = Param(0, kind=int).convert(given.get("offset", 0), "offset")
    scripts = [folder / parts[0] for parts in command[1:] if len(parts) == 1]
    contents = [checksum(path) for path in (Path(found), *scripts) if os.path.isfile(path)]  # noqa: PTH113
    # The program counts by its content, so that it may move.
    identity = {**config, "command": command[1:]}, contents
    config |= {"folder": str(folder), "checksums": contents}
    return Entry(key_of(label, *identity), label, config, identity=identity, group=case.group)


def _split(argument: object, known: Mapping[str, Any]) -> list[str]:
    if isinstance(argument, Mapping) and list(argument.values()) == [None]:
        argument = f"{{{next(iter(argument))}}}"  # YAML reads an unquoted {seed} as a mapping.
    if not isinstance(argument, str | int | float):
        raise InputError(f"an argument must be text or a number, not {argument!r}")
    text = str(argument).lower() if isinstance(argument, bool) else str(argument)
    parts, end = [""], 0
    for match in _FIELD.finditer(text):
        escaped, dollar, name = match.groups()
        parts[-1] += text[end : match.start()]
        end = match.end()
        if escaped or dollar:
            parts[-1] += variable(name) if dollar else f"{{{escaped}}}"
        elif name in known:
            parts += [name, ""]
        else:
            raise unknown("placeholder (stop rules must be set to be used)", name, known)
    parts[-1] += text[end:]
    return parts


def _pattern(value: object, key: str) -> str:
    try:
        if isinstance(value, str) and re.compile(value).groups == 1:
            return value
    except re.error as error:
        raise InputError(f"{key} is not a regular expression: {error}") from None
    raise InputError(f"{key} must be a regular expression with one (group)")


def run_outside(task: Task, problem: Problem, loaded: Loaded) -> Record:
    config, values = task.entry.config, _placeholders(task.case, task.seed)
    command = [
        "".join(str(values[part]) if i % 2 else part for i, part in enumerate(parts))
        for parts in config["command"]
    ]
    folder = config["folder"] if Path(config["folder"]).is_dir() else None
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        with leaving_nothing_behind():
            started = time.monotonic()
            done = subprocess.run(
                command, stdin=subprocess.DEVNULL, stdout=out, stderr=err, cwd=folder
            )
            elapsed = time.monotonic() - started
        if done.returncode:
            return Record(f"the solver exited with status {done.returncode}: {_tail(err, 1000)}")
        output = _tail(out, _MAX_OUTPUT)
    try:
        answer = _read_answer(output, config)
        solution = ilskit_from_json(problem, loaded.instance, answer["solution"])
        objective = verify(problem, loaded.instance, solution, answer.get("objective"))
    except InputError as error:
        return Record(f"{error}; the output ends: {output[-300:]!r}")
    except InvalidSolution as error:
        return Record(f"the solver's solution is invalid: {error}")
    seconds = answer.get("seconds", elapsed)
    to_best = answer.get("seconds_to_best", seconds)
    return Record(
        objective=objective,
        seconds=seconds,
        seconds_to_best=to_best,
        iterations=answer.get("iterations"),
        moves=answer.get("moves"),
        backend="outside",
        solution=json.dumps(answer["solution"]),
        trace=json.dumps([[objective, to_best, None, None]]),
    )


def _tail(stream: IO[bytes], size: int) -> str:
    stream.seek(max(stream.seek(0, os.SEEK_END) - size, 0))
    return stream.read().decode(errors="replace").strip()


def _read_answer(output: str, config: Mapping[str, Any]) -> dict[str, Any]:
    """Without a `solution` pattern, the output or its last line is JSON as from `--json`."""
    answer = {} if "solution" in config else _json_answer(output)
    for key in ("solution", *NUMBERS):
        if key in config:
            if not (matches := re.findall(config[key], output, re.MULTILINE)):
                raise InputError(f"the pattern for {key} matches nothing")
            answer[key] = matches[-1]
    if "solution" in config:
        words = re.findall(r"[^\s,;\[\](){}]+", answer["solution"])
        answer["solution"] = [int(w) if re.fullmatch(r"0|-?[1-9]\d{0,18}", w) else w for w in words]
    if offset := config["offset"]:
        answer["solution"] = [x + offset if isinstance(x, int) else x for x in answer["solution"]]
    number = Param(None, kind=float, min=-(2**62), max=2**62)
    numbers = {k: plain(number.convert(answer[k], k)) for k in NUMBERS if answer.get(k) is not None}
    return {"solution": answer["solution"], **numbers}


def _json_answer(output: str) -> dict[str, Any]:
    for text in (output, output.rpartition("\n")[2]):
        try:
            answer = json.loads(text)
        except ValueError:
            continue
        if isinstance(answer, dict) and "solution" in answer:
            return answer
    raise InputError("the output is not JSON with a 'solution', and no 'solution' pattern is given")
