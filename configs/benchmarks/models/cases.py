"""The 24 instances of the three example models, from the folder that ILSKIT_DATA names."""

import csv
import os
import runpy
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numba

DATA = Path(os.environ["ILSKIT_DATA"])
EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
CLASSES = {"flowshop": "FlowShop", "knapsack": "Knapsack", "colouring": "Colouring"}


class Case(NamedTuple):
    kind: str
    model: Any
    path: Path
    params: dict[str, int]
    best: int
    """The best known objective. For a colouring it is 0, with the best known number of colours."""


def cases(kind: str) -> Iterator[Case]:
    model = runpy.run_path(str(EXAMPLES / f"{kind}.py"))[CLASSES[kind]]
    for row in csv.DictReader((DATA / "files.csv").read_text().splitlines()):
        if row["file"].startswith(f"{kind}/"):
            path, best = DATA / row["file"], int(row["best_known"])
            colouring = kind == "colouring"
            yield Case(
                kind, model, path, {"colours": best} if colouring else {}, best * (not colouring)
            )


def compiled(function: Any) -> Callable[..., Any]:
    """With the same checks and inlining as ilskit compiles it."""
    jit = numba.njit(boundscheck=True, forceinline=True)
    if "total" in function.__globals__:
        helper = function.__globals__["total"]
        function.__globals__["total"] = jit(getattr(helper, "py_func", helper))
    return jit(function)  # type: ignore[no-any-return]
