"""Turns a store into rows, tables, tests and plots."""

import os
from typing import Any

from ilskit.display.shown_text import first_lines, shown_as
from ilskit.experiment.reporting import rows
from ilskit.messages import require, unknown

FORMATS = ("text", "csv", "markdown", "latex", "html")


def results(out: str | os.PathLike[str], *, details: bool = False, all: bool = False) -> Any:
    """A pandas frame with one row per run.

    `details` adds each run's solution, trace, actions, config and notes. `all` adds the runs of
    earlier versions of the experiment.
    """
    pandas = require("pandas", "pandas", "a frame of results")
    columns, values = rows.table(out, details=details, everything=all)
    return pandas.DataFrame(values, columns=columns)


def report(out: str | os.PathLike[str], format: str = "text", *, all: bool = False) -> str:
    """The report on an experiment, finished or not, as text, csv, markdown, latex or html."""
    if format not in FORMATS:
        raise unknown("format", format, FORMATS)
    if format == "csv":
        csv = rows.to_csv(*rows.table(out, details=False, everything=all))
        return shown_as(csv, lambda: {"text/plain": first_lines(csv)})
    from ilskit.experiment.reporting import page, render, tables
    from ilskit.experiment.reporting.data import read_data

    data = read_data(out, everything=all, timelines=format == "html")
    document = tables.document(data)
    if format == "html":
        images = page.images(document, data)
        return shown_as(page.html(document, images), lambda: page.in_notebook(document, images))
    if format == "markdown":
        # Notebooks prefer HTML, which is as well: in Markdown they would look for mathematics.
        markdown = render.markdown(document)
        return shown_as(markdown, lambda: page.in_notebook(document) | {"text/markdown": markdown})
    source = render.text(document) if format == "text" else render.latex(document)
    return shown_as(source, lambda: {"text/plain": source})
