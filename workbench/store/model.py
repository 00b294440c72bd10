"""The canonical model as a query sees it: where each predicate's extent lies, and which witnesses there are."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, cast

from sqlalchemy import ColumnElement, Connection, FromClause, exists, func, literal, select

from workbench.logic.queries import Atom, QueryTerm
from workbench.logic.terms import Term
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, THING
from workbench.progress import Progress
from workbench.reasoning.normal_form import Role
from workbench.reasoning.tbox import TBox
from workbench.reasoning.witnesses import AnonymousPart
from workbench.store import schema
from workbench.store.census import Census
from workbench.store.dictionary import BLANK_TAG, IRI_TAG, ids_of, terms_of_ids
from workbench.store.meta import read_meta
from workbench.store.scratch import rows_of
from workbench.store.told_types import ToldType, parse_type

_MAX_SUGGESTIONS = 2_000


class Scan(NamedTuple):
    """One use of an extent in a FROM clause."""

    table: FromClause
    terms: tuple[ColumnElement[Any], ...]
    conditions: tuple[ColumnElement[bool], ...]


class Strays(IntEnum):
    """What a told property may link besides individuals. Only a full completion lowers it."""

    NOTHING = 0
    LITERALS = 1
    ANYTHING = 2


class Extent(NamedTuple):
    id: int
    arity: int
    told: int = 0
    size: int = 0
    subjects: int = 0
    objects: int = 0
    has_own_table: bool = False
    strays: int = 0
    drift: int = 0
    given: int = 0

    @property
    def distinct(self) -> tuple[int, ...]:
        """How many terms each place has."""
        return (self.subjects, self.objects) if self.arity == 2 else (self.size,) * self.arity

    def scan(self, alias: str) -> Scan:
        if self.has_own_table:
            table = schema.own_table(self.id, self.arity).alias(alias)
            return Scan(table, tuple(table.c), ())
        table = (schema.shared_class if self.arity == 1 else schema.shared_property).alias(alias)
        return Scan(table, tuple(table.c)[1:], (table.c.predicate == self.id,))


def read_catalogue(connection: Connection) -> dict[tuple[str, int], Extent]:
    catalogue = select(schema.term.c.text, schema.predicate).where(schema.term.c.id == schema.predicate.c.id)
    return {(iri, row[1]): Extent(*row) for iri, *row in connection.execute(catalogue)}


def given_tables(connection: Connection) -> schema.FactTables:
    return schema.GIVEN if read_meta(connection).get("given") == "1" else schema.TOLD


@dataclass(frozen=True)
class CanonicalModel:
    tbox: TBox
    extents: dict[tuple[str, int], Extent]  # by IRI and arity
    roots: dict[int, Role]  # the witnesses that some individual generates
    individuals: int
    is_of_all_facts: ClassVar[bool] = True
    type_codes: Sequence[tuple[int, str]] = field(default=(), repr=False)  # the told types, as they are stored
    facts: schema.FactTables = field(default=schema.TOLD, repr=False)  # the given ones
    first_names: Mapping[Term, Term] = field(default_factory=dict, repr=False)  # of those that have been merged
    _census: list[Census] = field(default_factory=list)  # once it has been taken

    @classmethod
    def read(cls, connection: Connection, tbox: TBox) -> "CanonicalModel":
        generated = select(schema.root).where(schema.root.c.individuals > 0)
        roots = {number: Role(name, inverted) for number, name, inverted, _ in connection.execute(generated)}
        types = connection.execute(select(schema.told_type)).all()
        codes = sorted((id_, concepts) for id_, concepts, _ in types)
        facts, first = given_tables(connection), dict[Term, Term]()
        if facts is schema.GIVEN:
            same = rows_of(connection, select(schema.same))
            terms = terms_of_ids(connection, [name for name, _ in same])
            first = {terms[name]: terms[own] for name, own in same}
        return cls(tbox, read_catalogue(connection), roots, sum(size for _, _, size in types), codes, facts, first)

    @cached_property
    def anonymous(self) -> AnonymousPart:
        return AnonymousPart(self.tbox, self.roots)

    def prepare(self, progress: Progress) -> None:
        """Work out what a query needs, in stages that can be cancelled: for a large ontology they take seconds."""
        for stage in (lambda: self.tbox.form, lambda: self.tbox.hierarchy, lambda: self.anonymous):
            progress.check()
            stage()

    def scan(self, extent: Extent, alias: str, *, named: bool = False) -> Scan:
        """If `named`, the caller wants no row with a witness."""
        return extent.scan(alias)

    def anchor_scan(self, witnesses: Collection[int], alias: str) -> Scan:
        """The individuals that generate one of these."""
        table = schema.anchor.alias(alias)
        return Scan(table, (table.c.individual,), (table.c.witness.in_(sorted(witnesses)),))

    def differs(self, extent: Extent) -> bool:
        """Whether it takes `scan` to read it, as its table will not do."""
        return False

    def size(self, atom: Atom) -> int:
        return extent.size if (extent := self.extents.get((atom.predicate, len(atom.terms)))) else 0

    def is_told_of_individuals(self, role: Role) -> bool:
        """Whether each told edge of the role shows in the told types of its ends."""
        extents = (self.extents.get((sub.name, 2)) for sub in self.tbox.hierarchy.roles.below(role))
        return not any(extent and extent.strays == Strays.ANYTHING for extent in extents)

    @property
    def census(self) -> Census:
        if not self._census:
            self._census.append(Census(self.tbox.hierarchy, self.told_types()))
        return self._census[0]

    def starts_at_things(self, role: Role) -> bool:
        """Whether each edge of the role starts at an individual or at the witness of one."""
        for sub in self.tbox.hierarchy.roles.below(role):
            strays = extent.strays if (extent := self.extents.get((sub.name, 2))) else Strays.NOTHING
            has_values = strays == Strays.LITERALS or sub.name in self.tbox.form.data_properties
            if strays == Strays.ANYTHING or (sub.inverted and has_values):
                return False
        return True

    def told(self, arity: int) -> dict[str, Extent]:
        """The classes or the properties that have told facts."""
        return {iri: extent for (iri, _), extent in self.extents.items() if extent.arity == arity and extent.told}

    def given(self, arity: int) -> dict[str, Extent]:
        """Those too of which only Horn rules or equality give facts."""
        return {iri: extent for (iri, _), extent in self.extents.items() if extent.arity == arity and extent.given}

    @property
    def is_beyond_ql(self) -> bool:
        """Whether Horn rules or equality apply to the data."""
        return self.facts is schema.GIVEN

    def under_first_names(self, atoms: Iterable[Atom]) -> tuple[Atom, ...]:
        """Two constants can then meet above one witness just if they are one individual."""
        first = cast(Mapping[QueryTerm, QueryTerm], self.first_names)
        return tuple(Atom(atom.predicate, tuple(first.get(term, term) for term in atom.terms)) for atom in atoms)

    def scans(self, leaving_out: str = "") -> Iterator[tuple[ColumnElement[Any], Scan]]:
        """Every table of the model once, with the id of the predicate that a row belongs to."""
        for (iri, _), extent in sorted(self.extents.items(), key=lambda entry: (entry[0][1], entry[0][0])):
            if extent.has_own_table and iri != leaving_out:
                yield literal(extent.id), extent.scan("m")
        left_out = [extent.id for (iri, _), extent in self.extents.items() if iri == leaving_out]
        for table in (schema.shared_class, schema.shared_property):
            yield table.c.predicate, Scan(table, tuple(table.c)[1:], (table.c.predicate.not_in(left_out),))

    @cached_property
    def names_by_id(self) -> dict[int, str]:
        return {extent.id: THING if iri == NAMED_INDIVIDUAL else iri for (iri, _), extent in self.extents.items()}

    def told_types(self) -> Iterator[ToldType]:
        return (parse_type(id_, codes, self.names_by_id) for id_, codes in self.type_codes)

    def mentions(self, connection: Connection, term: Term) -> bool:
        """Whether some fact is about `term`. The dictionary also holds predicates, and terms that are gone."""
        id_ = ids_of(connection, [term]).get(term)
        if id_ is None:
            return False
        others = self.tbox.form.annotation_properties | self.tbox.form.list_properties
        annotations = [extent.id for iri, extent in self.told(2).items() if iri in others]
        told = schema.told_property.c
        places = (
            exists().where(schema.individual.c.id == id_),
            exists().where(told.predicate.in_(annotations), told.subject == id_),
            exists().where(told.predicate.in_(annotations), told.object == id_),
        )
        return any(connection.scalar(select(place)) for place in places)

    def has_blank_individuals(self, connection: Connection) -> bool:
        term = schema.term.c
        return bool(connection.scalar(select(exists().where(term.tag == BLANK_TAG, term.id == schema.individual.c.id))))

    def individuals_like(self, connection: Connection, iri: str) -> list[str]:
        """Some individuals of about the same length, those that begin most like `iri` first."""
        text = schema.term.c.text
        similar = select(text).where(
            schema.term.c.id == schema.individual.c.id,
            schema.term.c.tag == IRI_TAG,
            func.length(text).between(len(iri) - 2, len(iri) + 2),
        )
        found: list[str] = []
        for dropped in (1, 4, 16, len(iri)):
            start = iri[: max(0, len(iri) - dropped)]
            found += connection.scalars(similar.where(text.istartswith(start, autoescape=True)).limit(_MAX_SUGGESTIONS))
            if len(found) >= _MAX_SUGGESTIONS:
                break
        return found
