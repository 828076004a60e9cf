"""A built-in preset may get better. NAME@RELEASE.yaml then holds what it was up to that release."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from ilskit.errors import InputError
from ilskit.loading.registry import registry


def earlier_releases() -> list[str]:
    """Those after which a built-in preset changed."""
    presets = (registry().built_in("preset", name) for name in registry().names("preset"))
    return sorted({release for path in presets if path for release in _earlier(path)}, key=_order)


def with_fitting_presets[T](attempt: Callable[[str | None], T]) -> tuple[T, list[str]]:
    """What `attempt(None)` gives, or else `attempt(release)` for the latest release whose presets
    the settings fit, and then with a note. So a setting that worked on a preset still does."""
    try:
        return attempt(None), []
    except InputError as error:
        cause = str(error).partition("; ")[0]
        for release in reversed(earlier_releases()):
            with suppress(InputError):
                return attempt(release), [
                    f"the settings do not fit today's preset ({cause}), so it is used as it was "
                    f"in ilskit {release}"
                ]
        raise


def as_in_release(preset: Path, release: str) -> Path:
    """The file that holds what the preset was then."""
    files = _earlier(preset)
    since = [until for until in files if _order(until) >= _order(release)]
    return files[min(since, key=_order)] if since else preset


@cache
def _earlier(preset: Path) -> dict[str, Path]:
    """Its earlier files, by the last release in which each was current."""
    return {old.stem.partition("@")[2]: old for old in preset.parent.glob(f"{preset.stem}@*.yaml")}


def _order(release: str) -> list[int]:
    return [int(part) for part in release.split(".")]
