"""Turns a store into rows, tables, tests and plots."""

from __future__ import annotations

import os
from typing import Any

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
        return rows.to_csv(*rows.table(out, details=False, everything=all))
    from ilskit.experiment.reporting import render, tables
    from ilskit.experiment.reporting.data import read_data

    data = read_data(out, everything=all, timelines=format == "html")
    document = tables.document(data)
    if format == "html":
        from ilskit.experiment.reporting import page

        return page.html(document, data)
    return {"text": render.text, "markdown": render.markdown, "latex": render.latex}[format](
        document
    )
