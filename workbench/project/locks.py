"""Locks between processes. They are the system's own, so they end with their process, however that ends."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from workbench.errors import UnfinishedError
from workbench.progress import Progress

SECONDS_TO_WAIT = 60

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int, held: bool) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK if held else msvcrt.LK_UNLCK, 1)
else:
    import fcntl

    def _lock(descriptor: int, held: bool) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if held else fcntl.LOCK_UN)


def _open(file: Path) -> int:
    try:
        return os.open(file, os.O_RDWR | os.O_CREAT, 0o666)  # NFS locks only what is open for writing
    except PermissionError:  # it is another user's
        return os.open(file, os.O_RDONLY)


class FileLock:
    """Its file is empty and is never deleted: someone may be just about to lock it."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._descriptor: int | None = None

    def take(self) -> bool:
        """False if it is held, in this process too. Where there can be no lock, work goes on without."""
        try:
            self._descriptor = _open(self._file)
        except OSError:
            return True
        try:
            _lock(self._descriptor, held=True)
        except OSError as error:
            os.close(self._descriptor)
            self._descriptor = None
            return error.errno not in (errno.EAGAIN, errno.EACCES)
        return True

    def release(self) -> None:
        if self._descriptor is not None:
            with suppress(OSError):
                _lock(self._descriptor, held=False)
            os.close(self._descriptor)
            self._descriptor = None


@contextmanager
def changing(folder: Path, what: str, progress: Progress | None = None, *, is_long: bool = False) -> Iterator[None]:
    """For reading a file and writing it back, with nobody else's change in between. The lock is kept in `folder`.

    Work that `is_long` is waited for until it ends or `progress` is cancelled.
    """
    lock, deadline = FileLock(folder / f"{what}.lock"), time.monotonic() + SECONDS_TO_WAIT
    while not lock.take():
        if progress:
            progress.check()
        if not is_long and time.monotonic() > deadline:
            raise UnfinishedError(f"Another process is changing the {what}. Try again when it has finished.")
        time.sleep(0.01)
    try:
        yield
    finally:
        lock.release()
