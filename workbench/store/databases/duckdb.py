"""DuckDB: one file of columns with no index, and the filter as a generated macro."""

import json
import os
import threading
import time
from collections import defaultdict
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, cast

import duckdb
import numpy as np
from duckdb_sqlalchemy import ConnectionWrapper, DuckDBDDLCompiler
from sqlalchemy import (
    BigInteger,
    Boolean,
    ColumnElement,
    Connection,
    Integer,
    QueuePool,
    Table,
    Text,
    case,
    create_engine,
    false,
    func,
    literal_column,
    select,
)
from sqlalchemy.types import TypeEngine

from workbench.errors import UnfinishedError
from workbench.progress import Progress
from workbench.reasoning.filter import Filter
from workbench.store.databases.base import ROWS_PER_FETCH, Database, FilterFunction, Ids, delete_files
from workbench.store.databases.macro_filter import filter_definition
from workbench.store.databases.statement_cache import SHARED_STATEMENTS

_MEMORY = "1GB"  # for its buffers. Beyond that it uses a folder beside the file.
_ROWS_WORTH_AN_ARRAY = 200
_SECONDS_TO_WAIT_FOR_THE_FILE = 10
_writers: dict[Path, threading.RLock] = defaultdict(threading.RLock)


class _WithoutKeys(DuckDBDDLCompiler):
    """A key would be an index that is held in memory, slows loading, and serves no join."""

    def visit_primary_key_constraint(self, *_: Any, **__: Any) -> Any:
        return None


def _is_in_use(error: BaseException | None) -> bool:
    return "Could not set lock" in str(error) or "by another process" in str(error)


