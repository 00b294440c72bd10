"""Keeps a project's store in step with its files, which are the truth."""

import threading
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from workbench.answering.engine import Engine, OvertakenError
from workbench.answering.reading import Reading
from workbench.errors import InputError, UnfinishedError, WinnowError
from workbench.formats.tables import DETECT, TableOptions
from workbench.logic.expressions import Entity
from workbench.progress import Progress
from workbench.project import fact_files
from workbench.project.document import Document, Revision
from workbench.project.files import is_one_of, read_bytes
from workbench.project.intake import Intake
from workbench.project.locks import changing
from workbench.project.mappings.mapped_vocabulary import Vocabulary, enriched, mapped_predicates
from workbench.project.mappings.mapping_info import MappingInfo
from workbench.project.mappings.mapping_set import Mapped, MappingSet, by_kind
from workbench.project.mappings.materialising import materialising
from workbench.project.private import lock_folder, private_folder
from workbench.project.settings import FILE_NAME, MappingEntry, Settings, change_settings, list_as, read_settings
from workbench.project.sources import SourceInfo, describe, source_name
from workbench.store.copying import copy_told
from workbench.store.databases import Database, Location, locate
from workbench.store.mapped.source import UnreachableError
from workbench.store.migrations import migrate
from workbench.store.told import Source, imported_sources

_TIMES_OVERTAKEN = 20


