"""PostgreSQL as a source."""

import secrets
from collections import defaultdict
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, ClassVar

import psycopg
from psycopg.pq import TransactionStatus
from sqlalchemy import URL

from workbench.logic.mappings import UNSAFE
from workbench.logic.schemas import ColumnInfo, ForeignKey, TableInfo
from workbench.progress import Progress
from workbench.store.databases.postgresql import SECONDS_TO_CONNECT, cancelling, describe_failure, streamed
from workbench.store.mapped.families import DATED, Family
from workbench.store.mapped.moments import year_and_rest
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

_FAMILIES = {
    **dict.fromkeys((25, 1043), Family.TEXT),
    **dict.fromkeys((20, 21, 23), Family.INTEGER),
    1700: Family.DECIMAL,
    701: Family.DOUBLE,
    700: Family.REAL,
    16: Family.BOOLEAN,
    1082: Family.DATE,
    1083: Family.TIME,
    1114: Family.TIMESTAMP,
    1184: Family.INSTANT,
    2950: Family.UUID,
    17: Family.BINARY,
}
# The driver calls these operational, but they are the statement's: a parameter, a limit, a view that was never filled.
_FAULTS = ("08P01", "54", "55000")
_YEARS = range(-4712, 294277)
# The planner takes these to hold of most rows, and a call of isfinite of a third.
_FINITE = {**dict.fromkeys(DATED, "{} NOT IN ('infinity', '-infinity')"), Family.DECIMAL: "{} - {} <> 'NaN'"}
# The snapshot is another after each transaction that writes.
_BEGIN = """BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
SELECT pg_current_snapshot()::text, set_config('jit', 'off', true), set_config('DateStyle', 'ISO', true),
  set_config('standard_conforming_strings', 'on', true), set_config('cursor_tuple_fraction', '1', true);
SAVEPOINT winnow"""
_USERS = """WITH own AS (SELECT c.*, c.xmin AS changed, n.nspname
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema') """
_VERSION = f"""{_USERS} SELECT current_schemas(false)::text[], md5(concat(
  (SELECT string_agg(concat(oid, nspname, changed, relhassubclass), ' ' ORDER BY oid) FROM own),
  (SELECT sum(a.xmin::text::bigint) FROM pg_attribute a JOIN own ON own.oid = a.attrelid),
  (SELECT sum(k.xmin::text::bigint) FROM pg_constraint k JOIN own ON own.oid = k.conrelid),
  (SELECT sum(i.xmin::text::bigint) FROM pg_index i JOIN own ON own.oid = i.indrelid)))"""
# A key says nothing of the rows of a table's heirs, and a foreign key's row may be hidden by a policy.
_TABLES = f"""{_USERS} SELECT oid::bigint, nspname::text, relname::text, relkind::text, pg_table_is_visible(oid),
  relkind = 'r' AND relhassubclass, relrowsecurity, relispartition,
  has_table_privilege(oid, 'SELECT') AND has_schema_privilege(relnamespace, 'USAGE') AND relispopulated
  FROM own ORDER BY 2, 3"""
_HAS_OWN_COLLATION = """attcollation NOT IN (0, '"default"'::regcollation)"""
_COLUMNS = f"""{_USERS} SELECT attrelid::bigint, attnum, attname::text, format_type(atttypid, atttypmod),
  atttypid::bigint, attnotnull, {_HAS_OWN_COLLATION} FROM pg_attribute JOIN own ON own.oid = attrelid
  WHERE attnum > 0 AND NOT attisdropped ORDER BY 1, 2"""
_DOMAINS = "SELECT oid::bigint, typbasetype::bigint FROM pg_type WHERE typtype = 'd'"
_KEYS = """SELECT indrelid::bigint, (indkey::int2[])[0:indnkeyatts - 1], indisprimary FROM pg_index
  WHERE indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL"""
_FOREIGN_KEYS = """SELECT conrelid::bigint, conkey, confrelid::bigint, confkey, convalidated FROM pg_constraint
  WHERE contype = 'f' AND conparentid = 0 ORDER BY conname"""
# Whether one calls different texts equal, or two columns' could clash. The default one does neither.
_HAS_RISKY_COLLATIONS = f"""{_USERS} SELECT EXISTS (SELECT FROM pg_collation WHERE NOT collisdeterministic)
  OR count(DISTINCT attcollation) > 1 FROM pg_attribute JOIN own ON own.oid = attrelid
  WHERE {_HAS_OWN_COLLATION} AND NOT attisdropped"""


