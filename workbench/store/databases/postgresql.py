"""PostgreSQL: one schema for each project, and the filter as a generated function."""

import re
import zlib
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from itertools import islice
from typing import Any, cast

import psycopg
from sqlalchemy import (
    ARRAY,
    URL,
    BigInteger,
    ColumnElement,
    Connection,
    Integer,
    Select,
    Table,
    Text,
    all_,
    any_,
    create_engine,
    func,
    literal,
    literal_column,
    select,
)
from sqlalchemy.exc import DBAPIError
from sqlalchemy.schema import CreateSchema, DropSchema

from workbench.errors import UnfinishedError
from workbench.progress import Progress
from workbench.reasoning.filter import Filter
from workbench.store.databases.base import ROWS_PER_FETCH, Database, FilterFunction
from workbench.store.databases.plpgsql_filter import filter_definition

SECONDS_TO_CONNECT = 10
_ANALYSED = "analysed"
_LOST = re.compile("closed the connection|connection is (lost|closed)|consuming input failed|terminating connection")


def _driver(connection: Connection) -> psycopg.Connection[Any]:
    return cast("psycopg.Connection[Any]", connection.connection.driver_connection)


def cancelling(driver: psycopg.Connection[Any], progress: Progress) -> AbstractContextManager[None]:
    def interrupt() -> None:
        with suppress(psycopg.Error):  # a connection that is lost has stopped already
            driver.cancel_safe(timeout=SECONDS_TO_CONNECT)

    return progress.interrupting(interrupt)


def streamed(
    driver: psycopg.Connection[Any], sql: str, values: Sequence[object] | None = None
) -> Generator[list[tuple[Any, ...]], None, None]:
    """Unlike a server-side cursor, a stream lets the server plan for all rows, and use several cores."""
    size = ROWS_PER_FETCH if psycopg.capabilities.has_stream_chunked() else 1
    stream = cast(Generator[Any, None, None], driver.cursor().stream(sql.encode(), values, binary=True, size=size))
    with closing(stream):
        while rows := list(islice(stream, ROWS_PER_FETCH)):
            yield rows


def describe_failure(error: BaseException | None) -> str:
    message = str(error).strip().partition("\n")[0]
    hint = "\nPut the password in PGPASSWORD or ~/.pgpass. Winnow never saves it."
    return message + hint * ("password" in message)


