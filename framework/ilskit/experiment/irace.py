"""The target runner of an irace scenario. Exported scenarios name this module, so it must stay."""

import json
import sys
from pathlib import Path

from ilskit.algorithm import with_overrides
from ilskit.registry import register
from ilskit.solving import solve


def _target_runner(folder: str, _: str, __: str, seed: str, position: str, *switches: str) -> None:
    data = json.loads((Path(folder) / "cases.json").read_text())
    for plugin in data["plugins"]:
        register(plugin)
    case = data["cases"][int(position)]
    result = solve(
        case["problem"].pop("name"),
        case["source"]["location"],
        algorithm=with_overrides(data["algorithm"], switches),
        seed=int(seed),
        **case["stop"],
        **case["problem"],
    )
    print(-result.objective if case["maximize"] else result.objective)


if __name__ == "__main__":
    _target_runner(*sys.argv[1:])
