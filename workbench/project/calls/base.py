"""What every call needs of an open project."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Self

from workbench.answering.planning import SUMMARY
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.errors import InputError
from workbench.logic.edits import Changes, Edit
from workbench.progress import Progress
from workbench.project import saved_queries
from workbench.project.backing import Backing
from workbench.project.calls.arguments import PathLike
from workbench.project.fact_files import FACT_FILES
from workbench.project.files import is_one_of, must_be_none_of
from workbench.project.pins import pinned
from workbench.project.private import STORE_FOLDER
from workbench.project.settings import FILE_NAME


class Base:
    def __init__(self, backing: Backing, unique_names: bool) -> None:
        self.unique_names = unique_names  # a change here is not saved
        self.document = backing.document  # not public
        self.saved_files: list[Path] = []  # not public: those that the last edit wrote
        self._backing = backing
        self._originals: list[Path] = []  # the files that it was made from just now
        self._closed = False
        self._at_close = ExitStack()
        self._at_close.callback(backing.close)

    @property
    def directory(self) -> Path:
        return self._backing.directory

    @property
    def ontology_file(self) -> Path:
        return self.document.file

    @property
    def db(self) -> str:
        """`sqlite`, or the database's URL without its password."""
        return str(self._backing.location)

    @property
    def warnings(self) -> list[str]:
        """What came up while the project was opened, as the data that it lists was imported."""
        return self._backing.warnings

    def saved_queries(self) -> dict[str, Path]:
        return saved_queries.saved_queries(self.directory)

    def close(self) -> None:
        self._closed = True
        self._at_close.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # The rest is not public. The window uses it to look at the model in more ways than a script needs.

    @property
    def own_files(self) -> list[Path]:
        """Those that are never imported as data."""
        return [*self.document.files, *(self.directory / name for name in FACT_FILES), *self._backing.mappings.files()]

    def mapped_names(self, progress: Progress) -> dict[str, str]:
        return self._backing.mapped_names(progress)

    def before_closing(self, stop: Callable[[], None]) -> None:
        self._at_close.callback(stop)

    def is_own(self, file: Path) -> bool:
        return is_one_of(file, self._never_exported_to())

    def must_not_be_own(self, file: Path) -> None:
        must_be_none_of(file, self._never_exported_to())

    def question(self, query: PathLike, ground: bool, semantics: str = "certain") -> Question:
        return Question(*saved_queries.find_query(query, self.directory), ground, semantics)

    @contextmanager
    def reading(
        self, progress: Progress | None = None, timeout: float | None = None, strategy: str = "auto"
    ) -> Iterator[Reading]:
        self._must_be_open()
        progress, unique_names = progress or Progress(), self.unique_names and strategy != SUMMARY
        with self._backing.reading(progress, unique_names) as reading, progress.time_limit(timeout):
            yield reading

    def _never_exported_to(self) -> list[Path]:
        sources = {*self._backing.settings.sources, *(source.name for source in self._backing.sources)}
        inside = [self.directory / name for name in (FILE_NAME, *sources)]
        private = (self.directory / STORE_FOLDER).glob("*")
        return [
            *self.own_files,
            *self._originals,
            *self._backing.mappings.source_files(),
            *inside,
            *private,
            *self.saved_queries().values(),
            *pinned(self.directory).values(),
        ]

    def _save(self, edit: Edit | Changes) -> None:
        applied = self.document.apply(edit)
        try:
            self.saved_files = self.document.save(Progress())
        except BaseException:
            self.document.apply(applied.inverse)
            raise

    def _must_be_open(self) -> None:
        if self._closed:
            raise InputError("The project is closed.")
