"""Rows that Python has, put where SQL can join them."""

from collections.abc import Collection, Iterable
from itertools import count
from typing import Any

from sqlalchemy import BigInteger, Connection, MetaData, Table, select

from workbench.store import schema
from workbench.store.databases import Database, Ids

Row = tuple[Any, ...]
_MAX_LISTED = 500
_numbers = count()


class Scratch:
    """Temporary tables of ids, until `drop`."""

    def __init__(self, database: Database, connection: Connection) -> None:
        self._database = database
        self._connection = connection
        self._tables = MetaData()

    def table(self, columns: str, rows: Iterable[tuple[int, ...]]) -> Table:
        table = schema.clustered(f"scratch_{next(_numbers)}", self._tables, *columns.split(), temporary=True)
        table.create(self._connection)
        self._database.append(self._connection, table, sorted(set(rows)))
        self._database.analyse(self._connection, [table])
        return table

    def ids(self, ids: Iterable[int]) -> Ids:
        listed = sorted(set(ids))
        if len(listed) <= _MAX_LISTED:
            return self._database.listed(listed, BigInteger())
        return select(self.table("id", ((id_,) for id_ in listed)))

    def drop(self) -> None:
        self._tables.drop_all(self._connection, checkfirst=False)
        self._tables.clear()


def rows_of(connection: Connection, rows: Any) -> set[Row]:
    return set(map(tuple, connection.execute(rows).all()))


def exchange(connection: Connection, table: Table, gone: Collection[Row], new: Collection[Row]) -> None:
    database = Database.of(connection)
    database.remove(connection, table, [row[: len(table.primary_key)] for row in gone])
    if new:
        database.append(connection, table, sorted(new))


def is_stale(drift: int, size: int) -> bool:
    """Whether so many rows have changed that statistics are worth taking again."""
    return drift > size // 10


def synchronise(connection: Connection, table: Table, rows: set[Row]) -> tuple[set[Row], set[Row]]:
    """Make the table hold just these rows. Returns those that went, and those that came."""
    stored = rows_of(connection, select(table))
    exchange(connection, table, gone := stored - rows, new := rows - stored)
    if is_stale(len(gone) + len(new), len(rows)):
        Database.of(connection).analyse(connection, [table])
    return gone, new
