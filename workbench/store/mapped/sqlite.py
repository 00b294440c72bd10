"""SQLite as a source.

It enforces neither types nor, by default, foreign keys. So each table is checked against what it declares, in one
pass when it is first used after a change.
"""

import re
import sqlite3
from collections import defaultdict
from collections.abc import Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar

from workbench.logic.plurals import counted
from workbench.logic.schemas import ColumnInfo, ForeignKey, TableInfo
from workbench.progress import Progress
from workbench.store.mapped.families import Family
from workbench.store.mapped.relations import Field, Relation, Typing, quoted
from workbench.store.mapped.source import (
    ROWS_PER_PAGE,
    Catalogue,
    Dialect,
    Page,
    RefusedError,
    Session,
    Source,
    UndecodableError,
    UnreachableError,
)
from workbench.store.mapped.sqlite_values import FUNCTIONS, STORAGE, declared_family
from workbench.store.mapped.stamps import file_token

_SECONDS_TO_WAIT_FOR_A_WRITER = 10
_INSTRUCTIONS_BETWEEN_CHECKS = 500_000
_COLUMNS_PER_PASS = 300
_UNREACHABLE = ("SQLITE_BUSY", "SQLITE_IOERR", "SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_CANTOPEN", "SQLITE_FULL")
# Our functions take any value, so a call fails only where its text cannot be handed to Python.
_UNDECODABLE = re.compile(r"Could not decode to UTF-8(?:.*? with text '([^']{1,60}))?|user-defined function raised")
# Without a call into Python, for the values that need no rewriting.
_AS_STORED = {
    Family.INTEGER: "typeof({}) = 'integer'",
    Family.TEXT: "typeof({}) = 'text'",
    Family.DATE: "typeof({}) = 'text' AND {} IS date({}, '+0 days') AND {} >= '0001-'",
}
_SURELY_FITS = {
    **_AS_STORED,
    Family.DOUBLE: "typeof({}) = 'real'",
    Family.DECIMAL: "typeof({}) = 'integer' OR typeof({}) = 'real' AND abs({}) < 1e308",
    Family.BOOLEAN: "typeof({}) = 'integer' AND {} IN (0, 1)",
}


class _SQLite(Dialect):
    name = "sqlite"
    max_joined_tables = 64
    parameter = "?{}"
    is_absolute = "winnow_is_absolute({})"
    texts: ClassVar[Mapping[Family, str]] = {Family.TEXT: "{}", Family.INTEGER: "CAST({} AS TEXT)"}

    iri_safe = "winnow_iri_safe({})"
    binary = "x'{}'"

    def typed(self, parameter: str, family: Family) -> str:
        return parameter

    def without_exponent(self, column: Field) -> Field:
        is_number = column.wrap in (_as_text(Family.DOUBLE), _as_text(None))
        return column._replace(wrap=_as_text(Family.DECIMAL)) if is_number else column


def _as_text(family: Family | None) -> str:
    return f"winnow_text({{}}, '{family or ''}')"


