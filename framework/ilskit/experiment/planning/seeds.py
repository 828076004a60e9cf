"""The key `seeds`: a count, a list or a range."""

from collections.abc import Mapping, Sequence
from typing import Any

from ilskit.experiment.planning.sweeps import check_count
from ilskit.loading.yamlfile import each, mapping
from ilskit.params import Param
from ilskit.solving.request import SEED

MAX_RUNS = 5_000_000


def read_seeds(spec: Mapping[str, Any]) -> Sequence[int]:
    given = spec.get("seeds", 1)
    if isinstance(given, list | tuple | range):
        seeds: dict[int, None] = {}
        for seed, line in each(spec, "seeds"):
            with line:
                seeds[SEED.convert(seed, "a seed")] = None
        return list(seeds)
    span = (
        mapping(given, "seeds", ("first", "count"))
        if isinstance(given, Mapping)
        else {"count": given}
    )
    count = Param(None, min=1, kind=int).convert(span.get("count", 1), "the number of seeds")
    check_count(count, MAX_RUNS, "runs")
    first = SEED.convert(span.get("first", 1), "the first seed")
    return range(first, SEED.convert(first + count - 1, "the last seed") + 1)
