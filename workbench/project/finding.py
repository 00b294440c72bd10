"""Which file on this computer an import means. Nothing here touches the network."""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from workbench.errors import InputError
from workbench.formats.catalog import CATALOG_NAME, Catalog, Place, local_path, read_catalog
from workbench.formats.files import decode, open_binary, plain_name
from workbench.formats.owl import ONTOLOGY_SUFFIXES, OntologyHeader, ontology_header
from workbench.progress import Progress

IMPORTS_FOLDER = "imports"
_CHARACTERS_SKIMMED = 1 << 20


@dataclass(frozen=True)
class Import:
    """One `owl:imports` statement. It has a `file`, or else the `cause` of its absence."""

    iri: str
    importer: Path
    file: Path | None = None
    found_by: str = ""  # "catalog", "path", "IRI" or "file name"
    cause: str = ""
    # Not public.
    redirection: str | None = field(default=None, repr=False)  # the address that a catalog gives for it
    rejected: tuple[Path, ...] = field(default=(), repr=False)  # files that are broken, or that compete

    @property
    def address(self) -> str | None:
        """Where it could be fetched from."""
        address = self.redirection or self.iri
        return address if re.match("https?://", address, re.IGNORECASE) else None


def relative_name(file: Path, folder: Path) -> str:
    """It stays the same when both are moved together."""
    return (Path(os.path.relpath(file, folder)) if file.drive == folder.drive else file).as_posix()


def last_segment(iri: str) -> str:
    return unquote(re.split("[/:]", re.split("[?#]", iri)[0].rstrip("/"))[-1])


def without_suffix(name: str) -> str:
    path = Path(plain_name(Path(name)))
    return path.stem if path.suffix.lower() in ONTOLOGY_SUFFIXES else path.name


class Finder:
    """One look at the disk, for the imports of the ontology in `folder`."""

    def __init__(self, folder: Path, progress: Progress) -> None:
        self._folder, self._progress = folder, progress
        self._catalogs: dict[Path, Catalog] = {}
        self._listings: dict[Path, list[Path]] = {}
        self.headers: dict[Path, OntologyHeader] = {}  # of the files that are read already, and need no second parse

    def find(self, iri: str, importer: Path, loaded: Mapping[str, Path]) -> Import:
        """`loaded` has the files that are read already, by their IRIs. Taking those first closes a cycle."""
        wanted, path = Import(iri, importer), local_path(iri)
        if path is None and loaded.get(iri, importer) != importer:
            return _found(wanted, loaded[iri], "IRI")
        try:
            listed = self._listed(iri, importer)
        except InputError as error:
            return replace(wanted, cause=self.described(error))
        if isinstance(listed, Path) and is_file(listed):
            return _found(wanted, listed, "catalog")
        if path and (file := next(filter(is_file, _readings(path, importer.parent)), None)):
            return _found(wanted, file, "path")
        if iri in loaded:
            return _found(wanted, loaded[iri], "IRI")
        if isinstance(listed, Path):
            wanted = replace(wanted, cause=f"The catalog gives {self._name(listed)} for it, and there is no such file.")
        else:
            wanted = replace(wanted, cause="No catalog lists it, and no neighbouring file has its IRI or its name.")
        if isinstance(listed, str):
            wanted = replace(wanted, cause=f"The catalog gives the address <{listed}> for it.", redirection=listed)
        return self._one_of(wanted, self._declaring(iri, importer), "IRI")

    def find_by_name(self, missing: Import, taken: Collection[Path]) -> Import:
        """The last resort. A file that is `taken` answers to another address, so it is only a namesake."""
        if missing.rejected:
            return missing
        name = last_segment(missing.iri).casefold()
        files = [file for file in self._neighbours(missing.importer) if _is_named(file, missing.iri)]
        fitting = [
            file
            for file in files
            if file.resolve() != missing.importer
            and (_is_nameless(file) or (plain_name(file).casefold() == name and file.resolve() not in taken))
        ]
        return self._one_of(missing, fitting, "file name")

    def described(self, error: InputError) -> str:
        """On one line, and with a path that does not depend on where the project lies."""
        file = error.file and self._name(Path(error.file))
        return str(InputError(error.cause, file=file, line=error.line, column=error.column))

    def _name(self, file: Path) -> str:
        return relative_name(file, self._folder).encode(errors="replace").decode()

    def _one_of(self, wanted: Import, files: list[Path], how: str) -> Import:
        if len(files) > 1:
            name = last_segment(wanted.iri)
            exact = [file for file in files if plain_name(file) == name]
            files = exact or [file for file in files if _is_named(file, wanted.iri)] or files
        if len(files) > 1:
            cause = f"Several files could be meant: {', '.join(map(self._name, files))}."
            return replace(wanted, cause=cause, rejected=tuple(files))
        return _found(wanted, files[0], how) if files else wanted

    def _listed(self, iri: str, importer: Path) -> Place | None:
        """The first file that is there, or else the first entry."""
        first = None
        for place in self._entries(iri, importer):
            if isinstance(place, Path) and is_file(place):
                return place
            first = first or place
        return first

    def _entries(self, iri: str, importer: Path) -> Iterator[Place]:
        """The main file's catalog comes first, but what a `file:` address means depends on the importer's folder."""
        folders = [self._folder, importer.parent] if local_path(iri) else [importer.parent, self._folder]
        pending, seen = [folder / CATALOG_NAME for folder in folders], set()
        while pending:
            if is_file(file := pending.pop()) and file.resolve() not in seen:
                seen.add(file.resolve())
                if file not in self._catalogs:
                    self._catalogs[file] = read_catalog(file)
                if (place := self._catalogs[file].place_of(iri)) is not None:
                    yield place
                pending += reversed(self._catalogs[file].following)

    def _declaring(self, iri: str, importer: Path) -> list[Path]:
        """By version IRI, else by ontology IRI, else by either but for the ways in which people misspell them."""
        word, headers = without_suffix(last_segment(iri)).casefold(), {}
        for file in self._neighbours(importer):
            self._progress.check()
            is_likely = _is_named(file, iri) or _mentions(file, _stamp(file), word)
            if is_likely and (header := self.headers.get(file.resolve()) or _header(file, _stamp(file))):
                headers[file] = header
        same = [file for file, header in headers.items() if header.iri == iri]
        return (
            [file for file, header in headers.items() if header.version_iri == iri]
            or same
            or [
                file
                for file, header in headers.items()
                if _loosely(iri) in map(_loosely, filter(None, header)) and file.resolve() != importer
            ]
        )

    def _neighbours(self, importer: Path) -> list[Path]:
        folders = dict.fromkeys([importer.parent, self._folder, self._folder / IMPORTS_FOLDER])
        for folder in folders.keys() - self._listings.keys():
            self._listings[folder] = []
            with suppress(OSError):
                self._listings[folder] = sorted(filter(_may_be_an_ontology, folder.iterdir()))
        return list({file.resolve(): file for folder in folders for file in self._listings[folder]}.values())


