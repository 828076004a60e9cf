"""`ilskit verify`."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from ilskit.cli import FAILED
from ilskit.cli.parser import Parser, problem_params
from ilskit.errors import InputError, InvalidSolution, printable
from ilskit.files import read_text
from ilskit.params import Param
from ilskit.problem import verify
from ilskit.registry import registry


def main(arguments: Sequence[str]) -> int:
    parser = Parser("verify")
    parser.add_problem(arguments)
    parser.add_argument(
        "result", help="JSON with a solution; the parameters in it apply unless given as flags"
    )
    options = parser.parse(arguments)
    saved = _read(options.result)
    cls = registry().get("problem", options.problem)
    recorded = saved["problem"] if isinstance(saved.get("problem"), dict) else {}
    params = {key: value for key, value in recorded.items() if key in cls.params}
    problem = cls(**{**params, **problem_params(options)})
    if (claimed := saved.get("objective")) is not None:
        claimed = Param(None, kind=float).convert(claimed, f"{options.result}: the objective")
    try:
        objective = verify(problem, problem.load(options.instance), saved["solution"], claimed)
    except InvalidSolution as error:
        print(f"invalid: {printable(error)}")
        return FAILED
    print(f"valid: objective {objective}")
    return 0


def _read(path: str) -> dict[str, Any]:
    text = read_text(path)
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not JSON: {error}") from None
    if isinstance(saved, list):
        return {"solution": saved}
    if not isinstance(saved, dict) or "solution" not in saved:
        raise InputError(f"{path}: there is no 'solution' in it")
    return saved
