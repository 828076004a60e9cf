"""How often the second of two identical algorithms is the faster: order_effect.py SEEDS"""

import sys
import tempfile

from ilskit import experiment

SPEC = {
    "problem": "kplex",
    "instances": ["keller4", "hamming6-4", "johnson8-4-4", "hamming8-4"],
    "algorithms": {"first": "ils", "second": "ils"},
    "stop": {"moves": 200},
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as out:
        frame = experiment.run({**SPEC, "seeds": int(sys.argv[1])}, out)
    times = frame.pivot_table("seconds_to_best", ["instance", "seed"], "algorithm")
    wins = times["second"] < times["first"]
    print(f"the second wins {wins.mean():.1%} of {len(wins):,} pairs, ± {wins.sem():.1%}")
