"""Each window that has a project open holds a seat in it: a lock, and a file of its own for unsaved work.

Unsaved work at a seat that nobody holds was left by a crash.
"""

import re
from itertools import chain, count
from pathlib import Path

from workbench.project.locks import FileLock
from workbench.project.notes import has_unsaved
from workbench.project.private import STORE_FOLDER, lock_folder


class Seat:
    def __init__(self, directory: Path) -> None:
        """Takes one that a crash has left work at, or else the first that is free."""
        self.directory = directory
        lock_folder(directory)
        self.number, self._lock = next(
            (number, lock)
            for number in chain(abandoned(directory), count(1))
            if (lock := _lock(directory, number)).take()
        )

    @property
    def has_neighbours(self) -> bool:
        return any(is_held(self.directory, number) for number in _numbers(self.directory) if number != self.number)

    def leave(self) -> None:
        self._lock.release()


def is_held(directory: Path, number: int) -> bool:
    is_free = (lock := _lock(directory, number)).take()
    lock.release()
    return not is_free


def abandoned(directory: Path) -> list[int]:
    return [each for each in _numbers(directory) if has_unsaved(directory, each) and not is_held(directory, each)]


def _lock(directory: Path, number: int) -> FileLock:
    return FileLock(directory / STORE_FOLDER / f"window-{number}.lock")


def _numbers(directory: Path) -> list[int]:
    names = (file.name for file in (directory / STORE_FOLDER).glob("*"))
    found = (re.fullmatch(r"(?:window|unsaved)-([1-9][0-9]*)\.(?:lock|json)", name) for name in names)
    return sorted({1, *(int(each[1]) for each in found if each)})
