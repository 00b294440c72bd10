"""What a user is told of a mapping."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from workbench.errors import InputError
from workbench.logic.mappings import in_mapping

_WARNINGS_SHOWN = 10


@dataclass(frozen=True)
class MappingProblem:
    severity: str  # "error" if the mapping cannot be used so, and else "warning"
    cause: str
    file: str
    line: int | None = None
    assertion: str | None = None  # its id

    @classmethod
    def of(cls, error: InputError, file: str) -> "MappingProblem":
        return cls("error", " ".join(filter(None, [error.cause, error.hint])), error.file or file, error.line)

    @property
    def text(self) -> str:
        return self.cause if self.assertion is None else in_mapping(self.assertion) + self.cause

    def __str__(self) -> str:
        return str(InputError(self.text, file=self.file, line=self.line))


@dataclass(frozen=True)
class MappingInfo:
    name: str
    file: Path
    source_db: str  # without its password
    materialised: bool
    assertions: int | None  # None if the file cannot be read
    facts: int | None  # None unless they are stored
    refreshed: datetime | None
    changed: bool  # since then: the mapping, or its source if that is a file
    warnings: list[str]


def first_few(warnings: Sequence[str]) -> list[str]:
    more = len(warnings) - _WARNINGS_SHOWN
    rest = [f"There are {more:,} more. `winnow mapping check` lists all."] if more > 1 else warnings[_WARNINGS_SHOWN:]
    return [*warnings[:_WARNINGS_SHOWN], *rest]
