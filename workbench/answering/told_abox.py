"""The store's given facts, read one term at a time as a chase asks for them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import cast

from sqlalchemy import ColumnElement, Connection, or_, select

from workbench.answering.told_patterns import Pattern, ToldRow, edges, instances, is_told
from workbench.logic.fact_edits import Statement
from workbench.logic.ordinals import ordinal
from workbench.logic.terms import Literal, Term
from workbench.reasoning.abox import identity
from workbench.reasoning.normal_form import Concept, Role
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.dictionary import ids_of, terms_of_ids
from workbench.store.model import CanonicalModel
from workbench.store.told_types import parse_type


class ToldABox:
    def __init__(self, connection: Connection, model: CanonicalModel, limit: int | None = None) -> None:
        """With a `limit`, no more facts are read that give one term one concept."""
        self._connection = connection
        self._model = model
        self._limit = limit
        self.terms: dict[int, Term] = {extent.id: iri for (iri, _), extent in model.extents.items()}
        self.ids: dict[Term, int | None] = {term: id_ for id_, term in self.terms.items()}
        self.rows: dict[Statement, dict[ToldRow, None]] = defaultdict(dict)  # of all that have been read
        self.is_whole = True  # whether the limit has left nothing out
        self.concepts = cache(self._concepts)
        self.stating = cache(self._stating)
        self.edges = cache(self._edges)

    def id_of(self, term: Term) -> int | None:
        if term not in self.ids:
            self.ids[term] = ids_of(self._connection, [term]).get(term)
        return self.ids[term]

    def learn(self, ids: Iterable[int]) -> None:
        found = terms_of_ids(self._connection, {id_ for id_ in ids if id_ > 0}.difference(self.terms))
        self.terms |= found
        self.ids |= {term: id_ for id_, term in found.items()}

    def statements(self, rows: Sequence[ToldRow]) -> list[Statement]:
        """One for each row."""
        self.learn(id_ for row in rows for id_ in row[:3])
        facts = list(map(self.statement, rows))
        for fact, row in zip(facts, rows, strict=True):
            self.rows[fact][row] = None
        return facts

    def statement(self, row: ToldRow) -> Statement:
        """Of terms that it has learnt."""
        return cast(Statement, tuple(map(self.terms.get, row[:3])))

    def spellings(self, literal: Literal, name: str) -> Iterable[Literal]:
        if not is_told(self._model, Role(name)):
            return []
        edge, term, key = edges(self._model, Role(name)), schema.term.c, ordinal(literal).key
        is_like = or_(term.text == literal.lexical, term.sort_key == (key or ""))
        alike = select(term.id).where(*edge.conditions, term.id == edge.far, is_like).distinct()
        self.learn(ids := self._connection.scalars(alike).all())
        values = (self.terms[id_] for id_ in ids)
        return [value for value in values if isinstance(value, Literal) and identity(value) == identity(literal)]

    def _concepts(self, term: Term) -> Collection[Concept]:
        type_, individual = schema.told_type.c, schema.individual.c
        if isinstance(term, Literal) or (id_ := self.id_of(term)) is None:
            return ()
        codes = self._connection.scalar(select(type_.concepts).where(individual.id == id_, individual.type == type_.id))
        return () if codes is None else parse_type(0, codes, self._model.names_by_id).concepts

    def _stating(self, term: Term, concept: Concept) -> list[Statement]:
        return [fact for pattern in instances(self._model, concept) for fact in self._read(pattern, term, self._limit)]

    def _edges(self, term: Term, role: Role) -> list[Statement]:
        if not is_told(self._model, role):
            return []
        edge = edges(self._model, role)
        return self._read(edge._replace(conditions=edge.conditions[:1]), term, None)  # a literal has edges to it too

    def _read(self, pattern: Pattern, term: Term, limit: int | None) -> list[Statement]:
        if (id_ := self.id_of(term)) is None:
            return []
        found = select(*pattern.columns).where(*pattern.conditions, pattern.near == id_, *self._indexed(pattern, id_))
        rows = sorted(ToldRow(*row) for row in self._connection.execute(found.limit(limit)))
        self.is_whole &= len(rows) != limit
        return list(dict.fromkeys(self.statements(rows)))

    def _indexed(self, pattern: Pattern, id_: int) -> list[ColumnElement[bool]]:
        """The told facts have no index on their objects. A property's extent has, and holds them all."""
        extent = pattern.extent
        if pattern.near is not pattern.columns[2] or not extent.has_own_table:
            return []
        known = schema.own_table(extent.id, 2).c
        subjects = select(known.subject).where(known.object == id_)
        return [pattern.far.in_(subjects)] if Database.of(self._connection).has_indexes else []
