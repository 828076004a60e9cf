"""The selectors against `uniform` on the families of lists and parts: against_uniform.py RESULTS"""

import sys
from pathlib import Path

from comparing import print_leads, scores_of
from families import cases

FAMILIES = "pickups agents bins tours fleets timetables rosters covers".split()  # noqa: SIM905
SELECTORS = ("uniform", "softmax", "ucb", "epsilon-greedy")
SEEDS, SECONDS = range(9201, 9206), 1

if __name__ == "__main__":
    variants = {name: {"selector": name} for name in SELECTORS}
    chosen = [case for case in cases() if case.family in FAMILIES]
    print_leads(scores_of(variants, chosen, SEEDS, SECONDS, Path(sys.argv[1])))
