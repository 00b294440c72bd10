"""A project's mappings as they are now: their files, their sources, and what the store has of them."""

from collections.abc import Callable, Iterable, Iterator
from collections.abc import Mapping as Dict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError, WinnowError
from workbench.formats.mappings import read_mapping
from workbench.logic.mapping_parts import axiom_part
from workbench.logic.mappings import Mapping
from workbench.logic.positions import MAPPING_UNIT
from workbench.progress import Progress
from workbench.project.digests import file_digest
from workbench.project.files import file_errors
from workbench.project.mappings.mapped_vocabulary import Vocabulary
from workbench.project.mappings.mapping_info import MappingInfo
from workbench.project.mappings.mapping_reader import MappingReader
from workbench.project.mappings.materialised import Record, read_record
from workbench.project.mappings.source_databases import SourceDatabases
from workbench.project.settings import FILE_NAME, MappingEntry
from workbench.store.databases import Location
from workbench.store.mapped.mapped_source import MappedSource
from workbench.store.mapped.source import UnreachableError
from workbench.store.told import Source


class Mapped(NamedTuple):
    """All that an engine takes from the mappings."""

    virtual: tuple[MappedSource, ...]
    vocabularies: dict[str, Vocabulary]
    stamp: str  # of the virtual ones
    is_whole: bool  # whether all could be loaded


def by_kind(stored: Dict[str, Source]) -> tuple[dict[str, Source], dict[str, Source]]:
    """The data files, and the mappings."""
    mapped = {name: source for name, source in stored.items() if source.unit == MAPPING_UNIT}
    return {name: source for name, source in stored.items() if name not in mapped}, mapped


