"""Which of the modules that a file imports are the user's."""

import pytest

from ilskit.loading.user_modules import imported_by

METADATA = "big-1.0.dist-info/METADATA,,\n"


@pytest.mark.parametrize(
    ("record", "listed", "users"),
    [
        ("dist-info/RECORD", "big/__init__.py,,\nbig/core.py,,\nspace/part.py,,\n", set()),
        ("dist-info/RECORD", "__editable__.big.pth,,\n", {"big", "big.core", "space.part"}),
        ("egg-info/SOURCES.txt", "big/__init__.py\n", {"big", "big.core", "space.part"}),
    ],
    ids=["pip install --target", "editable", "built in place"],
)
def test_an_installed_distribution_is_a_library_wherever_it_lies(
    tmp_path, monkeypatch, record, listed, users
):
    files = {
        "libs/big/__init__.py": "import big.core",
        "libs/big/core.py": "",
        "libs/space/part.py": "",
        "libs/beside.py": "",
        f"libs/big-1.0.{record}": METADATA + listed,
        "mine.py": "import big, beside, space.part",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path / "libs")
    assert set(imported_by(tmp_path / "mine.py")) == {"beside", *users}
