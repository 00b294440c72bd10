"""Which layout a table has, told from its name and its first rows."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from workbench.errors import InputError
from workbench.formats.tables import headers
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.headers import Verdict, folded, stem
from workbench.formats.tables.source import Row, Source, cell_at, cite, cite_some, filled
from workbench.formats.tables.wide_header import MAX_TITLE_ROWS, WideLayout, check_is_header, find_header
from workbench.logic.names import Kind, Names, local_name

_KINDS: tuple[Kind, ...] = ("class", "property")
_FACT_WIDTHS = {"classes": 2, "properties": 3}
_LAYOUTS = """A table has one of three layouts:
  facts, under the header class,individual or the header property,subject,object;
  one class or property, named by the file: Student.csv with one column, takesCourse.csv with two;
  one row per thing, under a header such as id,name,age."""


@dataclass(frozen=True, slots=True)
class Layout:
    """Where the parts of a fact are. Columns count from 0."""

    predicate: int | str  # a column, or the name that the file or the user gives
    subject: int
    object: int | None = None  # a class has none
    header: Row | None = None
    ignored: tuple[int, ...] = ()

    @property
    def kind(self) -> Kind:
        return "class" if self.object is None else "property"

    @property
    def key(self) -> str:
        """Its key in `LAYOUTS`."""
        if isinstance(self.predicate, int):
            return "classes" if self.object is None else "properties"
        if self.object is None:
            return "one-class"
        return "one-property" if self.subject < self.object else "one-property-reversed"

    @property
    def columns(self) -> list[int]:
        return sorted(part for part in (self.predicate, self.subject, self.object) if isinstance(part, int))


def find_layout(sample: list[Row], names: Names, source: Source) -> Layout | WideLayout:
    """`sample` has the first rows, at least one. What the source's options say is neither checked nor warned of."""
    return _Finder(sample, names, source).layout()


