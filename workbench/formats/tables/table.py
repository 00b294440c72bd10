"""What the layouts share."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Iterator, Sequence

from workbench.errors import InputError
from workbench.formats.tables.headers import folded
from workbench.formats.tables.sheets import Sheet
from workbench.formats.tables.source import Row, cell_at, check_no_fault, cite
from workbench.logic.terms import Fact

_TOTALS = frozenset({"total", "totals", "grandtotal", "sum"})


class Table(ABC):
    def __init__(self, sheet: Sheet, header: Row | None, subjects: int) -> None:
        self.header = header
        self._sheet, self._source, self._subjects = sheet, sheet.source, subjects
        self._last: Row = 0, []

    @abstractmethod
    def facts(self, rows: Iterable[Row]) -> Iterator[Fact]:
        """Each with its row's first line. A bad row is an `InputError`, before any of its facts."""

    def body(self, first_rows: list[Row]) -> list[Row]:
        """Those below the header."""
        return [row for row in first_rows if row[0] > self.header[0]] if self.header else first_rows

    def data(self, rows: Iterable[Row], *, warns: bool = True) -> Iterable[Row]:
        """Those of the rows below the header that belong to the table."""
        return rows

    def heading(self, column: int) -> str | int:
        """The column as a message names it."""
        return cell_at(self.header[1] if self.header else [], column) or column + 1

    def report(self, *, is_whole: bool) -> None:
        """Warn of what only shows after the rows. `is_whole` says that the last of them ends the table."""
        line, cells = self._last
        if is_whole and folded(subject := cell_at(cells, self._subjects)) in _TOTALS:
            self._source.warn(f"{cite(subject)} is read as an individual. If the row is a total, delete it.", line)

    def _rows_again(self) -> Iterator[list[str]]:
        first, header = self.header or (0, [])
        rows = self.data((row for row in self._sheet.rows_again() if row[0] > first), warns=False)
        return (cells for _, cells in rows if cells != header)

    def _check_cells(self, line: int, cells: list[str], read: Sequence[int], allowed: Container[int]) -> None:
        """Spreadsheets add empty columns; anything else means that the row was split wrongly. `read` is in order."""
        source = self._source
        if len(cells) <= read[-1]:
            cause = f"The row has {len(cells)} of {read[-1] + 1} cells."
            raise source.error(cause, line, self.heading(len(cells)), "An empty cell needs its separator.")
        for column, cell in enumerate(cells):
            if cell and column not in allowed:
                hint = "Put a cell in quotes if it holds the separator." if source.sheet is None else None
                raise source.error(f"The row has a cell too many: {cite(cell)}.", line, column + 1, hint)
        for column in read if source.sheet is not None else ():
            try:
                check_no_fault(cells[column])
            except InputError as error:
                raise source.place(error, line, self.heading(column)) from None
