"""The mapping of a table that has one row per thing: its class, its key and its columns."""

from dataclasses import replace
from difflib import SequenceMatcher

from workbench.errors import InputError
from workbench.formats.tables import headers
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.columns import Column, ColumnGuesser
from workbench.formats.tables.headers import folded, same_heading, stem
from workbench.formats.tables.loose_names import find_loosely, knows_loosely, new_name
from workbench.formats.tables.options import ColumnMapping
from workbench.formats.tables.predicates import predicate_iri
from workbench.formats.tables.source import Row, Source, cell_at, cite, cite_some
from workbench.formats.tables.survey import Survey
from workbench.formats.tables.templates import Template
from workbench.formats.tables.wide_header import WideLayout, headings_of
from workbench.logic.names import Kind, Names, local_name
from workbench.logic.vocabulary import IDENTITY_PROPERTIES, THING

_MAX_SUGGESTIONS = 8


class TableMapping:
    """What is wrong with it is kept in `problem`, so that a preview can still show the columns to mend."""

    def __init__(self, layout: WideLayout, body: list[Row], names: Names, source: Source) -> None:
        self._header, self._body = layout.header[1] if layout.header else [], body
        self._names, self._source, self._options = names, source, source.options
        self.headings = headings_of(layout, body, source)
        self.problem: InputError | None = None
        self.chosen = self._chosen_columns()  # by index
        self.class_iri = THING
        self.key: int | None = None  # with no template either, each row is a blank node
        self.template: Template | None = None
        self.columns: list[Column] = []

    def complete(self, survey: Survey) -> None:
        """Guess the rest, and note the outcome in the source."""
        guesser = ColumnGuesser(self._names, self._source, survey, self.column_of)
        has_class = bool(self._options.predicate) or knows_loosely("class", self._source.title, self._names)
        roles = {
            index: "class"
            for index in self.headings.values()
            if guesser.holds_classes(cell_at(self._header, index), self._sample(index), has_class)
        }
        if self._starts_with_row_numbers():
            roles[min(self.headings.values())] = "ignore"
        try:
            self._find_key(roles)
        except InputError as error:
            self._note(error)
        self.columns = [
            guesser.column(
                heading,
                index,
                " ".join(cell_at(self._header, index).split()),
                self.chosen.get(index, ColumnMapping()),
                self._sample(index),
                roles.get(index),
            )
            for heading, index in self.headings.items()
        ]
        self.problem = self.problem or next((column.problem for column in self.columns if column.problem), None)
        try:
            self.class_iri = self._class(has_class)
        except InputError as error:
            self._note(error)
        self._warn_of_new_names()
        self._source.detected = replace(
            self._source.detected,
            header=bool(self._header),
            layout="wide",
            predicate=self._names.prefixed(self.class_iri),
            key=None if self.template else next((c.heading for c in self.columns if c.index == self.key), ""),
            columns={column.heading: column.kept for column in self.columns if column.kept} or None,
        )

    def column_of(self, heading: str) -> int:
        if (found := same_heading(heading, self.headings)) is None:
            hint = f"The columns are {cite_some(list(self.headings), 30)}. To forget a saved mapping, pass --afresh."
            raise InputError(f"There is no column {cite(heading)}.", hint=hint)
        return self.headings[found]

    def _chosen_columns(self) -> dict[int, ColumnMapping]:
        chosen, columns = {}, self._options.columns or {}
        for heading, mapping in columns.items():
            try:
                index = self.column_of(heading)
                if heading in self.headings or index not in chosen:
                    chosen[index] = mapping
            except InputError as error:
                if mapping.is_saved:
                    self._source.warn(f"The column {cite(heading)} of the last import is gone.")
                else:
                    self._note(error)
        return chosen

    def _find_key(self, roles: dict[int, str]) -> None:
        options = self._options
        if options.template:
            self.template = Template(options.template, self._names, self.column_of)
            keys = self.template.columns
        elif options.key is not None:
            self.key = self.column_of(options.key) if options.key else None
            keys = [] if self.key is None else [self.key]
        else:
            free = {h: i for h, i in self.headings.items() if i not in roles} or self.headings
            title = folded(self._source.title)
            named = [index for heading, index in free.items() if headers.names_a_key_column(heading)]
            named += [i for h, i in free.items() if stem(h) != h and title in (folded(stem(h)), folded(stem(h)) + "s")]
            keys = [*named, *free.values()][:1]
            cells = self._sample(keys[0])
            if 2 * cells.count("") > len(cells) > 2:
                heading = next(heading for heading, index in free.items() if index == keys[0])
                advice = "To name them, choose a key (--key) or a template (--template)."
                self._source.warn(f"{cite(heading)} is mostly empty, so the rows are things with no name. {advice}")
                return
            self.key = keys[0]
        if len(set(keys)) == 1:
            roles[keys[0]] = "key"

    def _class(self, is_named: bool) -> str:
        names, title = self._names, self._source.title.strip()
        if predicate := self._options.predicate:
            return predicate_iri("class", predicate.strip(), names, Cells(names))
        if is_named and (found := find_loosely("class", title, names)):
            return found
        if any(column.mapping.kind == "class" for column in self.columns):
            return THING
        name = new_name("class", title)
        if names.namespace + name in {*names.properties, *(column.iri for column in self.columns)}:
            name = name[:1].upper() + name[1:]
        if not name:
            raise InputError("The table's name cannot be that of a class.", hint="Name the class (--class).")
        return predicate_iri("class", f":{name}", names, Cells(names))

    def _starts_with_row_numbers(self) -> bool:
        """Data frames are saved with them, under no heading."""
        first = min(self.headings.values())
        if not self._header or len(self.headings) == 1 or folded(cell_at(self._header, first)) not in ("", "unnamed0"):
            return False
        has_key = any(map(headers.names_a_key_column, self.headings))
        numbers = [str(number) for number in range(len(self._body) + 1)]
        return self._sample(first) in ([numbers[:-1], numbers[1:]] if has_key else [numbers[:-1]])

    def _warn_of_new_names(self) -> None:
        names = self._names
        are_added = self._options.add_missing_terms  # then only a likely slip is news
        if self.class_iri != THING and self.class_iri not in names.classes:
            near, shown = self._slip_for("class", self.class_iri), names.show(self.class_iri)
            doubt = f" Did you mean {cite(near)}?" if near else ""
            if doubt or not are_added:
                self._source.warn(f"Each row is read as a {shown}, which is not in the ontology.{doubt}")
        known = names.properties | IDENTITY_PROPERTIES
        new = [column for column in self.columns if column.iri and column.iri not in known]
        if new:
            slips = ((c.heading, self._slip_for("property", c.iri)) for c in new[:_MAX_SUGGESTIONS])
            doubts = "".join(f" Is {cite(heading)} meant as {near}?" for heading, near in slips if near)
            if doubts or not are_added:
                self._source.warn(f"The ontology has no property for {cite_some([c.heading for c in new])}.{doubts}")

    def _slip_for(self, kind: Kind, iri: str) -> str | None:
        """Headings are often new names, so only a close one is worth asking about."""
        near = self._names.suggest(kind, name := local_name(iri))
        return near if near and SequenceMatcher(None, folded(name[:100]), folded(near[:100])).ratio() >= 0.75 else None

    def _sample(self, index: int) -> list[str]:
        return [cell_at(cells, index) for _, cells in self._body if cells != self._header]

    def _note(self, error: InputError) -> None:
        self.problem = self.problem or self._source.place(error)