def connect_patiently(file: Path, settings: dict[str, str], *, read_only: bool = False) -> duckdb.DuckDBPyConnection:
    """Another process may have the file for a moment."""
    deadline = time.monotonic() + _SECONDS_TO_WAIT_FOR_THE_FILE
    while True:
        try:
            return duckdb.connect(file, read_only, config=dict(settings))
        except duckdb.IOException as error:
            if not _is_in_use(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def _list_type(kind: TypeEngine[Any]) -> str:
    """As `from_json` wants it."""
    name = "BIGINT" if isinstance(kind, Integer) else "BOOLEAN" if isinstance(kind, Boolean) else "TEXT"
    return f"""'["{name}"]'"""


class DuckDB(Database):
    """Its driver takes a fifth of a millisecond for each parameter, so many values go as an array or as JSON."""

    has_indexes = False
    ids_per_concatenation = 1_000_000
    values_per_statement = 200_000
    outer_joins_on_subqueries = False

    def __init__(self, file: Path) -> None:
        self._file = file
        self.description = str(file)
        engine = create_engine("duckdb://", creator=self._connect, poolclass=QueuePool, pool_use_lifo=True)
        engine.dialect.ddl_compiler = _WithoutKeys
        engine.update_execution_options(**SHARED_STATEMENTS)
        super().__init__(engine)

    def _connect(self) -> ConnectionWrapper:
        settings = {
            "memory_limit": os.environ.get("WINNOW_DUCKDB_MEMORY") or _MEMORY,
            "allocator_background_threads": "true",  # they hand freed buffers back to the system
            # It would download an extension for a file of another kind, and a stranger's store could hold views.
            "autoinstall_known_extensions": "false",
            "autoload_known_extensions": "false",
            "enable_external_access": "false",
        }
        return ConnectionWrapper(connect_patiently(self._file, settings).execute("SET enable_progress_bar = false"))

    @contextmanager
    def writing(self, progress: Progress) -> Iterator[Connection]:
        # DuckDB would let two writers begin, and refuse the second only at its end.
        with progress.holding(_writers[self._file]), super().writing(progress) as connection:
            yield connection

    def _begin(self, connection: Connection, *, writes: bool, isolated: bool) -> None:
        connection.begin()

    @contextmanager
    def _cancellable(self, connection: Connection, progress: Progress) -> Iterator[None]:
        try:
            with progress.interrupting(cast(Any, connection.connection.driver_connection).interrupt):
                yield
        except RuntimeError as error:
            if isinstance(error.__cause__, KeyboardInterrupt):
                raise KeyboardInterrupt from None
            raise

    def _describe(self, error: BaseException | None) -> str:
        message = str(error).strip().partition("\n")[0]
        if _is_in_use(error):
            return "another process has this project open, and DuckDB allows one at a time. Close it there first."
        if any(sign in message for sign in ("not a valid DuckDB", "Corrupt", "Serialization")):
            return f"{message}\nMove the file away, and Winnow will import the project's sources again."
        if isinstance(error, duckdb.OutOfMemoryException):
            return f"{message}\nGive it more in WINNOW_DUCKDB_MEMORY, such as 4GB."
        return message

    def prepare(self, connection: Connection) -> None:
        """The file is all that it takes."""

    def destroy(self) -> None:
        with suppress(UnfinishedError), self.reading(Progress()) as connection:
            connection.exec_driver_sql("PRAGMA disable_checkpoint_on_shutdown")
        self.close()
        delete_files(self._file, "", ".wal")

    def afterwards(self, condition: ColumnElement[bool], columns: Sequence[ColumnElement[Any]]) -> ColumnElement[bool]:
        # A condition on some of the tables would join them, by nested loops over their product.
        return case((func.coalesce(*columns, literal_column("NULL")).is_(None), false()), else_=condition)

    def table_names(self, connection: Connection) -> list[str]:
        return list(connection.exec_driver_sql("SELECT table_name FROM duckdb_tables() WHERE NOT temporary").scalars())

    def not_among(self, column: ColumnElement[Any], ids: Sequence[int]) -> ColumnElement[bool]:
        return column.not_in(self.listed(ids, BigInteger()))

    def listed(self, values: Collection[Any], kind: TypeEngine[Any]) -> Ids:
        return select(func.unnest(func.from_json(json.dumps(list(values)), literal_column(_list_type(kind)))))

    def append(self, connection: Connection, table: Table, rows: Iterable[Sequence[object]]) -> None:
        self.append_columns(connection, table, list(zip(*rows, strict=True)))

    def append_columns(self, connection: Connection, table: Table, columns: Sequence[Sequence[object]]) -> None:
        self._with_rows(connection, f"INSERT INTO {table.name} FROM {{}}", list(table.c), columns)

    def remove(self, connection: Connection, table: Table, rows: Collection[Sequence[int]]) -> None:
        if rows:
            keys = list(table.c)[: len(next(iter(rows)))]
            same = " AND ".join(f"{table.name}.{key.name} = given.{key.name}" for key in keys)
            sql = f"DELETE FROM {table.name} USING {{}} WHERE {same}"
            self._with_rows(connection, sql, keys, list(zip(*rows, strict=True)))

    def _with_rows(
        self, connection: Connection, sql: str, keys: Sequence[Any], columns: Sequence[Sequence[object]]
    ) -> None:
        """Runs `sql` with a table named `given` in place of its braces."""
        if not columns or not columns[0]:
            return
        named = list(zip(keys, columns, strict=True))
        if len(columns[0]) >= _ROWS_WORTH_AN_ARRAY and all(
            isinstance(k.type, BigInteger) and not k.nullable for k in keys
        ):
            driver = cast(Any, connection.connection.driver_connection)
            driver.register("given", {key.name: np.array(column, np.int64) for key, column in named})
            connection.exec_driver_sql(sql.format("given"))
            driver.unregister("given")
        else:
            # Of the dictionary's columns, most are the same for every IRI. The first always gives the number of rows.
            lists = [each[:1] if n and each.count(each[0]) == len(each) else each for n, each in enumerate(columns)]
            values = (f"from_json(${n}, {_list_type(key.type)})" for n, key in enumerate(keys, 1))
            selected = (
                f"{f'{value}[1]' if len(each) == 1 else f'unnest({value})'} AS {key.name}"
                for key, value, each in zip(keys, values, lists, strict=True)
            )
            given = f"(SELECT {', '.join(selected)}) AS given"
            connection.exec_driver_sql(sql.format(given), tuple(json.dumps(list(each)) for each in lists))

    def fetch(self, connection: Connection, sql: str) -> Generator[list[tuple[int, ...]], None, None]:
        with closing(connection.connection.cursor()) as cursor:
            cursor.execute(sql)
            while rows := cursor.fetchmany(ROWS_PER_FETCH):
                yield cast(list[tuple[int, ...]], rows)

    def explain(self, connection: Connection, sql: str) -> str:
        return "\n".join(plan for _, plan in connection.exec_driver_sql(f"EXPLAIN {sql}"))

    def version(self, connection: Connection) -> str:
        return f"DuckDB {duckdb.__version__}"

    def analyse(self, connection: Connection, tables: Iterable[Table]) -> None:
        """It keeps its statistics as it writes."""

    def concatenate(self, column: ColumnElement[Any]) -> ColumnElement[str]:
        return func.array_to_string(func.list_sort(func.list(column)), literal_column("','"), type_=Text)

    def text_constant(self, text: str) -> ColumnElement[str]:
        return func.decode(func.unhex(text.encode().hex()), type_=Text)

    def install_filter(self, connection: Connection, name: str, filter_: Filter) -> FilterFunction:
        function = FilterFunction(name, filter_definition(name, filter_))
        connection.exec_driver_sql(function.definition)
        return function
