"""The manual's routes and roster with their data in each form, against a named tuple of arrays.

Each form gets the example's own source, with its look-ups rewritten. The figure is a ratio of CPU
times under one budget of moves, and the runs must take the same steps.
"""

import re
import time
from collections.abc import Callable, Iterator
from dataclasses import make_dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np
from cases import DATA, EXAMPLES

import ilskit

ROUNDS, MOVES = 7, 300_000
Fields = dict[str, Any]


def run(source: str) -> Fields:
    space: Fields = {"__name__": "example"}
    exec(source, space)
    return space


def dataclass_of(fields: Fields) -> Any:
    return make_dataclass("Data", fields, slots=True)(**fields)


def forms(source: str, name: str, fields: Fields, index: str) -> Iterator[tuple[str, str, Any]]:
    """The instance is called `name`, and there is a record for each value of `index`."""
    lists = {key: np.asarray(value).tolist() for key, value in fields.items()}
    nested = re.sub(rf"{name}\.\w+\[.*, .*\]", lambda found: _one_by_one(found[0]), source)
    yield "dataclass of arrays", source, dataclass_of(fields)
    inner = SimpleNamespace(inner=SimpleNamespace(**fields), title="Monday")
    yield "nested namespaces", re.sub(rf"\b{name}\.", f"{name}.inner.", source), inner
    yield "dict of arrays", re.sub(rf"\b{name}\.(\w+)", rf'{name}["\1"]', source), fields
    yield "dataclass of lists", nested, dataclass_of(lists)
    yield "dict of lists", re.sub(rf"\b{name}\.(\w+)", rf'{name}["\1"]', nested), lists
    by_index = rf"\b{name}\.(\w+)\[{index}\]"
    keys = sorted(set(re.findall(by_index, nested)))
    record = make_dataclass("Record", ["title", *keys])
    records = [record("text", *row) for row in zip(*(lists[key] for key in keys), strict=True)]
    with_records = re.sub(by_index, rf"{name}.records[{index}].\1", nested)
    yield "list of records", with_records, dataclass_of(lists | {"records": records})


def _one_by_one(text: str) -> str:
    """Turns `a[i, j]` into `a[i][j]`."""
    brackets, result = [], ""
    for letter in text.replace(", ", ","):
        if letter in "[(":
            brackets.append(letter)
        elif letter in "])" and brackets:
            brackets.pop()
        result += "][" if letter == "," and brackets[-1:] == ["["] else letter
    return result


def model_of(source: str, cls: str, original: Any, arrays: Any) -> Any:
    """Its static functions come from the source, and its methods still look at the arrays."""
    space = run(source)

    def on_arrays(method: Callable[..., Any]) -> Any:
        def call(self: Any, _: Any) -> Any:
            value = method(self, arrays)
            is_parts = isinstance(value, dict)
            return {space[key.__name__]: value[key] for key in value} if is_parts else value

        return call

    names = {"size", "lists", "values", "objective_parts", "violation_parts"} & set(vars(original))
    methods = {name: on_arrays(getattr(original, name)) for name in names}
    return type(cls, (space[cls],), methods | {"load": lambda _, data: data})


def compare(example: str, cls: str, file: str, name: str, index: str) -> None:
    source = (EXAMPLES / example).read_text()
    space = run(source)
    arrays = space[cls]().load(str(DATA / file))
    variants = [("named tuple", source, arrays), *forms(source, name, arrays._asdict(), index)]
    models = [model_of(text, cls, space[cls], arrays) for _, text, _ in variants]
    seconds = np.zeros((ROUNDS, len(variants)))
    for seed in range(ROUNDS):
        outcomes = set()
        for at, (model, (form, _, data)) in enumerate(zip(models, variants, strict=True)):
            started = time.process_time()
            result = ilskit.solve(model, data, moves=MOVES, seed=seed)
            seconds[seed, at] = time.process_time() - started
            assert result.backend == "c-numba", form
            outcomes.add((result.objective, result.iterations, str(result.solution)))
        assert len(outcomes) == 1, "the forms took different steps"
    speeds = np.median(seconds[1:, :1] / seconds[1:], axis=0)  # The first round compiles.
    for (form, _, _), speed in zip(variants[1:], speeds[1:], strict=True):
        print(f"{file}, {form}: {speed:.2f}")


if __name__ == "__main__":
    compare("routes.py", "Routes", "routing/X-n200-k36.vrp", "customers", "item")
    compare("roster.py", "Roster", "rosters/roster7.json", "ward", "nurse")
