"""`Project`: the one door for scripts, the command line and the window."""

import os
import secrets
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self, TypeAlias

from workbench.answering.matches import Matches
from workbench.answering.reading import Question, Reading
from workbench.answering.report import Report, Status
from workbench.answering.result import Result
from workbench.errors import InputError
from workbench.logic.ontology import Ontology
from workbench.progress import Progress
from workbench.project import saved_queries, sources, trust
from workbench.project.backing import Backing
from workbench.project.folder import NewFolder, add_example, add_ontology, new_folder
from workbench.project.settings import FILE_NAME, Settings, read_settings, write_settings
from workbench.store.databases import Location, locate

PathLike: TypeAlias = str | os.PathLike[str]
# Writes a new project's files, and returns its settings with the ontology if it has read that.
_Filler: TypeAlias = Callable[[NewFolder], tuple[Settings, Ontology | None]]


@dataclass(frozen=True)
class ImportSummary:
    facts: dict[str, int]  # by source
    warnings: list[str]
    consistent: bool


class Project:
    """An ontology, its data and saved queries. Make one with `create`, `open` or `temporary`, and close it.

    Every call sees the ontology file as it is then: if it has changed, the model is rebuilt first.
    A project may be used from several threads.
    """

    def __init__(self, backing: Backing, unique_names: bool) -> None:
        self.unique_names = unique_names  # a change here is not saved
        self._backing = backing
        self._closed = False
        self._at_close = ExitStack()
        self._at_close.callback(backing.close)

    @classmethod
    def create(
        cls,
        directory: PathLike,
        ontology: PathLike | None = None,
        db: str = "sqlite",
        *,
        example: str | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """A new project, with a copy of `ontology` or of an `example`, or else empty. If it fails, nothing is left."""
        if ontology is not None and example is not None:
            raise InputError("An example has its own ontology. Give one or the other.")
        progress = progress or Progress()

        def fill(folder: NewFolder) -> tuple[Settings, Ontology | None]:
            if example is not None:
                return add_example(folder, example), None
            return add_ontology(folder, None if ontology is None else Path(ontology), progress)

        return cls._create(directory, db, fill, progress)

    @classmethod
    def open(cls, directory: PathLike, db: str | None = None, *, progress: Progress | None = None) -> Self:
        """`db` is used in place of the project's own database, until the project is closed.

        A database outside the folder is contacted only if this user has named it, now or before.
        """
        path = Path(directory)
        path = path.parent if path.name == FILE_NAME else path
        settings = read_settings(path)
        location = locate(settings.db if db is None else db)
        if db is None and location.is_external and not trust.is_trusted(str(location)):
            raise trust.UntrustedDatabaseError(str(location), path / FILE_NAME)
        return cls._started(path, settings, location, progress or Progress())

    @classmethod
    def temporary(
        cls,
        ontology: PathLike | None = None,
        data: Iterable[PathLike] | PathLike = (),
        db: str = "sqlite",
        *,
        example: str | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """A project that is removed when it is closed, from its database too."""
        with ExitStack() as stack:
            parent = stack.enter_context(tempfile.TemporaryDirectory(prefix="winnow-", ignore_cleanup_errors=True))
            project = cls.create(Path(parent, example or "temporary"), ontology, db, example=example, progress=progress)
            stack.callback(project._backing.discard)
            if files := _paths(data):
                project.warnings.extend(project.import_files(files, progress=progress).warnings)
            project._at_close.enter_context(stack.pop_all())
        return project

    @classmethod
    def _create(cls, directory: PathLike, db: str, fill: _Filler, progress: Progress) -> Self:
        location = locate(db)
        with new_folder(Path(directory)) as folder:
            settings, parsed = fill(folder)
            settings = replace(settings, db=str(location), id=secrets.token_hex(6))
            write_settings(folder.directory, settings)
            return cls._started(folder.directory, settings, location, progress, parsed)

    @classmethod
    def _started(
        cls, directory: Path, settings: Settings, location: Location, progress: Progress, parsed: Ontology | None = None
    ) -> Self:
        backing = Backing(directory, settings, location)
        try:
            backing.start(progress, parsed)
        except BaseException:
            backing.discard()
            raise
        if location.is_external:
            trust.trust(str(location))
        return cls(backing, settings.unique_names)

    @property
    def directory(self) -> Path:
        return self._backing.directory

    @property
    def ontology_file(self) -> Path:
        return self._backing.ontology_file

    @property
    def db(self) -> str:
        """`sqlite`, or the database's URL without its password."""
        return str(self._backing.location)

    @property
    def warnings(self) -> list[str]:
        """What came up while the project was opened, as the data that it lists was imported."""
        return self._backing.warnings

    def import_files(self, paths: Iterable[PathLike] | PathLike, *, progress: Progress | None = None) -> ImportSummary:
        """Import tables, RDF files and folders of them, whole or not at all. A known file's facts are replaced."""
        self._must_be_open()
        warnings: list[str] = []
        try:
            found = sources.data_files(_paths(paths), self.ontology_file, warnings.append)
            files = {sources.source_name(file, self.directory): file for file in found}
            counts = self._backing.load(files, progress or Progress(), warnings.append)
        except InputError as error:
            error.cause = f"{error.cause}{'' if error.cause.endswith(('.', '?')) else '.'} Nothing was imported."
            raise
        with self._reading(None) as reading:
            warnings += [*reading.data_warnings(), *reading.state.caveats]
            return ImportSummary(counts, list(dict.fromkeys(warnings)), reading.state.consistent)

    def query(
        self,
        query: PathLike,
        strategy: str = "auto",
        *,
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """The certain answers. `query` is a file, the name of a saved query, or the text itself."""
        question = self._question(query, ground)
        with self._reading(progress, timeout) as reading:
            return reading.answer(question, strategy)

    def matches(
        self,
        query: PathLike,
        *,
        sample: int | None = None,
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Matches:
        """The matches in the canonical model, with verdicts. All are counted; `sample` limits how many of each
        verdict are kept."""
        question = self._question(query, ground)
        with self._reading(progress, timeout) as reading:
            return reading.matches(question, sample)

    def sql(
        self, query: PathLike, strategy: str = "auto", *, ground: bool = False, progress: Progress | None = None
    ) -> str:
        """The SQL that `query` would run, without running it."""
        question = self._question(query, ground)
        with self._reading(progress) as reading:
            return reading.sql(question, strategy)

    def check(self, *, progress: Progress | None = None) -> Report:
        """Conflicts, unsatisfiable classes, loops, and the axioms that are not used."""
        with self._reading(progress) as reading:
            return reading.report()

    def status(self, *, progress: Progress | None = None) -> Status:
        """Sizes, sources and consistency. Unlike `check`, it searches nothing."""
        with self._reading(progress) as reading:
            return reading.status()

    def saved_queries(self) -> dict[str, Path]:
        return saved_queries.saved_queries(self.directory)

    def save_query(self, name: str, text: str) -> Path:
        return saved_queries.save_query(self.directory, name, text)

    def close(self) -> None:
        self._closed = True
        self._at_close.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _question(self, query: PathLike, ground: bool) -> Question:
        return Question(*saved_queries.find_query(query, self.directory), ground, self.unique_names)

    def _must_be_open(self) -> None:
        if self._closed:
            raise InputError("The project is closed.")

    @contextmanager
    def _reading(self, progress: Progress | None, timeout: float | None = None) -> Iterator[Reading]:
        self._must_be_open()
        progress = progress or Progress()
        engine = self._backing.engine(progress)
        missing = [f"The source {name} is not loaded: there is no such file." for name in self._backing.missing_sources]
        with progress.time_limit(timeout), engine.reading(progress, missing) as reading:
            yield reading


def _paths(paths: Iterable[PathLike] | PathLike) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
