"""Sources, mappings and facts."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from workbench.answering.facts import Facts, find_facts, select_facts
from workbench.formats.tables import Preview, TableOptions
from workbench.progress import Progress
from workbench.project import editing, trust
from workbench.project.calls.arguments import PathLike, as_addresses, as_path, as_paths, as_texts
from workbench.project.calls.base import Base
from workbench.project.fact_files import change_fact_edits, read_fact_edits
from workbench.project.importing import ImportSummary, import_paths
from workbench.project.mappings import mapping_actions
from workbench.project.mappings.bootstrapping import Wishes, add_bootstrapped
from workbench.project.mappings.mapping_info import MappingInfo, MappingProblem, first_few
from workbench.project.sources import SourceInfo, preview_file, source_name
from workbench.store.databases import locate


class DataCalls(Base):
    def import_files(
        self,
        paths: Iterable[PathLike] | PathLike,
        *,
        options: TableOptions | None = None,
        progress: Progress | None = None,
    ) -> ImportSummary:
        """Import tables, RDF files and folders of them, whole or not at all. A known file's facts are replaced.

        `options` correct how the tables are read, and are kept for the next import of each.
        """
        return self.import_each(dict.fromkeys(as_paths(paths), options), progress or Progress(), saves=True)

    def import_each(
        self, paths: Mapping[Path, TableOptions | None], progress: Progress, saves: bool = False
    ) -> ImportSummary:
        """Not public: one import, with other options for each path. Unless it `saves`, it leaves the ontology alone."""
        self._must_be_open()
        save = self._save if saves else None
        return import_paths(self._backing, paths, self.own_files, self.unique_names, progress, save)

    def preview(self, file: PathLike, options: TableOptions | None = None) -> Preview:
        """How `import_files` would read the start of a table or an RDF file; of a workbook, its first chosen sheet."""
        return next(self.previews(Path(file), options))

    def previews(self, file: Path, options: TableOptions | None) -> Iterator[Preview]:
        """Not public: one for each sheet."""
        chosen = (options or TableOptions()).over(self.options_of(file))
        return preview_file(file, self.document.current(Progress()).names, chosen)

    def options_of(self, file: Path) -> TableOptions:
        """Not public."""
        sources = self._backing.settings.sources
        return sources.get(source_name(file, self.directory, sources), TableOptions())

    def sources(self, *, progress: Progress | None = None) -> list[SourceInfo]:
        with self.reading(progress):
            return self._backing.sources

    def remove_sources(self, sources: Iterable[PathLike] | PathLike, *, progress: Progress | None = None) -> None:
        """Take out these sources or mappings. Each is given by its name or its file, which is left alone."""
        self._must_be_open()
        self._backing.remove(as_paths(sources), progress or Progress())

    def add_mapping(
        self, file: PathLike, source_db: PathLike, *, materialise: bool = False, progress: Progress | None = None
    ) -> MappingInfo:
        """Map a database's rows to facts, whole or not at all. A known file gets this source and this mode."""
        self._must_be_open()
        return mapping_actions.add(self._backing, Path(file), os.fspath(source_db), materialise, progress or Progress())

    def map_in_passing(self, files: Iterable[PathLike], source_dbs: Iterable[PathLike], progress: Progress) -> None:
        """Not public: virtual mappings, until the project is closed."""
        for file, db in mapping_actions.paired(as_paths(files), as_addresses(source_dbs)):
            self.warnings.extend(first_few(mapping_actions.add_in_passing(self._backing, file, db, progress)))

    def mappings(self, *, progress: Progress | None = None) -> list[MappingInfo]:
        """No source is contacted for this."""
        self._must_be_open()
        return list(self._backing.describe_mappings(progress or Progress()).values())

    def refresh(
        self, names: Iterable[PathLike] | PathLike = (), *, progress: Progress | None = None
    ) -> list[MappingInfo]:
        """Materialise these mappings again, or all that are materialised, whole or not at all."""
        self._must_be_open()
        return mapping_actions.refresh(self._backing, as_paths(names), progress or Progress())

    def check_mapping(
        self, name: PathLike, source_db: PathLike | None = None, *, progress: Progress | None = None
    ) -> list[MappingProblem]:
        """All that is wrong with it, in its rows too. With a `source_db`, the file need not have been added."""
        self._must_be_open()
        db = None if source_db is None else os.fspath(source_db)
        return mapping_actions.check(self._backing, Path(name), db, progress or Progress())

    def bootstrap(
        self,
        source_db: PathLike,
        file: PathLike | None = None,
        *,
        base: str | None = None,
        tables: Iterable[str] = (),
        materialise: bool = False,
        progress: Progress | None = None,
    ) -> MappingInfo:
        """Write a new mapping `file` for these `tables` or all, add it, and save its axioms to the ontology."""
        self._must_be_open()
        wishes = Wishes(as_path(file), base, as_texts(tables), materialise)
        return add_bootstrapped(self._backing, os.fspath(source_db), wishes, self._save, progress or Progress())

    def facts(
        self,
        predicate: str | None = None,
        *,
        containing: str = "",
        which: str = "all",
        limit: int | None = None,
        progress: Progress | None = None,
    ) -> Facts:
        """The facts about named terms: "told", "inferred" or "all", of one class or property or of any."""
        with self.reading(progress) as reading:
            selection = select_facts(reading.names, predicate, containing, which)
            return find_facts(reading.with_facts(selection.predicate and selection.predicate[:1]), selection, limit)

    def edit_facts(
        self, add: Iterable[str] = (), delete: Iterable[str] = (), *, progress: Progress | None = None
    ) -> None:
        """Add and delete single facts, such as `Student(ann)`. A deleted fact stays out of later imports."""
        with self.reading(progress) as reading:
            before = read_fact_edits(self.directory)
            after = editing.fact_edits(reading, before, as_texts(add), as_texts(delete))
        change_fact_edits(self.directory, before, after)

    def move_to(self, db: str, *, progress: Progress | None = None) -> None:
        """Move the data to another database. The old store is removed once the new one is complete."""
        self._must_be_open()
        self._backing.move(location := locate(db), progress or Progress())
        if location.is_external:
            trust.trust(str(location))
