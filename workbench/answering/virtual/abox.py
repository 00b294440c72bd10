"""The virtual ABox: for each class and property, the clauses that give its facts."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from workbench.answering.virtual.clauses import (
    Clause,
    Condition,
    Implied,
    Is,
    Known,
    Same,
    Sql,
    Table,
    either,
    moved_head,
    refs_of,
    sql_of_column,
)
from workbench.answering.virtual.simplifying import joined, simplified
from workbench.answering.virtual.statements import Statement, pages, statements
from workbench.errors import UnfinishedError
from workbench.logic.mappings import TermType
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE
from workbench.store.mapped import simple
from workbench.store.mapped.binding import Bound, Made, Ref, within
from workbench.store.mapped.facts import triples_by_row
from workbench.store.mapped.forms import Form
from workbench.store.mapped.relations import Field, Relation
from workbench.store.mapped.source import Session

Predicate: TypeAlias = tuple[str, int]  # its IRI and arity

_MAX_NAMES = 50_000  # that one template gives as classes or properties
_FOREIGN_KEYS_FOLLOWED = 3


class Mapped(NamedTuple):
    clause: Clause  # its head is a subject, and an object if the predicate has one
    name: str  # of the mapping among the sources
    bound: Bound


class Placed(NamedTuple):
    """A mapping, with the number of its database."""

    name: str
    source: int
    assertions: Sequence[Bound]


def constant(*terms: Term) -> Clause:
    return Clause(tuple(Made(Form.of(term)) for term in terms))


class VirtualABox:
    """It holds while the schemas do. Where a template gives the predicate, it holds while the data does."""

    def __init__(self, mappings: Sequence[Placed], sessions: Sequence[Session]) -> None:
        self.dialects = [session.dialect for session in sessions]
        self.mapped: dict[Predicate, list[Mapped]] = defaultdict(list)
        self.depends_on_data = False
        self.spelt_out: set[Predicate] = set()  # the predicates that no template gives
        self._mappings = mappings
        self._tables: dict[Relation, Table] = {}
        for name, source, assertions in mappings:
            for bound in assertions:
                sessions[source].progress.check()
                with within(bound.assertion, bound.file):
                    for triple in self._triples(bound, source, sessions[source]):
                        for predicate, clause in self._by_predicate(triple, sessions):
                            self.mapped[predicate].append(Mapped(clause, name, bound))
                            if Made(Form.of(predicate[0])) in triple.head:
                                self.spelt_out.add(predicate)
        self.mapped = dict(self.mapped)
        # Of a view or a free query, it cannot be told when the rows change.
        self.is_stored = all(own.is_stored for _, _, each in mappings for bound in each for own in bound.relations)

    def clauses(self, predicate: Predicate) -> list[Clause]:
        return [each.clause for each in self.mapped.get(predicate, ())]

    def names(self, arity: int) -> list[str]:
        return [name for name, own in self.mapped if own == arity]

    @cached_property
    def has_blank_nodes(self) -> bool:
        terms = (made for own in self.mapped.values() for each in own for made in each.clause.head)
        return any(made and made.form.type is TermType.BLANK_NODE for made in terms)

    @cached_property
    def misfits(self) -> Mapping[str, Collection[str]]:
        """By predicate, what is to be said of the values that give no fact."""
        with_misfits = (
            (name, [each.bound for each in own if _is_tested(each.clause)]) for (name, _), own in self.mapped.items()
        )
        return {name: {text for bound in bounds for text in bound.misfits} for name, bounds in with_misfits}

    def blame(self, statement: Statement, session: Session) -> None:
        """Raises the error of the first assertion that makes a wrong term, trying those with its templates first."""
        forms = {form for column in statement.columns for form in column.forms}

        def is_selected(bound: Bound) -> bool:
            return any(made.refs and made.form in forms for triple in bound.triples for made in triple.terms)

        own = [bound for placed in self._mappings if placed.source == statement.source for bound in placed.assertions]
        for bound in sorted(own, key=is_selected, reverse=True):
            deque(triples_by_row(session, bound), maxlen=0)

    def _table(self, relation: Relation, session: Session) -> Table:
        if relation not in self._tables:
            self._tables[relation] = table = Table(relation.sql, relation.keys)
            own = {field.name: field for field in relation.fields}
            table.implies.extend(self._implied(relation, own, (), session, _FOREIGN_KEYS_FOLLOWED))
        return self._tables[relation]

    def _implied(
        self, relation: Relation, held: Mapping[str, Field], needed: tuple[Field, ...], session: Session, depth: int
    ) -> Iterator[Implied]:
        """`held` are the columns of `relation` whose values the first table has."""
        for link in relation.foreign_keys if depth else ():
            if held.keys() >= set(link.columns) and (target := session.table(link.schema, link.table)):
                fields = {field.name: field for field in target.fields}
                columns = {far: held[near] for near, far in zip(link.columns, link.referred, strict=True)}
                if all(
                    f.is_plain and fields[far].is_plain and f.family is fields[far].family for far, f in columns.items()
                ):
                    own = needed or tuple(columns.values())
                    yield Implied(self._table(target, session), columns, own)
                    yield from self._implied(target, columns, own, session, depth - 1)

    def _triples(self, bound: Bound, source: int, session: Session) -> Iterator[Clause]:
        offsets = [0, len(bound.sources[0].tables)]

        def inner(ref: Ref) -> Ref:
            table, field = bound.sources[ref.table].place(ref.field.name)
            return Ref(offsets[ref.table] + table, ref.field._replace(name=field.name))

        conditions: set[Condition] = set()
        for offset, own in zip(offsets, bound.sources, strict=False):
            for alternatives in own.conditions:
                conditions |= either([_condition(test, offset) for test in tests] for tests in alternatives)
        for child, parent in ((inner(one), inner(other)) for one, other in bound.joins):
            is_exact = child.field.is_plain and parent.field.is_plain and child.field.family is parent.field.family
            conditions.add(Same(child, parent) if is_exact else Sql(("", " = ", ""), (child, parent)))
        tables = tuple(self._table(relation, session) for relation in bound.relations)
        for triple in bound.triples:
            head = moved_head(triple.terms, inner)
            fitting = (sql_of_column(sql, inner(ref)) for sql, ref in triple.conditions)
            every = frozenset([*conditions, *map(Known, refs_of(head)), *fitting])
            if clause := simplified(Clause(head, tables, every, source)):
                yield clause

    def _by_predicate(self, triple: Clause, sessions: Sequence[Session]) -> Iterator[tuple[Predicate, Clause]]:
        for name, edge in self._named(triple, sessions):
            if name == TYPE and edge.head[1] and edge.head[1].form.type is TermType.IRI:
                yield from (((kind, 1), member) for kind, member in self._named(edge, sessions))
            else:
                yield (name, 2), edge

    def _named(self, clause: Clause, sessions: Sequence[Session]) -> Iterator[tuple[str, Clause]]:
        """Each IRI that its second term is, with the rest of the rows that have it."""
        first, made, *rest = clause.head
        assert made
        if not made.refs:
            yield made.form.fixed[0], clause._replace(head=(first, *rest))
            return
        self.depends_on_data = True
        (statement,) = statements([clause._replace(head=(made,))], self.dialects)
        found = pages(sessions[statement.source], statement, limit=_MAX_NAMES + 1)
        names = sorted({str(name) for page in found for (name,) in page})
        if len(names) > _MAX_NAMES:
            raise UnfinishedError(f"The template {made.form} gives more than {_MAX_NAMES:,} classes or properties.")
        width = len(clause.head)
        for name in names:
            if own := joined(clause, constant(name), [(1, width)], (0, *range(2, width))):
                yield name, own


def _is_tested(clause: Clause) -> bool:
    return any(typing.condition for ref in refs_of(clause.head[1:]) for typing in ref.field.typings)


def _condition(test: simple.Test, offset: int) -> Condition:
    def ref(place: simple.Place) -> Ref:
        return Ref(offset + place[0], place[1])

    if isinstance(test, simple.Known):
        return Known(ref(test.place))
    if isinstance(test, simple.Other):
        return Sql(test.pieces, tuple(map(ref, test.places)))
    return Is(ref(test.place), test.other) if isinstance(test.other, str) else Same(ref(test.place), ref(test.other))
