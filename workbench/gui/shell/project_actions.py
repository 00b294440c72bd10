"""The ways to a project, and what is done to one as a whole."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from workbench.endpoint.doctor import endpoint_trial
from workbench.errors import CancelledError, UnfinishedError, WinnowError
from workbench.gui.context import Context
from workbench.gui.data.importing import import_paths
from workbench.gui.data.mappings.access import Access
from workbench.gui.data.mappings.connect_dialogs import connect_dropped
from workbench.gui.doctor import window_trials
from workbench.gui.shell.export_dialog import ExportDialog
from workbench.gui.shell.new_project import GenerateDialog, NewProjectDialog
from workbench.gui.shell.saving import Saving, nothing
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.file_filters import ONTOLOGIES
from workbench.progress import Progress
from workbench.project.connecting import with_password
from workbench.project.doctor import Diagnosis, diagnose
from workbench.project.dropped import mapped_among, sort_dropped
from workbench.project.project import Project
from workbench.project.settings import read_settings
from workbench.project.trust import UntrustedDatabaseError

Then = Callable[[], object]


class ProjectActions:
    def __init__(self, window: QWidget, context: Context, saving: Saving, run_query: Callable[[str], object]) -> None:
        self._window, self._context, self._saving, self._run_query = window, context, saving, run_query
        self._access = Access(window, context)

    def open(self, directory: str, db: str | None = None, then: Then = nothing, untitled: bool = False) -> None:
        def start(db: str | None) -> None:
            self._start(
                lambda progress: Project.open(directory, db, lazily=True, progress=progress), untitled, then, failed
            )

        def failed(error: WinnowError) -> None:
            can_ask = self._context.preferences.remembers
            if isinstance(error, UntrustedDatabaseError) and can_ask:
                dialogs.choose(
                    self._window,
                    error.cause,
                    {"Connect": lambda: start(error.db), "Use a local copy": lambda: start("sqlite")},
                )
            elif isinstance(error, UnfinishedError) and "PGPASSWORD" in str(error) and can_ask:
                url = db or read_settings(Path(directory)).db
                question = f"{str(error).splitlines()[0]}\n\nPassword (it is not saved)"
                prompt = dialogs.TextPrompt(
                    self._window, "Connect", question, lambda password: start(with_password(url, password))
                )
                prompt.field.setEchoMode(QLineEdit.EchoMode.Password)
            elif not isinstance(error, CancelledError):
                self._context.report(error)

        self._saving.guard(lambda: start(db))

    def open_temporary(
        self, ontology: Path | None = None, example: str | None = None, db: str | None = None, then: Then = nothing
    ) -> None:
        def make(progress: Progress) -> Project:
            return Project.temporary(ontology, db=db or "sqlite", example=example, progress=progress)

        self._saving.guard(lambda: self._start(make, True, then, None))

    def show_example(self, name: str) -> None:
        """With its first query answered."""

        def answer() -> None:
            if project := self._context.project:
                self._run_query(next(iter(project.saved_queries())))

        self.open_temporary(example=name, then=answer)

    def open_dropped(self, paths: Sequence[Path], db: str | None = None, then: Then = nothing) -> None:
        """A project is opened, an ontology starts a new one, a mapping is connected, and data is imported."""
        has_project = self._context.project is not None

        def sort(progress: Progress) -> tuple[Path | None, Path | None, list[Path], list[Path], list[Path]]:
            mappings, databases = mapped_among(paths)
            rest = [path for path in paths if path not in (*mappings, *databases)]
            return *sort_dropped(rest, progress), mappings, databases

        def sorted_(found: tuple[Path | None, Path | None, list[Path], list[Path], list[Path]]) -> None:
            folder, ontology, data, mappings, databases = found

            def opened() -> None:
                then()
                if data:
                    import_paths(self._window, self._context, data)
                connect_dropped(self._window, self._context, mappings, databases)

            if folder:
                self.open(str(folder), db, opened)
            elif ontology or not has_project:
                self.open_temporary(ontology, db=db, then=opened)
            else:
                opened()

        self._context.tasks.start("Looking at the files", sort, sorted_)

    def ask_open(self) -> None:
        if directory := QFileDialog.getExistingDirectory(self._window, "Open a project's folder"):
            self.open(directory)

    def ask_open_ontology(self) -> None:
        if file := QFileDialog.getOpenFileName(self._window, "Open an ontology", filter=ONTOLOGIES)[0]:
            self.open_temporary(Path(file))

    def ask_new(self) -> None:
        self._saving.guard(lambda: NewProjectDialog(self._window, self._context, self._adopt))

    def ask_generate(self) -> None:
        self._saving.guard(lambda: GenerateDialog(self._window, self._context, self._adopt))

    def ask_export(self) -> None:
        if project := self._context.project:
            self._saving.apply_text(lambda: ExportDialog(self._window, self._context, project))

    def close(self) -> None:
        self._saving.guard(lambda: self._saving.replace_project(None))

    def check_installation(self) -> None:
        def show(diagnosis: Diagnosis) -> None:
            diagnosis.trials.extend(window_trials())
            dialogs.show_text(self._window, "Check the installation", str(diagnosis))

        def work(progress: Progress) -> Diagnosis:
            diagnosis = diagnose(progress=progress)
            diagnosis.trials.append(endpoint_trial())
            return diagnosis

        self._context.tasks.start("Checking the installation", work, show)

    def _start(
        self,
        make: Callable[[Progress], Project],
        untitled: bool,
        then: Then,
        failed: Callable[[WinnowError], None] | None,
    ) -> None:
        def work(progress: Progress) -> Project:
            project = make(progress)
            project.document.prepare()
            return project

        def done(project: Project) -> None:
            self._adopt(project, untitled)
            then()

        self._saving.hold_still("Opening", work, done, failed)

    def _adopt(self, project: Project, untitled: bool = False) -> None:
        self._saving.replace_project(project, untitled)
        if project.warnings:
            self._context.noted.emit(project.warnings[0])
        self._access.ask(project)
