"""Tables with one fact in each row: fact tables, and those of one class or property."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from workbench.errors import InputError
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.layouts import Layout
from workbench.formats.tables.predicates import Predicates
from workbench.formats.tables.sheets import Sheet
from workbench.formats.tables.source import Row, cell_at
from workbench.formats.tables.survey import Survey
from workbench.formats.tables.table import Table
from workbench.logic.names import Names
from workbench.logic.terms import Fact


class NarrowTable(Table):
    def __init__(self, layout: Layout, names: Names, sheet: Sheet) -> None:
        super().__init__(sheet, layout.header, layout.subject)
        self.layout, source = layout, sheet.source
        predicate = layout.predicate if isinstance(layout.predicate, str) else None
        source.detected = replace(source.detected, header=bool(layout.header), layout=layout.key, predicate=predicate)
        self._cells = Cells(names, source)
        self._predicates = Predicates(names, self._cells, source, Survey(self._values))
        self._columns = layout.columns
        self._allowed = {*self._columns, *layout.ignored}
        self._incomplete_rows = 0
        self._first_incomplete_line = 0
        if predicate is not None:
            self._resolve_name(predicate)

    def facts(self, rows: Iterable[Row]) -> Iterator[Fact]:
        """This runs for every row of every import, so what is usual stays within the loop."""
        layout, predicates, individual = self.layout, self._predicates, self._cells.individual
        classes, properties = predicates.classes, predicates.properties
        named_by, subjects, objects = layout.predicate, layout.subject, layout.object
        header = layout.header and layout.header[1]
        usual_width = len(self._columns) if self._columns[-1] < len(self._columns) else None
        is_workbook = self._source.sheet is not None
        line, cells = 0, list[str]()
        for line, cells in rows:
            if len(cells) != usual_width or is_workbook:
                self._check_cells(line, cells, self._columns, self._allowed)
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
                heading = self.heading(column) if isinstance(column, int) else None
                raise self._source.place(error, line, heading) from None
        self._last = line, cells

    def report(self, *, is_whole: bool) -> None:
        self._report_incomplete()
        super().report(is_whole=is_whole)

    def _values(self) -> Iterator[tuple[str, str]]:
        named_by, objects = self.layout.predicate, self.layout.object
        if objects is not None:
            for cells in self._rows_again():
                yield named_by if isinstance(named_by, str) else cell_at(cells, named_by), cell_at(cells, objects)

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

    def _count_incomplete(self, line: int) -> None:
        self._incomplete_rows += 1
        self._first_incomplete_line = self._first_incomplete_line or line

    def _report_incomplete(self) -> None:
        """Merged cells are saved like this, and their owner thinks that they state something."""
        if self._incomplete_rows:
            parts = "class or individual" if self.layout.kind == "class" else "property or subject"
            others = f" So do {self._incomplete_rows - 1:,} more." if self._incomplete_rows > 1 else ""
            self._source.warn(f"This row lacks its {parts}, and states nothing.{others}", self._first_incomplete_line)
