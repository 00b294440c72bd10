"""Spark: one folder of Parquet for each project, and the filter as a generated SQL function."""

import re
import threading
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from typing import Any, cast

from sqlalchemy import (
    URL,
    Column,
    ColumnElement,
    Connection,
    MetaData,
    QueuePool,
    Table,
    Text,
    create_engine,
    delete,
    exists,
    func,
    literal_column,
)
from sqlalchemy.dialects import registry

from workbench.errors import InputError
from workbench.progress import Progress
from workbench.reasoning.filter import Filter
from workbench.store.databases.base import ROWS_PER_FETCH, Database, FilterFunction
from workbench.store.databases.spark import dbapi
from workbench.store.databases.spark.address import address_of
from workbench.store.databases.spark.cancelling import cancellable
from workbench.store.databases.spark.dialect import SparkDialect, driver_of
from workbench.store.databases.spark.filter_function import filter_definition
from workbench.store.databases.spark.literals import hexadecimal
from workbench.store.databases.spark.warehouse import Warehouse
from workbench.store.layout import Layout

registry.register("winnow_spark", SparkDialect.__module__, SparkDialect.__name__)


class Spark(Database):
    has_indexes = False
    outer_joins_on_subqueries = False
    correlates_at_any_depth = False
    keeps_dictionary_in_memory = False
    updates_in_place = False
    layout = Layout(max_tables=0)  # each table would be a job, and Parquet skips the other predicates' rows

    def __init__(self, url: URL, description: str, folder: str) -> None:
        if not re.fullmatch(r"\w+", folder):
            raise InputError(f'"{folder}" cannot name a folder in the warehouse.')
        self.description = description
        address = address_of(url)
        self._warehouse = warehouse = Warehouse(f"{address.warehouse}/{folder}")
        self._writer = threading.RLock()
        super().__init__(
            create_engine(
                "winnow_spark://",
                creator=lambda: dbapi.Connection(address, warehouse),
                poolclass=QueuePool,
                pool_use_lifo=True,
            )
        )

    @contextmanager
    def _transaction(self, progress: Progress, *, writes: bool, isolated: bool) -> Iterator[Connection]:
        # Threads take turns to write. Between processes, the first to commit wins.
        with (
            progress.holding(self._writer) if writes else nullcontext(),
            super()._transaction(progress, writes=writes, isolated=isolated) as connection,
        ):
            driver_of(connection).transaction.check = progress.check
            yield connection

    def _begin(self, connection: Connection, *, writes: bool, isolated: bool) -> None:
        connection.begin()

    def _cancellable(self, connection: Connection, progress: Progress) -> AbstractContextManager[None]:
        return cancellable(driver_of(connection), progress)

    def _describe(self, error: BaseException | None) -> str:
        return str(error)

    def prepare(self, connection: Connection) -> None:
        """The first commit makes the folder."""

    def destroy(self) -> None:
        try:
            with self.writing(Progress()) as connection:
                self._warehouse.destroy(driver_of(connection).session)
        finally:
            self.close()

    def append(self, connection: Connection, table: Table, rows: Iterable[Sequence[object]]) -> None:
        driver_of(connection).transaction.append(table.name, rows)

    def remove(self, connection: Connection, table: Table, rows: Collection[Sequence[int]]) -> None:
        """In one statement, as each rewrites the table."""
        keys = list(table.c)[: len(next(iter(rows), ()))]
        if len(keys) == 1:
            connection.execute(delete(table).where(keys[0].in_([row[0] for row in rows])))
        elif keys:
            gone = Table("gone", MetaData(), *(Column(key.name, key.type) for key in keys), prefixes=["TEMPORARY"])
            gone.create(connection)
            self.append(connection, gone, rows)
            connection.execute(delete(table).where(exists().where(*(gone.c[key.name] == key for key in keys))))
            gone.drop(connection)

    def fetch(self, connection: Connection, sql: str) -> Generator[list[tuple[int, ...]], None, None]:
        with closing(driver_of(connection).cursor()) as cursor:
            cursor.execute(sql, streams=True)
            while rows := cursor.fetchmany(ROWS_PER_FETCH):
                yield cast(list[tuple[int, ...]], rows)

    def explain(self, connection: Connection, sql: str) -> str:
        return str(connection.exec_driver_sql(f"EXPLAIN {sql}").scalar()).strip()

    def version(self, connection: Connection) -> str:
        return f"Spark {driver_of(connection).session.version()}"

    def analyse(self, connection: Connection, tables: Iterable[Table]) -> None:
        """Spark plans by the sizes of files, and plans again as each stage ends."""

    def concatenate(self, column: ColumnElement[Any]) -> ColumnElement[str]:
        return func.array_join(func.sort_array(func.collect_list(column)), ",", type_=Text)

    def text_constant(self, text: str) -> ColumnElement[str]:
        return literal_column(hexadecimal(text), Text)

    def install_filter(self, connection: Connection, name: str, filter_: Filter) -> FilterFunction:
        function = FilterFunction(name, filter_definition(name, filter_))
        driver_of(connection).session.command(function.definition)
        return function
