"""Proofs in 5 s, interleaved with kPEX and U-MkP: against_exact.py KPEX UMKP K,K,... GRAPH...

The times leave out loading, and an unfinished proof counts as the limit.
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

LIMIT, TO_LOAD, SEED = 5.0, 0.5, 3001
KPEX_ANSWER = r"ground truth= (\d+) , kPEX time: ([\d.]+)"
UMKP_ANSWER = r"MaxKPlex_Size: (\d+) t_Total: ([\d.]+)"


def write_binary(graph: Graph, path: Path) -> None:
    head = [4, graph.n, len(graph.neighbours)]
    np.concatenate([head, np.diff(graph.offsets), graph.neighbours]).astype(np.uint32).tofile(path)


def peer(program: str, answer: str, path: Path, k: int) -> tuple[int | None, float]:
    command = [program, str(path), str(k)]
    try:
        done = subprocess.run(
            command, capture_output=True, text=True, timeout=LIMIT + TO_LOAD, cwd=path.parent
        )
    except subprocess.TimeoutExpired:
        return None, LIMIT
    size, seconds = re.findall(answer, done.stdout)[-1]
    return (int(size), float(seconds)) if float(seconds) < LIMIT else (None, LIMIT)


if __name__ == "__main__":
    kpex, umkp, ks, *paths = sys.argv[1:]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name in paths:
            write_binary(graph := load_graph(name), binary := Path(folder) / "graph.bin")
            for k in map(int, ks.split(",")):
                result = ilskit.solve("kplex", graph, k=k, seed=SEED, time=LIMIT)
                ours = (int(result.objective), result.seconds) if result.optimal else (None, LIMIT)
                peers = peer(kpex, KPEX_ANSWER, binary, k), peer(umkp, UMKP_ANSWER, binary, k)
                rows.append((ours, *peers))
                print(Path(name).stem, k, result.objective, result.bound, *rows[-1], flush=True)
    for label, runs in zip(("ilskit", "kPEX", "U-MkP"), zip(*rows, strict=True), strict=True):
        seconds = statistics.geometric_mean(seconds for _, seconds in runs)
        print(f"{label}: {sum(size is not None for size, _ in runs)} proofs, {seconds:.3f} s")