class PostgreSQL(Database):
    schema: str
    values_per_statement = 50_000

    def __init__(self, url: URL, description: str, schema: str) -> None:
        self.description = description
        self.schema = schema
        # A prepared statement would outlive the tables and the functions that it names.
        arguments: dict[str, object] = {"prepare_threshold": None, "client_encoding": "utf8"}
        if "connect_timeout" not in url.query:
            arguments["connect_timeout"] = SECONDS_TO_CONNECT
        url = url.set(drivername="postgresql+psycopg")
        super().__init__(create_engine(url, connect_args=arguments, pool_pre_ping=True, pool_use_lifo=True))

    @contextmanager
    def writing(self, progress: Progress) -> Iterator[Connection]:
        with super().writing(progress) as connection:
            connection.info[_ANALYSED] = analysed = set[str]()
            yield connection
        # Until a table is vacuumed, each row that is found in an index is also looked up in the table.
        with suppress(DBAPIError), self.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            for name in sorted(analysed):
                with suppress(DBAPIError):  # it may have been dropped since
                    connection.exec_driver_sql(f"VACUUM (SKIP_LOCKED, INDEX_CLEANUP OFF) {self.schema}.{name}")

    def _begin(self, connection: Connection, *, writes: bool, isolated: bool) -> None:
        # Compiling a plan to machine code takes longer than most of our joins, the default memory spills them,
        # and the default cost of a page is that of a spinning disk.
        settings = {"search_path": self.schema, "jit": "off", "work_mem": "64MB", "random_page_cost": "1.1"}
        calls = [f"set_config('{name}', %s, true)" for name in settings]
        if isolated:
            # A snapshot does not protect a reader from dropped tables, so readers and the writer take turns.
            calls.append(f"pg_advisory_xact_lock{'' if writes else '_shared'}({zlib.crc32(self.schema.encode()) >> 1})")
        connection.exec_driver_sql(f"SELECT {', '.join(calls)}", tuple(settings.values()))

    def _cancellable(self, connection: Connection, progress: Progress) -> AbstractContextManager[None]:
        return cancelling(_driver(connection), progress)

    def _describe(self, error: BaseException | None) -> str:
        message = describe_failure(error)
        if isinstance(error, psycopg.errors.AdminShutdown) or _LOST.search(message):
            return f"{message}\nThe connection was lost. A change is kept whole or not at all: try again later."
        return message

    def prepare(self, connection: Connection) -> None:
        # An administrator may have made the schema for a user who may not create one.
        if connection.scalar(select(func.to_regnamespace(self.schema))) is None:
            connection.execute(CreateSchema(self.schema))

    def destroy(self) -> None:
        try:
            with self.writing(Progress()) as connection:
                connection.execute(DropSchema(self.schema, cascade=True, if_exists=True))
        finally:
            self.close()

    def append(self, connection: Connection, table: Table, rows: Iterable[Sequence[object]]) -> None:
        with _driver(connection).cursor().copy(f"COPY {table.name} FROM STDIN".encode()) as copy:
            for row in rows:
                copy.write_row(row)

    def afterwards(self, condition: ColumnElement[bool], columns: Sequence[ColumnElement[Any]]) -> ColumnElement[bool]:
        # The planner takes it that half of the rows fail an unknown condition, and that nearly all pass an inequality.
        return condition.cast(Integer) != 0

    @contextmanager
    def filling(self, connection: Connection, table: Table) -> Iterator[None]:
        # The rows are then sorted into the index at once, and not added to it one by one.
        connection.exec_driver_sql(f"ALTER TABLE {table.name} DROP CONSTRAINT {table.name}_pkey")
        yield
        keys = ", ".join(column.name for column in table.primary_key)
        connection.exec_driver_sql(f"ALTER TABLE {table.name} ADD PRIMARY KEY ({keys})")

    def among(self, column: ColumnElement[Any], values: Collection[Any]) -> ColumnElement[bool]:
        return column == any_(literal(list(values), ARRAY(column.type)).cast(ARRAY(column.type)))

    def not_among(self, column: ColumnElement[Any], ids: Sequence[int]) -> ColumnElement[bool]:
        # Only an array of the column's own type is hashed.
        listed = literal_column(f"'{{{str(list(ids))[1:-1]}}}'::bigint[]", ARRAY(BigInteger))
        return self.afterwards(column != all_(listed), [])

    def look_up(
        self, connection: Connection, rows: Select[*tuple[Any, ...]], key: ColumnElement[Any], ids: list[int]
    ) -> Sequence[Any]:
        # psycopg would look at each number of a list in Python.
        sql = f"{rows.compile(connection)} WHERE {key.name} = ANY(%s::bigint[])"
        return _driver(connection).execute(sql.encode(), [f"{{{str(ids)[1:-1]}}}"], binary=True).fetchall()

    def remove(self, connection: Connection, table: Table, rows: Collection[Sequence[int]]) -> None:
        if rows:
            columns = [list(column) for column in zip(*rows, strict=True)]
            keys, arrays = ", ".join(table.c.keys()[: len(columns)]), ", ".join("%b::bigint[]" for _ in columns)
            sql = f"DELETE FROM {table.name} WHERE ({keys}) IN (SELECT * FROM unnest({arrays}))"
            _driver(connection).execute(sql.encode(), columns)

    def fetch(self, connection: Connection, sql: str) -> Generator[list[tuple[int, ...]], None, None]:
        return streamed(_driver(connection), sql)

    def explain(self, connection: Connection, sql: str) -> str:
        return "\n".join(connection.exec_driver_sql(f"EXPLAIN {sql}").scalars())

    def version(self, connection: Connection) -> str:
        for right in ("CREATE", "TEMPORARY"):
            if not connection.scalar(select(func.has_database_privilege(func.current_database(), right))):
                raise UnfinishedError(f"{self.description}: connected, but this user lacks the right {right}.")
        return f"PostgreSQL {str(connection.scalar(select(func.current_setting('server_version')))).split()[0]}"

    def analyse(self, connection: Connection, tables: Iterable[Table]) -> None:
        names = [table.name for table in tables]
        connection.exec_driver_sql("ANALYZE " + ", ".join(names))
        connection.info.get(_ANALYSED, set()).update(name for name in names if name.startswith("model_"))

    def concatenate(self, column: ColumnElement[Any]) -> ColumnElement[str]:
        return func.aggregate_strings(column.cast(Text), ",").aggregate_order_by(column)

    def by_code_point(self, text: ColumnElement[Any]) -> ColumnElement[Any]:
        return text.collate("C")

    def text_constant(self, text: str) -> ColumnElement[str]:
        # As a subquery it is decoded once, and not for each row.
        return select(func.convert_from(func.decode(text.encode().hex(), "hex"), "UTF8", type_=Text)).scalar_subquery()

    def install_filter(self, connection: Connection, name: str, filter_: Filter) -> FilterFunction:
        # In pg_temp it needs no right to any schema, and no other connection sees it.
        function = FilterFunction(f"pg_temp.{name}", filter_definition(f"pg_temp.{name}", filter_))
        connection.exec_driver_sql(function.definition)
        return function