def _found(wanted: Import, file: Path, how: str) -> Import:
    return Import(wanted.iri, wanted.importer, file.resolve(), how)


def is_file(path: Path) -> bool:
    """False for a device or a pipe, and for a name that the system refuses."""
    with suppress(OSError):
        return path.is_file()
    return False


def _may_be_an_ontology(file: Path) -> bool:
    is_hidden = file.name.startswith(".") or file.name == CATALOG_NAME
    return not is_hidden and Path(plain_name(file)).suffix.lower() in ONTOLOGY_SUFFIXES and is_file(file)


def _readings(path: Path, folder: Path) -> Iterator[Path]:
    """A file's base leaves out its folder, so `<x.ttl>` and `<../x.ttl>` have both been read as `file:///x.ttl`."""
    relative = path.relative_to(path.anchor)
    yield folder / relative
    yield from (above / relative for above in folder.parents)
    if path.drive:
        yield path


def _is_named(file: Path, iri: str) -> bool:
    return without_suffix(file.name).casefold() == without_suffix(last_segment(iri)).casefold()


def _is_nameless(file: Path) -> bool:
    """So is a broken one, whose fault is then reported."""
    header = _header(file, _stamp(file))
    return header is None or header.iri is None or header.iri.startswith("file:")


def _loosely(iri: str) -> str:
    return re.sub(r"^https:", "http:", iri).rstrip("#/")


def _stamp(file: Path) -> tuple[int, ...]:
    with suppress(OSError):
        status = file.stat()
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size
    return ()


@lru_cache(maxsize=10_000)
def _header(file: Path, stamp: tuple[int, ...]) -> OntologyHeader | None:
    return ontology_header(file)


@lru_cache(maxsize=100_000)
def _mentions(file: Path, stamp: tuple[int, ...], word: str) -> bool:
    """Skimming spares the parsing of data, and of the other ontologies in a crowded folder."""
    head = ""
    with suppress(InputError), open_binary(file) as stream:
        for piece in decode(stream, file):
            if len(head := head + piece.casefold()) > _CHARACTERS_SKIMMED:
                break
    return "ontology" in head and (word in head or word in unquote(head).casefold())
