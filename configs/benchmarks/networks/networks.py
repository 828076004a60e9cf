"""Whole-process times on the real networks, beside kPEX and Nukplex.

ILSKIT_DATA names the data, and KPEX and NUKPLEX_MASSIVE the two programs. ilskit reads each file as
published. The peers get a clean copy in their own format, and Nukplex is told the optimum.
"""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from ilskit_plugins.graphs import load_graph

DATA = Path(os.environ["ILSKIT_DATA"]).absolute()


def timed(folder: str, *command: object) -> tuple[float, str]:
    started = time.perf_counter()
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, cwd=folder, timeout=60
    )
    return time.perf_counter() - started, done.stdout


def convert(path: Path, folder: Path) -> None:
    graph = load_graph(path)
    pairs = [
        (u, v)
        for u, v in zip(graph.sources().tolist(), graph.neighbours.tolist(), strict=True)
        if u < v
    ]
    sizes = f"{graph.n} {graph.edges}\n"
    (folder / "g.txt").write_text(sizes + "".join(f"{u} {v}\n" for u, v in pairs))
    (folder / "g.clq").write_text(
        f"p edge {sizes}" + "".join(f"e {u + 1} {v + 1}\n" for u, v in pairs)
    )


if __name__ == "__main__":
    seconds, counts = defaultdict[str, list[float]](list), defaultdict[str, int](int)
    for row in csv.DictReader((DATA / "kplex-networks.csv").read_text().splitlines()):
        path, k, optimum = DATA / "networks" / row["file"], row["k"], int(row["optimum"])
        with tempfile.TemporaryDirectory() as folder:
            convert(path, Path(folder))
            solve = "-m", "ilskit", "solve", "kplex", path, "-k", k, "--time", 1, "--seed", 1
            runs = {
                "ilskit": timed(folder, sys.executable, *solve, "--json"),
                "kPEX": timed(folder, os.environ["KPEX"], "g.txt", k),
                "Nukplex": timed(
                    folder,
                    os.environ["NUKPLEX_MASSIVE"],
                    "-f",
                    "g.clq",
                    "-s",
                    k,
                    "-t",
                    1,
                    "-c",
                    1,
                    "-o",
                    optimum,
                ),
            }
        result = json.loads(runs["ilskit"][1])
        counts["ilskit at the optimum"] += result["objective"] == optimum
        counts["ilskit proves it"] += result["optimal"]
        counts["kPEX proves it"] += f"ground truth= {optimum} " in runs["kPEX"][1]
        # Its last line ends with the size and the seconds.
        counts["Nukplex at the optimum"] += runs["Nukplex"][1].split()[-2:-1] == [str(optimum)]
        seconds["ilskit, to its best"].append(result["seconds_to_best"])
        for name, (elapsed, _) in runs.items():
            seconds[name].append(elapsed)
    print(dict(counts))
    for name, values in seconds.items():
        print(f"{name}: median {statistics.median(values):.3f} s, longest {max(values):.3f} s")
