"""dwave-samplers' annealing as an outside solver: dwave_annealing.py FILE SECONDS SEED

It makes ten reads, with as many sweeps as fit the time by an untimed trial, and prints the best.
"""

import json
import sys
import time

import numpy as np
from dwave.samplers import SimulatedAnnealingSampler

READS, TRIAL_SWEEPS = 10, 2000

if __name__ == "__main__":
    file, seconds, seed = sys.argv[1], float(sys.argv[2]), int(sys.argv[3])
    couplings = {(int(u), int(v)): weight for u, v, weight in np.loadtxt(file, skiprows=1)}

    def sample(reads: int, sweeps: int) -> tuple[dict[int, int], float]:
        started = time.perf_counter()
        sampler = SimulatedAnnealingSampler()
        found = sampler.sample_ising({}, couplings, num_reads=reads, num_sweeps=sweeps, seed=seed)
        return found.first.sample, time.perf_counter() - started

    per_sweep = (sample(1, TRIAL_SWEEPS)[1] - sample(1, 1)[1]) / TRIAL_SWEEPS
    spins, elapsed = sample(READS, int(seconds / per_sweep / READS))
    print(
        json.dumps({"solution": [v for v, spin in spins.items() if spin > 0], "seconds": elapsed})
    )