class _Session(Session):
    def __init__(self, connection: sqlite3.Connection, file: Path, known: Catalogue | None, progress: Progress) -> None:
        self._connection, self._file, self.progress = connection, file, progress
        before = file_token(file, "-wal")
        self.rows("BEGIN")
        self._definitions = dict(self.rows("SELECT name, sql FROM sqlite_master WHERE type IN ('table', 'view')"))
        token = before if file_token(file, "-wal") == before else object()
        super().__init__(_SQLite(), known if known and known.version == token else self._read(token), token, progress)

    def pages(self, sql: str, values: Sequence[object] = (), *, lazily: bool = False) -> Generator[Page, None, None]:
        try:
            self.progress.check()
            cursor = self._connection.execute(sql, values)
            while page := cursor.fetchmany(ROWS_PER_PAGE):
                yield page
        except sqlite3.Error as error:
            self.progress.check()
            if getattr(error, "sqlite_errorname", "").startswith(_UNREACHABLE):
                raise UnreachableError(f"The source database {self._file} cannot be read: {error}.") from None
            if found := _UNDECODABLE.match(str(error)):
                example = f", such as {found[1]!r}," if found[1] else ""
                hint = "Correct it in the database. It may be in any column of the tables that the mapping reads."
                raise UndecodableError(f"A text in the source{example} is not valid UTF-8.", hint=hint) from None
            raise RefusedError(f"SQLite says: {error}") from None

    def explain(self, sql: str, values: Sequence[object] = ()) -> str:
        depths, lines = {0: -1}, []
        for step, parent, _, text in self.rows(f"EXPLAIN QUERY PLAN {sql}", values):
            depths[step] = depths.get(parent, -1) + 1
            lines.append("  " * depths[step] + text)
        return "\n".join(lines)

    def _read(self, token: Hashable) -> Catalogue:
        catalogue, columns = Catalogue(token, {}, ["main"]), {}
        for name in sorted(name for name in self._definitions if not name.startswith("sqlite_")):
            with suppress(RefusedError):  # a view of a table that is gone, or a table of an unknown module
                columns[name] = self._columns(name)
        keys = {name: tuple(c[0] for c in sorted(own, key=lambda c: c[3]) if c[3]) for name, own in columns.items()}
        for name, own in columns.items():
            families = (declared_family(column[1]) for column in own)
            infos = (ColumnInfo(c[0], c[1], f and f.datatype, not c[2]) for c, f in zip(own, families, strict=True))
            is_view = not self._definitions[name].upper().startswith("CREATE TABLE")
            links = tuple(self._links(name, columns, keys))
            catalogue.tables["main", name] = TableInfo(
                "main", name, quoted(name), is_view, (*infos,), keys[name], links
            )
        return catalogue

    def _columns(self, table: str) -> list[tuple[Any, ...]]:
        return list(self.rows('SELECT name, type, "notnull", pk FROM pragma_table_xinfo(?) WHERE hidden <> 1', [table]))

    def _links(
        self, table: str, columns: Mapping[str, list[tuple[Any, ...]]], keys: Mapping[str, tuple[str, ...]]
    ) -> Iterator[ForeignKey]:
        pairs = defaultdict(list)
        sql = 'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?) ORDER BY id DESC, seq'
        for number, other, near, far in self.rows(sql, [table]):
            pairs[number, other.lower()].append((near, far))
        for (_, lowered), own in pairs.items():
            if other := next((name for name in columns if name.lower() == lowered), None):
                spelt = {column[0].lower(): column[0] for column in columns[other]}
                referred = tuple(spelt[far.lower()] for _, far in own if far and far.lower() in spelt) or keys[other]
                if len(referred) == len(own):
                    yield ForeignKey(tuple(near for near, _ in own), "main", other, referred, is_enforced=False)

    def _table(self, info: TableInfo) -> Relation:
        fields, misfits = self._checked(info.sql, [(c.name, c.type) for c in info.columns], f" of {info.name}")
        keys = [info.primary_key] if info.primary_key else []
        for (index,) in self.rows('SELECT name FROM pragma_index_list(?) WHERE "unique" AND NOT partial', [info.name]):
            keys.append(tuple(name for (name,) in self.rows("SELECT name FROM pragma_index_info(?)", [index])))
        # Where values are rewritten, 1 and '1' are two rows with one key.
        exact = {each.name for each in fields if "winnow" not in each.wrap}
        unique = tuple({frozenset(key): None for key in keys if exact.issuperset(key)})
        links = tuple(link for link in info.foreign_keys if self._holds(info, link))
        return Relation(info.sql, _unsure(fields) if info.is_view else fields, unique, links, not info.is_view, misfits)

    def _holds(self, info: TableInfo, link: ForeignKey) -> bool:
        near, far = (", ".join(f"t.{quoted(name)}" for name in names) for names in (link.columns, link.referred))
        present = " AND ".join(f"t.{quoted(name)} IS NOT NULL" for name in link.columns)
        referred = f"SELECT {far} FROM {quoted(link.table)} t"
        return not any(
            self.rows(f"SELECT 1 FROM {info.sql} t WHERE {present} AND (({near}) IN ({referred})) IS NOT 1 LIMIT 1")
        )

    def _query(self, sql: str) -> Relation:
        # Only a view has the declared types of a query's columns. It is kept in memory.
        self.rows(f"CREATE TEMP VIEW winnow_described AS SELECT * FROM {sql} AS q")
        try:
            columns = [column[:2] for column in self._columns("winnow_described")]
        finally:
            with suppress(sqlite3.Error):
                self._connection.execute("DROP VIEW temp.winnow_described")
        fields, misfits = self._checked(sql, columns, "")
        return Relation(sql, _unsure(fields), misfits=misfits)

    def _checked(
        self, sql: str, columns: Sequence[tuple[str, str]], where: str
    ) -> tuple[tuple[Field, ...], tuple[tuple[str, str], ...]]:
        has_collation = any("COLLATE" in (text or "").upper() for text in (sql, *self._definitions.values()))
        families, found = [declared_family(type_) for _, type_ in columns], list[Any]()
        measures = [
            measure.replace("{}", f"t.{quoted(name)}")
            for (name, _), family in zip(columns, families, strict=True)
            for measure in _measures(family)
        ]
        for start in range(0, len(measures), 4 * _COLUMNS_PER_PASS):
            found += next(
                self.rows(f"SELECT {', '.join(measures[start : start + 4 * _COLUMNS_PER_PASS])} FROM {sql} t")
            )
        fields, misfits = [], []
        for place, ((name, type_), family) in enumerate(zip(columns, families, strict=True)):
            nulls, rewritten, unfit, example = found[4 * place : 4 * place + 4]
            if family is None:
                fields.append(_undeclared(name, bool(nulls), (rewritten or "").split(",")))
            elif family in _AS_STORED and not rewritten:
                own = family if family is Family.INTEGER else Family.TEXT
                fields.append(Field(name, own, bool(nulls), typings=(Typing(family.datatype),) * (own is not family)))
            else:
                fits = f"winnow_fits({{}}, '{family}')" if unfit else ""
                fields.append(Field(name, Family.TEXT, bool(nulls), _as_text(family), (Typing(family.datatype, fits),)))
            if unfit:
                values = f"{counted(unfit, 'value')}, such as {example[:60]}, that {'is' if unfit == 1 else 'are'}"
                misfits.append((name, f'The column "{name}"{where} has {values} no {type_}, and so no literal.'))
        collated = (f._replace(wrap="({} COLLATE BINARY)") if f.is_plain and f.family == "text" else f for f in fields)
        return tuple(collated if has_collation else fields), tuple(misfits)


