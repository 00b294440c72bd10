"""The folder in a project that git ignores."""

from pathlib import Path

from workbench.project.files import write_atomically

STORE_FOLDER = ".winnow"


def private_folder(directory: Path) -> Path:
    """For the SQLite file, locks and unsaved work. It is made if need be."""
    if not (ignore := directory / STORE_FOLDER / ".gitignore").exists():
        write_atomically(ignore, "*\n")
    return ignore.parent
