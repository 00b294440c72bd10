"""Unsaved work: saving it, asking before it is dropped, and keeping a copy in case of a crash."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QFileDialog, QMainWindow

from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.data.workspace import DataWorkspace
from workbench.gui.ontology.workspace import OntologyWorkspace
from workbench.gui.query.workspace import QueryWorkspace
from workbench.gui.shell.recovery import Recovery
from workbench.gui.tasks import Latest
from workbench.gui.widgets import dialogs
from workbench.progress import Progress
from workbench.project.notes import Unsaved
from workbench.project.project import Project

_MILLISECONDS_BETWEEN_COPIES = 1_000
_TEMPORARY_DATA = "temporary data"  # it is on disk, in a folder that only the recovery knows of


def nothing() -> None:
    pass


class Saving(QObject):
    def __init__(
        self,
        window: QMainWindow,
        context: Context,
        ontology: OntologyWorkspace,
        query: QueryWorkspace,
        data: DataWorkspace,
    ) -> None:
        super().__init__(window)
        self._window, self._context, self._ontology, self._query = window, context, ontology, query
        self._editors, self._desk = (ontology, query, data), data.mappings.desk
        self.recovery = Recovery(context)
        self._timer = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_COPIES)
        self._timer.timeout.connect(self.keep_copy)
        self._replacing = Latest(context.tasks)
        context.tasks.changed.connect(self._follow_replacing)
        context.edited.connect(lambda: self._timer.isActive() or self._timer.start())

    @property
    def is_needed(self) -> bool:
        context = self._context
        if context.project is None:
            return False
        in_editors = any(workspace.has_unsaved() for workspace in self._editors)
        return bool(context.project.document.unsaved) or in_editors or self._has_temporary_data

    @property
    def _has_temporary_data(self) -> bool:
        return self._context.untitled and (self._context.undo.index() > 0 or self._context.sources_changed)

    def hold_still(
        self,
        title: str,
        work: Callable[[Progress], Project],
        done: Callable[[Project], object],
        failed: Callable[[WinnowError], object] | None = None,
    ) -> None:
        """A task that ends by replacing the project. Nothing can be edited meanwhile, since that would be lost."""

        def thawed(project: Project) -> None:
            self._follow_replacing()
            done(project)

        self._replacing.start(title, work, thawed, failed)
        self._follow_replacing()

    def _follow_replacing(self) -> None:
        for part in (self._window.centralWidget(), self._window.menuBar()):
            if part:
                part.setEnabled(not self._replacing.running)

    def guard(self, then: Callable[[], object]) -> None:
        """Go on once nothing would be lost."""
        if not self.is_needed or self._context.project is None:
            then()
        else:
            question = f"{self._context.project.directory.name} has changes that are not saved."
            question += "" if self._context.untitled else " Imports and single facts are saved already."
            # Whatever is typed while it saves is asked about in turn.
            dialogs.choose(
                self._window, question, {"Save": lambda: self.save(lambda: self.guard(then)), "Discard": then}
            )

    def save(self, then: Callable[[], object] = nothing) -> None:
        if self._context.untitled:
            self.ask_save_as(then)
        else:
            self._ontology.text.apply(lambda: self._save(then))

    def apply_text(self, then: Callable[[], object]) -> None:
        """Go on once the ontology has what was typed into its text."""
        self._ontology.text.apply(then)

    def ask_save_as(self, then: Callable[[], object] = nothing) -> None:
        if project := self._context.project:
            start = Path(self._context.preferences.text("location", str(Path.home())), project.directory.name)
            if folder := QFileDialog.getSaveFileName(self._window, "Name the project's new folder", str(start))[0]:
                self.save_as(Path(folder), then)

    def save_as(self, directory: Path, then: Callable[[], object] = nothing) -> None:
        """The copy becomes the open project."""
        if (project := self._context.project) is None:
            return
        queries, mappings = self._query.modified_queries(), self._desk.writers().values()

        def work(progress: Progress) -> Project:
            copy = project.copy(directory, progress=progress)
            for name, text in queries.items():
                copy.save_query(name, text)
            for write in mappings:
                write(copy, progress)
            return copy

        def done(copy: Project) -> None:
            self.replace_project(copy)
            then()

        self._ontology.text.apply(lambda: self._desk.if_finished(lambda: self.hold_still("Saving", work, done)))

    def replace_project(self, project: Project | None, untitled: bool = False) -> None:
        """What was unsaved in the old one is given up, and what a crash left in the new one comes back."""
        context = self._context
        is_reopened = bool(context.project and project and context.project.directory == project.directory)
        self.recovery.keep(None)
        if not is_reopened:
            self.recovery.leave()
        if project and not untitled:
            context.preferences.add_recent(project.directory)
        context.adopt(project, untitled)
        self._timer.stop()
        if project and context.preferences.remembers and not is_reopened:
            self.recovery.enter(project.directory, untitled)
            self._recover()
            if notice := self.recovery.notice():
                dialogs.warn(self._window, notice)

    def left_by_a_crash(self) -> tuple[str, bool] | None:
        """A project in which a window has ended with unsaved work, and whether it was temporary."""
        return self.recovery.left_by_a_crash()

    def keep_copy(self) -> None:
        if (project := self._context.project) and self._context.preferences.remembers:
            texts = {key: text for workspace in self._editors for key, text in workspace.unsaved_texts().items()}
            unsaved = Unsaved(
                project.document.unsaved, texts | ({_TEMPORARY_DATA: ""} if self._has_temporary_data else {})
            )
            self.recovery.keep(unsaved)

    def _save(self, then: Callable[[], object]) -> None:
        if (project := self._context.project) is None:
            return

        def saved(files: list[Path]) -> None:
            self._context.edited.emit()
            self._desk.save(lambda: done(files))

        def done(files: list[Path]) -> None:
            self._context.edited.emit()
            self.keep_copy()
            names = ", ".join(file.name for file in files)
            self._context.noted.emit(f"Saved {names}." if files and project.document.imports else "Saved.")
            then()

        try:
            self._query.save(project)
        except WinnowError as error:
            self._context.report(error)
        else:
            self._context.tasks.start("Saving", project.document.save, saved)

    def _recover(self) -> None:
        try:
            unsaved = self.recovery.read()
        except WinnowError as error:
            self._context.report(error)
            return
        if unsaved:
            self._context.edit("recover unsaved edits", unsaved.edit)
            self._context.sources_changed = _TEMPORARY_DATA in unsaved.texts
            self._context.edited.emit()
            for workspace in self._editors:
                workspace.recover(unsaved.texts)
            self._context.noted.emit("Work that was not saved has been recovered.")
