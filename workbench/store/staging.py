"""Numbering many terms in a database that joins faster than it looks up.

Every term is first taken for new. One join then finds those that had an id already, and the facts are renumbered on
their way to the told tables.
"""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import Column, ColumnElement, Connection, FromClause, MetaData, Table, and_, func, insert, select

from workbench.logic.terms import Term
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, Numbering

_TERM_COLUMNS = ("predicate", "subject", "object")


class Staging:
    def __init__(self, database: Database, connection: Connection, encoder: Encoder) -> None:
        self._database = database
        self._connection = connection
        self._encoder = encoder
        self._numbering = Numbering(encoder.hand_over(), database)
        self._tables = MetaData()
        self.staged = {table: self._like(table) for table in (schema.term, schema.told_class, schema.told_property)}

    def columns(self, columns: Sequence[Sequence[Term]]) -> list[list[int]]:
        """As `Encoder.columns`, with ids that hold in the staged tables only."""
        self._numbering.forget_if_full()
        ids = [list(map(self._numbering.__getitem__, column)) for column in columns]
        self._database.append_columns(self._connection, self.staged[schema.term], self._numbering.take_new())
        return ids

    def finish(self) -> None:
        term, staged = schema.term, self.staged[schema.term]
        self._database.analyse(self._connection, [term, *self.staged.values()])
        first = (
            select(func.min(staged.c.id).label("id"), staged.c.text, staged.c.tag).group_by("text", "tag").subquery()
        )
        final = func.coalesce(term.c.id, first.c.id)
        both = staged.join(first, _same(staged, first)).outerjoin(term, _same(staged, term))
        repeated = self._create("repeated", schema.number("id"), schema.number("final"))
        self._insert(repeated, select(staged.c.id, final).select_from(both).where(final != staged.c.id))
        self._database.analyse(self._connection, [repeated])
        self._insert(term, select(staged).where(~select(repeated).where(repeated.c.id == staged.c.id).exists()))
        for table in (schema.told_class, schema.told_property):
            rows: FromClause = self.staged[table]
            columns: list[ColumnElement[Any]] = []
            for column in self.staged[table].c:
                if column.name in _TERM_COLUMNS:
                    rows = rows.outerjoin(other := repeated.alias(), other.c.id == column)
                columns.append(func.coalesce(other.c.final, column) if column.name in _TERM_COLUMNS else column)
            # In key order, rows are appended to the index.
            order = columns if self._database.has_indexes else []
            self._insert(table, select(*columns).select_from(rows).order_by(*order))
        self._tables.drop_all(self._connection, checkfirst=False)
        self._encoder.take_over(self._numbering.count)

    def _like(self, table: Table) -> Table:
        return self._create(table.name, *(Column(each.name, each.type, nullable=each.nullable) for each in table.c))

    def _create(self, name: str, *columns: Column[Any]) -> Table:
        table = Table(f"staged_{name}", self._tables, *columns, prefixes=["TEMPORARY"])
        table.create(self._connection)
        return table

    def _insert(self, table: Table, rows: Any) -> None:
        self._connection.execute(insert(table).from_select(table.c.keys(), rows))


def _same(one: FromClause, other: FromClause) -> ColumnElement[bool]:
    return and_(one.c.text == other.c.text, one.c.tag == other.c.tag)
