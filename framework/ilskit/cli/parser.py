"""Argument parsing that the commands share."""

import argparse
from collections.abc import Sequence
from typing import Any, NoReturn

from ilskit.cli import COMMANDS
from ilskit.errors import InputError, PluginError
from ilskit.loading.registry import register, registry
from ilskit.messages import unknown
from ilskit.problem import Problem


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one message, without the usage text."""

    def __init__(self, command: str, *, add_help: bool = True) -> None:
        super().__init__(
            f"ilskit {command}",
            description=COMMANDS[command],
            allow_abbrev=False,
            add_help=add_help,
        )
        self._problem: type[Problem] | None = None
        self._command = command

    def error(self, message: str) -> NoReturn:
        raise InputError(message)

    def parse(self, arguments: Sequence[str]) -> argparse.Namespace:
        options, extra = self.parse_known_args(arguments)
        if flags := [word.partition("=")[0] for word in extra if word.startswith("-")]:
            raise unknown("option", flags[0], self._option_string_actions)
        if extra:
            raise InputError(f"unexpected argument {extra[0]!r}")
        return options

    def add_plugins(self, arguments: Sequence[str]) -> list[str]:
        """Add `--plugin` and load its files now, since they may define further flags.

        Returns the other arguments.
        """
        early = Parser(self._command, add_help=False)
        for parser in (self, early):
            parser.add_argument(
                "--plugin", action="append", default=[], metavar="FILE.py", help="load a plugin"
            )
        options, rest = early.parse_known_args(arguments)
        for path in options.plugin:
            register(path)
        return rest

    def add_problem(self, arguments: Sequence[str]) -> None:
        """Add PROBLEM, INSTANCE and the problem's own flags. Call it after adding other flags."""
        rest = self.add_plugins(arguments)
        names = registry().names("problem")
        self.add_argument("problem", help=", ".join(names))
        self.add_argument("instance", help="a file, - for standard input, or a built-in name")
        if rest and not rest[0].startswith("-"):
            self._problem = registry().get("problem", rest[0])
        elif name := next((word for word in rest if word in names), None):
            self._problem = registry().get("problem", name)
        else:
            return
        group = self.add_argument_group(f"{self._problem.name} parameters")
        for key, declared in self._problem.params.items():
            flags = [f"-{key}", f"--{key}"] if len(key) == 1 else [f"--{key.replace('_', '-')}"]
            if taken := set(flags) & set(self._option_string_actions):
                raise PluginError(f"{self._problem.name} cannot use the flag {taken.pop()}")
            text = f"{declared.help} ({declared.domain()}; default {declared.default!r})"
            options: dict[str, Any] = {"metavar": key.upper(), "help": text.replace("%", "%%")}
            if declared.many:
                options |= {"action": "append"} if declared.repeats else {"nargs": "+"}
            elif declared.kind is bool:
                options |= {"nargs": "?", "const": True}
            group.add_argument(*flags, dest=f"param_{key}", **options)


def problem_params(options: argparse.Namespace) -> dict[str, Any]:
    """The problem's parameters that were given as flags."""
    return {
        key.removeprefix("param_"): value
        for key, value in vars(options).items()
        if key.startswith("param_") and value is not None
    }
