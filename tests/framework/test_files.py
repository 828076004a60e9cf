import bz2
import gzip
import lzma

import pytest

from ilskit import InputError, files

TEXT = "Zoë 1\nÅsa 2\n"
PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "f").write_bytes(data)
        return files.read_text(tmp_path / "f")

    return read


@pytest.mark.parametrize("pack", [bytes, *PACKERS])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_encoding_line_end_and_archive(read, pack, newline):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"):
        assert read(pack(TEXT.replace("\n", newline).encode(encoding))) == TEXT


@pytest.mark.parametrize("pack", PACKERS)
def test_cut_and_damaged_archives(read, pack):
    packed = pack(TEXT.encode() * 50)
    with pytest.raises(InputError, match="incomplete"):
        read(packed[:-9])
    with pytest.raises(InputError, match=r"damaged|incomplete"):
        read(packed[:20] + bytes(b ^ 85 for b in packed[20:]))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "empty"),
        (b"\n<!DOCTYPE html><html>", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"),
        (b"PK\x03\x04...", "zip"),
        (bytes(range(128)), "binary"),
    ],
)
def test_stand_ins_are_named(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("variable", "needed"), [("ILSKIT_MAX_BYTES", 904), ("ILSKIT_MAX_LINE", 900)]
)
def test_limits_can_be_raised(read, monkeypatch, pack, variable, needed):
    text = "a\n" + "x" * 900 + "\nb"
    monkeypatch.setenv(variable, str(needed - 1))
    with pytest.raises(InputError, match=variable):
        read(pack(text.encode()))
    monkeypatch.setenv(variable, str(needed))
    assert read(pack(text.encode())) == text
