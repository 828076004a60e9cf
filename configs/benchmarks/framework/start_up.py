"""The time of a whole `ilskit solve` on a tiny graph, beside that of importing numpy."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

ILSKIT = str(Path(sys.executable).with_name("ilskit"))
SOLVE = [ILSKIT, "solve", "kplex", "johnson8-2-4", "--iterations", "10"]
NUMPY = [sys.executable, "-c", "import numpy"]


def seconds(command: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


if __name__ == "__main__":
    pairs = [(seconds(SOLVE), seconds(NUMPY)) for _ in range(21)]
    ours, numpy = map(statistics.median, zip(*pairs, strict=True))
    print(f"ilskit {ours:.3f} s, numpy {numpy:.3f} s, ratio {ours / numpy:.2f}")
