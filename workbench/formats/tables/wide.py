"""Tables that have one row per thing, and one column per property."""

from collections.abc import Iterable, Iterator

from workbench.errors import InputError
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.columns import Column
from workbench.formats.tables.footnotes import without_footnotes
from workbench.formats.tables.mapping import TableMapping
from workbench.formats.tables.predicates import Predicates
from workbench.formats.tables.remnants import watch_name
from workbench.formats.tables.sheets import Sheet
from workbench.formats.tables.source import Exact, Row, cell_at, cite, filled
from workbench.formats.tables.survey import Survey
from workbench.formats.tables.table import Table
from workbench.formats.tables.templates import Template
from workbench.formats.tables.wide_header import WideLayout
from workbench.logic.names import Names
from workbench.logic.terms import BlankNode, Fact, Individual, Term
from workbench.logic.vocabulary import THING

_KEYS_TO_COMPARE = 10_000  # a column that is no key shows it early


class WideTable(Table):
    def __init__(self, layout: WideLayout, sample: list[Row], names: Names, sheet: Sheet) -> None:
        super().__init__(sheet, layout.header, 0)
        self._width = len((layout.header or sample[0])[1])
        body = list(self.data(self.body(sample), warns=False))
        self.mapping = mapping = TableMapping(layout, body, names, sheet.source)
        self._headings = {index: heading for heading, index in mapping.headings.items()}
        self._cells, survey = Cells(names, sheet.source), Survey(self._values)
        self._predicates = Predicates(names, self._cells, sheet.source, survey)
        mapping.complete(survey)
        self._keys = mapping.template.columns if mapping.template else [] if mapping.key is None else [mapping.key]
        self._subjects = (self._keys or list(self._headings))[0]
        self._stating = [column for column in mapping.columns if column.mapping.kind != "ignore"]
        in_templates = (index for column in self._stating if column.template for index in column.template.columns)
        self._read = sorted({*(self._keys or [0]), *(column.index for column in self._stating), *in_templates})
        is_key_guessed = sheet.source.options.key is None and not mapping.template
        self._seen: dict[Individual, int] | None = {} if is_key_guessed else None
        self._note: Row | None = None

    def data(self, rows: Iterable[Row], *, warns: bool = True) -> Iterable[Row]:
        def skipped(notes: list[Row]) -> None:
            if warns:
                line, cells = notes[0]
                rest = f", and so were the {len(notes) - 1} rows after it" if notes[1:] else ""
                self._source.warn(f"{cite(''.join(cells))} was skipped as a note below the table{rest}.", line)

        return without_footnotes(rows, self._width, skipped)

    def heading(self, column: int) -> str | int:
        return self._headings.get(column, column + 1)

    def facts(self, rows: Iterable[Row]) -> Iterator[Fact]:
        header, is_workbook = self.header and self.header[1], self._source.sheet is not None
        usual_width = len(self._headings) if max(self._headings) < len(self._headings) else None
        for row in rows:
            line, cells = row
            if len(cells) != usual_width or is_workbook:
                self._check_cells(line, cells, self._read, self._headings)
            if cells != header:  # files that were joined repeat it
                yield from self._row_facts(line, cells)
                self._watch_for_notes(row)
                self._last = row

    def terms(self, row: Row) -> dict[int, list[Term]]:
        """The objects or classes that each column of a good row gives."""
        line, cells = row
        subject, terms = self._subject(line, cells), {}
        for column in self._stating:
            cell, separator = cells[column.index], column.mapping.separator
            values = _split(cell, separator) if separator else filter(None, [cell])
            facts = (self._fact(column, subject, value, line, cells) for value in values)
            terms[column.index] = [fact[0] if fact[2] is None else fact[2] for fact in facts if fact]
        return terms

    def report(self, *, is_whole: bool) -> None:
        if is_whole and self._note:
            note = cite("".join(self._note[1]))
            self._source.warn(f"{note} is read as an individual. If the row is a note, delete it.", self._note[0])
        super().report(is_whole=is_whole)

    def _row_facts(self, line: int, cells: list[str]) -> Iterable[Fact]:
        facts: dict[Fact, None] = {}
        index = self._subjects
        try:
            if empty := [key for key in self._keys if not cells[key]]:
                index = empty[0]
                raise InputError("The row has no key.", hint="Fill it in, or choose another key (--key).")
            subject = self._subject(line, cells)
            for column in self._stating:
                if not (cell := cells[index := column.index]):
                    continue
                separator = column.mapping.separator
                for value in _split(cell, separator) if separator else (cell,):
                    if fact := self._fact(column, subject, value, line, cells):
                        facts[fact] = None
        except InputError as error:
            raise self._source.place(error, line, self.heading(index)) from None
        if self._seen is not None:
            self._watch_for_repeats(subject, line, cells)
        if self.mapping.class_iri == THING and facts:
            return facts
        return {(self.mapping.class_iri, subject, None, line): None, **facts}

    def _subject(self, line: int, cells: list[str]) -> Individual:
        if (template := self.mapping.template) and (iri := template.fill(cells)):
            self._watch(template, cells)
            return iri
        return (
            self._cells.individual(cells[self._subjects])
            if self._keys
            else BlankNode(f"row{self._sheet.offset + line}")
        )

    def _fact(self, column: Column, subject: Individual, value: str, line: int, cells: list[str]) -> Fact | None:
        if column.template:
            iri = column.template.fill(cells := [*cells[: column.index], value, *cells[column.index + 1 :]])
            self._watch(column.template, cells)
            return (column.iri, subject, iri, line) if iri else None
        if column.read:
            return column.iri, subject, column.read(value), line
        return self._predicates.classes.get(value) or self._predicates.resolve_class(value, line), subject, None, line

    def _watch(self, template: Template, cells: list[str]) -> None:
        for index in template.columns:
            watch_name(self._source, cells[index])

    def _watch_for_repeats(self, subject: Individual, line: int, cells: list[str]) -> None:
        assert self._seen is not None
        if (first := self._seen.setdefault(subject, line)) != line:
            key, source = cite(cells[self._subjects]), self._source
            cause = f"The key {key} is on {source.unit} {first} too, so both rows are about one thing."
            source.warn(f"{cause} If they are not, choose another key (--key).", line, self._headings[self._subjects])
        if first != line or len(self._seen) > _KEYS_TO_COMPARE:
            self._seen = None

    def _watch_for_notes(self, row: Row) -> None:
        """Words on their own below the table, after a gap or as a sentence."""
        key = row[1][self._subjects]
        if " " not in key or len(self._headings) == 1 or len(filled(row[1])) > 1:
            self._note = None
        elif not self._note and (row[0] > self._last[0] + 1 or key.count(" ") > 2 or ": " in key):
            self._note = row

    def _values(self) -> Iterator[tuple[int, str]]:
        chosen = self.mapping.chosen
        separators = {index: index in chosen and chosen[index].separator for index in self._headings}
        for cells in self._rows_again():
            if any(cells[self._width :]):  # it was split wrongly, so its cells say nothing of their columns
                continue
            for index, separator in separators.items():
                cell = cell_at(cells, index)
                for value in _split(cell, separator) if separator else (cell,):
                    yield index, value


def _split(cell: str, separator: str) -> list[str]:
    return [cell] if type(cell) is Exact else [value for part in cell.split(separator) if (value := part.strip())]
