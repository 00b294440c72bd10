"""What each column of a wide table states: as the user says, else as the ontology does, else by its values."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from workbench.errors import InputError
from workbench.formats.tables import headers
from workbench.formats.tables.cells import Cells
from workbench.formats.tables.loose_names import find_loosely, knows_loosely, new_name
from workbench.formats.tables.options import ColumnMapping
from workbench.formats.tables.predicates import predicate_iri
from workbench.formats.tables.source import Source, cite
from workbench.formats.tables.spelling import Spelling
from workbench.formats.tables.survey import Survey, is_link
from workbench.formats.tables.templates import Template
from workbench.formats.tables.values import datatypes_in, stated_range, text
from workbench.logic.datatypes import LANGUAGE, PATTERNS
from workbench.logic.expressions import Datatype
from workbench.logic.names import BARE_NAME, Names, local_name
from workbench.logic.terms import Term
from workbench.logic.vocabulary import IDENTITY_PROPERTIES, LANG_STRING, LITERAL, STRING, TYPE, XSD

_UNCHECKED = [XSD + name for name in ("anyURI", "gDay", "gMonth", "gMonthDay", "dayTimeDuration", "yearMonthDuration")]
_DATATYPES = {local_name(iri).lower(): iri for iri in (*PATTERNS, *_UNCHECKED, LANG_STRING, LITERAL)}
_TAGGED = re.compile(rf"(.+?) ?@({LANGUAGE})")
_IGNORED = ColumnMapping(kind="ignore")


@dataclass(frozen=True)
class Column:
    heading: str
    index: int
    mapping: ColumnMapping  # all that is in effect
    kept: ColumnMapping | None = None  # what the next import needs: nothing that the ontology says
    iri: str = ""  # of the property
    read: Callable[[str], Term] | None = None  # None unless it has a property
    template: Template | None = None
    problem: InputError | None = None


class ColumnGuesser:
    def __init__(self, names: Names, source: Source, survey: Survey, column_of: Callable[[str], int]) -> None:
        """The columns of `survey` are indices."""
        self._names, self._source, self._survey, self._column_of = names, source, survey, column_of
        self._cells = Cells(names, source)
        self._words_of: dict[str, str] = {}  # the heading that each property was guessed from

    def column(
        self, heading: str, index: int, written: str, chosen: ColumnMapping, sample: list[str], role: str | None
    ) -> Column:
        """`written` is the heading in the file. `role` is "key", or a kind that the table as a whole suggests."""
        is_free = not (chosen.kind or chosen.property or chosen.datatype or chosen.language or chosen.template)
        if is_free and role == "key" and not self._is_data_property(written):
            return Column(heading, index, _IGNORED)
        kind = role if is_free and role != "key" else chosen.kind
        if kind == "ignore":
            return Column(heading, index, replace(chosen, kind=kind), replace(chosen, kind=kind))
        try:
            if kind != "class":
                iri, language = self._property(written or heading, index, chosen)
                if iri != TYPE:
                    chosen = chosen if chosen.datatype or not language else replace(chosen, language=language)
                    return self._of_property(Column(heading, index, chosen, iri=iri), sample)
        except InputError as error:
            return Column(heading, index, chosen, problem=self._source.place(error, column=heading))
        mapping = ColumnMapping(kind="class", separator=self._separator(heading, chosen, sample))
        return Column(heading, index, mapping, mapping)

    def holds_classes(self, written: str, sample: list[str], has_class: bool) -> bool:
        """`has_class` says that the table's name is a class already."""
        if not headers.could_name_a_class_column(written) or self._property_named(written):
            return False
        parts = {local_name(part.strip(" <>")) for cell in sample for part in re.split("[;|]", cell)} - {""}
        known = sum(knows_loosely("class", part, self._names) for part in parts)
        return 2 * known >= len(parts) > 0 or (headers.names_a_class_column(written) and not has_class)

    def _is_data_property(self, words: str) -> bool:
        iri = self._property_named(words)
        return iri in self._names.data_properties or iri in self._names.annotation_properties

    def _property_named(self, words: str) -> str | None:
        try:
            return self._names.find_ignoring_case("property", words)
        except InputError:
            return words  # several have the name

    def _property(self, written: str, index: int, chosen: ColumnMapping) -> tuple[str, str | None]:
        """With the column's language, which a heading such as name@de gives."""
        names, tagged = self._names, _TAGGED.fullmatch(written)
        words, language = (tagged[1], tagged[2]) if tagged else (written, None)
        language = chosen.language or language
        if chosen.property and chosen.property.strip():
            return predicate_iri("property", chosen.property.strip(), names, self._cells), language
        prefix, colon, local = words.partition(":")
        if words.startswith("<http") or (colon and local and (prefix in names.prefixes or local.startswith("//"))):
            return predicate_iri("property", words, names, self._cells), language
        if iri := find_loosely("property", words, names):
            if (other := self._words_of.setdefault(iri, words)).lower() != words.lower():
                self._source.warn(f"{cite(other)} and {cite(words)} were both read as {names.show(iri)}.")
            return iri, language
        iri = start = names.namespace + (new_name("property", words) or f"column{index + 1}")
        # "price €" and "price $" are two properties, and none can be a class.
        while iri in names.classes or self._words_of.setdefault(iri, words).lower() != words.lower():
            iri = f"{start}_{index + 1}" if iri == start else f"{iri}_"
        return iri, language

    def _of_property(self, column: Column, sample: list[str]) -> Column:
        names, chosen, iri = self._names, column.mapping, column.iri
        told = {"object"} if iri in names.object_properties or iri in IDENTITY_PROPERTIES else set()
        told |= {"value"} if iri in names.data_properties else set()
        if chosen.guessed and told:
            is_overruled = told == {"object"} or stated_range(iri, names) is not None
            chosen = replace(chosen, kind=None, datatype=None if is_overruled else chosen.datatype)
            chosen = replace(chosen, guessed=chosen.datatype is not None)
        kind = chosen.kind or ("object" if chosen.template else "value" if chosen.datatype or chosen.language else None)
        if kind and told and kind not in told:
            is_a, holds = ("a data", "individuals") if kind == "object" else ("an object", "values")
            cause = f"{names.show(iri)} is {is_a} property, but the column is mapped to {holds}."
            raise InputError(cause, hint="Change its mapping (--column), or have it guessed again (--afresh).")
        kept = replace(chosen, property=names.prefixed(iri))
        if not kind and not told and iri in names.annotation_properties:
            return replace(column, mapping=replace(kept, kind="value"), kept=kept, read=self._cells.annotation)
        if not kind and len(told) != 1 and self._holds_individuals(column.index, sample):
            kind, kept = "object", replace(kept, kind="object", guessed=True)
        if kind == "object" or (not kind and told == {"object"}):
            kept = replace(
                kept, datatype=None, language=None, separator=self._separator(column.heading, chosen, sample)
            )
            template = Template(chosen.template, names, self._column_of) if chosen.template else None
            mapping = replace(kept, kind="object")
            read = self._cells.unsplit if kept.separator is None else self._cells.individual
            return replace(column, mapping=mapping, kept=kept, read=read, template=template)
        return self._of_values(column, replace(kept, template=None))

    def _of_values(self, column: Column, kept: ColumnMapping) -> Column:
        names, stated = self._names, stated_range(column.iri, self._names)
        spelling = Spelling(self._source, self._survey, column.index, column.heading, kept)
        datatype = self._datatype(kept.datatype) if kept.datatype else None
        if language := kept.language:
            if datatype not in (None, STRING, LANG_STRING):
                raise InputError(f"Only text has a language, and the column is mapped to {kept.datatype}.")
            mapping = replace(kept, kind="value")
            return replace(column, mapping=mapping, kept=kept, read=lambda cell: text(cell, language.lower()))
        if stated and datatype and datatype not in datatypes_in(stated):
            doubt = f"The column is mapped to {kept.datatype}, which is not the range of {names.show(column.iri)}."
            self._source.warn(doubt, column=column.heading)
        if datatype and kept.guessed:
            spelling.check_guess(datatype)
        if stated is None or (datatype and datatype not in datatypes_in(stated)):
            if datatype is None and (datatype := spelling.likely_datatype()):
                kept = replace(kept, guessed=True)
            stated, kept = Datatype(datatype or STRING), replace(kept, datatype=datatype and names.prefixed(datatype))
        shown = kept.datatype or " or ".join(sorted(map(names.prefixed, datatypes_in(stated))))
        read = spelling.reader(stated)
        return replace(column, mapping=replace(kept, kind="value", datatype=shown), kept=kept, read=read)

    def _datatype(self, name: str) -> str:
        iri = _DATATYPES.get(name.strip().lower().removeprefix("xsd:")) or self._cells.written_iri(name.strip() or "?")
        if iri is None or (iri.startswith(XSD) and iri not in _DATATYPES.values()):
            hint = "Write one such as string, integer, decimal, double, boolean, date or dateTime."
            raise InputError(f"The datatype {cite(name)} is unknown.", hint=hint)
        return iri

    def _holds_individuals(self, index: int, sample: list[str]) -> bool:
        """With nothing else to go by, only IRIs and prefixed names are taken for individuals."""
        parts = [cell.partition(":") for cell in sample if cell and not is_link(cell)]
        are_prefixed = all(colon and p in self._names.prefixes and BARE_NAME.match(local) for p, colon, local in parts)
        return bool(parts and are_prefixed) or self._survey.of(index).shapes.keys() == {"link"}

    def _separator(self, heading: str, chosen: ColumnMapping, sample: list[str]) -> str | None:
        """For individuals and classes, whose names seldom hold one."""
        if chosen.separator is not None:
            return chosen.separator
        names = [cell for cell in sample if "://" not in cell or cell.count("://") > 1]
        for separator in ";|\n,":
            if example := next((cell for cell in names if separator in cell), None):
                reading = "one name" if separator == "," else "several names"
                advice = "If that is wrong, set the column's separator (--column)."
                self._source.warn(f"{cite(example)} was read as {reading}. {advice}", column=heading)
                return None if separator == "," else separator
        return None
