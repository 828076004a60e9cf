"""Turns a store into rows, tables, tests and plots."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ilskit.display.shown_text import first_lines, shown_as
from ilskit.errors import InputError
from ilskit.experiment.reporting import rows
from ilskit.experiment.reporting.data import read_study
from ilskit.messages import require, unknown
lazy from ilskit.experiment.reporting import documents, latex, page, render

FORMATS = ("text", "csv", "markdown", "latex", "html")

Folder = str | os.PathLike[str]


def results(out: Folder, *, details: bool = False, all: bool = False) -> Any:
    """A pandas frame with one row per run.

    `details` adds each run's solution, trace, actions, config, notes and timeline. `all` adds the
    runs of earlier versions of the experiment.
    """
    pandas = require("pandas", "pandas", "a frame of results")
    columns, values = rows.table(out, details=details, everything=all)
    return pandas.DataFrame(values, columns=columns)


def actions(out: Folder, *, all: bool = False) -> Any:
    """A pandas frame with one row for each action that a run chose, and all its totals."""
    pandas = require("pandas", "pandas", "a frame of actions")
    columns, values = rows.action_table(out, everything=all)
    return pandas.DataFrame(values, columns=columns)


def report(
    out: Folder,
    format: str = "text",
    *,
    all: bool = False,
    algorithms: str | Sequence[str] = (),
    control: str | None = None,
    figures: Folder | None = None,
) -> str:
    """The report on an experiment, finished or not, as text, csv, markdown, latex or html.

    `algorithms` keeps only those labels. With a `control`, the others are tested only against that
    one. `figures` is a folder that gets each plot as PDF and SVG.
    """
    names = [algorithms] if isinstance(algorithms, str) else list(map(str, algorithms))
    folder = None if figures is None else Path(figures)
    return report_in(Path(), out, format, all, names, control, folder)


def report_in(
    home: Path,
    out: Folder,
    form: str,
    everything: bool,
    algorithms: Sequence[str],
    control: str | None,
    figures: Path | None,
) -> str:
    """A report that is to be saved in the folder `home`, and finds its figures from there."""
    if form not in FORMATS:
        raise unknown("format", form, FORMATS)
    if form == "csv":
        if control is not None or figures is not None:
            raise InputError("csv has only the runs, so it takes neither a control nor figures")
        table = rows.table(out, details=False, everything=everything, algorithms=algorithms)
        csv = rows.to_csv(*table)
        return shown_as(csv, lambda: {"text/plain": first_lines(csv)})
    link = Path(os.path.relpath(figures.resolve(), home.resolve())) if figures else Path()
    paths = latex.figure_paths(link, figures) if figures and form == "latex" else ""
    if is_drawn := form == "html" or figures is not None:
        require("matplotlib", "matplotlib", "a report with plots")
    study = read_study(
        out, everything=everything, timelines=is_drawn, algorithms=algorithms, control=control
    )
    document = documents.document(study)
    if is_drawn:
        from ilskit.experiment.reporting.figures import illustrated

        document = illustrated(document, figures)
    if form == "html":
        return shown_as(page.html(document), lambda: page.in_notebook(document))
    if form == "markdown":
        # Notebooks prefer HTML, which is as well: in Markdown they would look for mathematics.
        markdown = render.markdown(document, link)
        return shown_as(markdown, lambda: page.in_notebook(document) | {"text/markdown": markdown})
    source = render.text(document) if form == "text" else latex.latex(document, paths)
    return shown_as(source, lambda: {"text/plain": source})
