"""Whether a database in a file has changed."""

from collections.abc import Hashable
from pathlib import Path
from time import time_ns

from workbench.store.mapped.source import UnreachableError


def _tick(time: int) -> int:
    """The nanoseconds within which the file system may give two writes the same time."""
    return 20_000_000 if time % 10**9 else 2 * 10**9


def file_token(file: Path, log_suffix: str) -> Hashable:
    """The file is never opened for this: closing it would drop the locks that this process holds on it."""
    try:
        states = [file.stat()]
        if (log := file.with_name(file.name + log_suffix)).exists() and (state := log.stat()).st_size:
            states.append(state)
    except OSError as error:
        if file.exists():  # the log has just been folded in
            return object()
        raise UnreachableError(f"The source database {file} cannot be read: {error.strerror}.") from None
    if any(0 <= time_ns() - state.st_mtime_ns < _tick(state.st_mtime_ns) for state in states):
        return object()
    return tuple((state.st_ino, state.st_size, state.st_mtime_ns) for state in states)
