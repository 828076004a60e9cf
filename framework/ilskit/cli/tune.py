"""`ilskit tune`."""

import shlex
from collections.abc import Sequence
from pathlib import Path

from ilskit.cli.parser import Parser
from ilskit.cli.run import add_workers
from ilskit.experiment import report, tune
from ilskit.experiment.tuning import scenario


def main(arguments: Sequence[str]) -> int:
    parser = Parser("tune")
    parser.add_argument("tuning", help="a YAML file")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="for all results")
    parser.add_argument("--irace", action="store_true", help="only export a scenario for irace")
    add_workers(parser, arguments)
    options = parser.parse(arguments)
    if options.irace:
        folder = scenario.export(options.tuning, options.out)
        print(f"Wrote the scenario. Next: cd {shlex.quote(str(folder))} && irace")
        return 0
    preset = tune(options.tuning, options.out, jobs=options.jobs, scheduler=options.scheduler)
    print(report(options.out / "test"))
    print(f"Use the tuned preset with: --algorithm {shlex.quote(str(preset))}")
    return 0
