"""An example's source database, made from its script."""

import sqlite3
from contextlib import closing
from pathlib import Path

from workbench.errors import UnfinishedError


def make_database(script: Path, file: Path) -> None:
    try:
        with closing(sqlite3.connect(file)) as connection:
            connection.executescript(f"BEGIN; {script.read_text(encoding='utf-8')} COMMIT;")
    except sqlite3.Error as error:
        raise UnfinishedError(f"{file} could not be made: {error}.") from None
