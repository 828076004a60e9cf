"""`ilskit check`."""

from collections.abc import Sequence

from ilskit.checking.findings import findings
from ilskit.cli import FAILED
from ilskit.cli.parser import Parser, problem_params
from ilskit.loading.registry import registry
from ilskit.messages import printable


def main(arguments: Sequence[str]) -> int:
    parser = Parser("check")
    parser.add_problem(arguments)
    options = parser.parse(arguments)
    problem = registry().get("problem", options.problem)(**problem_params(options))
    status = 0
    for name, fault in findings(problem, options.instance):
        print(f"FAIL  {name}: {printable(fault)}" if fault else f"ok    {name}", flush=True)
        status = FAILED if fault else status
    return status
