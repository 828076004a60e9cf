"""`ilskit verify`."""

from collections.abc import Sequence
from contextlib import suppress

from ilskit.cli import FAILED
from ilskit.cli.parser import Parser, problem_params
from ilskit.display import breakdown
from ilskit.engine.initial_solution import read_saved
from ilskit.errors import InfeasibleSolution, InvalidSolution
from ilskit.loading.registry import registry
from ilskit.messages import printable
from ilskit.method_hooks import ilskit_breakdown, ilskit_from_json
from ilskit.params import Param
from ilskit.problem import verify


def main(arguments: Sequence[str]) -> int:
    parser = Parser("verify")
    parser.add_problem(arguments)
    parser.add_argument(
        "result", help="JSON with a solution; the parameters in it apply unless given as flags"
    )
    options = parser.parse(arguments)
    saved = read_saved(options.result)
    cls = registry().get("problem", options.problem)
    recorded = saved["problem"] if isinstance(saved.get("problem"), dict) else {}
    params = {key: value for key, value in recorded.items() if key in cls.params}
    problem = cls(**{**params, **problem_params(options)})
    if (claimed := saved.get("objective")) is not None:
        claimed = Param(None, kind=float).convert(claimed, f"{options.result}: the objective")
    instance = problem.load(options.instance)
    status, rows = FAILED, []
    try:
        solution = ilskit_from_json(problem, instance, saved["solution"])
        print(f"valid: objective {verify(problem, instance, solution, claimed)}")
        status, rows = 0, ilskit_breakdown(problem, instance, solution)
    except InvalidSolution as error:
        print(f"invalid: {printable(error)}")
        if isinstance(error, InfeasibleSolution):
            with suppress(InvalidSolution):  # It may be incomplete.
                rows = ilskit_breakdown(problem, instance, solution)
    for side, text in breakdown.lines(rows):
        print(f"  {side} {printable(text)}")
    return status
