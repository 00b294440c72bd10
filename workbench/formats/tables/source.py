"""The file being read, as errors and warnings name it."""

from collections.abc import Callable
from dataclasses import dataclass

from workbench.errors import InputError


@dataclass(frozen=True, slots=True)
class Source:
    file: str
    on_warning: Callable[[str], None]

    def error(
        self, cause: str, line: int | None = None, column: int | str | None = None, hint: str | None = None
    ) -> InputError:
        return InputError(cause, file=self.file, line=line, column=column, hint=hint)

    def warn(self, message: str, line: int | None = None) -> None:
        self.on_warning(str(self.error(message, line)))


def cite(text: str) -> str:
    """A cell, fit for a message."""
    return '"' + "".join(letter if letter.isprintable() else "?" for letter in text[:80]) + "…" * (len(text) > 80) + '"'
