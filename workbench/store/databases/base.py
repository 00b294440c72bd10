"""What the store needs of a database beyond SQLAlchemy Core."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, cast

from sqlalchemy import (
    ColumnElement,
    Connection,
    Engine,
    FromClause,
    ScalarSelect,
    Select,
    Table,
    bindparam,
    delete,
    inspect,
    literal_column,
)
from sqlalchemy.exc import DBAPIError
from sqlalchemy.sql import visitors
from sqlalchemy.types import TypeEngine

from workbench.errors import UnfinishedError
from workbench.formats.sharing import advice, patiently
from workbench.progress import Progress
from workbench.reasoning.filter import Filter
from workbench.store.layout import Layout

ROWS_PER_FETCH = 5_000
Ids: TypeAlias = list[Any] | Select[Any]  # what can follow IN


class FilterFunction(NamedTuple):
    """The filter in one connection: a Boolean function of one id for each of the filter's terms."""

    name: str
    definition: str  # for people to read


def delete_files(file: Path, *suffixes: str) -> None:
    try:
        for suffix in suffixes:
            patiently(partial(Path(f"{file}{suffix}").unlink, missing_ok=True))
    except OSError as error:
        hint = " Delete it once no other program has it open." if advice(error) else ""
        raise UnfinishedError(f"{file} could not be deleted: {error.strerror}.{hint}") from error


def has_subquery(*expressions: ColumnElement[Any]) -> bool:
    return any(isinstance(node, ScalarSelect) for each in expressions for node in visitors.iterate(each))


