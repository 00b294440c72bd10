"""From what a user writes after `--db` to a database."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from workbench.errors import InputError
from workbench.store.databases.base import Database
from workbench.store.databases.spark import address_of, open_spark

_HINT = (
    "Write sqlite, duckdb, sqlite:///path/to/file, duckdb:///path/to/file, postgresql://user@host:port/database "
    "or spark://host:port?warehouse=/folder."
)
_PRODUCTS = {"sqlite": "SQLite", "duckdb": "DuckDB", "postgresql": "PostgreSQL", "spark": "Spark"}
_IN_A_FILE = ("sqlite", "duckdb")


@dataclass(frozen=True)
class Location:
    kind: str
    url: URL | None = None  # None for a file inside the project

    @property
    def product(self) -> str:
        return _PRODUCTS[self.kind]

    @property
    def is_server(self) -> bool:
        return self.kind not in _IN_A_FILE

    @property
    def takes_nul(self) -> bool:
        return self.kind != "postgresql"

    @property
    def is_external(self) -> bool:
        return self.url is not None

    def __str__(self) -> str:
        """Safe to save and to show."""
        if self.url is None:
            return self.kind
        text = _without_password(self.url).render_as_string()
        return re.sub("^([a-z]+:///[A-Za-z])%3A/", r"\1:/", text)  # a drive stays readable

    def open(self, private_folder: Callable[[], Path], schema: str) -> Database:
        if self.url is not None and self.kind == "postgresql":
            from workbench.store.databases.postgresql import PostgreSQL

            return PostgreSQL(self.url, str(self), schema)
        if self.url is not None and self.kind == "spark":
            return open_spark(self.url, str(self), schema)
        if self.url is None:
            file = private_folder() / f"store.{self.kind}"
        elif not (file := Path(str(self.url.database))).is_absolute():
            hint = "To work on a local copy, pass --db sqlite."
            raise InputError("This database is on a Windows drive.", file=str(file), hint=hint)
        if self.kind == "duckdb":
            from workbench.store.databases.duckdb import DuckDB

            return DuckDB(file)
        from workbench.store.databases.sqlite import SQLite

        return SQLite(file)


def locate(db: str) -> Location:
    if db in _IN_A_FILE:
        return Location(db)
    try:
        url = make_url(db)
    except (ArgumentError, ValueError):
        # The text may hold a password, so only a plain word is repeated.
        shown = f'"{db}"' if db.isalnum() else "This"
        raise InputError(f"{shown} is not a database that Winnow supports.", hint=_HINT) from None
    backend = url.drivername.partition("+")[0]
    if backend in ("postgresql", "postgres"):
        return Location("postgresql", url.set(drivername="postgresql"))
    if backend == "spark":
        address_of(url)
        return Location("spark", url.set(drivername="spark", database=None))
    if backend not in _IN_A_FILE:
        raise InputError(f'"{backend}" is not a database that Winnow supports.', hint=_HINT)
    if url.database in (None, "", ":memory:"):
        raise InputError(f"A URL for {_PRODUCTS[backend]} must name a file.", hint=_HINT)
    if re.search("[\ud800-\udfff]", file := _absolute(str(url.database))):
        raise InputError("The file's name is not valid text. Rename it.", file=ascii(file))
    return Location(backend, URL.create(backend, database=file))


def _absolute(file: str) -> str:
    """With forward slashes. Elsewhere than on Windows, a drive must not pass for a folder's name."""
    if PureWindowsPath(file).is_absolute() and not Path(file).is_absolute():
        return PureWindowsPath(file).as_posix() if file[1] == ":" else file
    return Path(file).resolve().as_posix()


def driver_versions() -> str:
    """Loads each driver, with SQLAlchemy's dialect for it. Nothing is connected to."""
    import sqlite3

    import duckdb
    from psycopg import pq

    locate("postgresql://").open(Path, "winnow_trial").close()
    major, minor = divmod(pq.version(), 10_000)
    return f"SQLite {sqlite3.sqlite_version}, DuckDB {duckdb.__version__}, libpq {major}.{minor}"


def server_url(host: str, port: int, database: str, user: str, password: str) -> str:
    """A host that starts with a slash is the folder of a socket."""
    query = {"host": host} if host.startswith("/") else {}
    url = URL.create("postgresql", user or None, password or None, None if query else host, port, database, query)
    return url.render_as_string(hide_password=False)


def _without_password(url: URL) -> URL:
    query = {key: value for key, value in url.query.items() if "password" not in key.lower()}
    return URL.create(url.drivername, url.username, None, url.host, url.port, url.database, query)
