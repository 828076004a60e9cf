"""`ilskit inspect`."""

import json
import re
from collections.abc import Sequence
from typing import Any

from ilskit.cli.parser import Parser, problem_params
from ilskit.errors import InputError
from ilskit.loading.registry import registry
from ilskit.messages import printable
from ilskit.result import jsonable

_POINTER = re.compile(r"( \(|; |, and )`ilskit inspect`[^;)]*\)?")
"""How notes and refusals point to this command, which is no news here."""


def main(arguments: Sequence[str]) -> int:
    parser = Parser("inspect")
    parser.add_argument("--json", action="store_true", help="print the facts as JSON")
    parser.add_problem(arguments)
    options = parser.parse(arguments)
    problem = registry().get("problem", options.problem)(**problem_params(options))
    try:
        instance = problem.load(options.instance)
    except InputError as error:
        raise InputError(_POINTER.sub("", str(error))) from None
    facts = {"source": options.instance, **problem.describe_fully(instance)}
    if "notes" in facts:
        facts["notes"] = [_POINTER.sub("", str(note)) for note in facts["notes"]]
    if options.json:
        print(json.dumps(facts, default=jsonable))
        return 0
    width = max(map(len, facts)) + 2
    for key, value in facts.items():
        for at, line in enumerate(_lines(value)):
            print(f"{'' if at else key.replace('_', ' '):<{width}}{printable(line)}")
    if len(facts) == 1:
        print("It loads. The problem has no method describe to say more.")
    return 0


def _lines(value: Any) -> list[str]:
    """Rows are aligned, with their texts quoted so that stray spaces show."""
    if isinstance(value, dict):
        return [", ".join(f"{key} {item!r}" for key, item in value.items())]
    if not isinstance(value, list):
        return [f"{value:,}" if type(value) is int else str(value)]
    if not all(isinstance(row, list | tuple) for row in value):
        return list(map(str, value))
    rows = [list(map(repr, row)) for row in value]
    width = max((len(cell) for row in rows for cell in row), default=0)
    return ["  ".join(cell.ljust(width) for cell in row).rstrip() for row in rows]
