"""Cliques in 8 s against NuMVC, interleaved over five seeds: cliques.py NUMVC GRAPH...

NUMVC takes the complement graph, a cover size to stop at, the seconds and a seed. Both sides stop
at the best known size.
"""

import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import ilskit
from ilskit_plugins.graphs import Graph, load_graph

SECONDS, SEEDS = 8, range(3001, 3006)
BEST_KNOWN = {
    **{"MANN_a9": 16, "MANN_a27": 126, "MANN_a45": 345, "MANN_a81": 1100},
    **{"keller4": 11, "keller5": 27, "keller6": 59},
    **{f"brock200_{i}": size for i, size in enumerate([21, 12, 15, 17], 1)},
    **{f"brock400_{i}": size for i, size in enumerate([27, 29, 31, 33], 1)},
    **{f"brock800_{i}": size for i, size in enumerate([23, 24, 25, 26], 1)},
    **{"C125.9": 34, "C250.9": 44, "C500.9": 57, "C1000.9": 68, "C2000.9": 80},
    **{"C2000.5": 16, "C4000.5": 18},
}


def write_complement(graph: Graph, path: Path) -> None:
    apart = np.ones((graph.n, graph.n), bool)
    apart[graph.sources(), graph.neighbours] = False
    pairs = (np.argwhere(np.triu(apart, 1)) + 1).tolist()
    lines = "".join(f"e {u} {v}\n" for u, v in pairs)
    path.write_text(f"p edge {graph.n} {len(pairs)}\n{lines}")


def numvc(program: str, graph: Graph, complement: Path, target: int, seed: int) -> int:
    command = [program, *map(str, (complement, graph.n - target, SECONDS, seed))]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    clique = [int(v) - 1 for v in re.findall(r"(?m)^\d.*", output)[-1].split()]
    assert all(np.isin(clique, graph.adjacent(v)).sum() == len(clique) - 1 for v in clique)
    return len(clique)


def compare(program: str, path: Path, complement: Path) -> None:
    graph = load_graph(path)
    target = BEST_KNOWN.get(path.stem) or int(re.findall(r"frb(\d+)", path.stem)[0])
    write_complement(graph, complement)
    ours, theirs = [], []
    for seed in SEEDS:
        result = ilskit.solve("kplex", graph, k=1, seed=seed, time=SECONDS, target=target)
        ours.append(result.objective)
        theirs.append(numvc(program, graph, complement, target, seed))
    print(path.stem, target, statistics.mean(ours), statistics.mean(theirs), flush=True)


if __name__ == "__main__":
    print("graph best_known ilskit NuMVC")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[2:]:
            compare(sys.argv[1], Path(name), Path(folder) / "complement.mis")
