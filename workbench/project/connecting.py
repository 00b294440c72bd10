"""Naming a server, and trying it before any data goes there."""

from pathlib import Path

from workbench.errors import InputError
from workbench.progress import Progress
from workbench.store.databases import locate, server_url

__all__ = ["product", "server_url", "try_server", "with_password"]


def product(db: str) -> str:
    return locate(db).product


def try_server(db: str, progress: Progress) -> str:
    """The product and its version. Nothing is written."""
    if not (location := locate(db)).is_server:
        raise InputError(f"Only a server's connection can be tested. {location.product} needs none.")
    database = location.open(Path, "winnow_trial")
    try:
        with database.reading(progress, isolated=False) as connection:
            return database.version(connection)
    finally:
        database.close()


def with_password(db: str, password: str) -> str:
    url = locate(db).url
    return db if url is None else url.set(password=password).render_as_string(hide_password=False)
