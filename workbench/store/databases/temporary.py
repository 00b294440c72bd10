"""A store that belongs to no project."""

import shutil
import tempfile
import weakref
from collections.abc import Callable
from pathlib import Path

from workbench.store.databases.base import Database
from workbench.store.databases.sqlite import SQLite


def scratch_database() -> Database:
    """It is deleted with the last reference to it, as a result may still look its terms up there."""
    folder = tempfile.mkdtemp(prefix="winnow-")
    database = SQLite(Path(folder, "fragment.sqlite"))
    weakref.finalize(database, _remove, database.engine.dispose, folder)
    return database


def _remove(close: Callable[[], None], folder: str) -> None:
    close()
    shutil.rmtree(folder, ignore_errors=True)
