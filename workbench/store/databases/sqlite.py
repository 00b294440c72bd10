"""SQLite: one file, and the filter as a Python function."""

import sqlite3
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import reduce
from pathlib import Path
from typing import Any, cast

from sqlalchemy import (
    ColumnElement,
    Connection,
    FromClause,
    Join,
    QueuePool,
    Table,
    Text,
    UnaryExpression,
    create_engine,
    custom_op,
    func,
    literal_column,
    true,
)
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler

from workbench.progress import Progress
from workbench.reasoning.filter import Filter
from workbench.store.databases.base import ROWS_PER_FETCH, Database, FilterFunction, delete_files
from workbench.store.databases.statement_cache import SHARED_STATEMENTS

_SECONDS_TO_WAIT_FOR_A_WRITER = 10
_INSTRUCTIONS_BETWEEN_CHECKS = 500_000  # about 10 ms


def _driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


class _CrossJoin(Join):
    inherit_cache = True


@compiles(_CrossJoin)
def _cross_join(join: _CrossJoin, compiler: SQLCompiler, **options: Any) -> str:
    options |= {"asfrom": True, "from_linter": None}
    return f"{compiler.process(join.left, **options)} CROSS JOIN {compiler.process(join.right, **options)}"


class SQLite(Database):
    max_joined_tables = 64
    has_hash_joins = False
    numbers_in_bulk = False

    def __init__(self, file: Path) -> None:
        self._file = file
        self.description = str(file)
        engine = create_engine("sqlite://", creator=self._connect, poolclass=QueuePool, pool_use_lifo=True)
        engine.update_execution_options(**SHARED_STATEMENTS)
        super().__init__(engine)

    def _connect(self) -> sqlite3.Connection:
        # The driver's own transactions would leave out reads and CREATE TABLE, so `_begin` starts them.
        connection = sqlite3.connect(
            self._file, timeout=_SECONDS_TO_WAIT_FOR_A_WRITER, isolation_level=None, check_same_thread=False
        )
        # With a write-ahead log, queries go on during an import. The file remembers it, so only a new one is told.
        if connection.execute("PRAGMA page_count").fetchone() == (0,):
            connection.execute("PRAGMA journal_mode = WAL")
        for pragma in ("synchronous = NORMAL", "cache_size = -262144", "journal_size_limit = 0"):
            connection.execute(f"PRAGMA {pragma}")
        return connection

    def _begin(self, connection: Connection, *, writes: bool, isolated: bool) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    @contextmanager
    def _cancellable(self, connection: Connection, progress: Progress) -> Iterator[None]:
        # Unlike `interrupt`, a handler also lets Python see Ctrl+C while a statement runs.
        driver = _driver(connection)
        driver.set_progress_handler(lambda: progress.cancelled, _INSTRUCTIONS_BETWEEN_CHECKS)
        try:
            yield
        finally:
            if not connection.invalidated:
                driver.set_progress_handler(None, 0)

    def _describe(self, error: BaseException | None) -> str:
        match getattr(error, "sqlite_errorname", ""):
            case "SQLITE_BUSY":
                return "another process is changing this project. Try again when it has finished."
            case "SQLITE_NOTADB" | "SQLITE_CORRUPT":
                return f"{error}. Move the file away, and Winnow will import the project's sources again."
        return f"{error}."

    def unindexed(self, column: ColumnElement[Any]) -> ColumnElement[Any]:
        # The planner takes any range or list on a bare column for a selective one.
        return UnaryExpression(column, operator=custom_op("+"), type_=column.type)

    def in_order(self, tables: Sequence[FromClause]) -> FromClause:
        return reduce(lambda left, right: _CrossJoin(left, right, true()), tables)

    def prepare(self, connection: Connection) -> None:
        """The file is all that it takes."""

    def destroy(self) -> None:
        self.close()
        delete_files(self._file, "", "-wal", "-shm")

    def append(self, connection: Connection, table: Table, rows: Iterable[Sequence[object]]) -> None:
        _driver(connection).executemany(f"INSERT INTO {table.name} VALUES ({', '.join('?' * len(table.c))})", rows)

    def fetch(self, connection: Connection, sql: str) -> Generator[list[tuple[int, ...]], None, None]:
        with closing(_driver(connection).execute(sql)) as cursor:
            while rows := cursor.fetchmany(ROWS_PER_FETCH):
                yield rows

    def explain(self, connection: Connection, sql: str) -> str:
        depths, lines = {0: -1}, []
        for id_, parent, _, step in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}"):
            depths[id_] = depths.get(parent, -1) + 1
            lines.append("  " * depths[id_] + step)
        return "\n".join(lines)

    def version(self, connection: Connection) -> str:
        return f"SQLite {sqlite3.sqlite_version}"

    def analyse(self, connection: Connection, tables: Iterable[Table]) -> None:
        for table in tables:
            connection.exec_driver_sql(f"ANALYZE {table.name}")

    def concatenate(self, column: ColumnElement[Any]) -> ColumnElement[str]:
        return func.group_concat(column)

    def text_constant(self, text: str) -> ColumnElement[str]:
        return literal_column(f"X'{text.encode().hex()}'").cast(Text)

    def install_filter(self, connection: Connection, name: str, filter_: Filter) -> FilterFunction:
        rejection = filter_.rejection
        _driver(connection).create_function(name, -1, lambda *match: rejection(match) is None, deterministic=True)
        return FilterFunction(name, f"-- {name}() is the filter, which Winnow registers with its connection.")
