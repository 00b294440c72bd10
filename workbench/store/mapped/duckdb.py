"""DuckDB as a source. The file is open only during a session, since a reader keeps writers out."""

import re
from collections import defaultdict
from collections.abc import Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import ClassVar

import duckdb

from workbench.errors import InputError
from workbench.logic.mappings import UNSAFE
from workbench.logic.schemas import ColumnInfo, ForeignKey, TableInfo
from workbench.progress import Progress
from workbench.store.databases.duckdb import connect_patiently
from workbench.store.mapped.families import DATED, Family
from workbench.store.mapped.relations import Field, Relation, Typing, quoted
from workbench.store.mapped.source import (
    ROWS_PER_PAGE,
    Catalogue,
    Dialect,
    Page,
    RefusedError,
    Session,
    Source,
    UnreachableError,
)
from workbench.store.mapped.stamps import file_token

_IN_UTC = "coalesce(make_timestamp(epoch_us({})), CAST(CASE WHEN isinf({}) THEN CAST({} AS VARCHAR) END AS TIMESTAMP))"
_DECIMAL_TEXT = r"regexp_replace(regexp_replace(CAST({} AS VARCHAR), '^(-?)\.', '\10.'), '\.0*$|(\.\d*[1-9])0*$', '\1')"
# Any two decimals within these, and any BIGINT, have a common type. For others DuckDB rounds, or fails.
_WHOLE_DIGITS, _SCALE = 20, 18
_TYPES = {
    "VARCHAR": (Family.TEXT, "{}"),
    "U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER": (Family.INTEGER, "{}"),
    r"DECIMAL\(\d+,\d+\)": (Family.DECIMAL, "{}"),
    "DOUBLE": (Family.DOUBLE, "{}"),
    "FLOAT": (Family.REAL, "{}"),
    "BOOLEAN": (Family.BOOLEAN, "{}"),
    "DATE": (Family.DATE, "{}"),
    "TIME": (Family.TIME, "{}"),
    "TIMESTAMP": (Family.TIMESTAMP, "{}"),
    "TIMESTAMP_(S|MS|NS)": (Family.TIMESTAMP, "CAST({} AS TIMESTAMP)"),
    "TIMESTAMP WITH TIME ZONE": (Family.INSTANT, _IN_UTC),
    "UUID": (Family.UUID, "{}"),
    "BLOB": (Family.BINARY, "{}"),
    ".*": (Family.TEXT, "CAST({} AS VARCHAR)"),
}
_OWN = "database_name = current_database()"
_TABLES = f"""SELECT schema_name, table_name, false FROM duckdb_tables() WHERE {_OWN}
  UNION ALL SELECT schema_name, view_name, true FROM duckdb_views() WHERE {_OWN} AND NOT internal ORDER BY 1, 2"""
_COLUMNS = f"""SELECT schema_name, table_name, column_name, data_type, is_nullable FROM duckdb_columns()
  WHERE {_OWN} ORDER BY column_index"""
_CONSTRAINTS = f"""SELECT schema_name, table_name, constraint_type, constraint_column_names, referenced_table,
  referenced_column_names FROM duckdb_constraints() WHERE {_OWN} ORDER BY constraint_index"""
_HAS_COLLATION = """SELECT count(*) > 0 FROM (SELECT sql FROM duckdb_tables() UNION ALL
  SELECT sql FROM duckdb_views() WHERE NOT internal) WHERE sql ILIKE '%collate%'"""


class _DuckDB(Dialect):
    name = "duckdb"
    is_absolute = "regexp_matches({}, '^[A-Za-z][A-Za-z0-9+.-]*:')"
    iri_safe = (
        "array_to_string([CASE WHEN regexp_matches(c, '" + UNSAFE.pattern + "') THEN url_encode(c) ELSE c END "
        "FOR c IN regexp_extract_all({}, '(?s).')], '')"
    )
    binary = "unhex('{}')"
    types: ClassVar[Mapping[Family, str]] = {**Dialect.types, Family.DECIMAL: "DOUBLE"}  # only NaN is a parameter
    texts: ClassVar[Mapping[Family, str]] = {**Dialect.texts, Family.BINARY: "hex({})", Family.DECIMAL: _DECIMAL_TEXT}


class _Catalogue(Catalogue):
    has_collation: bool
    keys: dict[tuple[str, str], list[frozenset[str]]]


def _field(name: str, type_: str, nullable: bool, has_collation: bool) -> Field:
    family, wrap = next(found for pattern, found in _TYPES.items() if re.fullmatch(pattern, type_, re.DOTALL))
    if family is Family.DECIMAL:
        digits, scale = map(int, re.findall(r"\d+", type_))
        if digits - scale > _WHOLE_DIGITS or scale > _SCALE:
            return Field(name, Family.TEXT, nullable, _DECIMAL_TEXT, (Typing(family.datatype),))
    wrap = f'({wrap} COLLATE "binary")' if has_collation and family is Family.TEXT else wrap
    return Field(name, family, nullable, wrap, (Typing(family.datatype, "isfinite({})"),) * (family in DATED))


