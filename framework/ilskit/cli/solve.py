"""`ilskit solve`."""

import json
import signal
import threading
import traceback
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial

from ilskit.cli import FAILED, INTERRUPTED, TERMINATED, say
from ilskit.cli.parser import Parser, problem_params
from ilskit.display import summary
from ilskit.display.progress import search_on_terminal
from ilskit.engine.stop_rules import RULES
from ilskit.errors import InputError, Interrupted, PluginError, StorageError
from ilskit.loading.overrides import with_overrides
from ilskit.loading.registry import registry
from ilskit.method_hooks import ilskit_to_json
from ilskit.precedence import add_later_flag
from ilskit.result import jsonable
from ilskit.solving.notes import untold
from ilskit.solving.request import JOBS, SEED, SOLUTIONS, notes_logger, solve


class _Terminated(KeyboardInterrupt):
    """SIGTERM, which ends a search in the way of Ctrl-C."""


def main(arguments: Sequence[str]) -> int:
    with _heeding_sigterm() as received:
        try:
            status = _solve(arguments)
        except _Terminated:
            say("terminated")
            return TERMINATED
    return TERMINATED if received and status == INTERRUPTED else status


@contextmanager
def _heeding_sigterm() -> Iterator[list[int]]:
    """Only the first signal interrupts, since a scheduler may send several."""
    received: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        received.append(number)
        if len(received) == 1:
            raise _Terminated

    is_ours = signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    with ExitStack() as restoring:
        if is_ours and threading.current_thread() is threading.main_thread():
            restoring.callback(signal.signal, signal.SIGTERM, signal.SIG_DFL)
            signal.signal(signal.SIGTERM, interrupt)
        yield received


def _solve(arguments: Sequence[str]) -> int:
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
        with search_on_terminal() as progress, _notes_withheld():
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
    for note in untold(summary.notes(result)):
        say(f"note: {note}")
    to_json = partial(ilskit_to_json, problem)
    solutions = [one._replace(solution=to_json(one.solution)) for one in result.solutions]
    result = replace(result, solution=to_json(result.solution), solutions=solutions)
    print(json.dumps(result.to_dict(), default=jsonable) if options.json else summary.text(result))
    return status


@contextmanager
def _notes_withheld() -> Iterator[None]:
    """This command prints them itself, once the status line is gone."""
    notes_logger.disabled = True
    try:
        yield
    finally:
        notes_logger.disabled = False
