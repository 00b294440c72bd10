"""From a file's tables to facts."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from math import inf
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.tables.columns import Column
from workbench.formats.tables.layouts import find_layout
from workbench.formats.tables.narrow import NarrowTable
from workbench.formats.tables.options import DETECT, TableOptions
from workbench.formats.tables.rows import OR_SKIP, SAMPLE_ROWS, OnBadRow
from workbench.formats.tables.sheets import Sheet, open_sheets
from workbench.formats.tables.source import Row
from workbench.formats.tables.spelling import AmbiguityError
from workbench.formats.tables.table import Table
from workbench.formats.tables.wide import WideTable
from workbench.formats.tables.wide_header import WideLayout
from workbench.logic.names import Names
from workbench.logic.terms import Fact
from workbench.progress import Progress

_UNREADABLE_ROWS_BEFORE_LAYOUT = 10_000


class BadRow(NamedTuple):
    sheet: str | None
    separator: str | None
    header: list[str]
    error: InputError
    cells: list[str]


class TableRead(NamedTuple):
    sheet: str | None
    detected: TableOptions
    columns: list[Column]  # of a wide table


@dataclass
class Findings:
    """What reading a file brings besides its facts."""

    on_bad_row: Callable[[BadRow], None] = lambda _: None
    tables: list[TableRead] = field(default_factory=list)
    bad_rows: int = 0

    def to_keep(self, options: TableOptions) -> TableOptions:
        """`options`, with the mapping of each wide table as it was guessed: for the next import."""
        options = replace(options, add_missing_terms=False, afresh=False)
        by_sheet = dict(options.by_sheet or {})
        for sheet, found, _ in self.tables:
            kept = options if sheet is None else options.of_sheet(sheet)
            if found.layout == "wide":
                kept = replace(kept, layout="wide", predicate=found.predicate, key=found.key, columns=found.columns)
            if sheet is None:
                return replace(kept, sheets=None, by_sheet=None)
            by_sheet[sheet] = kept
        if not self.tables:
            return options
        by_sheet = {sheet: kept for sheet, kept in by_sheet.items() if kept != DETECT}
        return TableOptions(sheets=options.sheets, by_sheet=by_sheet or None, skip_bad_rows=options.skip_bad_rows)


def read_facts(
    path: Path,
    names: Names,
    progress: Progress,
    warn: Callable[[str], None],
    options: TableOptions = DETECT,
    findings: Findings | None = None,
) -> Iterator[Fact]:
    """The file's facts, each with the position of its row. `progress` advances by the bytes read from the disk.

    An error can come after any number of facts, so keep none of them until the last has been read.
    """
    findings = findings or Findings()
    with open_sheets(path, names, progress, warn, options) as sheets:
        for sheet in sheets:
            with _SheetReader(sheet, names, findings, options.skip_bad_rows).reading() as facts:
                yield from ((p, s, o, line + sheet.offset) for p, s, o, line in facts) if sheet.offset else facts
    if not findings.tables:
        warn(f"{path}: The table is empty.")


def open_table(sample: list[Row], names: Names, sheet: Sheet) -> Table:
    """The table that starts with these rows, which are at least one."""
    layout = find_layout(sample, names, sheet.source)
    return (
        WideTable(layout, sample, names, sheet) if isinstance(layout, WideLayout) else NarrowTable(layout, names, sheet)
    )


class _SheetReader:
    def __init__(self, sheet: Sheet, names: Names, findings: Findings, skips: bool) -> None:
        self._sheet, self._source, self._names = sheet, sheet.source, names
        self._findings, self._skips = findings, skips
        self._header: list[str] | None = None
        self._early: deque[tuple[InputError, list[str]]] = deque()  # read before the header was known

    @contextmanager
    def reading(self) -> Iterator[Iterable[Fact]]:
        """Not a generator of facts: each one that they pass through slows every import."""
        on_bad_row: OnBadRow | None = self._reject if self._skips else None
        with closing(self._sheet.rows(on_bad_row)) as rows:
            sample = list(islice(rows, SAMPLE_ROWS))
            if not sample:
                if self._early:
                    raise self._early[0][0]
                yield ()
                return
            table = self._open(sample)
            body, bad_before = table.data(chain(table.body(sample), rows)), self._findings.bad_rows
            facts = self._skipping(table, body) if self._skips else table.facts(body)
            try:
                first = list(islice(facts, 1))
                yield chain(first, facts)
            except InputError as error:
                if error.column is not None and not isinstance(error, AmbiguityError):
                    error.hint = f"{error.hint or ''} {OR_SKIP}".lstrip()
                raise
            if not first and table.body(sample) and self._findings.bad_rows == bad_before:
                self._source.warn("No row states a fact: each has an empty cell.")
            table.report(is_whole=True)

    def _open(self, sample: list[Row]) -> Table:
        table = open_table(sample, self._names, self._sheet)
        if isinstance(table, WideTable) and table.mapping.problem:
            raise table.mapping.problem
        columns = table.mapping.columns if isinstance(table, WideTable) else []
        self._findings.tables.append(TableRead(self._source.sheet, self._source.detected, columns))
        self._header = table.header[1] if table.header else []
        return table

    def _skipping(self, table: Table, rows: Iterable[Row]) -> Iterator[Fact]:
        for row in rows:
            self._reject_early_rows(before=row[0])
            try:
                yield from table.facts((row,))
            except AmbiguityError:  # nothing is wrong with the row
                raise
            except InputError as error:
                self._reject(error, row[1])
        self._reject_early_rows(before=inf)

    def _reject_early_rows(self, before: float) -> None:
        while self._early and (self._early[0][0].line or 0) < before:
            self._reject(*self._early.popleft())

    def _reject(self, error: InputError, cells: list[str]) -> None:
        if self._header is None:
            self._early.append((error, cells))
            if len(self._early) > _UNREADABLE_ROWS_BEFORE_LAYOUT:
                raise self._early[0][0]
        else:
            source = self._source
            self._findings.bad_rows += 1
            self._findings.on_bad_row(BadRow(source.sheet, source.detected.separator, self._header, error, cells))
