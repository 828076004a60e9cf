"""Readers that several families share."""

import re
from pathlib import Path
from typing import Any

import numpy as np


def numbers(source: str, kind: type = int) -> np.ndarray:
    """All of a file's numbers, except on lines that start with # or %."""
    lines = Path(source).read_text().splitlines()
    words = [word for line in lines if not line.startswith(("#", "%")) for word in line.split()]
    return np.array(words, kind)


def euclidean(points: np.ndarray) -> np.ndarray:
    """The distance between each two points, not rounded."""
    distances: np.ndarray = np.hypot(*(points[:, None] - points).T)
    return distances


def sections(source: str) -> dict[str, Any]:
    """A file in the format of TSPLIB (G. Reinelt), or of VRPLIB, which extends it.

    `NAME : text` gives the text under NAME. `NAME_SECTION` gives a table under NAMES, without the
    column that numbers its rows, except that EDGE_WEIGHTS is flat and whole.
    """
    text = Path(source).read_text()
    found = {key: value.strip() for key, value in re.findall(r"^(\w+)\s*:(.*)$", text, re.M)}
    for key, body in re.findall(r"^(\w+)_SECTION\s*\n([-\d\s.e+]*)", text, re.M):
        if key == "EDGE_WEIGHT":
            found[key + "S"] = np.array(body.split(), float)
        else:
            rows = [line.split() for line in body.strip().splitlines()]
            found[key + "S"] = np.array(rows, float)[:, 1:]
    return found
