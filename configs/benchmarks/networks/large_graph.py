"""A whole `ilskit solve` on a large edge list: large_graph.py FILE VERTICES [--networkx]

The graph has five edges per vertex, degrees that follow a power law with exponent 2.3, and a
planted 3-plex of 60 vertices. The file is written if it does not exist.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

EXPONENT, PLANTED = 2.3, 60


def write_graph(path: Path, n: int) -> None:
    rng = np.random.default_rng(1)
    weights = np.cumsum((np.arange(n) + n / 100_000) ** (-1 / (EXPONENT - 1)))
    ends = np.searchsorted(weights, weights[-1] * rng.random((5 * n, 2)))
    ends[:n, 0] = np.arange(n)
    members = rng.choice(n, PLANTED, replace=False)
    # Every member misses its two neighbours on a ring.
    ring = [(i, j) for i in range(PLANTED) for j in range(i - 1) if (i, j) != (PLANTED - 1, 0)]
    edges = rng.permutation(n)[rng.permutation(np.vstack([ends, members[np.array(ring)]]))]
    with path.open("w") as out:
        for chunk in np.array_split(edges, 1 + n // 100_000):
            out.write("%d %d\n" * len(chunk) % tuple(chunk.ravel().tolist()))


def measure(*arguments: str) -> tuple[bytes, float, float]:
    """The output, the seconds and the peak MiB of a Python process."""
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE) as process:
        assert process.stdout
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return output, time.perf_counter() - started, usage.ru_maxrss / 1024


if __name__ == "__main__":
    file, vertices, *flags = sys.argv[1:]
    if "--write" in flags:
        write_graph(Path(file), int(vertices))
        sys.exit()
    if not Path(file).exists():
        # In a process of its own, because a child's peak memory starts at its parent's.
        measure(__file__, file, vertices, "--write")
    output, seconds, memory = measure("-m", "ilskit", "solve", "kplex", file, "-k", "3", "--json")
    result = json.loads(output)
    print({key: result[key] for key in ("objective", "optimal", "load_seconds", "seconds")})
    print(f"ilskit: {seconds:.2f} s, {memory:.0f} MiB")
    if "--networkx" in flags:
        code = (
            "import networkx, sys, time; t = time.time(); g = networkx.read_edgelist(sys.argv[1]);"
        )
        reading = float(measure("-c", f"{code} print(time.time() - t)", file)[0])
        print(f"networkx.read_edgelist: {reading:.2f} s, {reading / seconds:.1f} times as long")
