"""SciPy's quadratic_assignment as an outside solver: scipy_restarts.py FILE SECONDS SEED

For half of the time it restarts FAQ from random points. For the other half, 2opt improves on FAQ's
results, best first.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from scipy.optimize import quadratic_assignment

if __name__ == "__main__":
    file, seconds, rng = sys.argv[1], float(sys.argv[2]), np.random.default_rng(int(sys.argv[3]))

    size, *entries = map(int, Path(file).read_text().split())
    a, b = np.reshape(entries, (2, size, size))
    started, found = time.perf_counter(), []
    while time.perf_counter() - started < seconds / 2:
        found.append(quadratic_assignment(a, b, "faq", {"P0": "randomized", "rng": rng}))
    for start in sorted(found, key=lambda result: result.fun):
        if time.perf_counter() - started < seconds:
            guess = np.column_stack([np.arange(size), start.col_ind])
            found.append(quadratic_assignment(a, b, "2opt", {"partial_guess": guess, "rng": rng}))
    best = min(found, key=lambda result: result.fun)
    elapsed = time.perf_counter() - started
    print(json.dumps({"solution": (best.col_ind + 1).tolist(), "seconds": elapsed}))
