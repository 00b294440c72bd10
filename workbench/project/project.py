"""`Project`: the one door for scripts, the command line and the window."""

import os
import secrets
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Self, TypeAlias

from workbench.answering.answers import Comparison, Planned, answer, compare, planned
from workbench.answering.class_hierarchy import ClassHierarchy, classify
from workbench.answering.conflicts import Conflicts, all_conflicts
from workbench.answering.explaining.entailments import why_axiom
from workbench.answering.explaining.why import Explanation, why
from workbench.answering.explaining.why_not import WhyNot, why_empty, why_not
from workbench.answering.facts import Facts, find_facts, select_facts
from workbench.answering.judging import judge
from workbench.answering.matches import Matches
from workbench.answering.planning import SUMMARY, check_strategy
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.report import Report, Status, make_report, make_status
from workbench.answering.result import Result, Row
from workbench.answering.rewriting import Rewriting, rewrite
from workbench.answering.summary.checking import report_by_summary, run_summary
from workbench.answering.summary.explaining import why_by_summary, with_hint
from workbench.answering.summary.record import SummaryRun
from workbench.answering.virtual.dependencies import Dependencies, find_dependencies
from workbench.errors import InputError
from workbench.formats.axioms import Notation, show_axiom
from workbench.formats.queries.single_terms import parse_term
from workbench.formats.tables import Preview, TableOptions
from workbench.logic.edits import Changes, Edit
from workbench.logic.names import Names
from workbench.logic.queries import Query
from workbench.logic.terms import IRI, BlankNode, Literal, Term
from workbench.progress import Progress
from workbench.project import editing, linking, mapping_actions, regressions, saved_queries, trust
from workbench.project.backing import Backing
from workbench.project.bootstrapping import Wishes, add_bootstrapped
from workbench.project.exporting import export_rows
from workbench.project.exports import Exported, export_facts, export_ontology
from workbench.project.fact_files import FACT_FILES, change_fact_edits, read_fact_edits
from workbench.project.file_names import portable
from workbench.project.files import is_one_of, must_be_none_of
from workbench.project.finding import Import
from workbench.project.folder import Filled, NewFolder, add_copy, add_example, add_imports, add_ontology, new_folder
from workbench.project.importing import ImportSummary, import_paths
from workbench.project.loading import Loader
from workbench.project.mapping_info import MappingInfo, MappingProblem, first_few
from workbench.project.pins import pinned
from workbench.project.private import STORE_FOLDER
from workbench.project.regressions import Difference
from workbench.project.resources import example_directory
from workbench.project.settings import FILE_NAME, Settings, read_settings, write_settings
from workbench.project.sources import SourceInfo, preview_file, source_name
from workbench.project.testbase import MAX_ABOXES, TestingBase, conjunctive, make_base
from workbench.store.databases import Location, locate

PathLike: TypeAlias = str | os.PathLike[str]
Terms: TypeAlias = Iterable[Term | int | None] | Term


