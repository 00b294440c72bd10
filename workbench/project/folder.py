"""Laying out a new project's folder."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.owl import read_ontology
from workbench.logic.names import FALLBACK_NAMESPACE, default_namespace
from workbench.logic.ontology import Ontology
from workbench.progress import Progress
from workbench.project import saved_queries
from workbench.project.files import file_errors, write_atomically
from workbench.project.settings import FILE_NAME, Settings, read_settings
from workbench.project.sources import source_name, visible_files

STORE_FOLDER = ".winnow"
EMPTY_ONTOLOGY = f"Prefix(:=<{FALLBACK_NAMESPACE}>)\n\nOntology(<{FALLBACK_NAMESPACE.rstrip('#')}>\n)\n"


def private_folder(directory: Path) -> Path:
    """For the SQLite file and whatever else git should ignore."""
    if not (ignore := directory / STORE_FOLDER / ".gitignore").exists():
        write_atomically(ignore, "*\n")
    return ignore.parent


class NewFolder:
    """Adds files, and never replaces one."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self._made: list[Path] = []

    def make_directory(self, path: Path) -> None:
        self._made += [folder for folder in reversed([path, *path.parents]) if not folder.exists()]
        with file_errors(path):
            path.mkdir(parents=True, exist_ok=True)

    def claim(self, name: str | Path) -> Path:
        """The place for a new file or folder."""
        path = self.directory / name
        if path.exists():
            raise InputError("This is in the way of the new project.", file=str(path), hint="Choose another folder.")
        self.make_directory(path.parent)
        self._made.append(path)
        return path

    def copy(self, file: Path, name: str | Path) -> None:
        with file_errors(file):
            shutil.copyfile(file, self.claim(name))

    def undo(self) -> None:
        for path in reversed(self._made):
            with suppress(OSError):
                if path.name == STORE_FOLDER:
                    shutil.rmtree(path)
                elif path.is_dir():
                    path.rmdir()
                else:
                    path.unlink()


@contextmanager
def new_folder(directory: Path) -> Iterator[NewFolder]:
    """If the block fails, all that it added is removed."""
    if (directory / FILE_NAME).exists():
        raise InputError("There is a project here already.", file=str(directory), hint="Choose another folder.")
    folder = NewFolder(directory)
    try:
        folder.make_directory(directory / saved_queries.FOLDER)
        folder.claim(STORE_FOLDER)
        folder.claim(FILE_NAME)
        yield folder
    except BaseException:
        folder.undo()
        raise


def add_copy(folder: NewFolder, project: Path) -> Settings:
    """Another project's files, without its store."""
    for file in list(visible_files(project)):
        folder.copy(file, file.relative_to(project))
    return read_settings(folder.directory)


def add_ontology(folder: NewFolder, file: Path | None, progress: Progress) -> tuple[Settings, Ontology]:
    """A copy of `file` unless it lies in the folder already; with no file, an empty ontology."""
    if file is None:
        write_atomically(file := folder.claim("ontology.ofn"), EMPTY_ONTOLOGY)
    ontology = read_ontology(file, progress)  # the user's own file, so that an error names it
    if Path(name := source_name(file, folder.directory)).is_absolute():
        folder.copy(file, name := file.name)
    return Settings(name, default_namespace(ontology)), ontology
