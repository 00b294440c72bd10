"""What every part of the window shares: the open project and the running tasks."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from workbench.answering.report import Status
from workbench.errors import WinnowError
from workbench.gui.tasks import Tasks
from workbench.progress import Progress
from workbench.project.project import Project


class Context(QObject):
    opened = Signal()
    changed = Signal()  # the data or the ontology

    def __init__(self, report: Callable[[WinnowError], object], parent: QObject) -> None:
        super().__init__(parent)
        self.report = report
        self.tasks = Tasks(self._report, self)
        self.project: Project | None = None
        self.status: Status | None = None

    def open(
        self,
        title: str,
        make: Callable[[Progress], Project],
        then: Callable[[], object] = lambda: None,
        failed: Callable[[WinnowError], object] | None = None,
    ) -> None:
        """The project that is open stays so until the new one is ready."""

        def work(progress: Progress) -> tuple[Project, Status]:
            project = make(progress)
            return project, project.status()

        def done(opened: tuple[Project, Status]) -> None:
            self.close()
            self.project, self.status = opened
            self.opened.emit()
            self.changed.emit()
            then()

        self.tasks.start(title, work, done, failed)

    def update(self, status: Status) -> None:
        self.status = status
        self.changed.emit()

    def close(self) -> None:
        self.tasks.stop()
        if self.project is not None:
            self.project.close()
        self.project = self.status = None

    def _report(self, error: WinnowError) -> None:
        self.report(error)
