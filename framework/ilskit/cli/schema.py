"""`ilskit schema`."""

import json
from collections.abc import Sequence

from ilskit.cli.parser import Parser
from ilskit.experiment.planning.schema import experiment_schema


def main(arguments: Sequence[str]) -> int:
    parser = Parser("schema")
    parser.add_plugins(arguments)
    parser.parse(arguments)
    print(json.dumps(experiment_schema()))
    return 0
