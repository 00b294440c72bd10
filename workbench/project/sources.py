"""From the paths that a user names to streams of facts."""

import os
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from workbench.errors import InputError
from workbench.formats import rdf, tables
from workbench.formats.catalog import CATALOG_NAME
from workbench.formats.files import plain_name
from workbench.logic.names import Names
from workbench.progress import Progress
from workbench.project.digests import file_digest
from workbench.project.file_names import namesake
from workbench.project.files import file_errors, is_one_of
from workbench.project.rejected import holds_rejected_rows
from workbench.store.told import Source

_STATEMENTS_PREVIEWED = 50
_LOCK_FILE = "~$"  # Excel keeps one beside each workbook that is open
_READ_AS_TABLES = tables.TABLE_SUFFIXES | tables.OTHER_WORKBOOK_SUFFIXES | {".txt"}


def _suffix(path: Path) -> str:
    return Path(plain_name(path)).suffix.lower()


def data_files(path: Path, own: Collection[Path], warn: Callable[[str], None]) -> list[Path]:
    """A folder gives the tables and RDF files in it and below it, but for the project's `own`."""
    if not path.exists():
        raise InputError("There is no such file or folder.", file=str(path))
    resolved = {file.resolve() for file in own}
    if path.resolve() in resolved:
        raise InputError("The project reads this file already.", file=str(path))
    if _suffix(path) in (".obda", ".r2rml"):
        raise InputError("This is a mapping, and no data.", file=str(path), hint="Add it with `winnow mapping add`.")
    return _in_folder(path, resolved, warn) if path.is_dir() else [path]


def _in_folder(folder: Path, own: Collection[Path], warn: Callable[[str], None]) -> list[Path]:
    files: list[Path] = []
    skipped: list[str] = []
    for file in visible_files(folder):
        if _suffix(file) not in tables.TABLE_SUFFIXES | rdf.RDF_SUFFIXES:
            skipped.append(str(file.relative_to(folder)))
        elif file.resolve() not in own and not _is_by_product(file):
            files.append(file)
    if not files:
        raise InputError("This folder holds no CSV, TSV, XLSX or RDF file.", file=str(folder))
    if skipped:
        more = f" and {len(skipped) - 5:,} more" if len(skipped) > 5 else ""
        warn(f"{folder}: passed over {', '.join(skipped[:5])}{more}, since only CSV, TSV, XLSX and RDF are read.")
    return files


def _is_by_product(file: Path) -> bool:
    return file.name == CATALOG_NAME or file.name.startswith(_LOCK_FILE) or holds_rejected_rows(file)


def visible_files(folder: Path, visited: set[Path] | None = None) -> Iterator[Path]:
    # Not rglob, which passes over links and unreadable folders in silence.
    visited = set() if visited is None else visited
    visited.add(folder.resolve())
    with file_errors(folder):
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    for entry in entries:
        if not entry.is_dir():
            yield entry
        elif entry.resolve() not in visited:
            yield from visible_files(entry, visited)


def source_name(file: Path, directory: Path, known: Collection[str] = ()) -> str:
    """Relative inside the project and absolute outside it, so that it survives a move of the folder.

    macOS opens one file under several spellings, and the one that is `known` already is kept.
    """
    resolved, home = file.resolve(), directory.resolve()
    name = (resolved.relative_to(home) if resolved.is_relative_to(home) else resolved).as_posix()
    try:
        name.encode()
    except UnicodeEncodeError:
        raise InputError("The file's name is not valid text. Rename it.", file=ascii(name)) from None
    other = None if name in known else namesake(name, known)
    return other if other and is_one_of(file, [directory / other]) else name


def is_table(file: Path) -> bool:
    return _suffix(file) in _READ_AS_TABLES


def preview_file(file: Path, names: Names, options: tables.TableOptions) -> Iterator[tables.Preview]:
    """One for each sheet of a workbook, and otherwise one."""
    if is_table(file):
        yield from tables.previews(file, names, options)
        return
    rows, error = [], None
    try:
        for fact in islice(rdf.read_facts(file, Progress()), _STATEMENTS_PREVIEWED):
            rows.append(tables.PreviewRow(fact[3], (), (fact,), None))
    except InputError as found:
        error = found
    yield tables.Preview(tables.TableOptions(), (), rows, [], error)


@dataclass(frozen=True)
class SourceInfo:
    name: str
    file: Path
    facts: int | None  # None if it is listed, but could not be imported
    exists: bool
    changed: bool  # since it was imported


def describe(name: str, directory: Path, stored: Source | None) -> SourceInfo:
    file = directory / name
    if stored is None or not os.access(file, os.R_OK) or not file.is_file():
        return SourceInfo(name, file, stored.facts if stored else None, exists=False, changed=False)
    time, _, digest = stored.stamp.partition(" ")
    # A copy or a checkout changes the time and not the content.
    changed = time != str(file.stat().st_mtime_ns) and digest != stamp(file).partition(" ")[2]
    return SourceInfo(name, file, stored.facts, exists=True, changed=changed)


def stamp(file: Path) -> str:
    with file_errors(file):
        return f"{file.stat().st_mtime_ns} {file_digest(file) if file.is_file() else ''}"  # a pipe is read only once
