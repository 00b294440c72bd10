"""What lets the window take in, and mend, a mapping that is wrong. None of it is public."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import read_text
from workbench.logic.mapping_parts import gives_axioms
from workbench.progress import Progress
from workbench.project.file_names import is_taken, portable
from workbench.project.files import file_errors, write_atomically
from workbench.project.mappings.mapping_files import MAPPINGS_FOLDER, text_bytes
from workbench.project.mappings.source_databases import UntrustedSourceError
from workbench.project.project import Project
from workbench.project.settings import MappingEntry
from workbench.project.sources import source_name


def enlist(project: Project, file: Path, db: str | None, progress: Progress) -> str:
    """Make it a virtual mapping without checking it. With no `db`, it keeps its source. Returns its name."""
    backing = project._backing
    mappings = backing.mappings
    backing.look(progress)
    name = source_name(file, project.directory, mappings.names)
    address = mappings.entry(name).db if db is None else mappings.databases.name(db)
    backing.set_mappings({name: MappingEntry(address)}, progress)
    if db is not None:
        mappings.databases.remember(address)
    return name


def untrusted_sources(project: Project) -> list[str]:
    """Those of its mappings that this user has never named. Nothing is connected to."""
    mappings, found = project._backing.mappings, []
    for entry in mappings.entries.values():
        with suppress(InputError):
            try:
                mappings.databases.open(entry.db)
            except UntrustedSourceError:
                found.append(mappings.databases.shown(entry.db))
    return list(dict.fromkeys(found))


def yielding_axioms(project: Project, names: Iterable[str]) -> list[str]:
    """Those of these mappings that add to the ontology."""
    found = []
    for name in names:
        with suppress(InputError):
            assertions = project._backing.mappings.read(name)[1].assertions
            found += [name] * any(gives_axioms(triple) for each in assertions for triple in each.targets)
    return found


def trust_source(project: Project, db: str) -> None:
    databases = project._backing.mappings.databases
    databases.remember(databases.name(db))


def free_file(project: Project, name: str) -> Path:
    """A place for a new mapping in the project."""
    stem, dot, suffixes = portable(name).partition(".")
    names = (f"{stem}{f'-{number}' if number > 1 else ''}{dot}{suffixes}" for number in count(1))
    return next(file for each in names if not is_taken(file := project.directory / MAPPINGS_FOLDER / each))


@contextmanager
def copied_in(project: Project, file: Path) -> Iterator[Path]:
    """A copy of the file in the project, which is removed again if the block fails."""
    with file_errors(file):
        (copy := free_file(project, file.name)).parent.mkdir(exist_ok=True)
        shutil.copyfile(file, copy)
    try:
        yield copy
    except BaseException:
        copy.unlink(missing_ok=True)
        raise


def file_text(project: Project, name: str) -> str:
    """As an editor has it, with one kind of line end."""
    return read_text(project.directory / name).replace("\r\n", "\n").replace("\r", "\n")


def save_text(project: Project, name: str, text: str, was: str, progress: Progress) -> Path | None:
    """In place of the text that it `was`. If the file has another by now, that is kept, in the file returned."""
    file, theirs = project.directory / name, None
    with project.document.changing("mapping", progress), file_errors(file):
        now = None
        with suppress(InputError):
            now = file_text(project, name)
        if file.exists() and now not in (was, text):
            stem, dot, suffixes = file.name.partition(".")
            write_atomically(theirs := free_file(project, f"{stem}-theirs{dot}{suffixes}"), file.read_bytes())
        write_atomically(file, text_bytes(text, file))
    return theirs
