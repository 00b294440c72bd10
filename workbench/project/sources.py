"""From the paths that a user names to streams of facts."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from workbench.errors import InputError
from workbench.formats import rdf, tables
from workbench.formats.files import plain_name
from workbench.logic.names import Names
from workbench.progress import Progress
from workbench.project.files import file_errors
from workbench.store.told import Telling

_READ_AS_TABLES = tables.TABLE_SUFFIXES | tables.WORKBOOK_SUFFIXES | {".txt"}


def _suffix(path: Path) -> str:
    return Path(plain_name(path)).suffix.lower()


def data_files(paths: Iterable[Path], ontology: Path, warn: Callable[[str], None]) -> list[Path]:
    """Each file once. A folder gives the tables and RDF files in it and below it."""
    found: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise InputError("There is no such file or folder.", file=str(path))
        for file in _in_folder(path, ontology, warn) if path.is_dir() else [path]:
            found.setdefault(file.resolve(), file)
    return list(found.values())


def _in_folder(folder: Path, ontology: Path, warn: Callable[[str], None]) -> list[Path]:
    files: list[Path] = []
    skipped: list[str] = []
    for file in _visible_files(folder, set()):
        if _suffix(file) not in tables.TABLE_SUFFIXES | rdf.RDF_SUFFIXES:
            skipped.append(str(file.relative_to(folder)))
        elif file.resolve() != ontology.resolve():
            files.append(file)
    if not files:
        raise InputError("This folder holds no CSV, TSV or RDF file.", file=str(folder))
    if skipped:
        more = f" and {len(skipped) - 5:,} more" if len(skipped) > 5 else ""
        warn(f"{folder}: passed over {', '.join(skipped[:5])}{more}, since only CSV, TSV and RDF files are read.")
    return files


def _visible_files(folder: Path, visited: set[Path]) -> Iterator[Path]:
    # Not rglob, which passes over links and unreadable folders in silence.
    visited.add(folder.resolve())
    with file_errors(folder):
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    for entry in entries:
        if not entry.is_dir():
            yield entry
        elif entry.resolve() not in visited:
            yield from _visible_files(entry, visited)


def source_name(file: Path, directory: Path) -> str:
    """Relative inside the project and absolute outside it, so that it survives a move of the folder."""
    resolved, home = file.resolve(), directory.resolve()
    name = (resolved.relative_to(home) if resolved.is_relative_to(home) else resolved).as_posix()
    try:
        name.encode()
    except UnicodeEncodeError:
        raise InputError("The file's name is not valid text. Rename it.", file=ascii(name)) from None
    return name


def tellings(
    files: Mapping[str, Path], names: Names, progress: Progress, warn: Callable[[str], None]
) -> Iterator[Telling]:
    """`files` are by source name."""
    if not files:
        return
    with file_errors(next(iter(files.values()))):
        progress.start("Importing", sum(file.stat().st_size for file in files.values()))
    for name, file in files.items():
        if _suffix(file) in _READ_AS_TABLES:
            yield Telling(name, "line", tables.read_facts(file, names, progress, warn))
        else:
            yield Telling(name, "statement", rdf.read_facts(file, progress))
