"""The two cffi extensions: the engine, and the built-in plugins. Run from the project root."""

import re
import shutil
from pathlib import Path

from cffi import FFI

CSRC = Path("csrc")
PUBLIC_HEADER = CSRC / "include" / "ilskit.h"
# Fused multiply-adds would make a seed take different steps on different processors.
FLAGS = ["-std=gnu11", "-O2", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
CALLBACKS = """
extern "Python" void python_move(ils_state *, int32_t, uint32_t, double);
extern "Python" void python_descend(ils_state *);
extern "Python" double python_objective(ils_state *);
extern "Python" uint64_t python_fingerprint(ils_state *);
extern "Python" void python_heed(ils_run *);
"""
MODEL_CALLBACK = """
extern "Python" int32_t model_python(const int64_t *, int64_t, int64_t, int64_t, void *, double *);
"""


def declarations(header: Path) -> str:
    """What cffi can parse of a header: no inline functions, and only numeric macros."""
    text = header.read_text().partition("/* Inline helpers. */")[0]
    return re.sub(r"^#(?!define \w+ \d).*", "", text, flags=re.MULTILINE)


def extension(name: str, headers: list[Path], callbacks: str = "") -> FFI:
    ffi = FFI()
    ffi.cdef("".join(map(declarations, [PUBLIC_HEADER, *headers])) + callbacks)
    ffi.set_source(
        name,
        "".join(f'#include "{header.relative_to(CSRC)}"\n' for header in headers),
        sources=sorted({str(path) for header in headers for path in header.parent.rglob("*.c")}),
        depends=sorted(map(str, CSRC.rglob("*.h"))),
        include_dirs=[str(CSRC), str(PUBLIC_HEADER.parent)],
        libraries=["m"],
        extra_compile_args=FLAGS,
    )
    return ffi


def engine() -> FFI:
    # Package data must lie inside the package, so the public header is copied there.
    shutil.copytree(PUBLIC_HEADER.parent, "framework/ilskit/include", dirs_exist_ok=True)
    headers = [CSRC / "engine" / "run.h", CSRC / "engine" / "turns.h"]
    return extension("ilskit._native", headers, CALLBACKS)


def plugins() -> FFI:
    headers = sorted(CSRC.glob("*/api.h"))
    return extension("ilskit_plugins._native", headers, callbacks=MODEL_CALLBACK)
