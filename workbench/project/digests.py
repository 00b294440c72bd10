"""The digest of a file, read again only if the file may have changed. Every query asks for some."""

import hashlib
import time
from functools import lru_cache
from pathlib import Path

from workbench.formats.sharing import patiently

# Some file systems keep times to two seconds, so a file as young as this can change again and look the same.
_SETTLED_NS = 3 * 10**9


def file_digest(file: Path) -> str:
    status = file.stat()
    if time.time_ns() - max(status.st_mtime_ns, status.st_ctime_ns) < _SETTLED_NS:
        return _read(file)
    return _remembered(file, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


@lru_cache(maxsize=10_000)
def _remembered(file: Path, *_: int) -> str:
    return _read(file)


def _read(file: Path) -> str:
    with patiently(lambda: file.open("rb")) as content:
        return hashlib.file_digest(content, "sha256").hexdigest()
