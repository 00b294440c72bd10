"""What the Project menu does."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from workbench.answering.report import Status
from workbench.bench.generate import generate
from workbench.errors import CancelledError, WinnowError
from workbench.gui import dialogs
from workbench.gui.context import Context
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.project import ImportSummary, Project
from workbench.project.trust import UntrustedDatabaseError

_DATA = "Tables and RDF (*.csv *.tsv *.ttl *.nt *.nq *.trig *.rdf *.owl *.xml *.gz);;All files (*)"
_ONTOLOGIES = "Ontologies (*.owl *.ofn *.ttl *.rdf *.xml *.nt *.gz);;All files (*)"


class ProjectActions:
    def __init__(self, context: Context, window: QWidget) -> None:
        self._context = context
        self._window = window

    def open(self, directory: str, db: str | None = None, then: Callable[[], object] = lambda: None) -> None:
        def failed(error: WinnowError) -> None:
            if isinstance(error, UntrustedDatabaseError) and self._window.isVisible():
                dialogs.confirm(self._window, error.cause, "Connect", lambda: self.open(directory, error.db, then))
            elif not isinstance(error, CancelledError):
                self._context.report(error)

        self._context.open("Opening", lambda progress: Project.open(directory, db, progress=progress), then, failed)

    def open_example(self, name: str, db: str | None = None, then: Callable[[], object] = lambda: None) -> None:
        self._context.open("Opening", lambda p: Project.temporary(db=db or "sqlite", example=name, progress=p), then)

    def ask_open(self) -> None:
        if directory := QFileDialog.getExistingDirectory(self._window, "Open a project folder"):
            self.open(directory)

    def ask_new(self) -> None:
        ontology, _ = QFileDialog.getOpenFileName(self._window, "Choose the ontology", filter=_ONTOLOGIES)
        if ontology and (directory := self._ask_folder(Path(ontology).name.partition(".")[0])):
            self._context.open("Creating", lambda progress: Project.create(directory, ontology, progress=progress))

    def ask_generate(self) -> None:
        count, chosen = QInputDialog.getInt(self._window, "Generate LUBM∃", "Universities:", 1, 1, 1_000)
        if chosen and (directory := self._ask_folder(f"lubm-{count}")):
            self._context.open("Generating", lambda progress: generate(directory, count, progress=progress))

    def ask_import(self) -> None:
        if files := QFileDialog.getOpenFileNames(self._window, "Import data", filter=_DATA)[0]:
            self.import_files(files)

    def import_files(self, files: Sequence[str]) -> None:
        if (project := self._context.project) is None:
            return

        def work(progress: Progress) -> tuple[ImportSummary, Status]:
            return project.import_files(files, progress=progress), project.status()

        def done(outcome: tuple[ImportSummary, Status]) -> None:
            summary, status = outcome
            self._context.update(status)
            headline = f"Imported {counted(sum(summary.facts.values()), 'fact')}."
            dialogs.inform(self._window, "\n\n".join([headline, *summary.warnings]))

        self._context.tasks.start("Importing", work, done)

    def check(self) -> None:
        if (project := self._context.project) is not None:
            self._context.tasks.start(
                "Checking",
                lambda progress: str(project.check(progress=progress)),
                lambda report: dialogs.show_text(self._window, "Check", report),
            )

    def _ask_folder(self, suggestion: str) -> str:
        return QFileDialog.getSaveFileName(self._window, "Name the new project's folder", suggestion)[0]
