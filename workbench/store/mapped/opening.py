"""From what a user writes after `--source-db` to a source."""

from pathlib import Path

from workbench.errors import InputError
from workbench.store.databases.location import Location, locate
from workbench.store.mapped.source import Source

_HINT = "Name a SQLite or DuckDB file, or write postgresql://user@host:port/database."


def locate_source(db: str, folder: Path = Path()) -> Location:
    """A URL, with or without `jdbc:`, or a file whose kind is told from its content. It may be relative to `folder`."""
    db = db.removeprefix("jdbc:")
    kind, _, rest = db.partition(":")
    if kind in ("sqlite", "duckdb") and rest:
        return locate(f"{kind}:///{_escaped(folder / rest.removeprefix('///'))}")
    if "://" in db:
        if kind.partition("+")[0] not in ("postgresql", "postgres"):
            raise InputError(f'"{kind}" is not a database that mappings can read.', hint=_HINT)
        return locate(db)
    try:
        with (folder / db).open("rb") as file:
            start = file.read(16)
    except (OSError, ValueError) as error:
        # Text that was meant for a URL may hold a password.
        shown = None if "@" in db or "=" in db else str(folder / db)
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"The source database cannot be read: {cause}.", file=shown, hint=_HINT) from None
    if not (found := database_kind(start)):
        raise InputError("This is no SQLite or DuckDB file.", file=str(folder / db), hint=_HINT)
    return locate(f"{found}:///{_escaped(folder / db)}")


def database_kind(start: bytes) -> str | None:
    """What a file is, by its first 16 bytes."""
    if start[8:12] == b"DUCK":
        return "duckdb"
    return "sqlite" if start.startswith(b"SQLite format 3\0") else None


def _escaped(file: Path) -> str:
    return file.as_posix().replace("%", "%25").replace("?", "%3F")


def open_source(location: Location, *, is_trusted: bool = True) -> Source:
    """A DuckDB file that this user has not named may read no other file."""
    assert location.url is not None
    if location.kind == "postgresql":
        from workbench.store.mapped.postgresql import PostgreSQLSource

        return PostgreSQLSource(location.url, str(location))
    file = Path(str(location.url.database))
    if location.kind == "duckdb":
        from workbench.store.mapped.duckdb import DuckDBSource

        return DuckDBSource(file, is_trusted)
    from workbench.store.mapped.sqlite import SQLiteSource

    return SQLiteSource(file)
