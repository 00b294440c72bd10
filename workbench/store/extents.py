"""Fills the tables that queries join: one extent for each class and property of the canonical model."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import (
    ColumnElement,
    Connection,
    FromClause,
    Select,
    Table,
    func,
    insert,
    literal_column,
    not_,
    select,
    union,
)

from workbench.progress import Progress
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.layout import PredicateKey


class Sizes(NamedTuple):
    rows: int = 0
    subjects: int = 0
    objects: int = 0


@dataclass(frozen=True)
class Derivation:
    """One way of concluding facts: `terms` of the rows that meet `conditions`, for the predicate `target`."""

    target: ColumnElement[Any]
    terms: tuple[ColumnElement[Any], ...]
    conditions: tuple[ColumnElement[bool], ...]
    sizes: Mapping[int, int]  # at most so many rows, for each predicate that it concludes


def class_derivation(type_class: Table, sizes: Mapping[int, int]) -> Derivation:
    """B(a) and B ⊑* A give A(a)."""
    individual = schema.individual.c
    return Derivation(type_class.c.target, (individual.id,), (type_class.c.type == individual.type,), sizes)


def told_derivation(rule: Table, inverted: bool, sizes: Mapping[int, int]) -> Derivation:
    """S(a, b) and S ⊑* R give R(a, b). A literal is never a subject."""
    told = schema.told_property.c
    joined = told.predicate == rule.c.source
    if inverted:
        return Derivation(
            rule.c.target, (told.object, told.subject), (joined, not_(schema.is_literal(told.object))), sizes
        )
    return Derivation(rule.c.target, (told.subject, told.object), (joined,), sizes)


def reflexive_derivation(rule: Table, sizes: Mapping[int, int]) -> Derivation:
    """A reflexive R gives R(a, a)."""
    individual = schema.individual.c
    return Derivation(rule.c.target, (individual.id, individual.id), (rule.c.type == individual.type,), sizes)


def anchor_derivation(rule: Table, inverted: bool, sizes: Mapping[int, int]) -> Derivation:
    """a ⇝ ∃S and S ⊑* R give R(a, c_{S,0})."""
    anchor = schema.anchor.c
    terms = (anchor.witness, anchor.individual) if inverted else (anchor.individual, anchor.witness)
    return Derivation(rule.c.target, terms, (anchor.witness == rule.c.source,), sizes)


class Extents:
    """`anonymous` holds the facts among witnesses, as a predicate's id followed by one or two witnesses."""

    def __init__(self, derivations: Collection[Derivation], anonymous: Iterable[tuple[int, ...]]) -> None:
        self._derivations = derivations
        self._anonymous: dict[PredicateKey, list[tuple[int, ...]]] = defaultdict(list)
        for predicate, *terms in sorted(set(anonymous)):
            self._anonymous[predicate, len(terms)].append(tuple(terms))
        self.estimates = Counter({key: len(rows) for key, rows in self._anonymous.items()})
        for derivation in derivations:
            self.estimates.update({(id_, len(derivation.terms)): size for id_, size in derivation.sizes.items()})

    def fill(
        self, database: Database, connection: Connection, own: Collection[PredicateKey], progress: Progress
    ) -> dict[PredicateKey, Sizes]:
        progress.start("Completing", self.estimates.total())
        sizes = {}
        for key in sorted(own):
            sizes[key] = self._fill_own(database, connection, key)
            progress.advance(self.estimates[key])
        for table in (schema.shared_class, schema.shared_property):
            shared = self._fill_shared(database, connection, table, own)
            sizes |= {key: Sizes(size, size, size) for key, size in shared.items()}
        progress.advance(sum(size for key, size in self.estimates.items() if key not in own))
        return sizes

    def _fill_own(self, database: Database, connection: Connection, key: PredicateKey) -> Sizes:
        id_, arity = key
        table = schema.own_table(id_, arity)
        table.create(connection)
        selects = [
            select(*derivation.terms).where(derivation.target == id_, *derivation.conditions)
            for derivation in self._derivations
            if len(derivation.terms) == arity and id_ in derivation.sizes
        ]
        _load(database, connection, table, selects, self._anonymous.get(key, []))
        size = _count(connection, table)
        if arity == 1:
            return Sizes(size, size, size)
        return Sizes(size, *(_count(connection, select(column).distinct().subquery()) for column in table.c))

    def _fill_shared(
        self, database: Database, connection: Connection, table: Table, own: Collection[PredicateKey]
    ) -> dict[PredicateKey, int]:
        arity = len(table.c) - 1
        elsewhere = [id_ for id_, own_arity in own if own_arity == arity]
        selects = [
            select(derivation.target, *derivation.terms).where(
                derivation.target.not_in(elsewhere), *derivation.conditions
            )
            for derivation in self._derivations
            if len(derivation.terms) == arity
        ]
        anonymous = [
            (key[0], *terms)
            for key, rows in self._anonymous.items()
            if key[1] == arity and key not in own
            for terms in rows
        ]
        _load(database, connection, table, selects, anonymous)
        return count_by_predicate(connection, table, arity)


def _count(connection: Connection, rows: FromClause) -> int:
    return connection.scalar(select(func.count()).select_from(rows)) or 0


def count_by_predicate(connection: Connection, table: Table, arity: int) -> dict[PredicateKey, int]:
    counts = connection.execute(select(table.c.predicate, func.count()).group_by(table.c.predicate))
    return {(id_, arity): count for id_, count in counts}


def _load(
    database: Database,
    connection: Connection,
    table: Table,
    selects: list[Select[*tuple[Any, ...]]],
    anonymous: list[tuple[int, ...]],
) -> None:
    database.append(connection, table, anonymous)
    if selects:
        # An individual has one type, so a class cannot get it twice.
        rows = selects[0] if "object" not in table.c else union(*selects) if selects[1:] else selects[0].distinct()
        # In key order, rows are appended to the index, and neighbours share a page.
        connection.execute(
            insert(table).from_select(
                table.c.keys(), rows.order_by(*(literal_column(str(n + 1)) for n in range(len(table.c))))
            )
        )
    if "object" in table.c:
        schema.create_index(connection, table, *table.c.keys()[:-2], "object", "subject")
    database.analyse(connection, [table])
