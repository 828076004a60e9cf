"""The summary of a result: its rows, and the text that `ilskit solve` makes of them."""

import json
from collections.abc import Iterator
from typing import Any

from ilskit.components import SLOTS
from ilskit.messages import printable
lazy from ilskit.result import ActionStats, Result

_SHOWN_ACTIONS = 8


def text(result: Result) -> str:
    lines = [("" if at else "actions", line) for at, line in enumerate(_action_lines(result))]
    return "\n".join(f"{key:<10} {printable(value)}" for key, value in [*rows(result), *lines])


def rows(result: Result, most_items: int | None = None) -> list[tuple[str, str]]:
    """Each heading with its text. A solution that is a list is cut short after `most_items`."""
    proof = "" if result.bound is None else f", bound {result.bound}"
    verdict = "verified" if result.verified else "NOT verified"
    facts = {key: value for key, value in result.instance.items() if key != "notes"}
    algorithm = ", ".join(f"{slot} {result.algorithm[slot]['name']}" for slot in SLOTS)
    algorithm += ", in turns" if result.algorithm.get("turns") else ""
    rate = result.moves / max(result.seconds, 1e-9)
    return [
        ("objective", f"{result.objective} ({verdict}{', optimal' if result.optimal else proof})"),
        ("solution", _words(result.solution, most_items)),
        *(
            (f"number {place}", f"objective {one.objective}: {_words(one.solution, most_items)}")
            for place, one in enumerate(result.solutions[1:], 2)
        ),
        ("instance", ", ".join(f"{key} {value}" for key, value in facts.items())),
        ("algorithm", f"{result.algorithm['preset'] or 'custom'}: {algorithm}"),
        ("run", f"seed {result.seed}, backend {result.backend}, stopped by {result.stop_reason}"),
        (
            "time",
            f"{result.load_seconds:.3f} s to load, {result.seconds:.3f} s to search, "
            f"best at {result.seconds_to_best:.3f} s",
        ),
        ("work", f"{result.iterations:,} iterations, {result.moves:,} moves ({rate:,.0f}/s)"),
    ]


def notes(result: Result) -> list[str]:
    """Those on the instance, and those on the run."""
    return [*result.instance.get("notes", ()), *result.notes]


def action_table(result: Result) -> tuple[list[list[str]], int]:
    """A header and the most chosen actions, and the number of actions that are left out."""
    shown = result.actions[:_SHOWN_ACTIONS]
    header = ["", "chosen", "accepted", "new bests", result.cost_unit, "mean reward"]
    table = [header, *(_action_row(stats, result.cost_unit) for stats in shown)]
    return table, len(result.actions) - len(shown)


def _action_row(stats: ActionStats, cost_unit: str) -> list[str]:
    figures = [
        (stats.chosen, ","),
        (stats.accepted, ","),
        (stats.new_bests, ","),
        (stats.cost, ",.3f" if cost_unit == "seconds" else ",.0f"),
        (stats.mean_reward, ".3g"),
    ]
    return [str(stats.action), *("-" if x is None else format(x, form) for x, form in figures)]


def _action_lines(result: Result) -> Iterator[str]:
    if not result.actions:
        return
    table, more = action_table(result)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for label, *cells in table:
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:], strict=False)])
    if more:
        yield f"and {more:,} more in --json"


def _words(solution: Any, most_items: int | None) -> str:
    if hasattr(solution, "tolist"):
        solution = solution.tolist()
    if not isinstance(solution, list | tuple):
        return str(solution)
    words = [_word(item) for item in solution[:most_items]]
    if len(words) < len(solution):
        words.append(f"… ({len(solution):,} in all)")
    return " ".join(words)


def _word(item: object) -> str:
    """Quoted if it would not stand out among others separated by spaces, as a list does."""
    item = item.tolist() if hasattr(item, "tolist") else item
    word = str(item)
    stands_out = isinstance(item, list) or (word and set(word).isdisjoint(' "'))
    return word if stands_out else json.dumps(word, ensure_ascii=False)
