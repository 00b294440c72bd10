"""This window's copy of its unsaved work, kept apart from those of other windows."""

import hashlib
import os
from pathlib import Path

from workbench.gui.context import Context
from workbench.project.notes import Unsaved, has_unsaved, read_unsaved, write_unsaved
from workbench.project.seats import Seat, abandoned, is_held

_OPEN = "open projects"  # a key for each window, since all share one file of preferences
_TEMPORARY, _SAVED = "temporary", "saved"


class Recovery:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.seat: Seat | None = None

    def enter(self, directory: Path, untitled: bool) -> None:
        self.seat = Seat(directory)
        self._context.preferences.set(_key(self.seat), f"{_TEMPORARY if untitled else _SAVED} {directory}")

    def leave(self) -> None:
        if seat := self.seat:
            self._context.preferences.remove(_key(seat))
            self._context.write_later(seat.leave)  # after the last write to its copy
            self.seat = None

    def keep(self, unsaved: Unsaved | None) -> None:
        if seat := self.seat:
            self._context.write_later(lambda: write_unsaved(seat.directory, unsaved, seat.number))

    def read(self) -> Unsaved | None:
        return read_unsaved(self.seat.directory, self.seat.number) if self.seat else None

    def notice(self) -> str:
        """What the user should know of other windows."""
        notices = []
        if self.seat and self.seat.has_neighbours:
            notices.append(
                f"{self.seat.directory.name} is open in another window too. "
                "What is not saved there is not seen here. You can work in both: saving keeps the other's changes."
            )
        if self.seat and abandoned(self.seat.directory):
            notices.append("Another window has left unsaved work too. It comes back when the project is next opened.")
        return "\n\n".join(notices)

    def left_by_a_crash(self) -> tuple[str, bool] | None:
        """Each is offered once, so that one which no longer opens does not stand in the way."""
        preferences = self._context.preferences
        for key in preferences.keys_in(_OPEN):
            kind, _, directory = preferences.text(key).partition(" ")
            number = int(digits) if (digits := key.rpartition("-")[2]).isdecimal() else 1
            if not (directory and is_held(Path(directory), number)):
                preferences.remove(key)
                if directory and has_unsaved(Path(directory), number):
                    return directory, kind == _TEMPORARY
        return None


def _key(seat: Seat) -> str:
    return f"{_OPEN}/{hashlib.sha256(os.fsencode(seat.directory)).hexdigest()[:16]}-{seat.number}"
