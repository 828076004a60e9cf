"""The command line. Each command is a module that parses, calls the library and prints."""

import atexit
import gc
import importlib
import io
import logging
import os
import sys
from collections.abc import Sequence

from ilskit.errors import InputError, NoFeasibleSolution, PluginError, StorageError
from ilskit.loading.registry import has_outside_plugins
from ilskit.messages import printable, unknown
from ilskit.version import __version__

COMMANDS = {
    "solve": "search for the best solution of one instance",
    "inspect": "show how an instance is read, without solving it",
    "verify": "check a saved solution",
    "plugins": "list every component and preset, with its parameters",
    "run": "run or resume an experiment",
    "report": "make tables, tests and plots from an experiment",
    "tune": "search for good parameters and write a preset",
    "check": "test a problem plugin for the usual faults",
    "schema": "print the JSON Schema of experiment files",
}
FAILED, BAD_INPUT, INTERRUPTED, TERMINATED = 1, 2, 130, 143


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        atexit.register(_skip_last_collection)
    arguments = list(sys.argv[1:] if argv is None else argv)
    warnings = logging.StreamHandler()
    warnings.setLevel(logging.WARNING)
    logging.basicConfig(format="ilskit: %(message)s", handlers=[warnings])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _dispatch(arguments)
        sys.stdout.flush()
    except (InputError, NoFeasibleSolution, PluginError, StorageError) as error:
        say(f"error: {error}")
        if isinstance(error, NoFeasibleSolution):
            for note in getattr(error, "__notes__", ()):
                say(f"note: {note}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except MemoryError as error:
        say(f"error: out of memory{f': {error}' if str(error) else ''}")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes standard output again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    return status


def _skip_last_collection() -> None:
    """It takes a tenth of a short command. But it may be what closes a plugin's files."""
    if not has_outside_plugins():
        gc.freeze()


def say(message: str) -> None:
    """Write one line to standard error."""
    print(f"ilskit: {printable(message)}", file=sys.stderr)


def _dispatch(arguments: list[str]) -> int:
    command = arguments[0] if arguments else "--help"
    if command == "--version":
        print(f"ilskit {__version__}")
    elif command in ("-h", "--help", "help"):
        print("usage: ilskit COMMAND ...\n\nPluggable iterated local search.\n\ncommands:")
        for name, description in COMMANDS.items():
            print(f"  {name:<9}{description}")
        print("\nTry: ilskit solve kplex keller5 -k 2 --time 1")
    elif command in COMMANDS:
        return int(importlib.import_module(f"ilskit.cli.{command}").main(arguments[1:]))
    else:
        raise unknown("command", command, COMMANDS)
    return 0
