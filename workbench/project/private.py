"""The folder in a project that git ignores."""

from contextlib import suppress
from pathlib import Path

from workbench.errors import WinnowError
from workbench.project.files import write_atomically

STORE_FOLDER = ".winnow"


def private_folder(directory: Path) -> Path:
    """For the database's file, locks and unsaved work. It is made if need be."""
    if not (ignore := directory / STORE_FOLDER / ".gitignore").exists():
        write_atomically(ignore, "*\n")
    return ignore.parent


def lock_folder(directory: Path) -> Path:
    """The same, which may be missing: a project that cannot be written to can still be looked at."""
    with suppress(WinnowError):
        private_folder(directory)
    return directory / STORE_FOLDER