class _PostgreSQL(Dialect):
    name = "postgres"
    folds_case = True
    is_absolute = "{} ~ '^[A-Za-z][A-Za-z0-9+.-]*:'"
    texts: ClassVar[Mapping[Family, str]] = {
        **Dialect.texts,
        Family.DECIMAL: "CAST(trim_scale({}) AS TEXT)",
        Family.BINARY: "upper(encode({}, 'hex'))",
    }
    iri_safe = (
        f"CASE WHEN {{}} !~ '{UNSAFE.pattern}' THEN {{}} ELSE (SELECT string_agg(CASE WHEN c !~ '{UNSAFE.pattern}' "
        "THEN c ELSE regexp_replace(upper(encode(convert_to(c, 'UTF8'), 'hex')), '..', '%\\&', 'g') END, "
        "'' ORDER BY n) FROM regexp_split_to_table({}, '') WITH ORDINALITY AS characters (c, n)) END"
    )
    binary = "'\\x{}'"

    def parameter_for(self, text: str, family: Family) -> str | None:
        if family in DATED and (parts := year_and_rest(text)):
            year, rest = parts
            return None if year not in _YEARS else text if year > 0 else f"{1 - year:04}{rest} BC"
        return None if "\0" in text else text

    def null(self, family: Family) -> str:
        return self.typed("NULL", family)


@dataclass(eq=False)
class _Catalogue(Catalogue):
    has_risky_collations: bool = False
    read: dict[tuple[str, str], Relation] = field(default_factory=dict)


def _field(name: str, type_: int, nullable: bool, is_recollated: bool) -> Field:
    family = _FAMILIES.get(type_, Family.TEXT)
    if type_ not in _FAMILIES:  # a cast would drop the padding of a CHAR
        wrap = "(CASE WHEN num_nulls({}) = 0 THEN concat({}) END)"
    else:
        wrap = "({} AT TIME ZONE 'UTC')" if family is Family.INSTANT else "{}"
    wrap = f'({wrap} COLLATE "default")' if is_recollated and family is Family.TEXT else wrap
    return Field(name, family, nullable, wrap, (Typing(family.datatype, _FINITE[family]),) if family in _FINITE else ())


class _Session(Session):
    def __init__(self, source: "PostgreSQLSource", connection: psycopg.Connection[Any], token: str, progress: Progress):
        self._source, self._connection, self.progress = source, connection, progress
        self._stream: Generator[Page, None, None] | None = None
        self._cursors: list[psycopg.ServerCursor[Any]] = []
        known = source.seen
        super().__init__(_PostgreSQL(), known[1] if known and known[0] == token else self._read(), token, progress)
        source.seen = token, self.catalogue

    @contextmanager
    def _translating(self) -> Iterator[None]:
        try:
            self._end_stream()
            yield
        except psycopg.Error as error:
            self.progress.check()
            is_passing = isinstance(error, psycopg.OperationalError) and not (error.sqlstate or "").startswith(_FAULTS)
            if is_passing or self._connection.broken:
                raise self._source.unreachable(error) from None
            self._connection.execute("ROLLBACK TO winnow")
            raise RefusedError(f"PostgreSQL says: {error.diag.message_primary or error}") from None

    def pages(self, sql: str, values: Sequence[object] = (), *, lazily: bool = False) -> Generator[Page, None, None]:
        # Binary results take the protocol that allows one statement only.
        self.progress.check()
        with self._translating():
            if lazily:
                with self._connection.cursor(f"winnow_{secrets.token_hex(4)}", binary=True) as cursor:
                    self._cursors.append(cursor)
                    cursor.execute(sql.encode(), values or None)
                    while page := cursor.fetchmany(ROWS_PER_PAGE):
                        self.progress.check()
                        yield page
                return
            self._stream = own = streamed(self._connection, sql, values or None)
            for page in own:
                self.progress.check()
                yield page
                assert self._stream is own, "another statement has cut these rows short"

    def end(self) -> None:
        """Nothing that was left unread may touch the connection once another session has it."""
        self._end_stream()
        for cursor in self._cursors:
            cursor.close()

    def _end_stream(self) -> None:
        """One that was left unread holds the connection."""
        if self._stream is not None:
            self._stream.close()
            self._stream = None
            if self._connection.info.transaction_status == TransactionStatus.INERROR:  # it had to be cancelled
                self._connection.execute("ROLLBACK TO winnow")

    def explain(self, sql: str, values: Sequence[object] = ()) -> str:
        return "\n".join(line for (line,) in self.rows(f"EXPLAIN {sql}", values))

    def _table(self, info: TableInfo) -> Relation:
        assert isinstance(self.catalogue, _Catalogue)
        return self.catalogue.read[info.schema, info.name]

    def _query(self, sql: str) -> Relation:
        assert isinstance(self.catalogue, _Catalogue)
        with self._translating():
            columns = self._connection.execute(f"SELECT * FROM {sql} AS q LIMIT 0".encode(), binary=True).description
        is_risky = self.catalogue.has_risky_collations
        return Relation(sql, tuple(_field(column.name, column.type_code, True, is_risky) for column in columns or ()))

    def _read(self) -> Catalogue:
        ((path, digest),) = self.rows(_VERSION)
        if (known := self._source.seen) and known[1].version == (path, digest):
            return known[1]
        ((is_risky,),), domains = self.rows(_HAS_RISKY_COLLATIONS), dict(self.rows(_DOMAINS))
        catalogue, tables = _Catalogue((path, digest), {}, path, {}, is_risky), {t[0]: t for t in self.rows(_TABLES)}
        columns, keys, links = defaultdict[int, dict[int, Any]](dict), defaultdict(list), defaultdict(list)
        for table, number, name, written, type_, sure, is_collated in self.rows(_COLUMNS):
            while type_ in domains:
                type_ = domains[type_]
            columns[table][number] = name, written, type_, sure, is_risky and is_collated

        def named(table: int, numbers: Sequence[int]) -> tuple[str, ...]:
            return tuple(columns[table][number][0] for number in numbers)

        for table, numbers, is_primary in self.rows(_KEYS):
            if table in tables:
                keys[table].append((named(table, numbers), is_primary))
        for table, numbers, other, referred, holds in self.rows(_FOREIGN_KEYS):
            if table in tables and other in tables:
                holds = holds and not (tables[table][5] or tables[other][6])
                schema, name = tables[other][1:3]
                links[table].append(ForeignKey(named(table, numbers), schema, name, named(other, referred), holds))
        for oid, schema, name, kind, is_visible, has_heirs, has_policies, is_partition, is_readable in tables.values():
            full, own = f"{quoted(schema)}.{quoted(name)}", columns[oid].values()
            # Nothing enforces what is declared of a foreign table.
            fields = [_field(c[0], c[2], not c[3] or has_heirs or kind == "f", c[4]) for c in own]
            infos = (ColumnInfo(c[0], c[1], f.family.datatype, not c[3]) for c, f in zip(own, fields, strict=True))
            catalogue.tables[schema, name] = TableInfo(
                schema,
                name,
                quoted(name) if is_visible else full,
                kind in "vm",
                tuple(infos),
                next((key for key, is_primary in keys[oid] if is_primary), ()),
                tuple(links[oid]),
                is_partition,
                is_readable,
            )
            catalogue.read[schema, name] = Relation(
                full,
                tuple(fields),
                () if has_heirs else tuple(frozenset(key) for key, _ in keys[oid]),
                tuple(link for link in links[oid] if link.is_enforced),
                is_stored=kind in "rpm" and not has_policies,
            )
        return catalogue


