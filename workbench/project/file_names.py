"""Names of files that hold on Windows, macOS and Linux alike, since a project moves between them."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from unicodedata import normalize

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³])(?= *(?:\.|$))", re.IGNORECASE)


def portable(name: str) -> str:
    """The nearest name that Windows allows. It takes `aux.csv` for a device, and drops a final dot or space."""
    name = _FORBIDDEN.sub("-", name).rstrip(". ") or "_"
    return f"{device[0]}_{name[device.end() :]}" if (device := _DEVICE.match(name)) else name


@lru_cache(maxsize=100_000)
def folded(name: str) -> str:
    """The same for names that Windows or macOS takes for one."""
    return normalize("NFD", normalize("NFD", name).casefold())


def namesake(name: str, others: Iterable[str]) -> str | None:
    wanted = folded(name)
    return next((other for other in others if folded(other) == wanted), None)


def is_taken(path: Path) -> bool:
    """Here, or on a system that ignores letter case."""
    with suppress(OSError):
        return namesake(path.name, (entry.name for entry in path.parent.iterdir())) is not None
    return False


def as_found(written: str, directory: Path) -> str:
    """A path from a project's settings, which may have Windows' backslashes, or accents as macOS stores them."""
    slashed = written.replace("\\", "/")
    spellings = dict.fromkeys([slashed, normalize("NFC", slashed), normalize("NFD", slashed), written])
    if len(spellings) == 1:
        return written
    return next((each for each in spellings if os.path.lexists(directory / each)), slashed)
