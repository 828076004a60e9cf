"""Finds the Jupyter kernel, if there is one, and keeps a line of progress in its running cell."""

import os
import sys
import threading
import time
from typing import Any, ClassVar

from ilskit.messages import printable

_DELAY, _INTERVAL = 1.0, 0.5
"""Seconds before a line first appears, and between its updates."""


def kernel_shell() -> Any:
    """The IPython shell of the kernel that this process is, or None. It imports nothing."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    shell = get_shell() if get_shell else None
    # A process that was forked from a kernel has a copy of its shell.
    multiprocessing = sys.modules.get("multiprocessing")
    is_child = multiprocessing is not None and multiprocessing.parent_process() is not None
    return shell if hasattr(shell, "kernel") and not is_child else None


def in_cell() -> bool:
    """Whether a notebook's cell is waiting for this thread. Another thread may outlive its cell."""
    return kernel_shell() is not None and threading.current_thread() is threading.main_thread()


class LiveLine:
    """One output of the running cell, which is rewritten in place. Short work never shows it.

    It is drawn by the thread that does the work, whenever that asks whether it is `due`.
    """

    _vacant: ClassVar[dict[object, str]] = {}
    """An output cannot be removed, only emptied. So the next line of the same cell takes its place,
    and a loop of many searches leaves one empty output. This maps that cell to that output."""
    _standing: ClassVar[dict[str | None, dict[str, str]]] = {}
    """What each output shows. Those that `clear_output` has removed cannot be rewritten."""

    def __init__(self) -> None:
        self._shell = kernel_shell()
        request = getattr(self._shell, "parent_header", None) or {}  # Only ipykernel has it.
        self._cell = request.get("msg_id", self._shell.execution_count)
        self._output: str | None = None
        self._next = time.monotonic() + _DELAY

    def due(self) -> bool:
        return time.monotonic() >= self._next

    def show(self, text: str, share: float | None = None) -> None:
        """With the `share` of the work that is done, there is a bar too."""
        self._next = time.monotonic() + _INTERVAL
        self._publish(_views(text, share))

    def leave(self, text: str, share: float) -> None:
        """End with this in the notebook, if the line has appeared."""
        if self._output is not None:
            self.show(text, share)

    def erase(self) -> None:
        """End with nothing to see."""
        if self._output is not None and self._output in self._standing:
            self._publish({"text/plain": ""})  # With no type at all, nbconvert would warn.
            LiveLine._vacant = {self._cell: self._output}

    def _publish(self, views: dict[str, str]) -> None:
        publisher = self._shell.display_pub
        self._output = self._output or self._vacant.pop(self._cell, None)
        shown = self._standing.get(self._output)
        if views == shown:
            return
        if shown is None:
            self._output = os.urandom(16).hex()
            if hasattr(publisher, "register_hook"):  # Only ipykernel has it.
                publisher.unregister_hook(self._notice_clearing)
                publisher.register_hook(self._notice_clearing)
        self._standing[self._output] = views
        transient = {"display_id": self._output}
        publisher.publish(views, {}, transient=transient, update=shown is not None)

    @classmethod
    def _notice_clearing(cls, message: dict[str, Any]) -> dict[str, Any]:
        if message["msg_type"] == "clear_output":
            cls._standing.clear()
        return message


def _views(text: str, share: float | None) -> dict[str, str]:
    # Every process imports this module, and only a kernel should wait for `html`.
    from ilskit.display.markup import NO_MATH, escaped

    bar = ""
    if share is not None:
        bar = f'<progress value="{share:.3f}" style="vertical-align: middle"></progress> '
    return {
        "text/plain": printable(text),
        "text/html": f'<div class="{NO_MATH}">{bar}{escaped(text)}</div>',
    }
