"""What every kind of source offers."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeAlias

from workbench.errors import InputError, UnfinishedError
from workbench.logic.schemas import TableInfo
from workbench.progress import Progress
from workbench.store.mapped.families import DATED, Family
from workbench.store.mapped.relations import Field, Relation

Page: TypeAlias = list[tuple[Any, ...]]
ROWS_PER_PAGE = 10_000


class RefusedError(InputError):
    """The database finds fault with a statement."""


class UndecodableError(RefusedError):
    """The fault is in a row, not in the statement."""


class UnreachableError(UnfinishedError):
    """The database cannot be read just now."""


@dataclass(eq=False)
class Catalogue:
    """What is known of a source's schema. A new one takes its place when that may have changed."""

    version: Hashable
    tables: dict[tuple[str, str], TableInfo]  # by schema and name
    search_path: Sequence[str]
    relations: dict[tuple[str, str] | str, Relation] = field(default_factory=dict)  # a query's is under its text


def _dated_text() -> str:
    """As `from_sql` writes it."""
    sql = "CAST({} AS TEXT)"
    text = f"replace(replace(replace({sql}, ' (BC)', ''), ' BC', ''), ' ', 'T')"
    year = f"CAST(1 - CAST(split_part({sql}, '-', 1) AS INTEGER) AS TEXT)"
    padded = f"regexp_replace(replace('000' || {year}, '000-', '-000'), '0*([1-9][0-9]{{4,}}|[0-9]{{4}})$', '\\1')"
    return f"(CASE WHEN {sql} LIKE '%BC%' THEN {padded} || regexp_replace({text}, '^[0-9]+', '') ELSE {text} END)"


_DATED_TEXT = _dated_text()


class Dialect:
    name: ClassVar[str]  # as sqlglot has it
    folds_case: ClassVar[bool] = False  # a bare name means its lower case, and a quoted one is exact
    max_joined_tables: ClassVar[int | None] = None
    parameter: ClassVar[str] = "${}"
    types: ClassVar[Mapping[Family, str]] = {
        Family.TEXT: "TEXT",
        Family.INTEGER: "BIGINT",
        Family.DECIMAL: "NUMERIC",
        **dict.fromkeys((Family.DOUBLE, Family.PLAIN_DOUBLE), "DOUBLE PRECISION"),
        **dict.fromkeys((Family.REAL, Family.PLAIN_REAL), "REAL"),
        Family.BOOLEAN: "BOOLEAN",
        Family.DATE: "DATE",
        Family.TIME: "TIME",
        **dict.fromkeys((Family.TIMESTAMP, Family.INSTANT), "TIMESTAMP"),
        Family.UUID: "UUID",
        Family.BINARY: "BYTEA",
    }
    # The SQL that gives exactly what `Family.text` does. A family with none is not compared with others.
    texts: ClassVar[Mapping[Family, str]] = {
        Family.TEXT: "{}",
        **dict.fromkeys((Family.INTEGER, Family.BOOLEAN, Family.TIME, Family.UUID), "CAST({} AS TEXT)"),
        **dict.fromkeys((Family.DATE, Family.TIMESTAMP), _DATED_TEXT),
        Family.INSTANT: f"replace({_DATED_TEXT} || 'Z', 'yZ', 'y')",
    }
    is_absolute: ClassVar[str]  # whether a text starts with an IRI's scheme
    iri_safe: ClassVar[str]
    binary: ClassVar[str]  # a constant, from hexadecimal digits

    def typed(self, parameter: str, family: Family) -> str:
        """One that has a value's text."""
        return f"CAST({parameter} AS {self.types[family]})"

    def parameter_for(self, text: str, family: Family) -> str | None:
        """What `typed` takes for a value's text. None if this database has no such value."""
        return text

    def fetched(self, sql: str, family: Family) -> str:
        """For a result. A driver would refuse some dates and times, or give others in their place."""
        return f"CAST({sql} AS TEXT)" if family in DATED or family is Family.TIME else sql

    def null(self, family: Family) -> str:
        """For one side of a union."""
        return "NULL"

    def without_exponent(self, column: Field) -> Field:
        plain = {Family.DOUBLE: Family.PLAIN_DOUBLE, Family.REAL: Family.PLAIN_REAL}
        return column._replace(family=plain.get(column.family, column.family))


class Session(ABC):
    """One look at a source, in which its rows do not change."""

    def __init__(self, dialect: Dialect, catalogue: Catalogue, token: Hashable, progress: Progress) -> None:
        self.dialect = dialect
        self.catalogue = catalogue
        self.token = token  # another one after each change of the database
        self.progress = progress

    @abstractmethod
    def pages(self, sql: str, values: Sequence[object] = (), *, lazily: bool = False) -> Generator[Page, None, None]:
        """Unless `lazily`, no other statement may run between two of them."""

    @abstractmethod
    def explain(self, sql: str, values: Sequence[object] = ()) -> str: ...

    @abstractmethod
    def _table(self, info: TableInfo) -> Relation: ...

    @abstractmethod
    def _query(self, sql: str) -> Relation:
        """`sql` is in brackets."""

    def rows(self, sql: str, values: Sequence[object] = ()) -> Iterator[tuple[Any, ...]]:
        with closing(self.pages(sql, values)) as pages:
            return iter([row for page in pages for row in page])

    def table(self, schema: str | None, name: str) -> Relation | None:
        """The names are exact, unless the dialect ignores case."""
        tables, schemas = self.catalogue.tables, self.catalogue.search_path if schema is None else [schema]
        found = [key for each in schemas if (key := (each, name)) in tables]
        if not found and not self.dialect.folds_case:
            lowered = {(each.lower(), own.lower()): (each, own) for each, own in tables}
            found = [lowered[key] for each in schemas if (key := (each.lower(), name.lower())) in lowered]
        if found and found[0] not in self.catalogue.relations:
            self.catalogue.relations.setdefault(found[0], self._table(tables[found[0]]))
        return self.catalogue.relations[found[0]] if found else None

    def query(self, sql: str) -> Relation:
        """Raises `RefusedError` unless it is one query that the database accepts."""
        if sql not in self.catalogue.relations:
            self.catalogue.relations.setdefault(sql, self._query(f"({sql}\n)"))  # it may end in a comment
        return self.catalogue.relations[sql]


class Source(ABC):
    """It may be used from several threads. Nothing is connected to before the first session."""

    description: str  # safe to show
    _catalogue: Catalogue | None = None

    @abstractmethod
    def session(self, progress: Progress) -> AbstractContextManager[Session]: ...

    def close(self) -> None:  # noqa: B027
        """Only a server keeps connections between sessions."""