class MappingSet:
    """Only `read` and `databases` may be used without the lock of the backing."""

    def __init__(self, directory: Path, listed: Dict[str, MappingEntry], store: Callable[[], Location]) -> None:
        self.databases = SourceDatabases(directory, store)
        self.listed = listed
        self.passing: dict[str, MappingEntry] = {}  # virtual ones, until the project is closed
        self.stored: dict[str, Source] = {}  # as of the last look
        self._directory = directory
        self._files: dict[str, tuple[str, Mapping]] = {}
        self._readers: dict[str, MappingReader] = {}
        self._faults: dict[str, str] = {}  # the caveat for each virtual one that could not be read
        self._failures: dict[str, tuple[object, str]] = {}  # what could not be materialised, and why

    @property
    def entries(self) -> dict[str, MappingEntry]:
        return {**self.listed, **self.passing}

    @property
    def names(self) -> list[str]:
        return list({**self.entries, **self.stored})

    def files(self) -> list[Path]:
        return [self._directory / name for name in self.names]

    def source_files(self) -> list[Path]:
        return [file for name in self.names if (file := self.databases.file(self.entry(name).db))]

    def yielding_axioms(self) -> Iterator[str]:
        for name in self.names:
            with suppress(InputError):
                is_stored = name in self.stored and not self._is_virtual(name)
                if self._record(name).vocabulary.statements if is_stored else axiom_part(self.read(name)[1]).assertions:
                    yield name

    def entry(self, name: str) -> MappingEntry:
        return self.entries.get(name) or MappingEntry(self._record(name).db, materialised=True)

    def read(self, name: str) -> tuple[str, Mapping]:
        """With the digest of its file. The same object until that changes."""
        digest = self._digest(name)
        if (known := self._files.get(name)) is None or known[0] != digest:
            known = self._files[name] = digest, read_mapping(self._directory / name)
        return known

    def current(self, progress: Progress, coming: Dict[str, Vocabulary | None]) -> Mapped:
        """As it will be once each of `coming` has been stored, or with None is gone."""
        vocabularies = {name: self._record(name).vocabulary for name in self.stored if not self._is_virtual(name)}
        virtual, stamps, self._faults = [], [], {}
        for name, entry in self.entries.items():
            if not entry.materialised and name not in coming and (reader := self._reader(name, entry, progress)):
                virtual.append(reader.facts)
                vocabularies[name] = reader.vocabulary
                stamps.append(f"{name} {self._files[name][0]} {reader.facts.source.description}")
        known = {name: each for name, each in {**vocabularies, **coming}.items() if each is not None}
        is_whole = not any(self._caveat(name) for name in self.entries if name not in coming)
        return Mapped(tuple(virtual), known, " ".join(stamps), is_whole)

    def users(self, progress: Progress) -> dict[str, str]:
        """For each IRI that a mapping spells out or has in its vocabulary, the name of one that does."""
        found: dict[str, str] = {}
        for name, vocabulary in self.current(progress, {}).vocabularies.items():
            found |= dict.fromkeys(_iris([*vocabulary.statements, *vocabulary.predicates]), name)
        for name in self.names:
            with suppress(InputError):
                found |= dict.fromkeys(_iris(t for each in self.read(name)[1].assertions for t in each.targets), name)
        return found

    def is_in_step(self, stored: Dict[str, Source]) -> bool:
        return stored == self.stored and not self.lacking() and not self.outdated()

    def lacking(self) -> list[dict[str, MappingEntry]]:
        """Those that are to be materialised, by source. One that has failed waits for a change or a refresh."""
        groups: dict[str, dict[str, MappingEntry]] = {}
        for name, entry in self.entries.items():
            if entry.materialised and name not in self.stored and self._failure(name) is None:
                groups.setdefault(entry.db, {})[name] = entry
        return list(groups.values())

    def outdated(self) -> list[str]:
        """Those that have stored facts, and are now virtual."""
        return [name for name in self.stored if self._is_virtual(name)]

    def note_failure(self, names: Iterable[str], error: WinnowError) -> None:
        cause = _one_line(error).rstrip(".") + "." + " Refresh it to try again." * isinstance(error, UnreachableError)
        self._failures |= {name: (self._attempt(name), cause) for name in names}

    def forget(self, names: Iterable[str]) -> None:
        """They have been removed, or listed anew."""
        for name in names:
            for known in (self.passing, self._failures, self._readers):
                known.pop(name, None)

    def caveats(self) -> list[str]:
        return [caveat for name in self.entries if (caveat := self._caveat(name))]

    def warnings(self) -> list[str]:
        return [warning for name in self.stored for warning in self._staleness(name)]

    def describe(self, name: str) -> MappingInfo:
        entry, record = self.entry(name), self._record(name) if name in self.stored else None
        record = record if entry.materialised else None
        warnings, assertions = list[str](), None
        try:
            assertions = len(self.read(name)[1].assertions)
            self.databases.open(entry.db)
        except InputError as error:
            warnings.append(_one_line(error))
        if not warnings and (caveat := self._caveat(name)):
            warnings.append(caveat)
        warnings += [*self._staleness(name), *map(str, record.problems)] if record else []
        return MappingInfo(
            name,
            self._directory / name,
            self.databases.shown(entry.db),
            entry.materialised,
            assertions,
            self.stored[name].facts if record else None,
            record.refreshed if record else None,
            record is not None and self._change(name) is not None,
            warnings,
        )

    def _digest(self, name: str) -> str:
        with file_errors(file := self._directory / name):
            if file.exists() and not file.is_file():
                raise InputError("A mapping must be an ordinary file.", file=str(file))
            return file_digest(file)

    def _is_virtual(self, name: str) -> bool:
        return not self.entry(name).materialised

    def _record(self, name: str) -> Record:
        return read_record(self.stored[name].stamp)

    def _reader(self, name: str, entry: MappingEntry, progress: Progress) -> MappingReader | None:
        try:
            (_, mapping), source = self.read(name), self.databases.open(entry.db)
        except InputError as error:
            self._faults[name] = f"The mapping {name} is not loaded. {_one_line(error)}"
            return None
        reader = self._readers.get(name)
        if reader is None or reader.mapping is not mapping or reader.facts.source is not source:
            reader = self._readers[name] = MappingReader(name, mapping, source, is_virtual=True)
        try:
            reader.update(progress)
        except (InputError, UnreachableError) as error:
            self._faults[name] = f"The axioms that {name} yields could not be read. {_one_line(error)}"
        return reader

    def _attempt(self, name: str) -> Iterable[object]:
        """What an attempt at materialising depends on, as far as that is known here."""
        found: list[object] = [entry := self.entry(name), self.databases.stamp(entry.db)]
        with suppress(InputError):
            found.append(self._digest(name))
            found.append(self.databases.open(entry.db))
        return found

    def _failure(self, name: str) -> str | None:
        attempt, cause = self._failures.get(name, (None, None))
        return cause if cause and attempt == self._attempt(name) else None

    def _caveat(self, name: str) -> str | None:
        if self._is_virtual(name):
            return self._faults.get(name)
        cause = self._failures[name][1] if name in self._failures else "It has not been materialised yet."
        return None if name in self.stored else f"The mapping {name} is not loaded. {cause}"

    def _staleness(self, name: str) -> Iterator[str]:
        if name not in self.entries:
            yield f"{name} is no longer listed in {FILE_NAME}, but its facts still count. Remove the mapping."
        elif what := self._change(name):
            yield f"{what} has changed since it was materialised. Refresh it."

    def _change(self, name: str) -> str | None:
        """What is gone or out of reach has not changed."""
        record, db = self._record(name), self.entry(name).db
        with suppress(InputError):
            if self._digest(name) != record.file_digest:
                return name
        with suppress(InputError):
            is_other = db != record.db and self.databases.normal(db) != record.db
            if is_other or self.databases.stamp(db) not in ([], record.source_stamp):
                return f"The source of {name}"
        return None


def _iris(triples: Iterable[Iterable[object]]) -> Iterator[str]:
    return (term for triple in triples for term in triple if isinstance(term, str))


def _one_line(error: WinnowError) -> str:
    return " ".join(str(error).splitlines())
