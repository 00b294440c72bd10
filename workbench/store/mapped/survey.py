"""Reads a mapping assertion's facts, and notes on the way what is odd about its rows."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from urllib.parse import unquote

from workbench.errors import InputError
from workbench.logic.datatypes import value_of
from workbench.logic.mappings import TermType, iri_safe
from workbench.logic.names import local_name, quoted
from workbench.logic.plurals import counted
from workbench.logic.positions import MAPPING_SPAN
from workbench.logic.terms import Fact, Literal, Term
from workbench.logic.vocabulary import LANG_STRING, STRING
from workbench.store.mapped.binding import Bound, Made
from workbench.store.mapped.facts import as_fact, triples_by_row, used_columns, used_conditions
from workbench.store.mapped.families import Family
from workbench.store.mapped.forms import Form
from workbench.store.mapped.source import ROWS_PER_PAGE, Session

_SHOWN = 60  # characters of a value


class Templates:
    """The IRI templates of a mapping."""

    def __init__(self, assertions: Iterable[Bound]) -> None:
        forms = {made.form for bound in assertions for triple in bound.triples for made in triple.terms}
        templates = sorted((form for form in forms if form.is_encoded and form.families), key=str)
        self._starts = tuple(form.fixed[0] for form in templates)
        self._patterns = [(form, "([^/?#]*)".join(map(re.escape, form.fixed))) for form in templates]

    def respelt(self, iri: str) -> tuple[Form, str] | None:
        """A template that would make another IRI of the values that this one shows."""
        for form, pattern in self._patterns if iri.startswith(self._starts) else ():
            if iri.startswith(form.fixed[0]) and (match := re.fullmatch(pattern, iri)):
                values = [iri_safe(unquote(value)) for value in match.groups()]
                if values != list(match.groups()):
                    return form, "".join(a + b for a, b in zip(form.fixed, [*values, ""], strict=True))
        return None


class Survey:
    """An IRI that is not valid is an error, unless the survey `is_lenient`."""

    def __init__(self, bound: Bound, templates: Templates, is_lenient: bool = False) -> None:
        self.bound = bound
        self.rows = 0
        self._templates = templates
        self._is_lenient = is_lenient
        self._fruitful = 0
        self._invalid: list[InputError] = []  # the first
        self._invalid_count = 0
        self._without_subject = Counter[str]()  # by column
        self._ill_typed: dict[str, tuple[int, str]] = {}  # by datatype, with an example
        self._respelt: list[str] = []
        self._not_finite = Counter[str]()  # by column

    def facts(self, session: Session, first_row: int = 0) -> Iterator[Fact]:
        bound, columns = self.bound, used_columns(self.bound)
        subjects = [[columns.index(ref) for ref in triple.terms[0].refs] for triple in bound.triples]
        doubted = {made.form.datatype for triple in bound.triples if _may_be_ill_typed(made := triple.terms[2])}
        has_raw_iris = any(_is_raw_iri(made) for triple in bound.triples for made in triple.terms)
        tested = enumerate(used_conditions(bound), len(columns))
        # SQLite's conditions are on text, and it has counted its misfits already.
        finite = [(at, columns.index(ref)) for at, (_, ref) in tested if ref.field.family is not Family.TEXT]
        start = bound.assertion.line * MAPPING_SPAN + first_row
        for row, triples in triples_by_row(session, bound, invalid=self._note_invalid if self._is_lenient else None):
            if triples:
                self._fruitful += 1
            elif subjects and all(nulls := [_nulls(row, places) for places in subjects]):
                self._without_subject[columns[nulls[0][0]].field.name] += 1
            for test, place in finite:
                if not row[test] and row[place] is not None:
                    self._not_finite[columns[place].field.name] += 1
            for triple in triples:
                if doubted and type(value := triple[2]) is Literal and value.datatype in doubted:
                    self._try_value(value)
                if has_raw_iris and not self._respelt:
                    self._try_spelling(triple[0], triple[2])
                yield as_fact(triple, start + self.rows)
            self.rows += 1
            if not self.rows % ROWS_PER_PAGE:
                session.progress.advance(ROWS_PER_PAGE)

    @property
    def errors(self) -> list[str]:
        more = self._invalid_count - 1
        rest = f" The same goes for {counted(more, 'more value')}." if more else ""
        return [first.cause + rest for first in self._invalid]

    @property
    def warnings(self) -> list[str]:
        found = self.bound.misfits
        for column, count in self._without_subject.items():
            found.append(f'There is no subject, and so no fact, in {counted(count, "row")}: "{column}" is NULL.')
        for column, count in self._not_finite.items():
            found.append(
                f'The column "{column}" is infinite or NaN, and so gives no literal, in {counted(count, "row")}.'
            )
        for datatype, (count, example) in self._ill_typed.items():
            values = f"{counted(count, 'value')}, such as {quoted(example[:_SHOWN])}, {'is' if count == 1 else 'are'}"
            found.append(f"{values} no {local_name(datatype)}, which is the datatype that the mapping names.")
        if not self._fruitful and not self._invalid:
            rows = (
                f"it has a NULL in each of its {counted(self.rows, 'row')}" if self.rows else "its source has no rows"
            )
            found.append(f"It gives no fact: {rows}.")
        return found + self._respelt

    def _note_invalid(self, error: InputError) -> None:
        self._invalid_count += 1
        self._invalid = self._invalid or [error]

    def _try_value(self, value: Literal) -> None:
        if value_of(value) is None:
            count, example = self._ill_typed.get(value.datatype, (0, value.lexical))
            self._ill_typed[value.datatype] = count + 1, example

    def _try_spelling(self, *terms: Term) -> None:
        for term in terms:
            if isinstance(term, str) and (other := self._templates.respelt(term)):
                spelt = f"The template <{other[0]}> would spell it <{other[1]}>, which is another individual."
                self._respelt = [f"A column gives the IRI <{term}>. {spelt}"]


def _nulls(row: Sequence[Any], places: Sequence[int]) -> list[int]:
    return [place for place in places if row[place] is None]


def _is_raw_iri(made: Made) -> bool:
    return made.form.type is TermType.IRI and not made.form.is_encoded


def _may_be_ill_typed(made: Made) -> bool:
    form = made.form
    is_natural = form.fixed == ("", "") and form.families[0].datatype == form.datatype
    is_natural = is_natural and form.families[0] not in (Family.PLAIN_DOUBLE, Family.PLAIN_REAL)  # it may be NaN
    return form.type is TermType.LITERAL and form.datatype not in (STRING, LANG_STRING) and not is_natural
