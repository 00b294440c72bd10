"""From a table's rows to facts."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import open_binary
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.headers import folded
from workbench.formats.tables.layouts import Layout, find_layout
from workbench.formats.tables.options import DETECT, TableOptions
from workbench.formats.tables.predicates import Predicates
from workbench.formats.tables.rows import SAMPLE_ROWS, Row, read_rows
from workbench.formats.tables.source import Source, cite
from workbench.formats.tables.text import read_blocks
from workbench.logic.names import Names
from workbench.logic.terms import Fact
from workbench.progress import Progress


def read_facts(
    path: Path, names: Names, progress: Progress, warn: Callable[[str], None], options: TableOptions = DETECT
) -> Iterator[Fact]:
    """The table's facts, each with the first line of its row. `progress` advances by the bytes read from the disk.

    An error can come after any number of facts, so keep none of them until the last has been read.
    """
    source = Source(path, warn, options)
    options.check(source.file)
    with open_binary(path, progress) as stream:
        rows = read_rows(read_blocks(stream, source), source)
        sample = list(islice(rows, SAMPLE_ROWS))
        if table := open_table(sample, names, source):
            facts = table.facts(chain(table.body(sample), rows))
            if first := next(facts, None):
                yield first
                yield from facts
            elif table.body(sample):
                source.warn("No row states a fact: each has an empty cell.")
            table.report(is_whole=True)


def open_table(sample: list[Row], names: Names, source: Source) -> "Table | None":
    """The table that starts with these rows, unless it is empty."""
    if not sample:
        source.warn("The table is empty.")
        return None
    layout = find_layout(sample, names, source)
    predicate = layout.predicate if isinstance(layout.predicate, str) else None
    source.detected = replace(source.detected, header=bool(layout.header), layout=layout.key, predicate=predicate)
    return Table(layout, names, source)


class Table:
    def __init__(self, layout: Layout, names: Names, source: Source) -> None:
        self.layout, self._source = layout, source
        self._cells = Cells(names)
        self._predicates = Predicates(names, self._cells, source)
        self._columns = layout.columns
        self._incomplete_rows = 0
        self._first_incomplete_line = 0
        self._last: Row = 0, []
        if isinstance(layout.predicate, str):
            self._resolve_name(layout.predicate)

    def body(self, first_rows: list[Row]) -> list[Row]:
        """Those below the header."""
        return first_rows[first_rows.index(self.layout.header) + 1 :] if self.layout.header else first_rows

    def facts(self, rows: Iterable[Row]) -> Iterator[Fact]:
        """This runs for every row of every import, so what is usual stays within the loop."""
        layout, predicates, individual = self.layout, self._predicates, self._cells.individual
        classes, properties = predicates.classes, predicates.properties
        named_by, subjects, objects = layout.predicate, layout.subject, layout.object
        header = layout.header and layout.header[1]
        usual_width = len(self._columns) if self._columns[-1] < len(self._columns) else None
        line, cells = 0, list[str]()
        for line, cells in rows:
            if len(cells) != usual_width:
                self._check_shape(line, cells)
            if cells == header:  # files that were joined repeat it
                continue
            predicate = named_by if isinstance(named_by, str) else cells[named_by]
            if not predicate or not cells[subjects]:
                self._count_incomplete(line)
                continue
            column: int | str = subjects
            try:
                subject = individual(cells[subjects])
                column = named_by
                if objects is None:
                    yield classes.get(predicate) or predicates.resolve_class(predicate, line), subject, None, line
                    continue
                iri, read = properties.get(predicate) or predicates.resolve_property(predicate, line)
                column = objects
                if not (cell := cells[objects]):
                    continue
                if read:
                    yield iri, subject, read(cell), line
                else:
                    yield classes.get(cell) or predicates.resolve_class(cell, line), subject, None, line
            except InputError as error:
                heading = layout.heading(column) if isinstance(column, int) else None
                raise self._source.error(error.cause, line, heading, error.hint) from None
        self._last = line, cells

    def report(self, *, is_whole: bool) -> None:
        """Warn of what only shows after the rows. `is_whole` says that the last of them ends the file."""
        self._report_incomplete()
        if is_whole:
            self._report_total(*self._last)

    def _resolve_name(self, name: str) -> None:
        resolve = self._predicates.resolve_class if self.layout.kind == "class" else self._predicates.resolve_property
        try:
            if not name or any("\ud800" <= letter <= "\udfff" for letter in name):
                raise InputError("It is not valid text.")
            resolve(name, None)
        except InputError as error:
            if self._source.options.predicate:
                raise self._source.error(error.cause, hint=error.hint) from None
            cause = f"The file's name has to be a {self.layout.kind}. {error.cause}"
            raise self._source.error(cause, hint="Rename the file, or use a fact table.") from None

    def _check_shape(self, line: int, cells: list[str]) -> None:
        """Spreadsheets add empty columns; anything else means that the row was split wrongly."""
        wanted = self._columns[-1] + 1
        if len(cells) < wanted:
            cause = f"The row has {len(cells)} of {wanted} cells."
            raise self._source.error(cause, line, self.layout.heading(len(cells)), "An empty cell needs its separator.")
        for column, cell in enumerate(cells):
            if cell and column not in self._columns:
                hint = "Put a cell in quotes if it holds the separator."
                raise self._source.error(f"The row has a cell too many: {cite(cell)}.", line, column + 1, hint)

    def _count_incomplete(self, line: int) -> None:
        self._incomplete_rows += 1
        self._first_incomplete_line = self._first_incomplete_line or line

    def _report_incomplete(self) -> None:
        """Merged cells are saved like this, and their owner thinks that they state something."""
        if self._incomplete_rows:
            parts = "class or individual" if self.layout.kind == "class" else "property or subject"
            others = f" So do {self._incomplete_rows - 1:,} more." if self._incomplete_rows > 1 else ""
            self._source.warn(f"This row lacks its {parts}, and states nothing.{others}", self._first_incomplete_line)

    def _report_total(self, line: int, last: list[str]) -> None:
        subject = last[self.layout.subject] if last else ""
        if folded(subject) in ("total", "totals", "grandtotal", "sum"):
            self._source.warn(f"{cite(subject)} is read as an individual. If the row is a total, delete it.", line)
