"""As much of Python's database API as SQLAlchemy uses."""

from collections.abc import Generator, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import Any

import pyarrow as pa

from workbench.store.databases.spark.address import Address
from workbench.store.databases.spark.literals import bound
from workbench.store.databases.spark.manifest import Contents, Row
from workbench.store.databases.spark.session import Session, SparkError, rows_of
from workbench.store.databases.spark.transaction import Transaction
from workbench.store.databases.spark.warehouse import Warehouse

paramstyle = "qmark"
Error = SparkError

_MAX_REMEMBERED = 16


class Connection:
    def __init__(self, address: Address, warehouse: Warehouse) -> None:
        self._address = address
        self._warehouse = warehouse
        self._transaction: Transaction | None = None
        # Every query begins by reading the same notes and the same list of sources.
        self.remembered = lru_cache(_MAX_REMEMBERED)(lambda sql, _: list(self.transaction.select(sql)))
        self._connect()

    def _connect(self) -> None:
        self.session = Session(self._address)
        self._views: dict[str, Contents] = {}

    @property
    def transaction(self) -> Transaction:
        """Begins one if there is none."""
        if self._transaction is None:
            try:
                self._transaction = Transaction(self._warehouse, self.session, self._views)
            except SparkError:
                if not self.session.is_lost:
                    raise
                # The server ends idle sessions, and may have been restarted.
                self.session.close()
                self._connect()
                self._transaction = Transaction(self._warehouse, self.session, self._views)
        return self._transaction

    def cursor(self) -> "Cursor":
        return Cursor(self)

    def commit(self) -> None:
        try:
            if self._transaction is not None:
                self._transaction.commit()
        finally:
            self.rollback()

    def rollback(self) -> None:
        transaction, self._transaction = self._transaction, None
        if transaction is not None:
            transaction.discard()

    def close(self) -> None:
        self.session.close()


class Cursor:
    """For queries. The dialect hands every change straight to the transaction."""

    arraysize = 1

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.description: list[tuple[Any, ...]] | None = None
        self.rowcount = -1
        self._parts: Generator[Any, None, None] | None = None
        self._rows: Iterator[Row] = iter(())

    def execute(self, sql: str, parameters: Sequence[object] = (), *, streams: bool = False) -> None:
        self.close()
        sql, connection = bound(sql, parameters), self.connection
        if small := connection.transaction.small_table_of(sql):
            self._parts = parts = (part for part in connection.remembered(sql, small))
        else:
            self._parts = parts = connection.transaction.select(sql)
        self.description = [(name, *[None] * 6) for name in next(parts).names]
        self._rows = chain.from_iterable(rows_of(part) for part in parts if isinstance(part, pa.Table))
        if not streams:
            self._rows = iter(list(self._rows))

    def fetchone(self) -> Row | None:
        return next(self._rows, None)

    def fetchmany(self, size: int = 1) -> list[Row]:
        return list(islice(self._rows, size))

    def fetchall(self) -> list[Row]:
        return list(self._rows)

    def close(self) -> None:
        if self._parts is not None:
            self._parts.close()
