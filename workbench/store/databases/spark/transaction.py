"""Tables that change, over files that do not. Nobody else sees a change before the commit."""

import re
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import suppress
from itertools import count, islice
from typing import Any

import pyarrow as pa

from workbench.store.databases.spark.manifest import Columns, Contents
from workbench.store.databases.spark.session import Session, SparkError, arrow_table, rows_of
from workbench.store.databases.spark.warehouse import Warehouse

MAX_BYTES_IN_MANIFEST = 32_000  # of each table
_BYTES_PER_UPLOAD = 16_000_000
_ROWS_PER_BATCH = 20_000


def _words(sql: str) -> set[str]:
    """One that only looks like a table's name costs a view, and does no harm."""
    return set(re.findall(r"[a-z]\w+", sql))


class Transaction:
    def __init__(self, warehouse: Warehouse, session: Session, views: dict[str, Contents]) -> None:
        """`views` is what each table's name stands for in the session, and is kept up to date."""
        self.check: Callable[[], None] = lambda: None  # raises if the work is cancelled
        self._warehouse = warehouse
        self._session = session
        self._views = views
        self._base = warehouse.latest(session)
        self.tables = dict(self._base.tables)
        self._temporary: set[str] = set()
        self._waiting: dict[str, list[pa.Table]] = defaultdict(list)  # appended, and not yet part of the table
        self._folder = warehouse.new_folder(self._base)
        self._numbers = count()
        self._has_files = False

    def create(self, name: str, columns: Columns, temporary: bool) -> None:
        if name in self.tables:
            raise SparkError(f"the table {name} exists already.")
        self.tables[name] = Contents(columns)
        if temporary:
            self._temporary.add(name)

    def drop(self, name: str) -> None:
        self.columns(name)
        del self.tables[name]
        self._waiting.pop(name, None)
        self._temporary.discard(name)

    def columns(self, name: str) -> Columns:
        if name not in self.tables:
            raise SparkError(f"the store has no table {name}.")
        return self.tables[name].columns

    def append(self, name: str, rows: Iterable[Sequence[object]]) -> None:
        rest = iter(rows)
        while batch := list(islice(rest, _ROWS_PER_BATCH)):
            self.append_arrow(name, arrow_table(self.columns(name), batch))

    def append_arrow(self, name: str, rows: pa.Table) -> None:
        self._waiting[name].append(rows)
        if sum(part.nbytes for part in self._waiting[name]) >= _BYTES_PER_UPLOAD:
            self._settle(name)

    def select(self, sql: str) -> Generator[Any, None, None]:
        """The schema, and then Arrow tables."""
        return self._session.stream(self._frame(sql))

    def small_table_of(self, sql: str) -> Contents | None:
        """What the query reads, if that is one table, all in the manifest, and it calls no function."""
        if len(names := _words(sql) & self.tables.keys()) != 1 or "(" in sql:
            return None
        self._settle(name := names.pop())
        return None if self.tables[name].files else self.tables[name]

    def insert(self, name: str, sql: str) -> int:
        """Add the rows of a query, and return their number."""
        files, size = self._write(self._frame(sql), self.columns(name))
        self.tables[name] = self.tables[name]._replace(files=self.tables[name].files + files)
        return size

    def replace(self, name: str, sql: str) -> None:
        """With the rows of a query that reads the table, and has no more rows than it."""
        frame, columns = self._frame(sql), self.columns(name)
        if self.tables[name].files:
            self.tables[name] = Contents(columns, self._write(frame, columns)[0])
        elif self.tables[name].rows:
            parts = [part for part in self._session.stream(frame) if isinstance(part, pa.Table)]
            self.tables[name] = Contents(columns, (), tuple(row for part in parts for row in rows_of(part)))

    def commit(self) -> None:
        for name in list(self._temporary):
            self.drop(name)
        for name in list(self._waiting):
            self._settle(name)
        if self.tables != self._base.tables:
            # From here on only a sweep may remove the files, as a commit that seems to fail may have happened.
            self._has_files = False
            self._warehouse.commit(self._session, self._base, self.tables)

    def discard(self) -> None:
        if self._has_files and not self._session.is_lost:
            with suppress(SparkError):
                self._session.remove(f"{self._warehouse.data}/{self._folder}")

    def _frame(self, sql: str) -> Any:
        for name in sorted(_words(sql) & (self.tables.keys() | self._views.keys())):
            self._settle(name)
            if (contents := self.tables.get(name)) != self._views.get(name):
                self._bind(name, contents)
        self.check()
        return self._session.query(sql)

    def _bind(self, name: str, contents: Contents | None) -> None:
        session = self._session
        self._views[name] = Contents(())  # unknown, should this fail
        if contents is None:
            session.command(f"DROP VIEW IF EXISTS `{name}`")
            del self._views[name]
            return
        columns, files, rows = contents
        parts = [session.parquet(columns, [f"{self._warehouse.data}/{file}" for file in files])] if files else []
        if rows or not files:
            parts.append(session.local(columns, arrow_table(columns, rows)))
        session.name(parts[0].union(parts[1]) if parts[1:] else parts[0], name)
        self._views[name] = contents

    def _settle(self, name: str) -> None:
        if waiting := self._waiting.pop(name, None):
            columns, files, rows = self.tables[name]
            loose = pa.concat_tables([arrow_table(columns, rows), *waiting])
            if loose.nbytes <= MAX_BYTES_IN_MANIFEST:
                self.tables[name] = Contents(columns, files, tuple(rows_of(loose)))
            else:
                self.tables[name] = Contents(
                    columns, files + self._write(self._session.local(columns, loose), columns)[0]
                )

    def _write(self, frame: Any, columns: Columns) -> tuple[tuple[str, ...], int]:
        self.check()
        self._has_files, folder = True, f"{self._folder}/{next(self._numbers)}"
        files, size = self._session.write(frame, columns, f"{self._warehouse.data}/{folder}")
        return tuple(f"{folder}/{file}" for file in files), size
