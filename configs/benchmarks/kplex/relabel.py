"""Writes graphs as DIMACS text with their vertices shuffled: relabel.py OUT_DIR FILE...

No solver can then profit from a generator's vertex order, and text is all that the peers read.
"""

import sys
from pathlib import Path

import numpy as np

from ilskit_plugins.graphs import load_graph

SEED = 2026


def relabel(source: Path, target: Path) -> None:
    graph = load_graph(source)
    old = np.random.default_rng(SEED).permutation(graph.n)
    new = np.argsort(old) + 1
    with target.open("w") as out:
        out.write(f"p edge {graph.n} {graph.edges}\n")
        for u, vertex in enumerate(old.tolist(), 1):
            others = np.sort(new[graph.adjacent(vertex)])
            out.write("".join(f"e {u} {v}\n" for v in others[others < u].tolist()))


if __name__ == "__main__":
    folder, *sources = map(Path, sys.argv[1:])
    folder.mkdir(parents=True, exist_ok=True)
    for source in sources:
        relabel(source, folder / f"{source.name.partition('.clq')[0]}.clq")
