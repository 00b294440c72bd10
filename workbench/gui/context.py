"""What every part of the window shares: the open project, the edits to it, and the running tasks."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from workbench.answering.caveats import AxiomCaveat
from workbench.answering.reading import Reading
from workbench.answering.report import Ignored, Status
from workbench.answering.summary_verdict import Verdict
from workbench.errors import CancelledError, WinnowError
from workbench.formats import completion
from workbench.formats.axioms import Notation, show_axiom
from workbench.gui.preferences import Preferences
from workbench.gui.tasks import Latest, Tasks
from workbench.logic.axioms import Axiom
from workbench.logic.edits import MAIN, Changes, Edit
from workbench.logic.fact_edits import FactEdits
from workbench.logic.names import Names
from workbench.progress import Progress
from workbench.project.fact_files import change_fact_edits
from workbench.project.mappings.mapping_editing import yielding_axioms
from workbench.project.mappings.mapping_info import MappingInfo
from workbench.project.outline import Outline
from workbench.project.project import Project

_T = TypeVar("_T")
_MAX_CAVEATS = 500


class Context(QObject):
    opened = Signal()  # another project, or none
    edited = Signal()  # something that is not saved has changed
    outdated = Signal()  # the model is no longer that of the ontology and the data
    ontology_changed = Signal()  # `outline` is new
    model_changed = Signal()  # `status` is new
    status_changed = Signal()  # `status`, `verdict`, `problem` or `is_stale`
    checked = Signal()  # `verdict` is new
    mappings_listed = Signal()  # `mappings`, or the file of one, may have changed
    display_changed = Signal()  # `notation` or `labels`
    file_chosen = Signal()  # `file`
    requested = Signal(str, object)  # a workspace, and what it should show
    summarised = Signal(object)  # a query has run with the strategy summary: its `SummaryRun`
    noted = Signal(str)
    _failed_to_write = Signal(object)

    def __init__(self, report: Callable[[WinnowError], object], preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self.report = report
        self.preferences = preferences
        self.tasks = Tasks(self._report, self)
        self.undo = QUndoStack(self)
        self.project: Project | None = None
        self.untitled = False  # the project is temporary, so saving asks for a folder
        self.sources_changed = False  # since it was opened
        self.outline: Outline | None = None
        self.file = MAIN  # the one of the ontology's files that gets new axioms
        self.status: Status | None = None
        self.verdict: Verdict | None = None  # of the complete check, if the user has asked for it of this model
        self.mappings: list[MappingInfo] = []
        self.yielding_axioms: list[str] = []  # the mappings that do, whose axioms `outline` lacks
        self.is_stale = False
        self.problem: WinnowError | None = None  # why the model could not be brought up to date
        self.notation: Notation = "dl" if preferences.text("notation") == "dl" else "manchester"
        self.labels = preferences.text("labels") == "yes"
        self._refresh, self._listing = Latest(self.tasks), Latest(self.tasks)
        self._writer = ThreadPoolExecutor(1)
        self._watcher = QFileSystemWatcher(self)
        # Another tool may write the file in several steps.
        self._settled = QTimer(self, singleShot=True, interval=300)
        self._watcher.fileChanged.connect(lambda: self._settled.start())
        self._settled.timeout.connect(self.refresh)
        self.undo.indexChanged.connect(self.edited)
        self._failed_to_write.connect(self._report)

    @property
    def names(self) -> Names:
        """Those of the ontology and of the data."""
        return self.status.names if self.status else self.outline.names if self.outline else Names()

    @property
    def virtual_mappings(self) -> list[MappingInfo]:
        """Their facts are not in the stored model."""
        return [each for each in self.mappings if not each.materialised]

    @property
    def mapping_fault(self) -> tuple[str | None, str] | None:
        """Why some mapped facts cannot be had, and whose they are if that is known."""
        for each in self.mappings:
            if each.warnings and each.facts is None:
                return each.name, each.warnings[0]
        failure = self.status.failure if self.status else ""
        owners = (each.name for each in self.virtual_mappings if each.name in failure or each.source_db in failure)
        return (next(owners, None), failure) if failure else None

    @property
    def ignored(self) -> Ignored:
        """The axioms that are not used in full with this data, once the model is up to date."""
        return self.status.ignored_axioms if self.status and not self.is_stale else {}

    @property
    def is_refreshing(self) -> bool:
        return self._refresh.running

    def show(self, axiom: Axiom) -> str:
        return show_axiom(axiom, self.outline.names if self.outline else Names(), self.notation, self.labels)

    def show_caveat(self, caveat: str) -> str:
        """One that is about an axiom has it in the user's notation."""
        if not isinstance(caveat, AxiomCaveat):
            return caveat
        return f"{self.show(caveat.entry.axiom)}\n  {caveat.entry.extent.capitalize()}: {caveat.entry.reason}."

    def show_caveats(self, caveats: Sequence[str]) -> str:
        more = [f"and {len(caveats) - _MAX_CAVEATS:,} more"] * (len(caveats) > _MAX_CAVEATS)
        return "\n\n".join([*map(self.show_caveat, caveats[:_MAX_CAVEATS]), *more])

    def set_display(self, notation: Notation, labels: bool) -> None:
        self.notation, self.labels = notation, labels
        self.preferences.set("notation", notation)
        self.preferences.set("labels", "yes" if labels else "no")
        self.display_changed.emit()

    def choose_file(self, name: str) -> None:
        if name != self.file:
            self.file = name
            self.file_chosen.emit()

    def adopt(self, project: Project | None, untitled: bool = False) -> None:
        """Close the project that is open, and take this one."""
        self.tasks.stop()
        self._settled.stop()
        self.finish_writing()
        if self.project is not None:
            self.write_later(self.project.close)  # removing a temporary store takes a while
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        self.undo.clear()
        self.project, self.untitled, self.sources_changed = project, untitled, False
        self.outline = self.status = self.verdict = self.problem = None
        self.file, self.mappings, self.yielding_axioms = MAIN, [], []
        self.opened.emit()
        self.mappings_listed.emit()
        self.status_changed.emit()
        self.refresh()

    def edit(self, title: str, edit: Edit | Changes, facts: tuple[FactEdits, FactEdits] | None = None) -> bool:
        """One step that can be undone. `facts` are the single facts before and after. False if it does nothing."""
        if self.project is None:
            return False
        facts = facts if facts and facts[0] != facts[1] else None
        if not self._write_facts(facts):
            return False
        if (effective := self.project.document.apply(edit, self.file)) or facts:
            self.undo.push(_Command(title, self, effective, facts))
        return bool(effective or facts)

    def replay(self, edit: Changes, facts: tuple[FactEdits, FactEdits] | None) -> None:
        if self.project is not None:
            self._write_facts(facts)
            self.project.document.apply(edit)
            self.refresh(is_stale=True)

    def note_verdict(self, verdict: Verdict) -> None:
        self.verdict = verdict
        self.status_changed.emit()
        self.checked.emit()

    def note_new_sources(self) -> None:
        """After an import or a removal, which cannot be undone."""
        self.sources_changed = True
        self.edited.emit()
        self.refresh(is_stale=True)

    def refresh(self, is_stale: bool = False) -> None:
        """Index the ontology and then complete the model, in the background, if either has changed."""
        if (project := self.project) is None:
            return
        self._watch(project)
        if is_stale:
            self.is_stale = True
            self.outdated.emit()
            self.status_changed.emit()

        def index(progress: Progress) -> Outline:
            outline = project.document.outline(progress)
            completion.prepare(outline.names)
            return outline

        def complete(progress: Progress) -> Status:
            status = project.status(progress=progress)
            completion.prepare(status.names)
            return status

        def indexed(outline: Outline) -> None:
            self._refresh.start("Updating the model", complete, self._completed, self._not_completed)
            self._watch(project)
            if outline is not self.outline:
                self.outline = outline
                self.file = self.file if self.file in outline.closure.parts else MAIN
                self.ontology_changed.emit()

        self.list_mappings()  # first too, since the model may take long or fail because of one
        self._refresh.start("Reading the ontology", index, indexed, self._not_completed)

    def list_mappings(self) -> None:
        if (project := self.project) is None:
            return

        def work(progress: Progress) -> tuple[list[MappingInfo], list[str]]:
            mappings = project.mappings(progress=progress)
            return mappings, yielding_axioms(project, (each.name for each in mappings))

        def listed(found: tuple[list[MappingInfo], list[str]]) -> None:
            self.mappings, self.yielding_axioms = found
            self._watch(project)
            self.mappings_listed.emit()

        self._listing.start(None, work, listed, lambda _: None)  # the status bar has the error

    def reading(self, look: Callable[[Reading], _T], strategy: str = "auto") -> Callable[[Progress], _T]:
        """Work for a task: one look at the store of the project that is open now."""
        project = self.project
        assert project is not None

        def work(progress: Progress) -> _T:
            with project.reading(progress, strategy=strategy) as reading:
                return look(reading)

        return work

    def write_later(self, write: Callable[[], None]) -> None:
        """Off the window's thread, and in order."""

        def run() -> None:
            try:
                write()
            except WinnowError as error:
                self._failed_to_write.emit(error)

        self._writer.submit(run)

    def finish_writing(self) -> None:
        self._writer.submit(lambda: None).result()

    def _watch(self, project: Project) -> None:
        """A file that is replaced, as by a save, has to be watched anew."""
        files = {str(file) for file in (*project.document.files, *(m.file for m in self.mappings)) if file.exists()}
        if new := files.difference(self._watcher.files()):
            self._watcher.addPaths(list(new))

    def _completed(self, status: Status) -> None:
        if self.mappings:  # completing may have materialised one
            self.list_mappings()
        is_new = self.is_stale or self.status is None or self.status.generation != status.generation
        self.status, self.problem, self.is_stale = status, None, False
        self.verdict = None if is_new else self.verdict
        self.status_changed.emit()
        if is_new:
            self.model_changed.emit()

    def _not_completed(self, error: WinnowError) -> None:
        self.problem, self.is_stale = error, True
        self.outdated.emit()
        self.status_changed.emit()
        if self.status is None and not isinstance(error, CancelledError):
            self.report(error)

    def _write_facts(self, facts: tuple[FactEdits, FactEdits] | None) -> bool:
        try:
            if facts is not None and self.project is not None:
                change_fact_edits(self.project.directory, *facts)
        except WinnowError as error:
            self.report(error)
            return False
        return True

    def _report(self, error: WinnowError) -> None:
        self.report(error)


class _Command(QUndoCommand):
    def __init__(self, title: str, context: Context, edit: Changes, facts: tuple[FactEdits, FactEdits] | None) -> None:
        super().__init__(title)
        self._noted = context.noted
        self._undo = partial(context.replay, edit.inverse, facts and (facts[1], facts[0]))
        self._redo = partial(context.replay, edit, facts)

    def undo(self) -> None:
        self._undo()
        self._noted.emit(f"Undone: {self.text()}.")

    def redo(self) -> None:
        self._redo()
