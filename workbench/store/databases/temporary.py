"""A store that belongs to no project."""

import shutil
import tempfile
from pathlib import Path

from workbench.store.databases.sqlite import SQLite


class ScratchDatabase(SQLite):
    def __init__(self) -> None:
        self._folder = tempfile.mkdtemp(prefix="winnow-scratch-")
        super().__init__(Path(self._folder, "store.sqlite"))

    def destroy(self) -> None:
        self.close()
        shutil.rmtree(self._folder, ignore_errors=True)
