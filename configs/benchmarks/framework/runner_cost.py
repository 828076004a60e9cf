"""The cost of `ilskit run` and `ilskit report` themselves, and the throughput of two jobs."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def measure(*arguments: object) -> tuple[float, float]:
    """The seconds and the peak MiB."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "ilskit", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        usage = os.wait4(process.pid, 0)[2]
    return round(time.perf_counter() - started, 2), round(usage.ru_maxrss / 1024)


def experiment(path: Path, runs: int, moves: int) -> Path:
    spec = {"problem": "kplex", "instances": "keller4", "algorithms": ["bls-rle", "adaptive"]}
    path.write_text(json.dumps({**spec, "seeds": runs // 2, "stop": {"moves": moves}}))
    return path


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file = experiment(folder / "e.yaml", 60, 4_000_000)
        one, two = (measure("run", file, "--out", folder / f"j{n}", "--jobs", n)[0] for n in (1, 2))
        print(f"two jobs against one: {one / two:.2f} times", flush=True)
        for runs in (10_000, 100_000):
            out = folder / str(runs)
            print(runs, "run", measure("run", experiment(file, runs, 1), "--out", out))
            for form in ("text", "csv", "html"):
                print(runs, form, measure("report", out, "--format", form))
