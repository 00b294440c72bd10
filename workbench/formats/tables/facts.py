"""From a table's rows to facts."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import open_binary, plain_name
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.headers import folded
from workbench.formats.tables.layouts import Layout, find_layout
from workbench.formats.tables.predicates import Predicates
from workbench.formats.tables.rows import SAMPLE_ROWS, Row, read_rows
from workbench.formats.tables.source import Source, cite
from workbench.formats.tables.text import read_blocks
from workbench.logic.names import Names
from workbench.logic.terms import Fact
from workbench.progress import Progress


def read_facts(path: Path, names: Names, progress: Progress, warn: Callable[[str], None]) -> Iterator[Fact]:
    """The table's facts, each with the first line of its row. `progress` advances by the bytes read from the disk.

    An error can come after any number of facts, so keep none of them until the last has been read.
    """
    source, name = Source(str(path), warn), Path(plain_name(path))
    with open_binary(path, progress) as stream:
        usual_separator = "," if name.suffix.lower() == ".csv" else "\t"
        rows = read_rows(read_blocks(stream, source), usual_separator, source)
        sample = list(islice(rows, SAMPLE_ROWS))
        if not sample:
            source.warn("The table is empty.")
            return
        layout = find_layout(sample, name.stem.strip(), names, source)
        start = sample.index(layout.header) + 1 if layout.header else 0
        yield from _Table(layout, names, source).facts(chain(sample[start:], rows))


class _Table:
    def __init__(self, layout: Layout, names: Names, source: Source) -> None:
        self._layout, self._source = layout, source
        self._cells = Cells(names)
        self._predicates = Predicates(names, self._cells, source)
        self._columns = layout.columns
        self._incomplete_rows = 0
        self._first_incomplete_line = 0
        if isinstance(layout.predicate, str):
            self._resolve_file_name(layout.predicate)

    def facts(self, rows: Iterable[Row]) -> Iterator[Fact]:
        """This runs for every row of every import, so what is usual stays within the loop."""
        layout, predicates, individual = self._layout, self._predicates, self._cells.individual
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
        self._report_incomplete()
        self._report_total(line, cells)

    def _resolve_file_name(self, name: str) -> None:
        resolve = self._predicates.resolve_class if self._layout.kind == "class" else self._predicates.resolve_property
        try:
            if not name or any("\ud800" <= letter <= "\udfff" for letter in name):
                raise InputError("It is not valid text.")
            resolve(name, None)
        except InputError as error:
            cause = f"The file's name has to be a {self._layout.kind}. {error.cause}"
            raise self._source.error(cause, hint="Rename the file, or use a fact table.") from None

    def _check_shape(self, line: int, cells: list[str]) -> None:
        """Spreadsheets add empty columns; anything else means that the row was split wrongly."""
        wanted = self._columns[-1] + 1
        if len(cells) < wanted:
            cause = f"The row has {len(cells)} of {wanted} cells."
            raise self._source.error(
                cause, line, self._layout.heading(len(cells)), "An empty cell needs its separator."
            )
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
            parts = "class or individual" if self._layout.kind == "class" else "property or subject"
            others = f" So do {self._incomplete_rows - 1:,} more." if self._incomplete_rows > 1 else ""
            self._source.warn(f"This row lacks its {parts}, and states nothing.{others}", self._first_incomplete_line)

    def _report_total(self, line: int, last: list[str]) -> None:
        subject = last[self._layout.subject] if last else ""
        if folded(subject) in ("total", "totals", "grandtotal", "sum"):
            self._source.warn(f"{cite(subject)} was imported as an individual. If the row is a total, delete it.", line)
