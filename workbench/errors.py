"""The failures that a user is told about. Anything else is a bug."""


class WinnowError(Exception):
    """A failure whose message is meant for the user."""


class InconsistentError(WinnowError):
    """The data contradicts the ontology, so every tuple would be an answer."""


class InputError(WinnowError):
    """Bad input. `file`, `line` and `column` say where, as far as they are known; lines and columns count from 1."""

    unit = "line"  # what `line` counts: a workbook has rows

    def __init__(
        self,
        cause: str,
        *,
        file: str | None = None,
        line: int | None = None,
        column: int | str | None = None,
        hint: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column  # a table's column is given by its header
        self.hint = hint

    def __str__(self) -> str:
        return f"{self.without_hint()}\n{self.hint}" if self.hint else self.without_hint()

    def without_hint(self) -> str:
        column = f'"{self.column}"' if isinstance(self.column, str) else self.column
        parts = (self.file, self.line and f"{self.unit} {self.line}", column and f"column {column}")
        place = ", ".join(part for part in parts if part)
        return f"{place}: {self.cause}" if place else self.cause


class UnfinishedError(WinnowError):
    """The work could not be finished: a limit was reached, or the database or the disk failed."""


class CancelledError(UnfinishedError):
    """The work was cancelled, or ran out of time."""