class _Session(Session):
    catalogue: _Catalogue

    def __init__(
        self, connection: duckdb.DuckDBPyConnection, known: Catalogue | None, token: Hashable, progress: Progress
    ) -> None:
        self._connection, self.progress = connection, progress
        super().__init__(_DuckDB(), known if known and known.version == token else self._read(token), token, progress)

    def pages(self, sql: str, values: Sequence[object] = (), *, lazily: bool = False) -> Generator[Page, None, None]:
        try:
            self.progress.check()
            statements = self._connection.extract_statements(sql)
            if len(statements) != 1:
                raise RefusedError("A source must be one query.")
            with closing(self._connection.cursor()) as cursor, self.progress.interrupting(cursor.interrupt):
                cursor.execute("SET enable_progress_bar = false").execute(sql, values)
                while page := cursor.fetchmany(ROWS_PER_PAGE):
                    self.progress.check()
                    yield page
        except duckdb.Error as error:
            self.progress.check()
            said = f"DuckDB says: {str(error).partition(chr(10))[0]}"
            raise (UnreachableError if isinstance(error, duckdb.OutOfMemoryException) else RefusedError)(said) from None

    def explain(self, sql: str, values: Sequence[object] = ()) -> str:
        return "\n".join(row[1] for row in self.rows(f"EXPLAIN {sql}", values))

    def _table(self, info: TableInfo) -> Relation:
        fields = (_field(each.name, each.type, each.nullable, self.catalogue.has_collation) for each in info.columns)
        rounded = {each.name for each in info.columns if each.type == "TIMESTAMP_NS"}
        keys = tuple(key for key in self.catalogue.keys.get((info.schema, info.name), ()) if rounded.isdisjoint(key))
        return Relation(info.sql, tuple(fields), keys, info.foreign_keys, is_stored=not info.is_view)

    def _query(self, sql: str) -> Relation:
        has_collation = self.catalogue.has_collation or "collate" in sql.lower()
        columns = self.rows(f"DESCRIBE SELECT * FROM {sql} AS q")
        return Relation(sql, tuple(_field(name, type_, True, has_collation) for name, type_, *_ in columns))

    def _read(self, token: Hashable) -> Catalogue:
        catalogue = _Catalogue(token, {}, ["main"])
        ((catalogue.has_collation,),), catalogue.keys = self.rows(_HAS_COLLATION), defaultdict(list)
        columns, links, primary = defaultdict(list), defaultdict(list), dict[tuple[str, str], tuple[str, ...]]()
        for schema, table, name, type_, nullable in self.rows(_COLUMNS):
            datatype = _field(name, type_, nullable, False).datatype
            columns[schema, table].append(ColumnInfo(name, type_, datatype, nullable))

        def spelt(schema: str, table: str, names: Sequence[str]) -> tuple[str, ...]:
            own = {column.name.lower(): column.name for column in columns[schema, table]}
            return tuple(own[name.lower()] for name in names)

        tables = {(schema, name.lower()): (schema, name) for schema, name in columns}
        for schema, table, kind, names, other, referred in self.rows(_CONSTRAINTS):
            if kind == "FOREIGN KEY" and (target := tables.get((schema, other.lower()))):
                links[schema, table].append(ForeignKey(spelt(schema, table, names), *target, spelt(*target, referred)))
            elif kind in ("PRIMARY KEY", "UNIQUE"):
                catalogue.keys[schema, table].append(frozenset(key := spelt(schema, table, names)))
                primary |= {(schema, table): key} if kind == "PRIMARY KEY" else {}
        for schema, name, is_view in self.rows(_TABLES):
            sql, at = quoted(name) if schema == "main" else f"{quoted(schema)}.{quoted(name)}", (schema, name)
            catalogue.tables[at] = TableInfo(*at, sql, is_view, (*columns[at],), primary.get(at, ()), (*links[at],))
        return catalogue


class DuckDBSource(Source):
    def __init__(self, file: Path, is_trusted: bool) -> None:
        self.description = str(file)
        self._file = file
        self._settings = {"autoinstall_known_extensions": "false", "enable_external_access": str(is_trusted).lower()}

    @contextmanager
    def session(self, progress: Progress) -> Iterator[Session]:
        file_token(self._file, ".wal")  # it has the better message for a file that is gone
        try:
            connection = connect_patiently(self._file, self._settings, read_only=True)
        except duckdb.Error as error:
            if "sqlite_scanner" in str(error):  # the extension that it would open one with
                hint = 'Leave out "duckdb:".'
                raise InputError("This is a SQLite file, not a DuckDB one.", file=str(self._file), hint=hint) from None
            raise UnreachableError(f"The source database {self._file} cannot be read: {error}") from None
        with closing(connection):
            session = _Session(connection, self._catalogue, file_token(self._file, ".wal"), progress)
            self._catalogue = session.catalogue
            yield session
