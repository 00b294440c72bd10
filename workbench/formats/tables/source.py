"""The file or sheet being read: how to read it, and how errors and warnings name it."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from workbench.errors import InputError
from workbench.formats.files import plain_name
from workbench.formats.tables.options import TableOptions
from workbench.logic.positions import WORKBOOK_UNIT

Row: TypeAlias = tuple[int, list[str]]  # its first line, and its cells without their padding

MAX_COLUMNS = 16_384


class Exact(str):
    """A number or a date that a workbook stores as such, so that no local spelling can be meant."""

    __slots__ = ()


class Faulty(str):
    """A cell of a workbook that holds an error, such as #DIV/0!, in place of a value."""

    __slots__ = ()


class Source:
    def __init__(
        self, path: Path, on_warning: Callable[[str], None], options: TableOptions, sheet: str | None = None
    ) -> None:
        self.path, self.sheet, self.name = path, sheet, Path(plain_name(path))
        self.file = str(path) if sheet is None else f"{path}, sheet {cite(sheet)}"
        self.title = self.name.stem  # what the table is named after
        self.unit = "line" if sheet is None else WORKBOOK_UNIT
        self.on_warning = on_warning
        self.options = options
        self.detected = options  # each step of the reading fills in what it has told
        self._said: set[str] = set()

    def error(
        self, cause: str, line: int | None = None, column: int | str | None = None, hint: str | None = None
    ) -> InputError:
        return self.place(InputError(cause, hint=hint), line, column)

    def place(self, error: InputError, line: int | None = None, column: int | str | None = None) -> InputError:
        """The same error, of whatever kind, now that it is known where."""
        error.file, error.line, error.column, error.unit = self.file, line, column, self.unit
        return error

    def warn(self, message: str, line: int | None = None, column: str | None = None) -> None:
        self.on_warning(str(self.error(message, line, column)))

    def warn_once(self, topic: str, message: str, line: int | None = None) -> None:
        if topic not in self._said:
            self._said.add(topic)
            self.warn(message, line)


def check_no_fault(cell: str) -> None:
    if type(cell) is Faulty:
        raise InputError(f"The cell holds {cell}, not a value.", hint="Mend it in the spreadsheet, and save again.")


def cell_at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def filled(cells: list[str]) -> list[int]:
    return [column for column, cell in enumerate(cells) if cell]


def cite(text: str) -> str:
    """A cell, fit for a message."""
    return '"' + "".join(letter if letter.isprintable() else "?" for letter in text[:80]) + "…" * (len(text) > 80) + '"'


def cite_some(texts: list[str], most: int = 8) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(cite, texts[:most])) + more
