"""Brings the generated parts of the manual up to date: `make docs` runs it, and a test checks it.

It writes components.md from the parameter declarations, and refreshes each code block that follows
a line `<!-- examples/FILE -->` from that file.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from ilskit.loading.algorithm import read_preset
from ilskit.loading.registry import KINDS, registry
from ilskit.params import summary

DOCS = Path(__file__).parent
_INCLUDE = re.compile(r"(<!-- (examples/\S+) -->\n```\w+\n).*?(```\n)", re.DOTALL)


def _cell(value: object) -> str:
    if isinstance(value, list) and len(value) > 6:
        value = f"[{value[0]}, {value[1]}, …, {value[-1]}]"
    return re.sub(r"[*\[<]", r"\\\g<0>", str(value)).replace(" | ", ", ").replace("\\<", "&lt;")


def _reference() -> Iterator[str]:
    yield "# Components and presets\n"
    yield "Generated from the parameter declarations; `ilskit plugins` prints the same.\n"
    for kind in KINDS:
        yield f"## {kind.capitalize()}s\n"
        for name in registry().names(kind):
            found = registry().get(kind, name)
            yield f"### {name}\n"
            if kind == "preset":
                yield f"{read_preset(found)['description']}\n"
                yield f"```yaml\n{found.read_text().partition(chr(10))[2]}```\n"
                continue
            yield f"{_cell(summary(found))}\n"
            if kind == "problem":
                yield f"Moves: {', '.join(found.moves)}. Preset: `{found.default_preset}`.\n"
            rows = [
                f"| `{key}` | {_cell(p.default)} | {_cell(p.domain())} | {_cell(p.help)} |\n"
                for key, p in found.params.items()
            ]
            if rows:
                yield "| Parameter | Default | Values | Meaning |\n|---|---|---|---|\n" + "".join(
                    rows
                )


def pages() -> dict[Path, str]:
    """What each page should hold."""
    texts = {
        page: _INCLUDE.sub(lambda m: m[1] + (DOCS / m[2]).read_text() + m[3], page.read_text())
        for page in (*DOCS.glob("*.md"), DOCS.parent / "README.md")
    }
    return {**texts, DOCS / "components.md": "\n".join(_reference())}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text)
