"""`ilskit report`."""

import sys
from collections.abc import Sequence
from pathlib import Path

from ilskit.cli.parser import Parser
from ilskit.errors import InputError
from ilskit.experiment.reporting import FORMATS, report
from ilskit.experiment.storage.store import FILE_NAME

_SUFFIXES = {".csv": "csv", ".md": "markdown", ".tex": "latex", ".html": "html"}


def main(arguments: Sequence[str]) -> int:
    parser = Parser("report")
    parser.add_argument("dir", metavar="DIR", help="the --out of 'ilskit run'")
    parser.add_argument("--format", help=f"{', '.join(FORMATS)}; by default as --output suggests")
    parser.add_argument("--output", metavar="FILE", type=Path, help="instead of standard output")
    parser.add_argument(
        "--all", action="store_true", help="add runs from earlier versions of the plan"
    )
    options = parser.parse(arguments)
    output = options.output
    if output and output.resolve().name == FILE_NAME:
        raise InputError(f"{output} is the name of a store, and a report will not overwrite one")
    form = options.format or _SUFFIXES.get(output.suffix.lower() if output else "", "text")
    text = report(options.dir, form, all=options.all)
    if output is None:
        sys.stdout.write(text)
        return 0
    try:
        output.write_text(text, "utf-8", newline="")
    except OSError as error:
        raise InputError(f"cannot write {output}: {error.strerror}") from None
    return 0
