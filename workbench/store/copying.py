"""Copying what the user told from one store to another."""

import secrets
from collections.abc import Collection

from sqlalchemy import Connection, delete, func, select

from workbench.errors import InputError
from workbench.progress import Progress
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.meta import read_meta, write_meta
from workbench.store.scratch import Row

_ROWS_PER_BATCH = 20_000


def copy_told(source: Database, target: Database, progress: Progress) -> None:
    """Replace all that `target` was told. Its model is left out of date, so that it will be rebuilt."""
    _must_differ(source, target, progress)
    with source.reading(progress) as reader:
        copy_from(reader, target, progress)


def copy_from(reader: Connection, target: Database, progress: Progress, left_out: Collection[Row] = ()) -> None:
    """A fact that is `left_out` is a predicate, a subject, and an object or 0."""
    tables = [table for table in schema.told.sorted_tables if table is not schema.meta]
    with target.writing(progress) as writer:
        progress.start("Copying", sum(reader.scalar(select(func.count()).select_from(table)) or 0 for table in tables))
        for table in tables:
            writer.execute(delete(table))
            with reader.execute(select(table).execution_options(yield_per=_ROWS_PER_BATCH)) as rows:
                for batch in rows.partitions():
                    target.append(writer, table, map(tuple, batch))
                    progress.advance(len(batch))
        target.remove(writer, schema.told_class, [fact[:2] for fact in left_out if not fact[2]])
        target.remove(writer, schema.told_property, [fact for fact in left_out if fact[2]])
        write_meta(writer, fingerprint="")


def _must_differ(source: Database, target: Database, progress: Progress) -> None:
    """Two URLs can name one database. A mark that is left in one and found in the other shows it."""
    with source.writing(progress) as connection:
        write_meta(connection, mark=(mark := secrets.token_hex(8)))
    with target.reading(progress) as connection:
        if read_meta(connection).get("mark") == mark:
            raise InputError(f"The project's data is in {target.description} already, under another address.")
