"""The families' mean scores with default settings: classics.py RESULTS [PATTERN...]"""

import sys
from pathlib import Path

import numpy as np
from comparing import scores_of
from families import COUNTED, cases

SEEDS, SECONDS = (9001, 9002, 9003), 5
SEEN = """lr104 lr2_2_3 lrc1_2_5 lr1_4_6 c20200 d10100 e20200 Falkenauer_t120_00 Falkenauer_t249_00
Falkenauer_u1000_00 HARD2 p4_72 p16_81 pb_200_01 pr2392 rl5915 ftv170 HFVRP_X125-HVRP
MDVRPTW_PR11A PCVRPTW_RC2_10_1 VRPTW_R2_2_4 ta11 swv06 comp02 comp07 roster9 roster19
scpclr12_unicost scpnrg1_unicost scpcyc08_unicost pb_300_01 ta41 abz7""".split()  # noqa: SIM905
"""The instances on which the mechanisms for these families were designed."""

if __name__ == "__main__":
    chosen = list(cases(*sys.argv[2:]))
    scores = scores_of({"default": None}, chosen, SEEDS, SECONDS, Path(sys.argv[1]))
    for family in dict.fromkeys(case.family for case in chosen):
        print(f"{family}, in {COUNTED.get(family, '%')}:", end="")
        for name, wanted in {"all": (0, 1), "seen": (1,), "others": (0,)}.items():
            own = [x for x in chosen if x.family == family and (x.path.stem in SEEN) in wanted]
            if own:
                print(f"  {name} {np.mean([scores[case]['default'] for case in own]):.2f}", end="")
        print()