class Project:
    """An ontology, its data and saved queries. Make one with `create`, `open` or `temporary`, and close it.

    Every call sees the ontology file as it is then: if it has changed, the model is rebuilt first.
    A project may be used from several threads.
    """

    def __init__(self, backing: Backing, unique_names: bool) -> None:
        self.unique_names = unique_names  # a change here is not saved
        self.document = backing.document  # not public
        self.saved_files: list[Path] = []  # not public: those that the last edit wrote
        self._backing = backing
        self._originals: list[Path] = []  # the files that it was made from just now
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
        named = _addresses(source_db)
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
        pairs = mapping_actions.paired(_paths(mapping), _addresses(source_db))
        name = example or (Path(ontology).name.partition(".")[0] if ontology else "") or "untitled"
        with ExitStack() as stack:
            parent = stack.enter_context(tempfile.TemporaryDirectory(prefix="winnow-", ignore_cleanup_errors=True))
            fill, files = _filler(ontology, example, progress := progress or Progress()), _paths(data)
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
        return self.import_each(dict.fromkeys(_paths(paths), options), progress or Progress(), saves=True)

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

    def sources(self, *, progress: Progress | None = None) -> list[SourceInfo]:
        with self.reading(progress):
            return self._backing.sources

    def remove_sources(self, sources: Iterable[PathLike] | PathLike, *, progress: Progress | None = None) -> None:
        """Take out these sources or mappings. Each is given by its name or its file, which is left alone."""
        self._must_be_open()
        self._backing.remove(_paths(sources), progress or Progress())

    def add_mapping(
        self, file: PathLike, source_db: PathLike, *, materialise: bool = False, progress: Progress | None = None
    ) -> MappingInfo:
        """Map a database's rows to facts, whole or not at all. A known file gets this source and this mode."""
        self._must_be_open()
        return mapping_actions.add(self._backing, Path(file), os.fspath(source_db), materialise, progress or Progress())

    def mappings(self, *, progress: Progress | None = None) -> list[MappingInfo]:
        """No source is contacted for this."""
        self._must_be_open()
        return list(self._backing.describe_mappings(progress or Progress()).values())

    def refresh(
        self, names: Iterable[PathLike] | PathLike = (), *, progress: Progress | None = None
    ) -> list[MappingInfo]:
        """Materialise these mappings again, or all that are materialised, whole or not at all."""
        self._must_be_open()
        return mapping_actions.refresh(self._backing, _paths(names), progress or Progress())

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
        wishes = Wishes(_named(file), base, _texts(tables), materialise)
        return add_bootstrapped(self._backing, os.fspath(source_db), wishes, self._save, progress or Progress())

    def export_mapping(self, name: PathLike, file: PathLike) -> None:
        """Write a mapping in the syntax that the file's extension names."""
        self._must_be_open()
        mapping_actions.export(self._backing, Path(name), Path(file), self.must_not_be_own)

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
            after = editing.fact_edits(reading, before, _texts(add), _texts(delete))
        change_fact_edits(self.directory, before, after)

    def axioms(self, notation: Notation = "manchester", *, file: PathLike | None = None) -> list[str]:
        """One line for each, in the notation that `edit` reads: "manchester" or "dl". Of one `file`, or of all."""
        revision = self.document.current(Progress())
        ontology = revision.tbox.ontology if file is None else revision.closure.part(Path(file)).ontology
        return [show_axiom(axiom, revision.names, notation) for axiom in ontology.axioms]

    def edit(self, add: Iterable[str] = (), remove: Iterable[str] = (), *, file: PathLike | None = None) -> list[str]:
        """Change the ontology, or only its `file`, and save. Returns a warning for each name that is new."""
        edit, warnings = editing.axiom_edit(
            self.document.outline(Progress()), _texts(add), _texts(remove), _named(file)
        )
        self._save(edit)
        return warnings

    def rename(self, name: str, new_name: str) -> list[str]:
        """Rename a class, property or individual, and save. Returns a warning if the old name had to stay."""
        outline, mapped = self.document.outline(Progress()), self.mapped_names(Progress())
        with self.reading() as reading:
            old = editing.entity(outline, name)
            edit, warnings = editing.renaming(reading, outline, self.directory, old, new_name, mapped)
        self._save(edit)
        return warnings

    def delete(self, name: str) -> list[str]:
        """Remove a class, property or individual with the axioms that mention it, and save. The data stays."""
        outline = self.document.outline(Progress())
        edit, warnings = editing.deleting(outline, editing.entity(outline, name))
        self._save(edit)
        return warnings

    def imports(self, *, progress: Progress | None = None) -> list[Import]:
        """Each `owl:imports` of the ontology and of what it imports, with its file or the cause of its absence."""
        return list(self.document.current(progress or Progress()).closure.imports)

    def add_import(self, what: PathLike, *, file: PathLike | None = None, progress: Progress | None = None) -> str:
        """Make the ontology, or its imported `file`, import a file or an IRI, and save. Returns the IRI."""
        return linking.add(
            self.document, what if isinstance(what, str) else Path(what), _named(file), progress or Progress()
        )

    def remove_import(self, iri: str, *, file: PathLike | None = None, progress: Progress | None = None) -> None:
        """Take the statement out of the `file` that has it, and save. No file is deleted."""
        linking.remove(self.document, iri, _named(file), progress or Progress())

    def locate_import(self, iri: str, file: PathLike, *, progress: Progress | None = None) -> list[str]:
        """Note in the catalog that this import is `file`, which stays where it is. Returns warnings."""
        return linking.locate(self.document, iri, Path(file), progress or Progress())

    def fetch_imports(self, iris: Iterable[str] | None = None, *, progress: Progress | None = None) -> list[Path]:
        """Download these missing imports, or all, into the project. Returns the new files."""
        return linking.fetch(self.document, None if iris is None else _texts(iris), progress or Progress())

    def query(
        self,
        query: PathLike,
        strategy: str = "auto",
        *,
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        max_rows: int | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """`query` is a file, the name of a saved query, or the text itself.

        On inconsistent data, "certain" refuses. The other `semantics` are "iar", "ar" and "brave".
        """
        question = self.question(query, ground, semantics)
        with self.reading(progress, timeout, strategy) as reading:
            return answer(reading, question, strategy, max_rows)

    def matches(
        self,
        query: PathLike,
        *,
        sample: int | None = None,
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Matches:
        """The matches in the canonical model, with verdicts. All are counted; `sample` limits how many of each
        verdict are kept."""
        question = self.question(query, ground, semantics)
        with self.reading(progress, timeout) as reading:
            return judge(reading, question, sample, limit=None)

    def plan(
        self,
        query: PathLike,
        strategy: str = "auto",
        *,
        semantics: str = "certain",
        ground: bool = False,
        progress: Progress | None = None,
    ) -> Planned:
        """How `query` would run, without running it."""
        question = self.question(query, ground, semantics)
        with self.reading(progress, strategy=strategy) as reading:
            return planned(reading, question, strategy)

    def compare(
        self,
        query: PathLike,
        *,
        semantics: str = "certain",
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Comparison:
        """Run `query` under each strategy, time them, and check that they agree."""
        question = self.question(query, False, semantics)
        with self.reading(progress, timeout) as reading:
            return compare(reading, question)

    def rewrite(
        self,
        query: PathLike,
        strategy: str = "perfectref",
        *,
        raw: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Rewriting:
        """`query` with the ontology compiled into it, by "perfectref" or "presto"."""
        question = self.question(query, ground=False)
        with self.reading(progress, timeout) as reading:
            return rewrite(reading, question, strategy, raw)

    def dependencies(self, *, progress: Progress | None = None) -> Dependencies:
        """The ontology's inclusions that the virtual mappings obey already, and the axioms that are so redundant."""
        with self.reading(progress) as reading:
            return find_dependencies(reading)

    def why(
        self,
        query: PathLike,
        row: Terms = (),
        *,
        limit: int = 1,
        strategy: str = "auto",
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Explanation:
        """Up to `limit` justifications of an answer. `row` is a result's, or has each term as a rule would write it."""
        question = self.question(query, ground, semantics)
        check_strategy(strategy)
        with self.reading(progress, timeout, strategy) as reading:
            if strategy == SUMMARY:
                return why_by_summary(reading, question, _row(row, reading.names), limit)
            return with_hint(reading, question, why(reading, question, _row(row, reading.names), limit))

    def why_not(
        self,
        query: PathLike,
        row: Terms | None = None,
        *,
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> WhyNot:
        """What keeps `row` from being an answer, or with none why the result is empty."""
        question = self.question(query, ground, semantics)
        with self.reading(progress, timeout) as reading:
            if row is None and question.parse(reading).columns:
                return why_empty(reading, question)
            return why_not(reading, question, _row(() if row is None else row, reading.names))

    def explain(
        self, statement: str, *, limit: int = 1, timeout: float | None = None, progress: Progress | None = None
    ) -> Explanation:
        """Why a fact or an inclusion follows, such as `Student(ann)`, `A SubClassOf B` or `A SubClassOf Nothing`."""
        with self.reading(progress, timeout) as reading:
            return why_axiom(reading, editing.known_axiom(statement, reading.names, "statement"), limit)

    def conflicts(self, *, progress: Progress | None = None) -> Conflicts:
        with self.reading(progress) as reading:
            return all_conflicts(reading)

    def changes(self, *, progress: Progress | None = None) -> list[Difference]:
        """What each saved query has gained and lost since this was last called for the project."""
        with self.reading(progress) as reading:
            return regressions.since_last_time(reading, self.directory)

    def pin(
        self, name: str, *, semantics: str = "certain", ground: bool = False, progress: Progress | None = None
    ) -> Path:
        """Keep a saved query's answers as those that it is meant to have. Returns their file."""
        with self.reading(progress) as reading:
            return regressions.pin_answers(reading, self.directory, name, semantics, ground)

    def test(
        self, names: Iterable[str] = (), *, timeout: float | None = None, progress: Progress | None = None
    ) -> list[Difference]:
        """Compare these saved queries, or all that are pinned, with their pins."""
        with self.reading(progress, timeout) as reading:
            return list(regressions.against_pins(reading, self.directory, _texts(names)))

    def export(
        self, file: PathLike, what: str = "ontology", *, merge_imports: bool = False, progress: Progress | None = None
    ) -> Exported:
        """Write the "ontology", or the "told" or "inferred" facts, in the syntax that the file's extension names."""
        if what not in ("ontology", "told", "inferred"):
            raise InputError(f'"{what}" cannot be exported.', hint="Choose ontology, told or inferred.")
        if merge_imports and what != "ontology":
            raise InputError("Merging the imports goes with the ontology. Their facts are always exported.")
        closure = self.document.current(progress := progress or Progress()).closure
        self.must_not_be_own(path := Path(file))
        remarks = [] if what == "inferred" else mapping_actions.export_remarks(self._backing)
        if what == "ontology":
            exported = export_ontology(closure, path, merge_imports, progress)
        else:
            with self.reading(progress) as reading:
                exported = export_facts(reading.with_facts(), path, what)
        exported.warnings.extend(remarks)
        return exported

    def export_result(self, result: Result | Matches, file: PathLike, *, progress: Progress | None = None) -> None:
        """Write answers or matches, whole or not at all, in the format that the file's extension names."""
        self.must_not_be_own(Path(file))
        rows = (progress or Progress()).through(result, "Exporting", result.kept)
        export_rows(Path(file), result, rows, self.status(progress=progress).names)

    def check(self, *, page: int = 1, strategy: str = "auto", progress: Progress | None = None) -> Report:
        """A `page` of the conflicts, the unsatisfiable classes, the loops, and the axioms that are not used."""
        check_strategy(strategy)
        with self.reading(progress, strategy=strategy) as reading:
            return (report_by_summary if strategy == SUMMARY else make_report)(reading, page)

    def summary(self, *, timeout: float | None = None, progress: Progress | None = None) -> SummaryRun:
        """Summarise the data, and refine the summary until it is consistent or shows a real conflict."""
        with self.reading(progress, timeout, SUMMARY) as reading:
            return run_summary(reading)

    def hierarchy(self, *, timeout: float | None = None, progress: Progress | None = None) -> ClassHierarchy:
        """The full inferred class hierarchy, from a SHIN tableau. The data plays no part in it."""
        self._must_be_open()
        revision = self.document.current(progress := progress or Progress())
        with progress.time_limit(timeout):
            return classify(revision.tbox, revision.names, progress)

    def testbase(
        self,
        queries: Iterable[PathLike] | PathLike = (),
        *,
        kind: str = "auto",
        depth: int | None = None,
        max_aboxes: int = MAX_ABOXES,
        progress: Progress | None = None,
    ) -> TestingBase:
        """The queries that show whether a reasoner is complete for the ontology, or else these, each with test data."""
        self._must_be_open()
        revision, given = self.document.current(progress := progress or Progress()), dict[str, Query]()
        for number, query in enumerate([queries] if isinstance(queries, str | os.PathLike) else queries, 1):
            with self.reading(progress) as reading:
                given |= [conjunctive(reading, self.question(query, ground=False), number)]
        return make_base(revision.tbox, revision.names, given, kind, depth, max_aboxes, progress)

    def status(self, *, progress: Progress | None = None) -> Status:
        """Sizes, sources and consistency. Unlike `check`, it searches nothing."""
        with self.reading(progress) as reading:
            return make_status(reading)

    def saved_queries(self) -> dict[str, Path]:
        return saved_queries.saved_queries(self.directory)

    def save_query(self, name: str, text: str) -> Path:
        return saved_queries.save_query(self.directory, name, text)

    def move_to(self, db: str, *, progress: Progress | None = None) -> None:
        """Move the data to another database. The old store is removed once the new one is complete."""
        self._must_be_open()
        self._backing.move(location := locate(db), progress or Progress())
        if location.is_external:
            trust.trust(str(location))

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

    def map_in_passing(self, files: Iterable[PathLike], source_dbs: Iterable[PathLike], progress: Progress) -> None:
        """Virtual mappings, until the project is closed."""
        for file, db in mapping_actions.paired(_paths(files), _addresses(source_dbs)):
            self.warnings.extend(first_few(mapping_actions.add_in_passing(self._backing, file, db, progress)))

    def before_closing(self, stop: Callable[[], None]) -> None:
        self._at_close.callback(stop)

    def is_own(self, file: Path) -> bool:
        return is_one_of(file, self._never_exported_to())

    def must_not_be_own(self, file: Path) -> None:
        must_be_none_of(file, self._never_exported_to())

    def options_of(self, file: Path) -> TableOptions:
        sources = self._backing.settings.sources
        return sources.get(source_name(file, self.directory, sources), TableOptions())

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


def _filler(ontology: PathLike | None, example: str | None, progress: Progress) -> Callable[[NewFolder], Filled]:
    if ontology is not None and example is not None:
        raise InputError("An example has its own ontology. Give one or the other.")
    if example is not None:
        return lambda folder: Filled(add_example(folder, example_directory(example)))
    return lambda folder: add_ontology(folder, None if ontology is None else Path(ontology), progress)


def _paths(paths: Iterable[PathLike] | PathLike) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]


def _addresses(dbs: Iterable[PathLike] | PathLike) -> list[str]:
    return [os.fspath(db) for db in ([dbs] if isinstance(dbs, str | os.PathLike) else dbs)]


def _row(terms: Terms, names: Names) -> Row:
    listed = [terms] if isinstance(terms, str | Literal | BlankNode) else terms
    return tuple(
        t if t is None or isinstance(t, IRI | Literal | BlankNode) else parse_term(str(t), names) for t in listed
    )


def _named(file: PathLike | None) -> Path | None:
    return None if file is None else Path(file)


def _texts(texts: Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)
