"""From a table's classes and properties to IRIs, and to the way that each property's objects are read."""

import re
from collections.abc import Callable
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.source import Source, cite
from workbench.formats.tables.spelling import Spelling
from workbench.formats.tables.survey import Survey
from workbench.formats.tables.values import number_or_string, stated_range
from workbench.logic.names import Kind, Names, iri_in, local_name, other_kind
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import IDENTITY_PROPERTIES, NAMED_INDIVIDUAL, STRING, THING, TYPE, is_schema_vocabulary

# A table with its columns swapped has a new name in every row.
MAX_NAME_WARNINGS = 100
_MAX_SUGGESTIONS = 20  # each one searches the whole vocabulary
_MAX_REMEMBERED = 100_000

_GUESSED = "Its objects were read by their looks: numbers as numbers, names as individuals, other text as strings."
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9][0-9. ]*,[0-9.,]+")


class Property(NamedTuple):
    iri: str
    read: Callable[[str], Term] | None  # None for rdf:type, whose object is a class


def predicate_iri(kind: Kind, cell: str, names: Names, cells: Cells) -> str:
    """The class or property that a cell names, whether or not the ontology has it."""
    other = other_kind(kind)
    if cell.startswith("_:"):
        raise InputError(f"{cite(cell)} is a blank node, not a {kind}.")
    iri = names.find(kind, cell) or cells.written_iri(cell) or names.find_ignoring_case(kind, cell)
    iri = iri or names.find(other, cell) or iri_in(names.namespace, cell)
    if kind == "class" and iri in (THING, NAMED_INDIVIDUAL):
        return THING
    if is_schema_vocabulary(iri) and not (kind == "property" and iri in IDENTITY_PROPERTIES):
        raise InputError(f"{cite(cell)} states an axiom, not a fact.", hint="Put it in the ontology.")
    if iri not in names.known(kind) and (iri in names.known(other) or (kind, iri) == ("class", TYPE)):
        raise InputError(f"{cite(cell)} is a {other}, not a {kind}.")
    return iri


class Predicates:
    """`classes` and `properties` remember each cell that has been resolved, for the loop over the rows to look up."""

    def __init__(self, names: Names, cells: Cells, source: Source, survey: Survey) -> None:
        """The columns of `survey` are the properties, as they are written."""
        self._names, self._cells, self._source, self._survey = names, cells, source, survey
        self._warned: set[tuple[str, str]] = set()
        self.classes: dict[str, str] = {}
        self.properties: dict[str, Property] = {}

    def resolve_class(self, cell: str, line: int | None) -> str:
        iri = self._iri("class", cell, line)
        if len(self.classes) < _MAX_REMEMBERED:
            self.classes[cell] = iri
        return iri

    def resolve_property(self, cell: str, line: int | None) -> Property:
        is_type = cell.lower() in ("a", "type") and self._names.find_ignoring_case("property", cell) is None
        iri = TYPE if is_type else self._iri("property", cell, line)
        found = Property(iri, None if iri == TYPE else self._reader(iri, cell, line))
        if len(self.properties) < _MAX_REMEMBERED:
            self.properties[cell] = found
        return found

    def _iri(self, kind: Kind, cell: str, line: int | None) -> str:
        iri = predicate_iri(kind, cell, self._names, self._cells)
        if (
            iri not in (TYPE, THING, *IDENTITY_PROPERTIES)
            and iri not in self._names.known(kind)
            and self._is_news("name", iri)
        ):
            self._warn_of_unknown(kind, cell, iri, line)
        return iri

    def _warn_of_unknown(self, kind: Kind, cell: str, iri: str, line: int | None) -> None:
        near = len(self._warned) <= _MAX_SUGGESTIONS and self._names.suggest(kind, local_name(iri))
        parts = (
            f"The {kind} {cite(cell)} is not in the ontology, and is read as <{iri}>.",
            near and f"Did you mean {cite(near)}?",
            kind == "property" and _GUESSED,
        )
        if any(parts[1:]) or not self._source.options.add_missing_terms:
            self._source.warn(" ".join(part for part in parts if part), line)

    def _reader(self, iri: str, written: str, line: int | None) -> Callable[[str], Term]:
        names, spelling = self._names, Spelling(self._source, self._survey, written, written)
        takes_values, takes_individuals = iri in names.data_properties, iri in names.object_properties
        if (takes_individuals and not takes_values) or iri in IDENTITY_PROPERTIES:
            return self._cells.unsplit
        if takes_values and not takes_individuals:
            stated = stated_range(iri, names)
            return spelling.reader(stated) if stated else spelling.by_looks(self._watching_for_doubts(iri))
        if iri in names.annotation_properties:
            return self._cells.annotation
        if self._is_news("name", iri):
            self._source.warn(
                f"The ontology does not say what kind of property {names.prefixed(iri)} is. {_GUESSED}", line
            )
        return spelling.by_looks(self._cells.guess)

    def _watching_for_doubts(self, iri: str) -> Callable[[str], Literal]:
        """With no range to go by, some values could be meant in two ways."""
        first: dict[bool, str] = {}  # by whether it is text

        def warn(topic: str, doubt: str) -> None:
            if self._is_news(topic, iri):
                self._source.warn(f"{self._names.prefixed(iri)} has no range, and {doubt}")

        def read(cell: str) -> Literal:
            literal = number_or_string(cell)
            if "," in cell and _DECIMAL_COMMA.fullmatch(cell):
                warn("comma", f"values such as {cite(cell)} were read as text, since not all are numbers.")
            elif len(first) < 2:
                first.setdefault(literal.datatype == STRING, cell)
                if len(first) == 2:
                    warn("mixed", f"{cite(first[False])} was read as a number but {cite(first[True])} as text.")
            return literal

        return read

    def _is_news(self, topic: str, iri: str) -> bool:
        if (topic, iri) in self._warned or len(self._warned) > MAX_NAME_WARNINGS:
            return False
        self._warned.add((topic, iri))
        if len(self._warned) > MAX_NAME_WARNINGS:
            self._source.warn(f"There are more than {MAX_NAME_WARNINGS} warnings about names. The rest are left out.")
            return False
        return True
