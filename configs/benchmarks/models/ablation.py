"""What rules of csrc/models/options.h are worth: ablation.py RESULTS PATTERN OPTION[=FACTOR]...

Each option is multiplied by its factor, or else switched off, and run in turns with the default on
the instances whose names match. A rule pays if the search without it wins less than half.
"""

import sys
from pathlib import Path
from typing import Any

from comparing import print_leads, scores_of
from families import cases

import ilskit
from ilskit_plugins.auto.thermostat import Thermostat
from ilskit_plugins.auto.walks import Annealer

SEEDS, SECONDS = range(1, 9), 2


class Ablating(Thermostat):
    change: str = ilskit.param("", "OPTION or OPTION=FACTOR")

    def create(self) -> Any:
        option, _, factor = self.change.partition("=")
        state = self.context._state
        assert isinstance(state, Annealer)
        state.scale_option(option, float(factor or 0))
        return super().create()


if __name__ == "__main__":
    results, pattern, *changes = sys.argv[1:]
    ilskit.register(Ablating)
    variants = {one: {"acceptance": {"name": "ablating", "change": one}} for one in changes}
    chosen = list(cases(pattern))
    print_leads(scores_of({"default": None} | variants, chosen, SEEDS, SECONDS, Path(results)))
