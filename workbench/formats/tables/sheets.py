"""The tables of a file: a text file has one, and a workbook one on each sheet."""

import re
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, dropwhile, islice
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import open_binary
from workbench.formats.tables.headers import same_heading
from workbench.formats.tables.loose_names import knows_loosely
from workbench.formats.tables.options import TableOptions
from workbench.formats.tables.rows import SAMPLE_ROWS, OnBadRow, read_rows
from workbench.formats.tables.source import Row, Source, cite, cite_some
from workbench.formats.tables.text import read_blocks
from workbench.formats.tables.xlsx import Workbook, Worksheet, is_workbook, open_workbook
from workbench.logic.names import Names
from workbench.logic.positions import SHEET_SPAN
from workbench.progress import Progress

# What spreadsheets call a sheet that nobody has named.
_UNNAMED = re.compile(
    r"(?i:sheet|tabelle|feuil|feuille|hoja|foglio|blad|planilha|folha|arkusz|ark|list|лист|taul|munka|sayfa|工作表)"
    r" ?\d*"
)


@dataclass
class Sheet:
    source: Source
    read: Callable[[Source, Progress, OnBadRow | None], Generator[Row, None, None]]
    progress: Progress
    offset: int = 0  # what is added to a row's number to give its position in the file
    rows_to_survey: int | None = None  # None for all

    def rows(self, on_bad_row: OnBadRow | None) -> Generator[Row, None, None]:
        rows, line = self.read(self.source, self.progress, on_bad_row), self.source.options.header_line
        return self._from_header(rows, line) if line else rows

    def _from_header(self, rows: Generator[Row, None, None], line: int) -> Generator[Row, None, None]:
        with closing(rows):
            if (first := next(rows, None)) is None or first[0] != line:
                raise self.source.error("This is given as the header, but it has no cells.", line)
            yield first
            yield from rows

    def rows_again(self) -> Iterator[Row]:
        """A pass that leaves all warnings and errors to the first. A pipe gives no second one."""
        source, progress = self.source, Progress(lambda *_: self.progress.check())
        if source.path.is_file():
            quiet = Source(source.path, lambda _: None, source.options, source.sheet)
            with suppress(InputError):
                yield from islice(self.read(quiet, progress, lambda *_: None), self.rows_to_survey)


@contextmanager
def open_sheets(
    path: Path, names: Names, progress: Progress, warn: Callable[[str], None], options: TableOptions
) -> Iterator[list[Sheet]]:
    """Those that `options` choose, or else all that are not hidden."""
    whole = Source(path, warn, replace(options, sheets=None, by_sheet=None))
    options.check(whole.file)
    if not is_workbook(path):
        yield [Sheet(whole, _text_rows, progress)]
        return
    with open_workbook(path) as book:
        is_alone = sum(not worksheet.is_hidden for worksheet in book.sheets) == 1
        sheets = []
        for worksheet in _chosen(book, options, whole):
            name = worksheet.name
            source = Source(path, warn, options.of_sheet(name), name)
            is_known = knows_loosely("class", name, names) or knows_loosely("property", name, names)
            if is_known or not (is_alone or _UNNAMED.fullmatch(name) or not name.strip()):
                source.title = name
            sheets.append(Sheet(source, partial(_sheet_rows, book, worksheet), progress, worksheet.number * SHEET_SPAN))
        yield sheets


def sheet_names(path: Path) -> dict[str, bool]:
    """Each with whether it is imported unless others are chosen. None for a text file, or a damaged workbook."""
    if is_workbook(path):
        with suppress(InputError), open_workbook(path) as book:
            return {sheet.name: not sheet.is_hidden for sheet in book.sheets}
    return {}


def _chosen(book: Workbook, options: TableOptions, whole: Source) -> list[Worksheet]:
    known = [sheet.name for sheet in book.sheets]
    if options.sheets is None:
        if hidden := [sheet.name for sheet in book.sheets if sheet.is_hidden]:
            whole.warn(f"Hidden sheets are imported only if they are chosen (--sheet): {cite_some(hidden)}.")
        return [sheet for sheet in book.sheets if not sheet.is_hidden]
    found = {name: same_heading(name, known) for name in options.sheets}
    for name in found:
        if found[name] is None:
            raise whole.error(f"There is no sheet {cite(name)}.", hint=f"The sheets are {cite_some(known, 30)}.")
    return [sheet for sheet in book.sheets if sheet.name in found.values()]


def _text_rows(source: Source, progress: Progress, on_bad_row: OnBadRow | None) -> Generator[Row, None, None]:
    with open_binary(source.path, progress) as stream:
        yield from read_rows(read_blocks(stream, source), source, on_bad_row)


def _sheet_rows(
    book: Workbook, sheet: Worksheet, source: Source, progress: Progress, _: OnBadRow | None
) -> Generator[Row, None, None]:
    """All as wide as the first ones, as they would be in a text file."""
    source.detected = replace(source.detected, encoding=None, separator=None)
    rows = dropwhile(lambda row: row[0] < (source.options.header_line or 0), book.rows(sheet, source, progress))
    first = list(islice(rows, SAMPLE_ROWS))
    width = max((len(cells) for _, cells in first), default=0)
    for line, cells in chain(first, rows):
        yield line, cells + [""] * (width - len(cells))
