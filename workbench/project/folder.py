"""Laying out a new project's folder."""

import shutil
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.catalog import CATALOG_NAME, Place, local_path, with_entries
from workbench.logic.names import FALLBACK_NAMESPACE, default_namespace
from workbench.progress import Progress
from workbench.project import saved_queries
from workbench.project.closure import Closure
from workbench.project.fact_files import FACT_FILES
from workbench.project.file_names import folded, is_taken, portable
from workbench.project.files import file_errors, write_atomically
from workbench.project.finding import IMPORTS_FOLDER
from workbench.project.loading import Loader
from workbench.project.private import STORE_FOLDER
from workbench.project.settings import FILE_NAME, Settings, read_settings
from workbench.project.sources import source_name, visible_files
from workbench.store.mapped.scripts import make_database

EMPTY_ONTOLOGY = f"Prefix(:=<{FALLBACK_NAMESPACE}>)\n\nOntology(<{FALLBACK_NAMESPACE.rstrip('#')}>\n)\n"


class NewFolder:
    """Adds files, and never replaces one."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self._made: list[Path] = []

    def make_directory(self, path: Path) -> None:
        if path.is_file():
            raise _in_the_way(path)
        self._made += [folder for folder in reversed([path, *path.parents]) if not folder.exists()]
        with file_errors(path):
            path.mkdir(parents=True, exist_ok=True)

    def claim(self, name: str | Path) -> Path:
        """The place for a new file or folder."""
        path = self.directory / name
        if path.exists():
            raise _in_the_way(path)
        self.make_directory(path.parent)
        self._made.append(path)
        return path

    def reserve(self) -> None:
        """Only one process can make the private folder, so no two lay out the same project."""
        self.make_directory(self.directory)
        with file_errors(path := self.directory / STORE_FOLDER):
            try:
                path.mkdir()
            except FileExistsError:
                raise _in_the_way(path) from None
        self._made.append(path)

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


def _in_the_way(path: Path) -> InputError:
    return InputError("This is in the way of the new project.", file=str(path), hint="Choose another folder.")


@contextmanager
def new_folder(directory: Path) -> Iterator[NewFolder]:
    """If the block fails, all that it added is removed."""
    if (directory / FILE_NAME).exists():
        raise InputError("There is a project here already.", file=str(directory), hint="Choose another folder.")
    folder = NewFolder(directory)
    try:
        folder.reserve()
        folder.make_directory(directory / saved_queries.FOLDER)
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


def add_example(folder: NewFolder, example: Path) -> Settings:
    """Each SQL script becomes a SQLite database beside it."""
    for script in example.rglob("*.sql"):
        make_database(script, folder.claim(script.relative_to(example).with_suffix(".sqlite")))
    return add_copy(folder, example)


class Filled(NamedTuple):
    """What has been put into a new folder."""

    settings: Settings
    loader: Loader | None = None  # it has read the ontology already
    originals: Closure | None = None  # the user's files, of which the folder has copies


def add_ontology(folder: NewFolder, file: Path | None, progress: Progress) -> Filled:
    """A copy of `file` and its imports, unless it lies in the folder already; with no file, an empty ontology."""
    if file is None:
        write_atomically(file := folder.claim("ontology.ofn"), EMPTY_ONTOLOGY)
    closure = (loader := Loader()).load(file, progress)  # the user's own file, so that an error names it
    if Path(name := source_name(file, folder.directory)).is_absolute():
        folder.copy(file, name := file.name)
        add_imports(folder, closure, file.parent.resolve(), folder.directory / name)
    return Filled(Settings(name, default_namespace(closure.main.ontology)), loader, closure)


def add_imports(
    folder: NewFolder, closure: Closure, home: Path, main: Path, has_home: bool = False
) -> dict[Path, Path]:
    """Copies of all that `closure` imports, and a catalog of them beside `main`. Returns the copy of each file.

    Those below `home` keep their path from there; with `has_home` they have been copied already.
    A broken one is copied too, so that its fault is still reported.
    """
    directory, copies = folder.directory.resolve(), {closure.main.file: main.resolve()}
    elsewhere: dict[Path, Path] = {}  # for each other folder its own, since the names of files must stay
    for file in (file for each in closure.imports for file in (each.file, *each.rejected) if file):
        if file in copies:
            continue
        if file.is_relative_to(directory):
            copies[file] = file
        elif (name := _name_below(file, home)) and has_home and (directory / name).is_file():
            copies[file] = directory / name
        else:
            if name is None or is_taken(directory / name):
                if file.parent not in elsewhere:
                    elsewhere[file.parent] = _new_place(main.resolve().parent / IMPORTS_FOLDER, file.parent.name)
                name = elsewhere[file.parent].relative_to(directory) / file.name
            folder.copy(file, name)
            copies[file] = directory / name
    catalogs: dict[Path, dict[str, Place]] = defaultdict(dict)
    for each in closure.imports:
        meant = each.file or (each.rejected[0] if len(each.rejected) == 1 else None)
        place = copies[meant] if meant else each.redirection
        if place and not (
            has_home and (meant is None or _name_below(meant, home)) and _name_below(each.importer, home)
        ):
            beside = copies[each.importer] if local_path(each.iri) else main
            catalogs[beside.resolve().with_name(CATALOG_NAME)].setdefault(each.iri, place)
    for catalog, places in catalogs.items():
        content = with_entries(catalog, places)
        write_atomically(catalog if catalog.exists() else folder.claim(catalog.relative_to(directory)), content)
    return copies


def _name_below(file: Path, home: Path) -> Path | None:
    """None also where a project would take the file for something else, or not see it."""
    parts = file.relative_to(home).parts if file.is_relative_to(home) else ()
    is_reserved = not parts or folded(parts[0]) == saved_queries.FOLDER or folded("/".join(parts)) in FACT_FILES
    return None if is_reserved or any(part.startswith(".") for part in parts) else Path(*parts)


def _new_place(parent: Path, name: str) -> Path:
    name = portable(name.lstrip(".") or "top")
    return next(place for n in count(1) if not is_taken(place := parent / (f"{name}-{n}" if n > 1 else name)))