def _unsure(fields: Sequence[Field]) -> tuple[Field, ...]:
    """What reads the clock may have a NULL later, with no change of the file."""
    return tuple(field._replace(nullable=True) for field in fields)


def _measures(family: Family | None) -> tuple[str, str, str, str]:
    """Whether it has a NULL, whether any value is not its own text, the values that do not fit, and one of those."""
    if family is None:
        return "count(*) > count({})", "group_concat(DISTINCT typeof({}))", "0", "0"
    unfit = f"{{}} IS NOT NULL AND NOT ({_SURELY_FITS.get(family, 0)}) AND NOT winnow_fits({{}}, '{family}')"
    rewritten = f"max({{}} IS NOT NULL AND NOT ({_AS_STORED.get(family, 0)}))"
    return (
        "count(*) > count({})",
        rewritten,
        f"count(*) FILTER (WHERE {unfit})",
        f"min(quote({{}})) FILTER (WHERE {unfit})",
    )


def _undeclared(name: str, nullable: bool, kinds: Sequence[str]) -> Field:
    """Each value has the datatype of how it is stored."""
    found = [kind for kind in STORAGE if kind in kinds] or ["text"]
    if found in (["integer"], ["text"]):
        return Field(name, STORAGE[found[0]], nullable)
    typings = (Typing(STORAGE[kind].datatype, f"typeof({{}}) = '{kind}'" if found[1:] else "") for kind in found)
    return Field(name, Family.TEXT, nullable, _as_text(None), tuple(typings))


class SQLiteSource(Source):
    def __init__(self, file: Path) -> None:
        self.description = str(file)
        self._file = file

    @contextmanager
    def session(self, progress: Progress) -> Iterator[Session]:
        file_token(self._file, "-wal")  # it has the better message for a file that is gone
        address = f"{self._file.as_uri()}?mode=ro"
        try:
            connection = sqlite3.connect(address, _SECONDS_TO_WAIT_FOR_A_WRITER, isolation_level=None, uri=True)
        except sqlite3.Error as error:
            raise UnreachableError(f"The source database {self._file} cannot be read: {error}.") from None
        with closing(connection):
            connection.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
            connection.set_progress_handler(lambda: progress.cancelled, _INSTRUCTIONS_BETWEEN_CHECKS)
            for (name, arity), function in FUNCTIONS.items():
                connection.create_function(name, arity, function, deterministic=True)
            session = _Session(connection, self._file, self._catalogue, progress)
            self._catalogue = session.catalogue
            yield session