class PostgreSQLSource(Source):
    def __init__(self, url: URL, description: str) -> None:
        self.description = description
        self.seen: tuple[str, Catalogue] | None = None  # at the last session, with its token
        given = url.translate_connect_args(username="user", database="dbname")
        self._arguments = {"connect_timeout": SECONDS_TO_CONNECT, **given, **url.query, "client_encoding": "utf8"}
        self._idle: list[psycopg.Connection[Any]] = []

    @contextmanager
    def session(self, progress: Progress) -> Iterator[Session]:
        connection, token = self._begun()
        session = None
        try:
            with cancelling(connection, progress):
                yield (session := _Session(self, connection, token, progress))
        finally:
            with suppress(psycopg.Error):
                if session:
                    session.end()
                connection.execute("ROLLBACK")
            # A cancel that is still on its way would hit the next statement.
            if progress.cancelled or connection.info.transaction_status != TransactionStatus.IDLE:
                connection.close()
            else:
                self._idle.append(connection)

    def unreachable(self, error: psycopg.Error) -> UnreachableError:
        return UnreachableError(f"The source database {self.description} cannot be read: {describe_failure(error)}")

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()

    def _begun(self) -> tuple[psycopg.Connection[Any], str]:
        with suppress(IndexError):
            while True:
                with suppress(psycopg.Error):  # the server may have dropped it meanwhile
                    return _begin(self._idle.pop())
        try:
            arguments: dict[str, Any] = self._arguments
            connection = psycopg.connect(autocommit=True, prepare_threshold=None, **arguments)
            connection.cursor_factory, connection.server_cursor_factory = psycopg.RawCursor, psycopg.RawServerCursor
            return _begin(connection)
        except psycopg.Error as error:
            raise self.unreachable(error) from None


def _begin(connection: psycopg.Connection[Any]) -> tuple[psycopg.Connection[Any], str]:
    try:
        cursor = connection.execute(_BEGIN)
    except psycopg.Error:
        connection.close()
        raise
    cursor.nextset()
    return connection, cursor.fetchall()[0][0]
