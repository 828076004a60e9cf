"""Lets Ctrl-C end long work in C.

Python handles a signal only while it runs Python code, so such work calls an empty function now and
then. What a handler raises there cannot cross C. It ends the run, and waits until C has returned.
"""

import math
import threading
from types import TracebackType
from typing import Any

from ilskit._native import ffi

_waiting = threading.local()


def raise_waiting() -> None:
    """Call this after C code that may have polled `stopped`."""
    if (error := vars(_waiting).pop("error", None)) is not None:
        raise error


def _hold(_: type[BaseException], error: BaseException, traceback: TracebackType) -> None:
    _waiting.error = error
    traceback.tb_frame.f_locals["run"].deadline = -math.inf


def python_heed(run: Any) -> None:
    pass


ffi.def_extern(onerror=_hold)(python_heed)
