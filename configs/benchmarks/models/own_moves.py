"""What a move of the user's costs, and how much time a useless one gets."""

import logging
import runpy
from statistics import median
from typing import Any

import numpy as np
from cases import DATA, EXAMPLES

import ilskit
from ilskit_plugins.models import move

FILES = {
    "FlowShop": "flowshop/ta051.txt",
    "Knapsack": "knapsack/cb5x250-10.txt",
    "Colouring": "colouring/le450_15a.col",
    "Routes": "routing/X-n200-k36.vrp",
    "Schedule": "shops/mk10.fjs",
}
MODELS = {name: runpy.run_path(f"{EXAMPLES}/{name.lower()}.py")[name] for name in FILES}


def swap(x: Any, rng: np.random.Generator, instance: Any) -> None:
    i, j = rng.integers(len(x)), rng.integers(len(x))
    x[i], x[j] = x[j], x[i]


def swaps_per_second(model: Any) -> float:
    algorithm = {"perturbation": {"use": ["anneal-swap"]}}
    result = ilskit.solve(model, DATA / FILES["FlowShop"], time=0.3, algorithm=algorithm)
    return result.moves / result.seconds


def useless_for(name: str) -> Any:
    """It evaluates the solution a hundred times, and then makes a swap that any model has."""
    objective = MODELS[name].objective

    def of_array(x: Any, rng: np.random.Generator, instance: Any) -> None:
        for _ in range(100):
            if objective(x, instance) == rng.random():
                return
        swap(x, rng, instance)

    def of_kinds(x: Any, rng: np.random.Generator, instance: Any) -> None:
        for _ in range(100):
            if objective(x, instance) == rng.random():
                return
        swap(x[0], rng, instance)

    def of_lists(x: Any, rng: np.random.Generator, instance: Any) -> None:
        for _ in range(100):
            if objective(x[0], 0, instance) == rng.random():
                return
        swap(x[0], rng, instance)

    return move({"Routes": of_lists, "Schedule": of_kinds}.get(name, of_array))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    shop = MODELS["FlowShop"]
    own = type("Own", (shop,), {"swap": move(swap)})
    ratio = median(swaps_per_second(own) / swaps_per_second(shop) for _ in range(7))
    print(f"a swap of one's own: {ratio:.2f} times the moves")
    for name, file in FILES.items():
        model = type(name, (MODELS[name],), {"useless": useless_for(name)})
        for selector in ("softmax", "ucb", "epsilon-greedy"):
            params: dict[str, Any] = {"colours": 14} if name == "Colouring" else {}
            algorithm = {"selector": selector}
            result = ilskit.solve(model, DATA / file, time=1, algorithm=algorithm, **params)
            spent = sum(row.cost or 0 for row in result.actions if "useless" in row.action)
            print(f"{name}, {selector}, {result.backend}: {spent / result.seconds:.1%} of the time")
