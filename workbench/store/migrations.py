"""The schema version, and the steps from each version to the next."""

from collections.abc import Callable

from sqlalchemy import Connection, inspect

from workbench.errors import InputError
from workbench.progress import Progress
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.meta import read_meta, write_meta

# Entry i takes a store from version i + 1 to i + 2. A new store is made at the latest version.
MIGRATIONS: list[Callable[[Connection], None]] = []


def latest_version() -> int:
    return len(MIGRATIONS) + 1


def migrate(database: Database, owner: str | None, progress: Progress) -> bool:
    """Create the tables or bring them up to date, in one transaction. Returns whether the store is new.

    A store outside a project's folder has an `owner`, the project's id, and opens for no other.
    """
    with database.reading(progress) as connection:
        if _version(connection, database, owner) == latest_version():
            return False
    with database.writing(progress) as connection:
        version = _version(connection, database, owner)  # another process may have been faster
        if version == 0:
            database.prepare(connection)
            schema.told.create_all(connection, checkfirst=False)
            write_meta(connection, owner=owner or "")
        else:
            for migration in MIGRATIONS[version - 1 :]:
                migration(connection)
        write_meta(connection, schema_version=str(latest_version()))
    return version == 0


def _version(connection: Connection, database: Database, owner: str | None) -> int:
    tables = set(inspect(connection).get_table_names(database.schema))
    if not tables:
        return 0
    if not {"meta", "told_class"} <= tables:
        raise InputError("This database holds tables that are not Winnow's.", file=database.description)
    meta = read_meta(connection)
    if owner is not None and meta["owner"] != owner:
        raise InputError("This database holds the store of another project.", file=database.description)
    version = int(meta["schema_version"])
    if version > latest_version():
        raise InputError(
            f"The store has schema version {version}, and this Winnow reads up to {latest_version()}.",
            file=database.description,
            hint="Upgrade Winnow to open it. Nothing was changed.",
        )
    return version
