"""The file being read: how to read it, and how errors and warnings name it."""

from collections.abc import Callable
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import plain_name
from workbench.formats.tables.options import TableOptions


class Source:
    def __init__(self, path: Path, on_warning: Callable[[str], None], options: TableOptions) -> None:
        self.path, self.file, self.name = path, str(path), Path(plain_name(path))
        self.on_warning = on_warning
        self.options = options
        self.detected = options  # each step of the reading fills in what it has told

    def error(
        self, cause: str, line: int | None = None, column: int | str | None = None, hint: str | None = None
    ) -> InputError:
        return InputError(cause, file=self.file, line=line, column=column, hint=hint)

    def warn(self, message: str, line: int | None = None) -> None:
        self.on_warning(str(self.error(message, line)))


def cite(text: str) -> str:
    """A cell, fit for a message."""
    return '"' + "".join(letter if letter.isprintable() else "?" for letter in text[:80]) + "…" * (len(text) > 80) + '"'
