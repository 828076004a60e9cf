"""Finds the one graph in a zip or a tar, as Network Repository and KONECT ship them. Nothing is
unpacked to disk."""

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
from ilskit_plugins.graphs.formats.signatures import TAR_MARK_AT

_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error),
    *(EOFError, NotImplementedError, ValueError, OverflowError, OSError),
)
_ENCRYPTED = 0x1
"""A bit among the flags of a zip's member."""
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
    """Turns whatever a damaged archive raises into one refusal."""
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        cause = f"the archive is damaged or incomplete ({error})"
        raise InputError(f"{cause}; download it again") from None


def open_zip(data: bytes) -> zipfile.ZipFile:
    with damage_told():
        archive = zipfile.ZipFile(io.BytesIO(data))
    for member in archive.infolist():
        if member.flag_bits & _ENCRYPTED:
            raise InputError("the archive is encrypted; unpack it first")
        # Python unpacks the other methods without a bound on the memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the archive uses a rare compression; unpack it first")
    return archive


def graph_in(data: bytes, name: str) -> tuple[bytes, str, list[str]]:
    """The content of the member that is the graph, its name for messages, and any notes."""
    with damage_told():
        members = _members(data)
        chosen = _choose(list(members))
        size, open_member = members[chosen]
        inner = f"{name}/{chosen}"
        files.MAX_BYTES.check(size, inner)
        notes = [f"read {chosen} of the archive's {len(members)} files"] if len(members) > 1 else []
        return files.read_bytes(open_member(), name=inner, archives=True), inner, notes


def _members(data: bytes) -> dict[str, tuple[int, Callable[[], IO[bytes] | Any]]]:
    """For the path of each file in the archive, its size and a function that opens it."""
    if data.startswith(b"PK") and not data.startswith(b"ustar", TAR_MARK_AT):
        zipped = open_zip(data)
        return {
            member.filename: (member.file_size, partial(zipped.open, member))
            for member in zipped.infolist()
            if not member.is_dir()
        }
    tar = tarfile.open(fileobj=io.BytesIO(data), mode="r:")  # noqa: SIM115
    return {
        member.name: (member.size, partial(tar.extractfile, member))
        for member in tar
        if member.isfile()
    }


def _choose(paths: list[str]) -> str:
    def is_named(pattern: re.Pattern[str], path: str) -> bool:
        return bool(pattern.fullmatch(PurePosixPath(path).name))

    found = [path for path in paths if not is_named(_PAPERWORK, path) and "__MACOSX" not in path]
    # Each preference narrows the choice, unless it would leave nothing.
    found = [path for path in found if is_named(_GRAPH, path)] or found
    found = [path for path in found if not is_named(_PROPERTIES, path)] or found
    if len(found) == 1:
        return found[0]
    if any(path.endswith(".npy") for path in paths):
        raise InputError("these are NumPy or SciPy arrays; load them, and pass one to ilskit.solve")
    listed = ", ".join((found or paths)[:8]) or "nothing"
    fault = "several files that may be graphs" if found else "no graph"
    raise InputError(f"the archive holds {fault} ({listed}); unpack the one that you mean")
