"""The start of a table as an import would read it, with its problems row by row."""

from collections.abc import Generator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.tables.columns import Column
from workbench.formats.tables.facts import open_table
from workbench.formats.tables.options import DETECT, TableOptions
from workbench.formats.tables.rows import SAMPLE_ROWS
from workbench.formats.tables.sheets import Sheet, open_sheets
from workbench.formats.tables.source import Row
from workbench.formats.tables.spelling import AmbiguityError
from workbench.formats.tables.table import Table
from workbench.formats.tables.wide import WideTable
from workbench.formats.tables.wide_header import MAX_TITLE_ROWS
from workbench.logic.names import Names
from workbench.logic.terms import Fact, Term
from workbench.progress import Progress

_ROWS_TO_SURVEY = 2_000


@dataclass(frozen=True)
class PreviewRow:
    line: int
    cells: tuple[str, ...]  # none, if a stray quote keeps them from being told apart
    facts: tuple[Fact, ...]
    problem: str | None  # what would stop the import here
    question: AmbiguityError | None = None  # the problem, if it is no fault of the row
    terms: dict[int, list[Term]] = field(default_factory=dict)  # what is read from each column of a wide table


@dataclass(frozen=True)
class Preview:
    detected: TableOptions  # what is in effect, as far as it could be told
    header: tuple[str, ...]
    rows: list[PreviewRow]
    warnings: list[str]
    error: InputError | None  # a fault of the whole file
    sheet: str | None = None
    header_line: int | None = None
    columns: list[Column] = field(default_factory=list)  # of a wide table


def preview(path: Path, names: Names, options: TableOptions = DETECT, rows: int = 50) -> Preview:
    """The first `rows` rows below the header, in a workbook of the first sheet that would be imported.

    It reads only the start of the file, and never raises `InputError`.
    """
    with closing(previews(path, names, options, rows)) as each:
        return next(each)


def previews(path: Path, names: Names, options: TableOptions, rows: int = 50) -> Generator[Preview, None, None]:
    """One for each sheet that has something to import, and at least one. They share their list of warnings."""
    warnings: list[str] = []
    seen, is_empty = Preview(options, (), [], warnings, None), True
    try:
        with open_sheets(path, names, Progress(), warnings.append, options) as sheets:
            for sheet in sheets:
                seen = _preview(sheet, names, rows, warnings)
                if seen.header or seen.rows or seen.error:
                    is_empty = False
                    yield seen
    except InputError as error:
        yield Preview(options, (), [], warnings, error)
        return
    if is_empty:
        warnings.append(f"{path}: The table is empty.")
        yield seen


def _preview(sheet: Sheet, names: Names, rows: int, warnings: list[str]) -> Preview:
    sheet.rows_to_survey = _ROWS_TO_SURVEY
    start = _Start(sheet, max(rows + MAX_TITLE_ROWS + 2, SAMPLE_ROWS))
    table, error = None, start.error
    if start.rows:
        try:
            table = open_table(start.rows[:SAMPLE_ROWS], names, sheet)
        except InputError as refusal:
            error = error or refusal
    line, header = (table and table.header) or (None, [])
    body = list(table.data(table.body(start.rows), warns=start.is_whole)) if table else start.rows
    columns = []
    if isinstance(table, WideTable):
        columns = table.mapping.columns
        headings = {column.index: column.heading for column in columns}
        header = [headings.get(index, "") for index in range(max(headings) + 1)]
        if table.mapping.problem:
            error, table = error or table.mapping.problem, None
    shown = [_previewed(row, table) for row in body[:rows]]
    if table:
        table.report(is_whole=start.is_whole and len(body) <= rows)
    shown = sorted(shown + start.unreadable, key=lambda row: row.line)[:rows]
    return Preview(sheet.source.detected, tuple(header), shown, warnings, error, sheet.source.sheet, line, columns)


class _EnoughError(Exception):
    """Stops the reading."""


class _Start:
    """Up to `limit` rows, and what went wrong in reading them."""

    def __init__(self, sheet: Sheet, limit: int) -> None:
        self.rows: list[Row] = []
        self.unreadable: list[PreviewRow] = []
        self.error: InputError | None = None
        self.is_whole = False
        self._limit = limit
        try:
            with closing(sheet.rows(self._note_unreadable)) as rows, suppress(_EnoughError):
                for row in rows:
                    self.rows.append(row)
                    if len(self.rows) == limit:
                        return
                self.is_whole = True
        except InputError as error:
            self.error = error

    def _note_unreadable(self, error: InputError, _: list[str]) -> None:
        self.unreadable.append(PreviewRow(error.line or 0, (), (), _problem(error)))
        if len(self.unreadable) == self._limit:
            raise _EnoughError


def _previewed(row: Row, table: Table | None) -> PreviewRow:
    line, cells = row[0], tuple(map(str, row[1]))
    try:
        facts = tuple(table.facts([row])) if table else ()
        terms = table.terms(row) if facts and isinstance(table, WideTable) else {}
        return PreviewRow(line, cells, facts, None, terms=terms)
    except InputError as error:
        return PreviewRow(line, cells, (), _problem(error), error if isinstance(error, AmbiguityError) else None)


def _problem(error: InputError) -> str:
    """The message without the file and the line, which the row shows."""
    return str(InputError(error.cause, column=error.column, hint=error.hint))
