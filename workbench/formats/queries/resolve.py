"""From the names in a query to atoms, with an error or a warning wherever an atom could not match."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple, Protocol

from workbench.errors import InputError
from workbench.formats.queries.cursor import Cursor, cite
from workbench.formats.queries.terms import Terms
from workbench.formats.queries.tokens import Token
from workbench.logic.algebra import Triple
from workbench.logic.askable import ASKABLE, TOP_OBJECT_PROPERTY
from workbench.logic.expressions import Datatype
from workbench.logic.names import BARE_NAME, Kind, Names, iri_in, local_name, nearest, other_kind
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import (
    BOTTOM_PROPERTIES,
    NAMED_INDIVIDUAL,
    NOTHING,
    STANDARD_PREFIXES,
    THING,
    TOP_PROPERTIES,
    TYPE,
    XSD,
    is_schema_vocabulary,
)

_ALWAYS_KNOWN: dict[Kind, frozenset[str]] = {
    "class": frozenset({THING, NOTHING}),
    "property": BOTTOM_PROPERTIES | {TYPE},
}
_USAGE: dict[Kind, str] = {
    "class": "A class takes one argument: C(?x), or ?x a :C.",
    "property": "A property takes two arguments.",
}
DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_MAX_SUGGESTIONS = 10  # each one searches the whole vocabulary


class Constants(Protocol):
    """What the parser asks about the individuals in the data."""

    def has(self, iri: str) -> bool:
        """Whether the data has this individual."""

    def like(self, iri: str) -> Iterable[str]:
        """Some individuals that may be near it, to pick a suggestion from."""


class Argument(NamedTuple):
    """A term and where it stands. A name has no `term` yet: it may turn out to be a class or an individual."""

    token: Token
    term: Variable | Literal | None = None


class Resolver:
    def __init__(self, cursor: Cursor, terms: Terms, names: Names, constants: Constants) -> None:
        self._cursor = cursor
        self._terms = terms
        self._names = names
        self._like = constants.like
        self._has = cache(constants.has)
        self._warnings: dict[str, None] = {}
        self._unknown: set[tuple[str, str]] = set()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self._warnings)

    def warn(self, message: str) -> None:
        self._warnings[message] = None

    def is_individual(self, name: str) -> bool:
        return self._has(iri_in(self._names.namespace, name))

    def names_a(self, kind: Kind, token: Token) -> bool:
        """Whether it is the name of a known class, or of a known property. An ambiguous one is."""
        if token.kind not in ("name", "string"):
            return token.kind in ("prefixed", "iri") and self._terms.iri(token) in self._names.known(kind)
        try:
            return bool(self._names.find(kind, self._terms.string(token) if token.kind == "string" else token.text))
        except InputError:
            return True

    def kind_of(self, tokens: Iterable[Token]) -> Kind | None:
        """That of the first name which is a class or a property, and not both."""
        for token in tokens:
            if (is_class := self.names_a("class", token)) != self.names_a("property", token):
                return "class" if is_class else "property"
        return None

    def values_in(self, conditions: Iterable[Atom | Triple]) -> set[QueryTerm]:
        """The terms that are values of data properties."""
        data = self._names.data_properties - self._names.object_properties
        return {
            each.terms[1] for each in conditions if isinstance(each, Atom) and each.predicate in data and each.terms[1:]
        }

    def predicate(self, kind: Kind, token: Token) -> str:
        iri = self._bare_predicate(kind, token) if token.kind in ("name", "string") else self._terms.iri(token)
        if kind == "class" and iri == NAMED_INDIVIDUAL:
            return THING
        if iri in ASKABLE[kind] or (kind, iri) == ("property", TOP_OBJECT_PROPERTY):
            return iri
        if is_schema_vocabulary(iri) or iri in TOP_PROPERTIES:
            hint = "A query can ask how named classes and properties are related, but not how an axiom is written."
            raise self._cursor.unsupported(token, f"Querying {self._names.prefixed(iri)}", hint)
        if iri not in self._names.known(kind) and iri not in _ALWAYS_KNOWN[kind] and self._is_news(kind, iri):
            self.warn(self._unknown_predicate(kind, token, iri))
        return iri

    def membership(self, member: Argument, class_: Argument) -> Atom | Triple:
        if isinstance(class_.term, Literal):
            cause = f"Expected a class, but found the literal {cite(class_.token.text)}."
            raise self._cursor.error(class_.token, cause)
        if class_.term is not None:
            return Triple(self._subject(member), TYPE, class_.term)
        if (iri := self.predicate("class", class_.token)) in ASKABLE["class"]:
            return Triple(self.anything(member), TYPE, iri)
        return Atom(iri, (self._subject(member),))

    def triple(self, subject: Argument, predicate: str | Variable, value: Argument) -> list[Atom | Triple]:
        if predicate == TYPE:
            return [self.membership(subject, value)]
        if predicate == TOP_OBJECT_PROPERTY:
            return [Atom(THING, (self._subject(end),)) for end in (subject, value)]
        if isinstance(predicate, Variable) or predicate in ASKABLE["property"]:
            return [Triple(self.anything(subject), predicate, self.anything(value))]
        if predicate in self._names.annotation_properties:
            return [Atom(predicate, (self.anything(subject), self.anything(value)))]
        return [Atom(predicate, (self._subject(subject), self._object(predicate, value)))]

    def anything(self, argument: Argument) -> QueryTerm:
        """Where an individual, a class, a property or a datatype may stand."""
        if argument.term is not None:
            return argument.term
        iri, names = self.name(argument.token), self._names
        is_known = iri in names.classes or iri in names.properties or iri.startswith(tuple(STANDARD_PREFIXES.values()))
        if not (is_known or self._has(iri)) and self._is_news("individual", iri):
            known = (
                [*names.classes, *names.properties, *self._like(iri)] if len(self._unknown) <= _MAX_SUGGESTIONS else []
            )
            self.warn(f"{argument.token.text} is in neither the ontology nor the data.{self._nearest(iri, known)}")
        return iri

    def name(self, token: Token) -> str:
        """As `anything`, but an IRI need not be known."""
        if token.kind != "name":
            return self._terms.iri(token)
        iri = self.coined(token)
        return iri if iri in self._names.classes or iri in self._names.properties else self._individual(token)

    def coined(self, token: Token, kinds: tuple[Kind, ...] | None = None) -> str:
        """A bare name that is not known is a new one. With no `kinds`, an individual of that name comes first."""
        if token.kind != "name":
            return self._terms.iri(token)
        if kinds is None:
            kinds = () if self.is_individual(token.text) else ("class", "property")
        found = (self._find(kind, token, token.text) for kind in kinds or ())
        return next(filter(None, found), iri_in(self._names.namespace, token.text))

    def _bare_predicate(self, kind: Kind, token: Token) -> str:
        name = self._terms.string(token) if token.kind == "string" else token.text
        if found := self._find(kind, token, name):
            return found
        if self._names.incomplete:
            return iri_in(self._names.namespace, name)
        if self._find(other := other_kind(kind), token, name):
            raise self._cursor.error(token, f"{cite(name)} is a {other}, not a {kind}.", _USAGE[other])
        raise self._cursor.error(token, f"There is no {kind} {cite(name)}.", self._suggestion(kind, name))

    def _find(self, kind: Kind, token: Token, name: str) -> str | None:
        try:
            return self._names.find(kind, name)
        except InputError as ambiguous:
            raise self._cursor.error(token, ambiguous.cause, ambiguous.hint) from None

    def _suggestion(self, kind: Kind, name: str) -> str | None:
        near = self._names.suggest(kind, name)
        return near and f"Did you mean {near if BARE_NAME.fullmatch(near) else repr(near)}?"

    def _unknown_predicate(self, kind: Kind, token: Token, iri: str) -> str:
        if iri in self._names.known(other := other_kind(kind)):
            return f"{token.text} is a {other}, not a {kind}, so it matches nothing."
        message = f"The {kind} {token.text} is in neither the ontology nor the data, so it matches nothing."
        if len(self._unknown) > _MAX_SUGGESTIONS:
            return message
        return message + self._nearest(iri, self._names.known(kind))

    def _nearest(self, iri: str, known: Iterable[str]) -> str:
        """Goes by the local name, so that it finds the right name in the wrong namespace too."""
        by_local_name = {local_name(other): other for other in sorted(known)}
        near = nearest(local_name(iri), by_local_name)
        return f" Did you mean {self._names.prefixed(by_local_name[near])}?" if near else ""

    def _is_news(self, kind: str, iri: str) -> bool:
        is_news = (kind, iri) not in self._unknown
        self._unknown.add((kind, iri))
        return is_news

    def _subject(self, argument: Argument) -> QueryTerm:
        if isinstance(argument.term, Literal):
            cause = f"{cite(argument.token.text)} is a literal, and only an individual has classes and properties."
            self.warn(f"{cause} {self._as_individual(argument.term)}")
        return argument.term or self._individual(argument.token)

    def _object(self, predicate: str, argument: Argument) -> QueryTerm:
        names, token = self._names, argument.token
        takes_values, takes_individuals = predicate in names.data_properties, predicate in names.object_properties
        if isinstance(argument.term, Literal):
            if takes_individuals and not takes_values:
                mismatch = f"{names.prefixed(predicate)} is an object property, but {cite(token.text)} is a literal."
                self.warn(f"{mismatch} {self._as_individual(argument.term)}")
            self._check_datatype(predicate, argument.term)
        elif argument.term is None and takes_values and not takes_individuals:
            mismatch = f"{names.prefixed(predicate)} is a data property, but {token.text} stands for an individual."
            if token.kind == "name":
                raise self._cursor.error(token, mismatch, f'Write "{token.text}" for text, or ?{token.text}.')
            self.warn(mismatch)
        return argument.term or self._individual(token)

    def _as_individual(self, literal: Literal) -> str:
        written = self._names.prefixed(iri_in(self._names.namespace, literal.lexical))
        return f"For the individual of that name, write {written}."

    def _check_datatype(self, predicate: str, literal: Literal) -> None:
        """A table stores 21 as "21"^^xsd:int where that is the range, and the query's 21 is another literal."""
        stated = self._names.ranges.get(predicate)
        if isinstance(stated, Datatype) and stated.iri.startswith(XSD) and stated.iri != literal.datatype:
            show = self._names.show
            self.warn(
                f"The range of {self._names.prefixed(predicate)} is {self._names.prefixed(stated.iri)}, and"
                f" {show(literal)} has another datatype. Did you mean {show(Literal(literal.lexical, stated.iri))}?"
            )

    def _pun(self, kind: Kind, token: Token) -> str:
        """A class or a property may be an individual too, in whichever namespace it is."""
        iri = self._bare_predicate(kind, token) if token.kind == "name" else self._terms.iri(token)
        if not self._has(iri) and self._is_news("individual", iri):
            self.warn(f"{token.text} is a {kind}, and no fact has it as an individual, so it matches nothing here.")
        return iri

    def _individual(self, token: Token) -> str:
        bare = token.kind == "name"
        iri = iri_in(self._names.namespace, token.text) if bare else self._terms.iri(token)
        if self._has(iri):
            return iri
        if kind := next((kind for kind in _USAGE if self.names_a(kind, token)), None):
            return self._pun(kind, token)
        if bare and not self._names.incomplete:
            hint = f"{self._nearest(iri, self._like(iri))} For a variable, write ?{token.text}.".lstrip()
            if DATE.fullmatch(token.text):
                hint = f'For a date, write "{token.text}"^^xsd:date.'
            raise self._cursor.error(token, f"There is no individual {cite(token.text)}.", hint)
        if self._is_news("individual", iri):
            near = self._nearest(iri, self._like(iri)) if len(self._unknown) <= _MAX_SUGGESTIONS else ""
            self.warn(f"The individual {token.text} is not in the data, so it matches nothing.{near}")
        return iri
