"""Time and memory on large random problems under a limit of 1 s: scale.py items|parts SIZE"""

import resource
import sys
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins.models import Binary, Lists


class Tours(Lists):
    """From points and not from a matrix, so that the user's own data is linear too."""

    size = staticmethod(len)

    def lists(self, points: Any) -> int:
        return len(points) // 20

    @staticmethod
    def objective(items: Any, k: int, points: Any) -> float:
        length, last = 0.0, 0j
        for item in items:
            length, last = length + abs(points[item] - last), points[item]
        return length + abs(last)

    @staticmethod
    def violation(items: Any, k: int, points: Any) -> int:
        return max(len(items) - 25, 0)


class Cut(Binary):
    """Max-Cut with a part for each edge, and five edges for each vertex."""

    maximize = True

    def size(self, edges: Any) -> int:
        return len(edges) // 5

    def objective_parts(self, edges: Any) -> Any:
        return {is_cut: edges}


def is_cut(ends: Any, edge: int, edges: Any) -> Any:
    return ends[0] != ends[1]


def instance(kind: str, size: int) -> Any:
    rng = np.random.default_rng(0)
    if kind == "items":
        return rng.uniform(-1, 1, size) + 1j * rng.uniform(-1, 1, size)
    ends, vertices = rng.integers(size // 5, size=size), size // 5
    return np.column_stack([ends, (ends + rng.integers(1, vertices, size)) % vertices])


if __name__ == "__main__":
    kind, size = sys.argv[1], int(sys.argv[2])
    model: Any = Tours if kind == "items" else Cut
    ilskit.solve(model, instance(kind, 100), moves=1000, seed=1)
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    result = ilskit.solve(model, instance(kind, size), time=1, seed=1)
    grown = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024
    print(
        f"{size:,} {kind}: set-up {result.load_seconds:.2f} s, first solution after "
        f"{result.trace[0].seconds:.2f} s, ended after {result.seconds:.3f} s, "
        f"{grown:.0f} MiB more; from {result.trace[0].objective:.0f} to {result.objective:.0f}"
    )