class Backing:
    def __init__(self, directory: Path, settings: Settings, location: Location) -> None:
        self.directory = directory.resolve()
        self.document = Document(self.directory / settings.ontology, settings.namespace, self._private)
        self.settings = settings
        self.location = location
        self.sources: list[SourceInfo] = []  # as of the last call of `engine`
        self.mappings = MappingSet(self.directory, settings.mappings, lambda: self.location)
        self.warnings: list[str] = []
        self._database = self._open(location)
        self._made_store = False
        self._unique_names = settings.unique_names  # as last asked for
        self._lock = threading.RLock()
        self._engine: Engine | None = None
        self._made_of: tuple[str, Mapped, Revision] | None = None  # the engine's ontology, without mappings and with
        self._seen_settings: bytes | None = None

    def start(self, progress: Progress) -> None:
        """Open the store."""
        self.document.current(progress)  # first, so that a broken one leaves no store behind
        self._made_store = self._migrate(self._database, self.location, progress)
        self.look(progress)

    def look(self, progress: Progress) -> dict[str, Source]:
        """Note which mappings are listed and stored by now. Returns the stored data files."""
        with progress.holding(self._lock):
            self._follow_settings()
            with self._database.reading(progress) as connection:
                files, self.mappings.stored = by_kind(imported_sources(connection))
            return files

    def engine(self, progress: Progress) -> Engine:
        """Over a model of the ontology as it is now, and of every listed source that can be had."""
        with self._completed(progress) as engine:
            return engine

    @contextmanager
    def reading(self, progress: Progress, unique_names: bool) -> Iterator[Reading]:
        with ExitStack() as stack:
            yield self._if_up_to_date(stack, progress, unique_names) or self._updated(stack, progress, unique_names)

    def _if_up_to_date(self, stack: ExitStack, progress: Progress, unique_names: bool) -> Reading | None:
        """The usual case, in one transaction."""
        with progress.holding(self._lock), suppress(OvertakenError), ExitStack() as trial:
            self._unique_names = unique_names
            reading = trial.enter_context(self._current_engine(progress).reading(progress, unique_names))
            stored, mapped = by_kind(reading.state.sources)
            if stored.keys() == self.settings.sources.keys() and self.mappings.is_in_step(mapped):
                self.sources = [describe(name, self.directory, stored[name]) for name in self.settings.sources]
                stack.enter_context(trial.pop_all())
                return self._with_remarks(reading)
        return None

    def _updated(self, stack: ExitStack, progress: Progress, unique_names: bool) -> Reading:
        def attempt() -> Reading:
            with self._completed(progress, unique_names) as engine, ExitStack() as trial:
                reading = trial.enter_context(engine.reading(progress, unique_names))
                if by_kind(reading.state.sources)[1] != self.mappings.stored:  # its axioms go with its facts
                    raise OvertakenError("Another process has just refreshed a mapping. Try again.")
                stack.enter_context(trial.pop_all())
                return self._with_remarks(reading)

        for _ in range(_TIMES_OVERTAKEN):
            with suppress(OvertakenError):
                return attempt()
        return attempt()

    @contextmanager
    def _completed(self, progress: Progress, unique_names: bool | None = None) -> Iterator[Engine]:
        """A model that had to be rebuilt stays until the block ends, unless another process imports."""
        with progress.holding(self._lock), ExitStack() as stack:
            self._unique_names = self._unique_names if unique_names is None else unique_names
            engine, stored, files = self._lacking(progress)
            if files is not None:
                # Without turns, two processes whose ontologies differ would each undo the other's work before its use.
                stack.enter_context(changing(lock_folder(self.directory), "model", progress, is_long=True))
                self._catch_up_with_mappings(progress)
                engine, stored, files = self._lacking(progress)  # whoever had the turn may have done it
            if files is not None:
                with Intake(files, self.settings.sources, engine.names, self.warnings.append) as intake:
                    engine.load(intake.tellings(progress), progress, unique_names=self._unique_names)
                    intake.finish(None)
                stored, _ = by_kind(engine.status(progress, self._unique_names)[1])
            names = {**self.settings.sources, **stored}
            self.sources = [describe(name, self.directory, stored.get(name)) for name in names]
            yield engine

    def _lacking(self, progress: Progress) -> tuple[Engine, dict[str, Source], dict[str, Path] | None]:
        """The stored sources, and the files to import for a new model: None if the model is up to date."""
        stored, engine = self.look(progress), self._current_engine(progress)
        is_current = engine.status(progress, self._unique_names)[0]
        is_current = is_current and not (self.mappings.lacking() or self.mappings.outdated())
        if stored.keys() != self.settings.sources.keys():  # another process may have imported or removed one
            self.settings = replace(self.settings, sources=read_settings(self.directory).sources)
        # A fresh clone has the list of sources, and no store.
        listed = self.settings.sources
        files = {name: file for name in listed if name not in stored and (file := self.directory / name).is_file()}
        return engine, stored, files if files or not is_current else None

    def _catch_up_with_mappings(self, progress: Progress) -> None:
        """A fresh clone materialises again. What cannot be had becomes a caveat."""
        self.look(progress)
        if outdated := self.mappings.outdated():
            self.set_mappings({name: self.mappings.entry(name) for name in outdated}, progress, relist=False)
        groups = self.mappings.lacking()
        while groups:
            try:
                self.set_mappings(group := groups.pop(), progress, relist=False)
            except (InputError, UnreachableError) as error:
                if len(group) > 1 and isinstance(error, InputError):  # it may be the fault of only one
                    groups += ({name: entry} for name, entry in group.items())
                else:
                    self.mappings.note_failure(group, error)

    def _with_remarks(self, reading: Reading) -> Reading:
        """With the caveats and the warnings about the sources."""
        missing = [
            f"The source {s.name} is not loaded: there is no such file." for s in self.sources if s.facts is None
        ]
        changed = [f"{s.name} has changed since it was imported. Import it again." for s in self.sources if s.changed]
        changed += [
            f"{s.name} is no longer listed in {FILE_NAME}, but its facts still count. Remove the source."
            for s in self.sources
            if s.name not in self.settings.sources
        ]
        caveats = [*missing, *self.mappings.caveats(), *reading.caveats]
        return replace(reading, caveats=caveats, warnings=changed + self.mappings.warnings())

    def describe_mappings(self, progress: Progress) -> dict[str, MappingInfo]:
        with progress.holding(self._lock):
            self.look(progress)
            return {name: self.mappings.describe(name) for name in self.mappings.names}

    def vocabularies(self, progress: Progress, without: str) -> dict[str, Vocabulary]:
        with progress.holding(self._lock):
            return self.mappings.current(progress, {without: None}).vocabularies

    def mapped_names(self, progress: Progress) -> dict[str, str]:
        with progress.holding(self._lock):
            return self.mappings.users(progress)

    def set_mappings(self, entries: Mapping[str, MappingEntry], progress: Progress, relist: bool = True) -> None:
        """Store the facts of those that are materialised, take out those of the others, and say so in the settings."""
        with progress.holding(self._lock), ExitStack() as undo:

            def list_mappings() -> None:
                if relist:
                    undo.callback(list_as(self.directory, {}, entries))

            self.look(progress)
            wanted = {name: entry for name, entry in entries.items() if entry.materialised}
            gone = [name for name in entries if name not in wanted and name in self.mappings.stored]
            if wanted or gone:
                with materialising(self.mappings, wanted, self.location, progress) as work:
                    engine = self._current_engine(progress, {**dict.fromkeys(gone), **work.vocabularies})
                    engine.load(work.tellings, progress, gone, list_mappings, unique_names=self._unique_names)
            else:
                list_mappings()
            undo.pop_all()
            self.mappings.forget(entries if relist else ())
            self.look(Progress())

    def remove(self, sources: Sequence[Path], progress: Progress) -> None:
        with progress.holding(self._lock):
            known = list(dict.fromkeys([*self.settings.sources, *self.look(progress), *self.mappings.names]))
            names = [
                path.as_posix() if path.as_posix() in known else source_name(path, self.directory, known)
                for path in sources
            ]
            for path, name in zip(sources, names, strict=True):
                if name not in known:
                    raise InputError(f"{path} is not a source.", hint=f"The sources are: {', '.join(known) or 'none'}.")
            self.load({}, names, progress, self.warnings.append)
            self.mappings.forget(names)

    def load(
        self,
        files: Mapping[str, tuple[Path, TableOptions | None]],
        removed: Collection[str],
        progress: Progress,
        warn: Callable[[str], None],
        declare: Callable[[list[Entity]], None] | None = None,
    ) -> tuple[dict[str, int], Intake]:
        """Import `files`, which are by source name, take out the `removed` sources, and say so in the settings.

        What its options leave open is as at a file's last import. `declare` gets the missing terms before the commit.
        """
        undo = ExitStack()

        # Listed first and committed second: if the process dies in between, the next opening imports them again.
        def list_sources() -> None:
            intake.finish(self.directory)
            undo.callback(list_as(self.directory, dict.fromkeys(removed) | intake.to_keep(), dict.fromkeys(removed)))
            if declare and intake.new_terms:
                declare(intake.new_terms)

        with progress.holding(self._lock):
            self.look(progress)
            engine, known = (
                self._current_engine(progress, dict.fromkeys(removed)),
                read_settings(self.directory).sources,
            )
            chosen = {name: (how or DETECT).over(known.get(name, DETECT)) for name, (_, how) in files.items()}
            try:
                with Intake({name: file for name, (file, _) in files.items()}, chosen, engine.names, warn) as intake:
                    tellings = intake.tellings(progress)
                    counts = engine.load(tellings, progress, removed, list_sources, unique_names=self._unique_names)
            except BaseException:
                undo.close()
                raise
            self.settings = replace(self.settings, sources=read_settings(self.directory).sources)
            self.look(Progress())
            return counts, intake

    def move(self, location: Location, progress: Progress) -> None:
        """The old store is removed only once the new one is complete, and named in the settings."""
        if str(location) == str(self.location):
            raise InputError(f"The project's data is in {location} already.")
        if location.url and is_one_of(Path(str(location.url.database)), self.mappings.source_files()):
            raise InputError("This database is a mapping's source, and is only read.", file=location.url.database)
        with progress.holding(self._lock):
            self.engine(progress)
            old, new, made = self._database, self._open(location), False
            try:
                made = self._migrate(new, location, progress)
                copy_told(old, new, progress)
                self._database, self._engine = new, None
                self.engine(progress)
                change_settings(self.directory, lambda settings: replace(settings, db=str(location)))
            except BaseException:
                self._database, self._engine = old, None
                with suppress(WinnowError):
                    (new.destroy if made else new.close)()
                raise
            self.location, self.settings = location, replace(self.settings, db=str(location))
            try:
                old.destroy()
            except WinnowError as error:
                raise UnfinishedError(f"The data is now in {location}, but the old store is left.\n{error}") from error

    def close(self) -> None:
        self.mappings.databases.close()
        self._database.close()

    def discard(self) -> None:
        """Close, and remove the store if it was made for this opening."""
        if self._made_store:
            self._made_store = False
            self.mappings.databases.close()
            self._database.destroy()
        else:
            self.close()

    def _private(self) -> Path:
        return private_folder(self.directory)

    def _open(self, location: Location) -> Database:
        return location.open(self._private, f"winnow_{self.settings.id}")

    def _migrate(self, database: Database, location: Location, progress: Progress) -> bool:
        return migrate(database, self.settings.id if location.is_external else None, progress)

    def _follow_settings(self) -> None:
        """A store that has been deleted may still answer, without what has been imported since."""
        with suppress(InputError):  # a file that is being edited stops no query
            if (content := read_bytes(self.directory / FILE_NAME)) != self._seen_settings:
                if (now := read_settings(self.directory)).db != self.settings.db:
                    raise UnfinishedError(f"The project's data is now in {locate(now.db)}. Open the project again.")
                self._seen_settings, self.mappings.listed = content, now.mappings

    def _current_engine(self, progress: Progress, coming: Mapping[str, Vocabulary | None] | None = None) -> Engine:
        self._follow_settings()
        own, mapped = self.document.current(progress), self.mappings.current(progress, coming or {})
        if self._made_of is None or self._made_of[:2] != (own.digest, mapped):
            self._engine, self._made_of = None, (own.digest, mapped, enriched(own, mapped.vocabularies, progress))
        revision = self._made_of[2]
        digest = f"{revision.digest}:{fact_files.digest(self.directory)}"
        if self._engine is None or self._engine.digest != digest:
            edits, facts_digest = fact_files.read_with_digest(self.directory)
            digest = f"{revision.digest}:{facts_digest}"
            named = mapped_predicates(mapped.vocabularies.values())
            # An unknown name may then be right, and an error about it would hide the caveat.
            names = revision.names if mapped.is_whole else replace(revision.names, incomplete=True)
            self._engine = Engine(
                self._database, revision.tbox, names, edits, digest, mapped.virtual, named, mapped.stamp
            )
        return self._engine