class Database(ABC):
    description: str  # holds no password
    schema: str | None = None
    max_joined_tables: int | None = None
    has_hash_joins = True
    outer_joins_on_subqueries = True
    correlates_at_any_depth = True  # if not, a subquery sees only the SELECT just around it
    has_indexes = True
    numbers_in_bulk = True  # whether one join finds an import's known terms faster than a look-up for each batch
    keeps_dictionary_in_memory = True  # if not, the database itself numbers the terms of each large import
    updates_in_place = True  # if not, every change completes the whole model again
    ids_per_concatenation: int | None = None  # where `concatenate` must hold all of its groups in memory
    layout = Layout()
    values_per_statement = 5_000  # for `among`

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.closed = False
        engine.update_execution_options(database=self)

    @staticmethod
    def of(connection: Connection) -> "Database":
        return cast(Database, connection.get_execution_options()["database"])

    def reading(self, progress: Progress, *, isolated: bool = True) -> AbstractContextManager[Connection]:
        """A transaction that is rolled back. It sees one state of the store, or, if not `isolated`, never waits."""
        return self._transaction(progress, writes=False, isolated=isolated)

    def writing(self, progress: Progress) -> AbstractContextManager[Connection]:
        """The one transaction that may write. It happens whole or not at all, tables created and dropped included."""
        return self._transaction(progress, writes=True, isolated=True)

    @contextmanager
    def _transaction(self, progress: Progress, *, writes: bool, isolated: bool) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                with self._cancellable(connection, progress):
                    self._begin(connection, writes=writes, isolated=isolated)
                    yield connection
                if writes:
                    progress.check()
                    connection.commit()
        except (DBAPIError, self.engine.dialect.loaded_dbapi.Error) as error:
            progress.check()
            cause = error.orig if isinstance(error, DBAPIError) else error
            raise UnfinishedError(f"{self.description}: {self._describe(cause)}") from error

    def check_join(self, atoms: int) -> None:
        if (limit := self.max_joined_tables) and atoms > limit:
            raise UnfinishedError(f"SQLite joins at most {limit} atoms, and this query has {atoms}. Use PostgreSQL.")

    def unindexed(self, column: ColumnElement[Any]) -> ColumnElement[Any]:
        """The column, for a condition that should sift a join's rows and never drive it."""
        return column

    def is_named(self, term: ColumnElement[Any]) -> ColumnElement[bool]:
        return self.unindexed(term) > 0

    def afterwards(self, condition: ColumnElement[bool], columns: Sequence[ColumnElement[Any]]) -> ColumnElement[bool]:
        """The condition, so that it does not sway the order of a join. `columns` has one of each table."""
        return condition

    def in_order(self, tables: Sequence[FromClause]) -> FromClause:
        """Their product, with the loops in this order. Only a database with no hash joins is asked."""
        raise NotImplementedError

    def by_code_point(self, text: ColumnElement[Any]) -> ColumnElement[Any]:
        """The text, for comparing and sorting in the same way on every database."""
        return text

    def among(self, column: ColumnElement[Any], values: Collection[Any]) -> ColumnElement[bool]:
        return column.in_(self.listed(values, column.type))

    def not_among(self, column: ColumnElement[Any], ids: Sequence[int]) -> ColumnElement[bool]:
        """For many thousands of numbers, which are written into the SQL. It sifts rows, and never drives a join."""
        return self.unindexed(column).op("NOT IN", is_comparison=True)(literal_column(f"({str(list(ids))[1:-1]})"))

    def look_up(
        self, connection: Connection, rows: Select[*tuple[Any, ...]], key: ColumnElement[Any], ids: list[int]
    ) -> Sequence[Any]:
        """Those of a table's `rows` that have these ids, by the driver's fastest path."""
        return connection.execute(rows.where(self.among(key, ids))).all()

    def listed(self, values: Collection[Any], kind: TypeEngine[Any]) -> Ids:
        return list(values)

    def filling(self, connection: Connection, table: Table) -> AbstractContextManager[None]:
        """For a block that puts many rows into an empty table."""
        return nullcontext()

    def table_names(self, connection: Connection) -> list[str]:
        return inspect(connection).get_table_names(self.schema)

    def append_columns(self, connection: Connection, table: Table, columns: Sequence[Sequence[object]]) -> None:
        """As `append`, from one sequence for each column."""
        if columns and columns[0]:
            self.append(connection, table, zip(*columns, strict=True))

    def remove(self, connection: Connection, table: Table, rows: Collection[Sequence[int]]) -> None:
        """Delete the rows that begin like one of `rows`."""
        if rows:
            keys = list(table.c)[: len(next(iter(rows)))]
            statement = delete(table).where(*(key == bindparam(f"own_{key.name}") for key in keys))
            names = [f"own_{key.name}" for key in keys]
            connection.execute(statement, [dict(zip(names, row, strict=True)) for row in rows])

    def close(self) -> None:
        self.closed = True
        self.engine.dispose()

    @abstractmethod
    def _begin(self, connection: Connection, *, writes: bool, isolated: bool) -> None: ...

    @abstractmethod
    def _cancellable(self, connection: Connection, progress: Progress) -> AbstractContextManager[None]:
        """Within the block, cancelling `progress` stops the running statement."""

    @abstractmethod
    def _describe(self, error: BaseException | None) -> str: ...

    @abstractmethod
    def prepare(self, connection: Connection) -> None:
        """Make room for the tables of a new store."""

    @abstractmethod
    def destroy(self) -> None:
        """Remove the store, and close."""

    @abstractmethod
    def append(self, connection: Connection, table: Table, rows: Iterable[Sequence[object]]) -> None:
        """Insert many rows by the driver's fastest path."""

    @abstractmethod
    def fetch(self, connection: Connection, sql: str) -> Generator[list[tuple[int, ...]], None, None]:
        """The rows, some thousands at a time, by the driver's fastest path. Close it if it is not read to the end."""

    @abstractmethod
    def explain(self, connection: Connection, sql: str) -> str:
        """How the database would run it."""

    @abstractmethod
    def version(self, connection: Connection) -> str:
        """The product and its version. Raises `UnfinishedError` if this user could not keep a store here."""

    @abstractmethod
    def analyse(self, connection: Connection, tables: Iterable[Table]) -> None:
        """Give the planner statistics."""

    @abstractmethod
    def concatenate(self, column: ColumnElement[Any]) -> ColumnElement[str]:
        """An aggregate: the numbers with commas between them, in order where that is cheap."""

    @abstractmethod
    def text_constant(self, text: str) -> ColumnElement[str]:
        """In hexadecimal digits, so that nothing in it can be taken for SQL."""

    @abstractmethod
    def install_filter(self, connection: Connection, name: str, filter_: Filter) -> FilterFunction:
        """Make the filter callable until the transaction ends."""
