"""The tables that queries join, one extent for each class and property of the canonical model, and their catalogue."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from sqlalchemy import Connection, FromClause, Select, Table, func, insert, literal_column, select, union

from workbench.progress import Progress
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.derivations import Derivation
from workbench.store.layout import Layout, PredicateKey
from workbench.store.model import Extent, Strays
from workbench.store.scratch import Row, Scratch, exchange, is_stale

_SHARED = {1: schema.shared_class, 2: schema.shared_property}
_Selects: TypeAlias = Sequence[Select[*tuple[Any, ...]]]


def key_of(fact: Row) -> PredicateKey:
    """A fact is a predicate, a subject and an object, which for a class is 0."""
    return fact[0], 2 if fact[2] else 1


class Extents:
    def __init__(self, connection: Connection, layout: Layout, stored: Iterable[Extent]) -> None:
        self._database = Database.of(connection)
        self._connection = connection
        self._layout = layout
        self._stored = {(extent.id, extent.arity): extent for extent in stored}
        self.catalogue = dict(self._stored)

    def add_told(self, counts: Mapping[PredicateKey, int]) -> None:
        for key, count in counts.items():
            self._set(key, told=self._entry(key).told + count)

    def add_given(self, counts: Mapping[PredicateKey, int]) -> None:
        for key, count in counts.items():
            self._set(key, given=self._entry(key).given + count)

    def note_strays(self, properties: Iterable[int], strays: Strays) -> None:
        for id_ in set(properties):
            self._set((id_, 2), strays=max(self._entry((id_, 2)).strays, strays.value))

    def refill(
        self, keys: Collection[PredicateKey], ways: Sequence[Derivation], anonymous: Iterable[Row], progress: Progress
    ) -> None:
        """Derive these extents afresh. `anonymous` are all the facts among witnesses."""
        given = _by_key(fact for fact in anonymous if key_of(fact) in keys)
        estimates = Counter({key: len(given.get(key, ())) for key in keys})
        for way in ways:
            estimates.update({key: size for id_, size in way.sizes.items() if (key := (id_, len(way.terms))) in keys})
        progress.start("Completing", estimates.total())
        self._empty(keys)
        own = self._layout.own_tables(estimates, self._own_tables())
        for key in sorted(own):
            selects = [
                select(*way.terms).where(way.target == key[0], *way.conditions)
                for way in ways
                if len(way.terms) == key[1] and key[0] in way.sizes
            ]
            self._fill_own(key, selects, [row[1:] for row in given.get(key, ())])
            progress.advance(estimates[key])
        for arity in _SHARED:
            if shared := sorted(key for key in keys if key[1] == arity and key not in own and estimates[key]):
                self._fill_shared(shared, ways, [row for key in shared for row in given.get(key, ())])
                progress.advance(sum(estimates[key] for key in shared))

    def change(self, gone: Iterable[Row], new: Iterable[Row]) -> set[PredicateKey]:
        """Each of `gone` is in the model, and none of `new`. Returns the extents that have changed."""
        went, came = _by_key(gone), _by_key(new)
        keys = went.keys() | came.keys()
        for key in sorted(keys):
            entry = self._entry(key)
            size = entry.size + len(came[key]) - len(went[key])
            self._set(key, size=size, drift=entry.drift + len(came[key]) + len(went[key]))
            if entry.has_own_table:
                rows = ([row[1:] for row in each[key]] for each in (went, came))
                exchange(self._connection, schema.own_table(*key), *rows)
        shared = [key for key in keys if not self.catalogue[key].has_own_table]
        for arity, table in _SHARED.items():
            rows = ([row for key in shared if key[1] == arity for row in each[key]] for each in (went, came))
            exchange(self._connection, table, *rows)
        for key in sorted(
            self._layout.own_tables({key: self.catalogue[key].size for key in shared}, self._own_tables())
        ):
            table = _SHARED[key[1]]
            self._fill_own(key, [select(*tuple(table.c)[1:]).where(table.c.predicate == key[0])], [])
            self._database.remove(self._connection, table, [key[:1]])
        return keys

    def save(self, kept: Collection[PredicateKey]) -> None:
        """The catalogue lists what has a fact, and `kept`."""
        listed = {key for key, entry in self.catalogue.items() if entry.told or entry.given or entry.size}.union(kept)
        self._empty([key for key, entry in self.catalogue.items() if entry.has_own_table and not entry.size])
        for key in listed:
            if (entry := self._entry(key)).has_own_table and is_stale(entry.drift, entry.size):
                self._measure(key)
            elif entry.drift and not (entry.has_own_table and entry.arity == 2):
                self._set(key, subjects=entry.size, objects=entry.size)
        self.catalogue = {key: self._entry(key) for key in listed}
        before, after = set(self._stored.values()), set(self.catalogue.values())
        exchange(self._connection, schema.predicate, before - after, after - before)
        self._stored = dict(self.catalogue)

    def _entry(self, key: PredicateKey) -> Extent:
        return self.catalogue.get(key) or Extent(*key)

    def _set(self, key: PredicateKey, **fields: Any) -> None:
        self.catalogue[key] = self._entry(key)._replace(**fields)

    def _own_tables(self) -> int:
        return sum(entry.has_own_table for entry in self.catalogue.values())

    def _empty(self, keys: Collection[PredicateKey]) -> None:
        entries = [self.catalogue[key] for key in keys if key in self.catalogue]
        for entry in entries:
            if entry.has_own_table:
                schema.own_table(entry.id, entry.arity).drop(self._connection)
            self._set(entry[:2], size=0, subjects=0, objects=0, has_own_table=False, drift=0)
        for arity, table in _SHARED.items():
            shared = [
                (entry.id,) for entry in entries if entry.arity == arity and entry.size and not entry.has_own_table
            ]
            self._database.remove(self._connection, table, shared)

    def _fill_own(self, key: PredicateKey, selects: _Selects, anonymous: list[Row]) -> None:
        (table := schema.own_table(*key)).create(self._connection)
        with self._database.filling(self._connection, table):
            self._load(table, selects, anonymous)
        if key[1] == 2:
            schema.create_index(self._connection, table, "object", "subject")
        self._measure(key)

    def _measure(self, key: PredicateKey) -> None:
        table = schema.own_table(*key)
        self._database.analyse(self._connection, [table])
        distinct = [select(column).distinct().subquery() for column in table.c] if key[1] == 2 else []
        size, *counts = self._connection.execute(select(*map(_count, (table, *distinct)))).one()
        subjects, objects = counts or (size, size)
        self._set(key, size=size, subjects=subjects, objects=objects, has_own_table=True, drift=0)

    def _fill_shared(self, keys: list[PredicateKey], ways: Sequence[Derivation], anonymous: list[Row]) -> None:
        arity, scratch = keys[0][1], Scratch(self._database, self._connection)
        table, wanted = _SHARED[arity], scratch.ids(id_ for id_, _ in keys)
        selects = [
            select(way.target, *way.terms).where(way.target.in_(wanted), *way.conditions)
            for way in ways
            if len(way.terms) == arity
        ]
        self._load(table, selects, anonymous)
        self._database.analyse(self._connection, [table])
        counts = select(table.c.predicate, func.count()).where(table.c.predicate.in_(wanted))
        for id_, size in self._connection.execute(counts.group_by(table.c.predicate)).all():
            self._set((id_, arity), size=size, subjects=size, objects=size)
        scratch.drop()

    def _load(self, table: Table, selects: _Selects, anonymous: list[Row]) -> None:
        exchange(self._connection, table, (), anonymous)
        if selects:
            # An individual has one type, so a class cannot get it twice.
            rows = selects[0] if "object" not in table.c else union(*selects) if selects[1:] else selects[0].distinct()
            # In key order, rows are appended to the index, and neighbours share a page.
            ordered = rows.order_by(*(literal_column(str(n + 1)) for n in range(len(table.c))))
            self._connection.execute(insert(table).from_select(table.c.keys(), ordered))


def _by_key(facts: Iterable[Row]) -> dict[PredicateKey, list[Row]]:
    """As the shared tables have them."""
    rows = defaultdict(list)
    for fact in facts:
        rows[key_of(fact)].append(fact if fact[2] else fact[:2])
    return rows


def _count(rows: FromClause) -> Any:
    return select(func.count()).select_from(rows).scalar_subquery()
