"""Reads files as people save them: compressed, in any usual encoding, with any line ending."""

import codecs
import importlib
import io
import logging
import os
import re
import sys
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ilskit.errors import InputError
from ilskit.messages import printable
from ilskit.params import Param

__all__ = ["MAX_BYTES", "Limit", "read_bytes", "read_text", "spreadsheet_text", "to_utf8"]


@dataclass(frozen=True)
class Limit:
    """A limit on input, which users can raise through an environment variable."""

    what: str
    variable: str
    default: int

    @property
    def value(self) -> int:
        if not (setting := os.environ.get(self.variable)):
            return self.default
        return int(Param(0, kind=int, min=1, max=2**62).convert(setting, self.variable))

    def check(self, amount: int, where: object) -> None:
        """Raise InputError if the amount is past the limit."""
        if amount > self.value:
            raise InputError(
                f"{where}: over the limit of {self.value:,} {self.what}; "
                f"set {self.variable} to raise it"
            )


MAX_BYTES = Limit("bytes", "ILSKIT_MAX_BYTES", 2**31)
"""Of one input, once it is unpacked."""
_MAX_LINE = Limit("bytes in a line", "ILSKIT_MAX_LINE", 2**27)
_CHUNK = 2**20
# An archive that grows past this is measured before it is kept, so that a bomb costs no memory.
_KEEP_UNMEASURED = 2**27
_ARCHIVES = {rb"\x1f\x8b": "gzip", rb"BZh[1-9](1AY|\x17rE)": "bz2", rb"\xfd7zXZ\0": "lzma"}
_IMPOSTORS = {
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself; run 'git lfs pull'",
    rb"(?is)(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--.{0,500}?-->\s*)?<(!doctype html|html[\s>])": (
        "a saved web page, not the file itself; download the raw file"
    ),
    rb"\xd0\xcf\x11\xe0": "an Excel workbook, old (.xls) or encrypted; save the sheet as CSV",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive; unpack it first",
    rb"%PDF-": "a PDF document",
}
_CONTAINERS = {
    rb"PK\x03\x04": "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it first",
}


def read_bytes(
    source: str | os.PathLike[str] | IO[bytes], *, name: str = "", archives: bool = False
) -> bytes:
    """The content of a file, or of standard input for "-", unpacked from gzip, bzip2 or xz.

    Raises InputError if it is missing, empty, cut, too large, or a stand-in such as a web page.
    The source may also be a stream that can seek, if it is given a `name` for messages. With
    `archives`, a zip or a tar is returned and not refused.
    """
    if not isinstance(source, str | os.PathLike) and not (name and hasattr(source, "seek")):
        raise InputError(f"expected the path of a file, not a {type(source).__name__}")
    name = name or str(source)
    try:
        data = (
            _read_raw(source) if isinstance(source, str | os.PathLike) else _measured(source, name)
        )
    except OSError as error:
        raise InputError(f"{name}: {(error.strerror or str(error)).lower()}") from None
    for magic, module in _ARCHIVES.items():
        if re.match(magic, data):
            data = _unpack(data, module, name)
            break
    if not data or data.isspace():
        raise InputError(f"{name}: the file is empty")
    for pattern, what in (_IMPOSTORS if archives else _IMPOSTORS | _CONTAINERS).items():
        if re.match(pattern, data[:4096]):
            raise InputError(f"{name}: this is {what}")
    return data


def _read_raw(source: str | os.PathLike[str]) -> bytes:
    if source == "-":
        return b"".join(_chunks(sys.stdin.buffer, source))
    path = Path(source)
    MAX_BYTES.check(size := path.stat().st_size, source)
    with path.open("rb") as stream:
        if not size:
            return b"".join(_chunks(stream, source))
        return _measured(stream, source)


def _measured(stream: IO[bytes], source: object) -> bytes:
    """Nothing is kept until all has passed the limits."""
    size = sum(map(len, _chunks(stream, source)))
    stream.seek(0)
    return stream.read(size)


def _chunks(stream: IO[bytes], source: object) -> Iterator[bytes]:
    """The stream in pieces, checked against the limits on the way."""
    total = line = 0
    size = min(_CHUNK, _MAX_LINE.value)
    while chunk := stream.read(size):
        MAX_BYTES.check(total := total + len(chunk), source)
        ends = [at for at in (chunk.find(b"\n"), chunk.find(b"\r")) if at >= 0]
        _MAX_LINE.check(line := line + min(ends, default=len(chunk)), source)
        if ends:
            line = len(chunk) - 1 - max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
        yield chunk


def _unpack(packed: bytes, module_name: str, source: object) -> bytes:
    module = importlib.import_module(module_name)
    try:
        kept, total = io.BytesIO(), 0
        for chunk in _chunks(module.open(io.BytesIO(packed)), source):
            total += len(chunk)
            if total <= _KEEP_UNMEASURED:
                kept.write(chunk)
        if total <= _KEEP_UNMEASURED:
            return kept.getvalue()
        return bytes(module.open(io.BytesIO(packed)).read(total))
    except EOFError:
        raise InputError(f"{source}: the archive is incomplete; download it again") from None
    except (OSError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise InputError(f"{source}: the archive is damaged ({error})") from None


_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def _detect_encoding(data: bytes) -> str:
    for bom, encoding in _BOMS.items():
        if data.startswith(bom):
            return encoding
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) * 8 > len(data[:4096]):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.isascii() or data.decode()
    except UnicodeDecodeError:
        return "windows-1252"
    return "utf-8"


def to_utf8(data: bytes, source: object, encoding: str = "") -> tuple[bytes, str]:
    """The text as UTF-8 with LF line ends and no BOM, and the encoding that it had.

    Without `encoding`, text that is neither UTF-8 nor UTF-16 or UTF-32 is taken as Windows-1252.
    """
    used = encoding or _detect_encoding(data)
    try:
        if encoding or used != "utf-8":
            data = data.decode(used).lstrip("\ufeff").encode()
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        raise InputError(
            f"{source}: this is not text in {used}; save it as UTF-8 ({error})"
        ) from None
    if b"\0" in data:
        raise InputError(f"{source}: this is binary data, not text")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a"), used


def read_text(source: str | os.PathLike[str]) -> str:
    """`read_bytes` and `to_utf8` in one, with a warning if the encoding is a guess."""
    data, encoding = to_utf8(read_bytes(source), source)
    if encoding == "windows-1252":
        message = "%s is not UTF-8, so it was read as Windows-1252"
        logging.getLogger("ilskit").warning(message, printable(source))
    return data.decode()


def spreadsheet_text(text: str) -> str:
    """Text for a CSV cell. An apostrophe keeps a spreadsheet from taking it for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
