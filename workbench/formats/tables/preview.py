"""The start of a table as an import would read it, with its problems row by row."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import open_binary
from workbench.formats.tables.facts import Table, open_table
from workbench.formats.tables.layouts import MAX_TITLE_ROWS
from workbench.formats.tables.options import DETECT, TableOptions
from workbench.formats.tables.rows import SAMPLE_ROWS, Row, read_rows
from workbench.formats.tables.source import Source
from workbench.formats.tables.text import read_blocks
from workbench.logic.names import Names
from workbench.logic.terms import Fact


@dataclass(frozen=True)
class PreviewRow:
    line: int
    cells: tuple[str, ...]  # none, if a stray quote keeps them from being told apart
    facts: tuple[Fact, ...]
    problem: str | None  # what would stop the import here


@dataclass(frozen=True)
class Preview:
    detected: TableOptions  # what is in effect, as far as it could be told
    header: tuple[str, ...]
    rows: list[PreviewRow]
    warnings: list[str]
    error: InputError | None  # a fault of the whole file


def preview(path: Path, names: Names, options: TableOptions = DETECT, rows: int = 50) -> Preview:
    """The first `rows` rows below the header. It reads only the start of the file, and never raises `InputError`."""
    warnings: list[str] = []
    source = Source(path, warnings.append, options)
    start = _Start(source, max(rows + MAX_TITLE_ROWS + 2, SAMPLE_ROWS))
    table, error = None, start.error
    if start.rows or not (error or start.unreadable):
        try:
            table = open_table(start.rows[:SAMPLE_ROWS], names, source)
        except InputError as refusal:
            error = error or refusal
    header = table.layout.header if table else None
    body = table.body(start.rows) if table else start.rows
    shown = [_previewed(row, table) for row in body[:rows]]
    if table:
        table.report(is_whole=start.is_whole and len(body) <= rows)
    shown = sorted(shown + start.unreadable, key=lambda row: row.line)[:rows]
    return Preview(source.detected, tuple(header[1]) if header else (), shown, warnings, error)


class _EnoughError(Exception):
    """Stops the reading."""


class _Start:
    """Up to `limit` rows, and what went wrong in reading them."""

    def __init__(self, source: Source, limit: int) -> None:
        self.rows: list[Row] = []
        self.unreadable: list[PreviewRow] = []
        self.error: InputError | None = None
        self.is_whole = False
        self._limit = limit
        try:
            source.options.check(source.file)
            with open_binary(source.path) as stream, suppress(_EnoughError):
                for row in read_rows(self._until_error(read_blocks(stream, source)), source, self._note_unreadable):
                    self.rows.append(row)
                    if len(self.rows) == limit:
                        return
                self.is_whole = self.error is None
        except InputError as error:
            self.error = error

    def _until_error(self, blocks: Iterator[str]) -> Iterator[str]:
        try:
            yield from blocks
        except InputError as error:
            self.error = error

    def _note_unreadable(self, error: InputError) -> None:
        self.unreadable.append(PreviewRow(error.line or 0, (), (), _problem(error)))
        if len(self.unreadable) == self._limit:
            raise _EnoughError


def _previewed(row: Row, table: Table | None) -> PreviewRow:
    line, cells = row
    try:
        return PreviewRow(line, tuple(cells), tuple(table.facts([row])) if table else (), None)
    except InputError as error:
        return PreviewRow(line, tuple(cells), (), _problem(error))


def _problem(error: InputError) -> str:
    """The message without the file and the line, which the row shows."""
    return str(InputError(error.cause, column=error.column, hint=error.hint))
