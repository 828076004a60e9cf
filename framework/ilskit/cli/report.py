"""`ilskit report`."""

import sys
from collections.abc import Sequence
from pathlib import Path

from ilskit.cli.parser import Parser
from ilskit.errors import InputError
from ilskit.experiment.reporting import FORMATS, report_in
from ilskit.experiment.storage.store import FILE_NAME

_FORMATS = {
    **{"csv": "csv", "md": "markdown", "markdown": "markdown"},
    **{"tex": "latex", "latex": "latex", "html": "html", "htm": "html"},
}
_PICTURES = ("pdf", "svg", "eps", "ps", "png", "jpg", "jpeg", "gif", "tif", "tiff", "webp")
_OTHER_FORMATS = (
    *("xlsx", "xls", "xlsm", "ods", "tsv", "docx", "doc", "odt", "rtf", "pptx", "ipynb", "json"),
    *("jsonl", "xml", "yaml", "yml", "parquet", "feather", "pkl", "sqlite", "db", "zip", "gz"),
)


def _format_for(output: Path | None) -> str:
    """An extension that promises nothing, such as .txt or .log, gets text."""
    suffix = output.suffix.lower()[1:] if output else ""
    if suffix in (*_PICTURES, *_OTHER_FORMATS):
        advice = "write .tex and compile it, and use --figures DIR for the plots as PDF and SVG"
        if suffix not in _PICTURES:
            advice = "write .csv, .md, .tex, .html or .txt, or give --format"
        raise InputError(f"a report cannot be written as .{suffix}; {advice}")
    return _FORMATS.get(suffix, "text")


def main(arguments: Sequence[str]) -> int:
    parser = Parser("report")
    parser.add_argument("dir", metavar="DIR", help="the --out of 'ilskit run'")
    parser.add_argument("--format", help=f"{', '.join(FORMATS)}; by default as --output suggests")
    parser.add_argument("--output", metavar="FILE", type=Path, help="instead of standard output")
    parser.add_argument(
        "--all", action="store_true", help="add runs from earlier versions of the plan"
    )
    parser.add_argument("--figures", metavar="DIR", type=Path, help="for the plots as PDF and SVG")
    parser.add_argument(
        "--algorithms", metavar="LABEL", nargs="+", action="extend", default=[], help="only these"
    )
    parser.add_argument("--control", metavar="LABEL", help="test the others only against this one")
    options = parser.parse(arguments)
    output = options.output
    if output and output.resolve().name == FILE_NAME:
        raise InputError(f"{output} is the name of a store, and a report will not overwrite one")
    form = options.format or _format_for(output)
    choices = options.all, options.algorithms, options.control, options.figures
    text = report_in(output.parent if output else Path(), options.dir, form, *choices)
    if output is None:
        sys.stdout.write(text)
        return 0
    try:
        output.write_text(text, "utf-8", newline="")
    except OSError as error:
        raise InputError(f"cannot write {output}: {error.strerror}") from None
    return 0