class _Finder:
    def __init__(self, sample: list[Row], names: Names, source: Source) -> None:
        self._sample, self._names, self._source, self._chosen = sample, names, source, source.options
        self._has_header = True if self._chosen.header_line else self._chosen.header
        self._title_rows = 0 if self._chosen.header_line else MAX_TITLE_ROWS
        self._name = self._predicate = (self._chosen.predicate or source.title).strip()
        self._loose_kinds = {kind for kind in _KINDS if self._knows(kind, self._name)}
        self._kinds = {kind for kind in _KINDS if self._knows(kind, self._name, exactly=True)} or self._loose_kinds
        if self._chosen.predicate and (iri := self._written_iri(self._name)):
            self._name = local_name(iri)
            self._kinds = self._loose_kinds = {kind for kind in _KINDS if iri in names.known(kind)}

    def layout(self) -> Layout | WideLayout:
        layout: Layout | WideLayout
        if self._chosen.layout == "wide" or self._chosen.maps_columns:
            layout = self._wide(is_chosen=True)
        elif self._chosen.layout in _FACT_WIDTHS:
            layout = self._chosen_fact_table(_FACT_WIDTHS[self._chosen.layout])
        elif self._chosen.layout:
            layout = self._chosen_one_predicate(1 if self._chosen.layout == "one-class" else 2)
        else:
            layout = self._detected()
        if layout.header and layout.header != self._sample[0]:
            self._source.warn("This is the header. What stands above it was skipped as a title.", layout.header[0])
        return layout

    def _detected(self) -> Layout | WideLayout:
        if not self._chosen.predicate and (layout := self._fact_table()):
            return layout
        widths = Counter(len(filled(cells)) for _, cells in self._sample)
        if max(widths, key=lambda width: (widths[width] * (width > 1), width)) > 2 and self._kinds != {"property"}:
            return self._wide()
        if found := self._under_titles():
            return self._with_header(*found)
        return self._with_header(self._sample[0], Verdict.HEADER) if self._has_header else self._one_predicate()

    def _wide(self, header: Row | None = None, *, is_chosen: bool = False) -> WideLayout:
        if self._has_header is False and is_chosen:
            return WideLayout(None)
        header = header or find_header(self._sample, self._title_rows, self._names, self._chosen)
        if not is_chosen and self._loose_kinds == {"property"}:
            cause = f"{cite(self._name)} is a property, but {_cited(header[1])} is not a subject and an object."
            raise self._refusal(cause, header[0], "For one row per thing, name their class (--class).\n")
        if self._has_header is False or not (
            is_chosen or self._has_header or check_is_header(header, self._sample, self._names, self._source)
        ):
            cause = f"The table has {len(filled(header[1]))} columns, and {_cited(header[1])} is no header for them."
            raise self._refusal(cause, header[0], "If it is one, or if another line is, say so (--header-line).\n")
        return WideLayout(header)

    def _chosen_fact_table(self, width: int) -> Layout:
        if layout := self._fact_table(width):
            return layout
        columns = self._usual_columns(width)
        header = self._chosen_header(self._sample[0], self._judge_fact_row(columns[0]))
        return Layout(columns[0], columns[1], columns[2] if width == 3 else None, header)

    def _chosen_one_predicate(self, width: int) -> Layout:
        columns = self._usual_columns(width)
        header = self._chosen_header(*self._under_titles() or (self._sample[0], self._judge_first(columns)))
        if header and len(filled(header[1])) == width:
            columns = filled(header[1])
        if self._chosen.layout == "one-property-reversed":
            columns.reverse()
        return Layout(self._predicate, columns[0], columns[1] if width == 2 else None, header)

    def _usual_columns(self, width: int) -> list[int]:
        """Those that most rows of this width fill, since spreadsheets add empty ones."""
        shapes = Counter(tuple(columns) for _, cells in self._sample if len(columns := filled(cells)) == width)
        return list(max(shapes, key=shapes.__getitem__, default=tuple(range(width))))

    def _chosen_header(self, row: Row, verdict: Verdict) -> Row | None:
        if self._has_header is not None:
            return row if self._has_header else None
        if verdict in (Verdict.LIKELY_HEADER, Verdict.LIKELY_DATA):
            reading = "a header" if verdict is Verdict.LIKELY_HEADER else "data"
            advice = "If that is wrong, say whether the table has a header."
            self._source.warn(f"{_cited(row[1])} was read as {reading}. {advice}", row[0])
        return row if verdict in (Verdict.HEADER, Verdict.LIKELY_HEADER) else None

    def _judge_first(self, columns: list[int]) -> Verdict:
        used = [column for column in filled(self._sample[0][1]) if column in columns]
        return self._judge(0, used) if used else Verdict.DATA

    def _judge_fact_row(self, column: int) -> Verdict:
        """What the first row of a fact table is, by whether it has a class or property where the others do."""
        first, *below = (cell_at(cells, column) for _, cells in self._sample)
        if first in below or first == "a" or self._is_predicate(first):
            return Verdict.DATA
        stands_out = bool(below) and all(map(self._is_predicate, below))
        has_heading = any(map(headers.is_heading, self._sample[0][1]))
        return Verdict.LIKELY_HEADER if stands_out or has_heading else Verdict.LIKELY_DATA

    def _fact_table(self, width: int | None = None) -> Layout | None:
        """One with a header that is recognised; of this width, if the user has chosen it."""
        if self._has_header is False:
            return None
        for index, row in enumerate(self._sample[: self._title_rows + 1]):
            roles = headers.fact_roles(row[1]) or headers.fact_roles_among_others(row[1])
            if not roles or width not in (None, len(roles)):
                continue
            if width or len(roles) == 3 or self._lists_classes(row[1][roles[0]], row[1][roles[1]]):
                ignored = tuple(column for column in filled(row[1]) if column not in roles)
                layout = Layout(roles[0], roles[1], roles[2] if len(roles) == 3 else None, row, ignored)
                self._warn_of_ignored(row, ignored, "facts")
                for line, cells in self._sample[:index]:
                    if filled(cells) == layout.columns and self._knows(layout.kind, cells[roles[0]]):
                        cause = f"This row of data stands above the header, which is on line {row[0]}."
                        raise self._source.error(cause, line, hint="Move the header to the top.")
                return layout
        return None

    def _warn_of_ignored(self, header: Row, ignored: tuple[int, ...], holds: str) -> None:
        if left_out := cite_some([header[1][column] for column in ignored]):
            self._source.warn(f"This is a table of {holds}, so what is under {left_out} was left out.", header[0])

    def _lists_classes(self, classes: str, individuals: str) -> bool:
        """`id,type` heads a fact table, but in hasType.csv a property, and in Student.csv a wide table."""
        if "property" in self._kinds and not headers.names_a_class_column(classes):
            return False
        return not self._kinds or headers.names_an_individual_column(individuals)

    def _under_titles(self) -> tuple[Row, Verdict] | None:
        """The header of one predicate, if it is further down."""
        if self._has_header is False:
            return None
        for index in range(1, min(len(self._sample), self._title_rows + 1)):
            above, cells = self._sample[index - 1][1], self._sample[index][1]
            columns = filled(cells)
            is_narrower = len(filled(above)) < len(columns)
            if not is_narrower and not any(" " in cell or cell.startswith("#") for cell in above):
                return None
            verdict = self._judge(index, columns)
            if verdict is Verdict.HEADER or (verdict is Verdict.LIKELY_HEADER and self._is_set_off(index, is_narrower)):
                return self._sample[index], verdict
        return None

    def _is_set_off(self, index: int, is_narrower: bool) -> bool:
        """Whether the rows above cannot be data, or a blank line or a name in the ontology marks this one out."""
        line, cells = self._sample[index]
        if is_narrower:
            return all(len(filled(above)) == 1 for _, above in self._sample[:index])
        return line > self._sample[index - 1][0] + 1 and all(self._is_term(cell) for cell in cells if cell)

    def _one_predicate(self) -> Layout | WideLayout:
        index = self._first_full_row()
        if index is None:
            return Layout(self._predicate, 0, 1)
        row = line, cells = self._sample[index]
        columns = filled(cells)
        verdict = Verdict.DATA if self._has_header is False else self._judge(index, columns)
        if index == 0 and verdict in (Verdict.HEADER, Verdict.LIKELY_HEADER):
            return self._with_header(row, verdict)
        if self._is_too_wide(row):
            return self._wide()
        self._check_is_no_fact_table(columns)
        if verdict is not Verdict.DATA:
            heading = "individual" if len(columns) == 1 else "subject,object"
            self._source.warn(f"{_cited(cells)} was read as data. If it is a header, change it to {heading}.", line)
        return Layout(self._predicate, columns[0], columns[1] if len(columns) == 2 else None)

    def _first_full_row(self) -> int | None:
        """Empty cells in the first rows must not make a property look like a class. None if no object is filled in."""
        full = (index for index, (_, cells) in enumerate(self._sample) if len(filled(cells)) > 1)
        lacks_objects = self._kinds == {"property"} and all(len(cells) > 1 for _, cells in self._sample)
        return 0 if self._kinds == {"class"} else next(full, None if lacks_objects else 0)

    def _with_header(self, row: Row, verdict: Verdict) -> Layout | WideLayout:
        line, cells = row
        columns, ignored = filled(cells), tuple[int, ...]()
        if columns[2:] and self._kinds == {"property"} and self._surely_heads_objects(cells[columns[1]]):
            columns, ignored = columns[:2], tuple(columns[2:])
            self._warn_of_ignored(row, ignored, "one property")
        elif self._is_too_wide(row):
            return self._wide(row)
        if len(columns) == 2:
            if self._is_reversed(cells[columns[0]], cells[columns[1]], line):
                columns.reverse()
            if self._is_about_another_property(cells[columns[1]]):
                return self._wide(row)
        if verdict is Verdict.LIKELY_HEADER and not self._has_header:
            heading = "individual" if len(columns) == 1 else "subject,object"
            self._source.warn(f"{_cited(cells)} was read as a header. If it is data, put {heading} above it.", line)
        return Layout(self._predicate, columns[0], columns[1] if len(columns) == 2 else None, row, ignored)

    def _is_reversed(self, first: str, second: str, line: int) -> bool:
        """Whether the header puts the object first. What the headings only hint at is said."""
        names, left, right = self._names, self._find("class", stem(first)), self._find("class", stem(second))
        role = self._find("property", self._name)
        range_is_first = (role, left) in names.range_classes and (role, left) not in names.domains
        domain_is_second = (role, right) in names.domains and (role, right) not in names.range_classes
        is_reversed = self._heads_objects(first) and not self._heads_objects(second)
        if (is_reversed and headers.names_a_subject_column(second)) or (range_is_first and domain_is_second):
            return True
        ends_with_first, ends_with_second = (
            folded(self._name).endswith(folded(stem(cell))) for cell in (first, second)
        )
        if is_reversed or range_is_first or domain_is_second or (left and ends_with_first and not ends_with_second):
            message = f"The column {cite(second if is_reversed else first)} was read as the subject."
            self._source.warn(f"{message} If that is wrong, head the columns with subject and object.", line)
        return is_reversed

    def _is_too_wide(self, row: Row) -> bool:
        line, width = row[0], len(filled(row[1]))
        if width == 1 and self._kinds == {"property"}:
            raise self._refusal(f"{cite(self._name)} is a property, but the table has one column.", line)
        return width > 2 or (width == 2 and self._kinds == {"class"})

    def _is_about_another_property(self, heading: str) -> bool:
        """students.csv with `id,age` is about age, not about a property `students`."""
        if self._heads_objects(heading):
            return False
        if self._chosen.predicate:  # a new name in capitals is meant as the class of the rows
            return not self._loose_kinds and self._name[:1].isupper()
        is_other_property = self._knows("property", heading)
        if self._knows("class", stem(heading)) and (self._kinds or not is_other_property):
            return False
        return is_other_property or self._loose_kinds != {"property"}

    def _check_is_no_fact_table(self, columns: list[int]) -> None:
        if self._kinds or self._chosen.predicate or len(columns) == 1:
            return
        for column in columns:
            cells = [cells[column] for _, cells in self._sample if column < len(cells)]
            if 2 * sum(self._is_class(cell) for cell in cells) > len(cells):
                raise self._refusal(
                    f"Column {column + 1} holds classes, but the table has no header.", self._sample[0][0]
                )

    def _judge(self, index: int, columns: list[int]) -> Verdict:
        first, *below = ([cell_at(cells, column) for column in columns] for _, cells in self._sample[index:])
        return headers.judge(first, below, self._is_term)

    def _heads_objects(self, heading: str) -> bool:
        return headers.names_an_object_column(heading) or folded(heading) == folded(self._name)

    def _surely_heads_objects(self, heading: str) -> bool:
        is_class = self._knows("class", stem(heading)) and not self._knows("property", heading)
        return self._heads_objects(heading) or (is_class and self._loose_kinds == {"property"})

    def _is_term(self, cell: str) -> bool:
        """Whether it names the file, a class or a property, in the singular or the plural."""
        spellings = {cell, cell.removesuffix("s"), cell.replace(" ", "").replace("_", "")} - {""}
        return any(
            folded(spelling) == folded(self._name)
            or self._knows("class", spelling)
            or self._knows("property", spelling)
            for spelling in spellings
        )

    def _is_predicate(self, cell: str) -> bool:
        return bool(cell) and (any(self._knows(kind, cell) for kind in _KINDS) or bool(self._written_iri(cell)))

    def _written_iri(self, name: str) -> str | None:
        with suppress(InputError):
            return Cells(self._names).written_iri(name)
        return None

    def _is_class(self, cell: str) -> bool:
        return self._knows("class", local_name(cell.strip("<>")), exactly=True)

    def _knows(self, kind: Kind, name: str, exactly: bool = False) -> bool:
        with suppress(InputError):
            return (self._names.find if exactly else self._names.find_ignoring_case)(kind, name) is not None
        return True  # more than one has the name

    def _find(self, kind: Kind, name: str) -> str | None:
        with suppress(InputError):
            return self._names.find_ignoring_case(kind, name)
        return None

    def _refusal(self, cause: str, line: int, advice: str = "") -> InputError:
        return self._source.error(cause, line, hint=advice + _LAYOUTS)


def _cited(cells: list[str]) -> str:
    return cite(",".join(filter(None, cells)))
