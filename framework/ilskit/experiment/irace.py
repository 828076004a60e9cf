"""The target runner of an irace scenario. Exported scenarios name this module, so it must stay."""

import json
import os
import sys
import traceback
from pathlib import Path

from ilskit.loading.overrides import with_overrides
from ilskit.loading.registry import register
from ilskit.solving.request import solve


def _target_runner(folder: str, _: str, __: str, seed: str, position: str, *switches: str) -> float:
    data = json.loads((Path(folder) / "cases.json").read_text())
    for plugin in data["plugins"]:
        register(plugin)
    case = data["cases"][int(position)]
    # A scenario from before there were studies has one algorithm.
    algorithm = data.get("algorithm") or data["algorithms"][case["group"]]
    result = solve(
        case["problem"].pop("name"),
        case["source"]["location"],
        algorithm=with_overrides(algorithm, switches),
        seed=int(seed),
        **case["stop"],
        **case["problem"],
    )
    return -result.objective if case["maximize"] else result.objective


def _main() -> None:
    """irace reads both outputs and takes nothing but the cost, so notes and prints are dropped."""
    with os.fdopen(os.dup(1), "w") as answer, Path(os.devnull).open("w") as nowhere:
        for output in (1, 2):
            os.dup2(nowhere.fileno(), output)
        try:
            print(_target_runner(*sys.argv[1:]), file=answer)
        except Exception:
            traceback.print_exc(file=answer)
            sys.exit(1)


if __name__ == "__main__":
    _main()
