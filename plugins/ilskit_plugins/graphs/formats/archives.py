"""Finds the one graph in a zip or a tar, as Network Repository and KONECT ship them. Nothing is
unpacked to disk."""

from __future__ import annotations

import io
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from ilskit import InputError, files

_DAMAGE = (zipfile.BadZipFile, tarfile.TarError, zlib.error)
_PAPERWORK = re.compile(
    r"(?i)(read_?me|licen[cs]e|copying|citation|manifest|meta\.|ent\.|rel\.|\.|thumbs\.db).*"
    r"|.*\.(html?|md|pdf|bib|docx?|rtf|png|jpe?g|svg|py|r|m|sh|types|node_\w+|link_\w+|graph_\w+)"
)
_GRAPH = re.compile(
    r"(?i)out\..*|.*(edge|link).*|.*\.(mtx|gml|graphml|gexf|net|paj|dl|sif|clq|col|graph|cites)(\.\w+)?"
)
_PROPERTIES = re.compile(r"(?i).*(node|vertex|vertices|label|coord|feature|target|name).*")


@contextmanager
def damage_told() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, EOFError, NotImplementedError, ValueError, OverflowError, OSError) as error:
        cause = f"the archive is damaged or incomplete ({error})"
        raise InputError(f"{cause}; download it again") from None


def open_zip(data: bytes) -> zipfile.ZipFile:
    with damage_told():
        archive = zipfile.ZipFile(io.BytesIO(data))
    for member in archive.infolist():
        if member.flag_bits & 1:
            raise InputError("the archive is encrypted; unpack it first")
        # Python unpacks the other methods without a bound on the memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the archive uses a rare compression; unpack it first")
    return archive


def graph_in(data: bytes, name: str) -> tuple[bytes, str, list[str]]:
    """The content of the member that is the graph, its name for messages, and any notes."""
    members: dict[str, tuple[int, Callable[[], IO[bytes] | Any]]]
    with damage_told():
        if data.startswith(b"PK") and data[257:262] != b"ustar":
            zipped = open_zip(data)
            files_ = (member for member in zipped.infolist() if not member.is_dir())
            members = {m.filename: (m.file_size, partial(zipped.open, m)) for m in files_}
        else:
            tar = tarfile.open(fileobj=io.BytesIO(data), mode="r:")  # noqa: SIM115
            members = {m.name: (m.size, partial(tar.extractfile, m)) for m in tar if m.isfile()}
        chosen = _choose(list(members))
        size, open_member = members[chosen]
        inner = f"{name}/{chosen}"
        files.MAX_BYTES.check(size, inner)
        notes = [f"read {chosen} of the archive's {len(members)} files"] * (len(members) > 1)
        return files.read_bytes(open_member(), name=inner, archives=True), inner, notes


def _choose(paths: list[str]) -> str:
    def base(path: str) -> str:
        return PurePosixPath(path).name

    found = [p for p in paths if not _PAPERWORK.fullmatch(base(p)) and "__MACOSX" not in p]
    if len(found) > 1:
        named = [path for path in found if _GRAPH.fullmatch(base(path))]
        plain = [path for path in named if not _PROPERTIES.fullmatch(base(path))]
        found = plain or named or [p for p in found if not _PROPERTIES.fullmatch(base(p))] or found
    if len(found) == 1:
        return found[0]
    if any(path.endswith(".npy") for path in paths):
        raise InputError("these are NumPy or SciPy arrays; load them, and pass one to ilskit.solve")
    listed = ", ".join((found or paths)[:8]) or "nothing"
    fault = "several files that may be graphs" if found else "no graph"
    raise InputError(f"the archive holds {fault} ({listed}); unpack the one that you mean")
