"""`Project`: the one door for scripts, the command line and the window. Here it is made; `calls/` has the rest."""

import secrets
import tempfile
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Self

from workbench.errors import InputError
from workbench.progress import Progress
from workbench.project import trust
from workbench.project.backing import Backing
from workbench.project.calls.arguments import PathLike, as_addresses, as_paths
from workbench.project.calls.checks import CheckCalls
from workbench.project.calls.data import DataCalls
from workbench.project.calls.exports import ExportCalls
from workbench.project.calls.ontology import OntologyCalls
from workbench.project.calls.queries import QueryCalls
from workbench.project.file_names import portable
from workbench.project.folder import Filled, NewFolder, add_copy, add_example, add_imports, add_ontology, new_folder
from workbench.project.loading import Loader
from workbench.project.mappings import mapping_actions
from workbench.project.mappings.mapping_info import first_few
from workbench.project.resources import example_directory
from workbench.project.settings import FILE_NAME, Settings, read_settings, write_settings
from workbench.store.databases import Location, locate


class Project(DataCalls, OntologyCalls, QueryCalls, ExportCalls, CheckCalls):
    """An ontology, its data and saved queries. Make one with `create`, `open` or `temporary`, and close it.

    Every call sees the ontology file as it is then: if it has changed, the model is rebuilt first.
    A project may be used from several threads.
    """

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
        progress = progress or Progress()
        return cls._create(directory, db, _filler(ontology, example, progress), progress)

    @classmethod
    def open(
        cls,
        directory: PathLike,
        db: str | None = None,
        *,
        source_db: Iterable[PathLike] | PathLike = (),
        lazily: bool = False,
        progress: Progress | None = None,
    ) -> Self:
        """`db` is used in place of the project's own database, until the project is closed.

        A database outside the folder is contacted only if this user has named it, now or before. `source_db`
        names those of the mappings.
        With `lazily`, a model that is out of date is rebuilt when it is first needed, and not at once.
        """
        path = Path(directory)
        path = path.parent if path.name == FILE_NAME else path
        settings = read_settings(path)
        location = locate(settings.db if db is None else db)
        if db is None and location.is_external and not trust.is_trusted(str(location)):
            raise trust.UntrustedDatabaseError(str(location), path / FILE_NAME)
        named = as_addresses(source_db)
        return cls._started(path, settings, location, progress or Progress(), complete=not lazily, source_dbs=named)

    @classmethod
    def temporary(
        cls,
        ontology: PathLike | None = None,
        data: Iterable[PathLike] | PathLike = (),
        db: str = "sqlite",
        *,
        example: str | None = None,
        mapping: Iterable[PathLike] | PathLike = (),
        source_db: Iterable[PathLike] | PathLike = (),
        materialise: bool = False,
        progress: Progress | None = None,
    ) -> Self:
        """A project that is removed when it is closed, from its database too.

        There is one `source_db` for each `mapping`, or one for all.
        """
        pairs = mapping_actions.paired(as_paths(mapping), as_addresses(source_db))
        name = example or (Path(ontology).name.partition(".")[0] if ontology else "") or "untitled"
        with ExitStack() as stack:
            parent = stack.enter_context(tempfile.TemporaryDirectory(prefix="winnow-", ignore_cleanup_errors=True))
            fill, files = _filler(ontology, example, progress := progress or Progress()), as_paths(data)
            # An import completes the model anyway.
            project = cls._create(Path(parent, portable(name)), db, fill, progress, complete=bool(example or not files))
            stack.callback(project._backing.discard)
            if files:
                project.warnings.extend(project.import_files(files, progress=progress).warnings)
            for file, source in pairs:
                added = project.add_mapping(file, source, materialise=materialise, progress=progress)
                project.warnings.extend(first_few(added.warnings))
            project._at_close.enter_context(stack.pop_all())
        return project

    @classmethod
    def _create(
        cls,
        directory: PathLike,
        db: str,
        fill: Callable[[NewFolder], Filled],
        progress: Progress,
        complete: bool = True,
    ) -> Self:
        location = locate(db)
        with new_folder(Path(directory)) as folder:
            filled = fill(folder)
            settings = replace(filled.settings, db=str(location), id=secrets.token_hex(6))
            write_settings(folder.directory, settings)
            project = cls._started(folder.directory, settings, location, progress, filled.loader, complete)
        if originals := filled.originals:
            project._originals = originals.files
            # The copy cannot know what was wrong with a catalog that stayed behind.
            causes = {each.cause for each in project.document.imports}
            project.warnings.extend(
                f"<{each.iri}>: {each.cause}" for each in originals.missing if each.cause not in causes
            )
        return project

    @classmethod
    def _started(
        cls,
        directory: Path,
        settings: Settings,
        location: Location,
        progress: Progress,
        loader: Loader | None = None,
        complete: bool = True,
        source_dbs: Iterable[str] = (),
    ) -> Self:
        backing = Backing(directory, settings, location)
        backing.document.loader = loader or backing.document.loader
        try:
            mapping_actions.name_sources(backing, source_dbs)
            backing.start(progress)
            if complete:
                backing.engine(progress)
        except BaseException:
            backing.discard()
            raise
        if location.is_external:
            trust.trust(str(location))
        return cls(backing, settings.unique_names)

    def copy(self, directory: PathLike, *, progress: Progress | None = None) -> Self:
        """A new project on SQLite with this one's files and imports. Its sources are imported afresh."""
        progress = progress or Progress()
        return self._create(directory, "sqlite", lambda folder: self.copy_files(folder, progress), progress)

    def copy_files(self, folder: NewFolder, progress: Progress) -> Filled:
        """Not public: all that a copy needs, with the unsaved edits."""
        settings = add_copy(folder, self.directory)
        if not Path(settings.ontology).is_absolute():
            closure, main = self.document.current(progress).closure, folder.directory / settings.ontology
            self.document.write_to(add_imports(folder, closure, self.directory, main, has_home=True), progress)
        return Filled(settings)


def _filler(ontology: PathLike | None, example: str | None, progress: Progress) -> Callable[[NewFolder], Filled]:
    if ontology is not None and example is not None:
        raise InputError("An example has its own ontology. Give one or the other.")
    if example is not None:
        return lambda folder: Filled(add_example(folder, example_directory(example)))
    return lambda folder: add_ontology(folder, None if ontology is None else Path(ontology), progress)
