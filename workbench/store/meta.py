"""The store's notes about itself."""

from sqlalchemy import Connection, delete, insert, select

from workbench.store import schema


def read_meta(connection: Connection) -> dict[str, str]:
    return {key: value for key, value in connection.execute(select(schema.meta))}  # noqa: C416


def write_meta(connection: Connection, **entries: str) -> None:
    connection.execute(delete(schema.meta).where(schema.meta.c.key.in_(entries)))
    connection.execute(insert(schema.meta), [{"key": key, "value": value} for key, value in entries.items()])
