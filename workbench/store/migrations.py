"""The schema version, and the steps from each version to the next."""

from collections.abc import Callable

from sqlalchemy import Connection, bindparam, case, select, update
from sqlalchemy.schema import CreateColumn

from workbench.errors import InputError
from workbench.logic.ordinals import Family, ordinal
from workbench.progress import Progress
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.dictionary import BLANK_TAG, IRI_TAG, terms_of_ids
from workbench.store.meta import read_meta, write_meta

_TERMS_PER_PAGE = 20_000


def _add_ordinals(connection: Connection) -> None:
    term = schema.term.c
    columns = (term.family, term.sort_key, term.as_float, term.as_double)
    for column in columns:
        connection.exec_driver_sql(f"ALTER TABLE term ADD COLUMN {CreateColumn(column).compile(connection)}")
    untyped = {IRI_TAG: Family.IRI.value, BLANK_TAG: Family.BLANK.value, "": Family.STRING.value}
    connection.execute(update(schema.term).values(family=case(untyped, value=term.tag)))
    page, last = select(term.id).where(term.family.is_(None)).order_by(term.id).limit(_TERMS_PER_PAGE), 0
    while ids := list(connection.scalars(page.where(term.id > last))):
        rows = [
            {"own_id": id_, **{column.name: part for column, part in zip(columns, ordinal(value), strict=True)}}
            for id_, value in terms_of_ids(connection, ids).items()
        ]
        connection.execute(update(schema.term).where(term.id == bindparam("own_id")), rows)
        last = ids[-1]


# Entry i takes a store from version i + 1 to i + 2. A new store is made at the latest version.
MIGRATIONS: list[Callable[[Connection], None]] = [_add_ordinals]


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
    tables = set(database.table_names(connection))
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
