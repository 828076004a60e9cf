"""Text that a notebook shows for what it is, and not as a quoted string."""

from collections.abc import Callable
from typing import Any

import yaml

from ilskit.display.notebook import kernel_shell
from ilskit.messages import printable

_FIRST_LINES = 20


def shown_as(text: str, views: Callable[[], dict[str, str]]) -> str:
    """`views` gives what to show for each MIME type. Outside a notebook the text stays as it is."""
    if kernel_shell() is None:
        return text
    shown = ShownText(text)
    shown._views = views()
    # PyYAML goes by the exact type. `add_representer` would also copy the dumper's table.
    for dumper in (yaml.SafeDumper, yaml.Dumper):
        dumper.yaml_representers[ShownText] = _as_yaml
    return shown


def _as_yaml(dumper: Any, text: ShownText) -> Any:
    return dumper.represent_str(str(text))


def first_lines(text: str) -> str:
    lines = text.splitlines()
    shown = [printable(line) for line in lines[:_FIRST_LINES]]
    if more := len(lines) - len(shown):
        shown.append(f"… ({more:,} more lines)")
    return "\n".join(shown)


class ShownText(str):
    """It is copied and pickled as a plain string."""

    _views: dict[str, str]

    def _repr_mimebundle_(self, **wishes: object) -> dict[str, str]:
        return dict(self._views)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython prefers its own printer for strings to the bundle's text/plain."""
        printer.text(self._views["text/plain"])

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)
