"""Adds the plots to a report, and writes them as files."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from ilskit.errors import InputError
from ilskit.experiment.labels import file_name
from ilskit.experiment.reporting import plots
from ilskit.experiment.reporting.parts import Document, Image, Part
from ilskit.messages import announced
from ilskit.plotting import column

_MAX_CASES_IN_A_PAGE, _MAX_CASES_IN_FILES = 4, 200


def illustrated(document: Document, folder: Path | None) -> Document:
    """With a folder, each plot is written there too, as PDF and SVG."""
    max_cases = _MAX_CASES_IN_FILES if folder else _MAX_CASES_IN_A_PAGE
    taken: set[str] = set()

    def images(part: Part) -> Iterator[Image]:
        for words, caption, figure in plots.plots(part, max_cases):
            base = file_name(part.title.lower() if part.is_overall else part.title, *words)
            names = chain([base], (f"{base}-{number}" for number in count(2)))
            # Some file systems take no notice of capitals.
            taken.add((name := next(x for x in names if x.lower() not in taken)).lower())
            svg = column.as_svg(figure)
            if folder:
                _write(folder / f"{name}.svg", svg)
                _write(folder / f"{name}.pdf", column.as_pdf(figure))
            yield Image(name, f"{part.title}: {caption}" if part.title else caption, svg)

    def notes(part: Part) -> list[str]:
        if part.is_overall or len(part.data.cases) <= max_cases:
            return part.notes
        more = "" if folder else f"; with --figures, up to {_MAX_CASES_IN_FILES} do"
        return [*part.notes, f"The first {max_cases} cases have plots of their own{more}."]

    with column.settings(), announced("the plots to be drawn") if folder else nullcontext():
        parts = [
            replace(part, images=list(images(part)), notes=notes(part)) if part.tables else part
            for part in document.parts
        ]
    return replace(document, parts=parts)


def _write(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
