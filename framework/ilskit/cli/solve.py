"""`ilskit solve`."""

from __future__ import annotations

import json
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from ilskit.cli import FAILED, INTERRUPTED, say
from ilskit.cli.parser import Parser, problem_params
from ilskit.components import SLOTS
from ilskit.engine.stop_rules import RULES
from ilskit.errors import InputError, Interrupted, PluginError, StorageError
from ilskit.loading.overrides import with_overrides
from ilskit.loading.registry import registry
from ilskit.messages import printable
from ilskit.method_hooks import ilskit_to_json
from ilskit.precedence import add_later_flag
from ilskit.result import Progress, Result, jsonable
from ilskit.solving.request import JOBS, SEED, SOLUTIONS, notes_logger, solve

_SHOWN_ACTIONS = 8


def main(arguments: Sequence[str]) -> int:
    parser = Parser("solve")
    parser.add_argument("--algorithm", metavar="PRESET_OR_YAML", help="see 'ilskit plugins'")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change a component or a parameter: selector=ucb, selector.c=1.5",
    )
    parser.add_argument("--seed", metavar="N", help=SEED.help)
    parser.add_argument("--jobs", metavar="N", default=1, help=JOBS.help)
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    for flag, what in (
        ("--export", "the solution"),
        ("--export-all", "the instance with the solution marked"),
    ):
        parser.add_argument(flag, action="append", default=[], metavar="FILE", help=f"write {what}")
    rules = parser.add_argument_group("stop rules (10 seconds if there is no budget)")
    for key, rule in RULES.items():
        rules.add_argument(f"--{key}", help=rule.help)
    parser.add_problem(arguments)
    add_later_flag(parser, "--initial", metavar="RESULT.json", help="start from this solution")
    add_later_flag(parser, "--log", metavar="FILE.csv", help="write a row for each iteration")
    add_later_flag(parser, "--solutions", metavar="N", help=SOLUTIONS.help)
    options = parser.parse(arguments)
    keywords = {key: getattr(options, key) for key in (*RULES, "initial", "log", "solutions")}
    problem = registry().get("problem", options.problem)(**problem_params(options))

    status = 0
    try:
        with _live_progress() as progress, _notes_withheld():
            result = solve(
                problem,
                options.instance,
                algorithm=with_overrides(options.algorithm, options.set),
                seed=options.seed,
                jobs=options.jobs,
                export=options.export,
                export_all=options.export_all,
                progress=progress,
                **keywords,
            )
    except Interrupted as interrupted:
        result, status = interrupted.result, INTERRUPTED
    except Exception as error:
        best = error.result if isinstance(error, StorageError) else None
        if (best := best or getattr(error, "ilskit_result", None)) is None:
            raise
        if isinstance(error, InputError | PluginError | StorageError):
            say(f"error: {error}")
        else:
            traceback.print_exception(error)
        result, status = best, FAILED
    for note in (*result.instance.get("notes", ()), *result.notes):
        say(f"note: {note}")
    to_json = partial(ilskit_to_json, problem)
    solutions = [one._replace(solution=to_json(one.solution)) for one in result.solutions]
    result = replace(result, solution=to_json(result.solution), solutions=solutions)
    print(json.dumps(result.to_dict(), default=jsonable) if options.json else _text(result))
    return status


@contextmanager
def _notes_withheld() -> Iterator[None]:
    """This command prints them itself, once the status line is gone."""
    notes_logger.disabled = True
    try:
        yield
    finally:
        notes_logger.disabled = False


@contextmanager
def _live_progress() -> Iterator[Callable[[Progress], None] | None]:
    """A status line on a terminal. It appears late, so that short runs never import rich."""
    if not sys.stderr.isatty():
        yield None
        return
    status = None

    def show(now: Progress) -> None:
        nonlocal status
        if status is None and now.seconds > 0.2:
            from rich.console import Console

            status = Console(stderr=True).status("")
            status.start()
        if status is not None:
            status.update(f"best {now.objective} after {now.seconds:.1f} s, {now.moves:,} moves")

    try:
        yield show
    finally:
        if status is not None:
            status.stop()


def _word(item: object) -> str:
    """Quoted if it would not stand out in a list separated by spaces."""
    text = str(item.tolist() if hasattr(item, "tolist") else item)
    return json.dumps(text, ensure_ascii=False) if not text or set(text) & set(' "') else text


def _words(solution: Any) -> str:
    if hasattr(solution, "tolist"):
        solution = solution.tolist()
    return " ".join(map(_word, solution)) if isinstance(solution, list | tuple) else str(solution)


def _text(result: Result) -> str:
    proof = "" if result.bound is None else f", bound {result.bound}"
    verdict = "verified" if result.verified else "NOT verified"
    facts = {key: value for key, value in result.instance.items() if key != "notes"}
    algorithm = ", ".join(f"{slot} {result.algorithm[slot]['name']}" for slot in SLOTS)
    algorithm += ", in turns" if result.algorithm.get("turns") else ""
    rate = result.moves / max(result.seconds, 1e-9)
    rows = [
        ("objective", f"{result.objective} ({verdict}{', optimal' if result.optimal else proof})"),
        ("solution", _words(result.solution)),
        *(
            (f"number {place}", f"objective {one.objective}: {_words(one.solution)}")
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
    rows += [("" if at else "actions", line) for at, line in enumerate(_action_lines(result))]
    return "\n".join(f"{key:<10} {printable(value)}" for key, value in rows)


def _action_lines(result: Result) -> Iterator[str]:
    shown = result.actions[:_SHOWN_ACTIONS]
    if not shown:
        return
    table = [["", "chosen", "accepted", "new bests", result.cost_unit, "mean reward"]]
    for stats in shown:
        counts = (f"{count:,}" for count in (stats.chosen, stats.accepted, stats.new_bests))
        cost = f"{stats.cost:,.3f}" if result.cost_unit == "seconds" else f"{stats.cost:,.0f}"
        table.append([str(stats.action), *counts, cost, f"{stats.mean_reward:.3g}"])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for label, *cells in table:
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
    if more := len(result.actions) - len(shown):
        yield f"and {more:,} more in --json"
