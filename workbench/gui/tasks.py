"""The one way in which the window does slow work: on a thread, with progress and cancel."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from workbench.errors import CancelledError, WinnowError
from workbench.progress import Progress

_T = TypeVar("_T")


class Task:
    def __init__(self, title: str | None) -> None:
        self.title = title  # None for work that is too small to show
        self.stage = title or ""
        self.fraction: float | None = None
        self.progress = Progress(self._update)
        self.is_dropped = False
        self.thread: threading.Thread | None = None

    def cancel(self) -> None:
        # Stopping a server's query takes a round trip, which the window must not wait for.
        threading.Thread(target=self.progress.cancel, daemon=True).start()

    def _update(self, stage: str, done: int, total: int | None) -> None:
        self.stage, self.fraction = stage, min(1.0, done / total) if total else None


class Tasks(QObject):
    changed = Signal()
    _finished = Signal(object, object)

    def __init__(self, report: Callable[[WinnowError], None], parent: QObject) -> None:
        super().__init__(parent)
        self.running: list[Task] = []
        self._report = report
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        title: str | None,
        work: Callable[[Progress], _T],
        done: Callable[[_T], object],
        failed: Callable[[WinnowError], object] | None = None,
    ) -> Task:
        """`work` must touch no widget. `done` or `failed` is then called on the window's thread."""
        task = Task(title)

        def run() -> None:
            outcome: Callable[[], object]
            try:
                outcome = partial(done, work(task.progress))
            except WinnowError as error:
                outcome = partial(failed or self._report_unless_cancelled, error)
            except Exception as error:
                outcome = partial(_raise, error)
            self._finished.emit(task, outcome)

        task.thread = threading.Thread(target=run, name=title, daemon=True)
        self.running.append(task)
        task.thread.start()
        self.changed.emit()
        return task

    def cancel_all(self) -> None:
        for task in self.running:
            if task.title:
                task.cancel()

    def stop(self) -> None:
        """Cancel everything, wait for it, and deliver nothing."""
        stopped, self.running = self.running, []
        for task in stopped:
            task.progress.cancel()
        for task in stopped:
            if task.thread:
                task.thread.join()
        self.changed.emit()

    def _deliver(self, task: Task, outcome: Callable[[], Any]) -> None:
        if task in self.running:
            self.running.remove(task)
            try:
                if not task.is_dropped:
                    outcome()
            finally:
                self.changed.emit()  # after the outcome, which may start the next task

    def _report_unless_cancelled(self, error: WinnowError) -> None:
        if not isinstance(error, CancelledError):
            self._report(error)


def _raise(error: Exception) -> None:
    raise error


class Latest:
    """Work of which only the newest counts: starting it again cancels the old, and drops its outcome."""

    def __init__(self, tasks: Tasks) -> None:
        self._tasks = tasks
        self._task: Task | None = None

    @property
    def running(self) -> bool:
        return self._task in self._tasks.running

    @property
    def task(self) -> Task | None:
        """The one that is running."""
        return self._task if self.running else None

    def start(
        self,
        title: str | None,
        work: Callable[[Progress], _T],
        done: Callable[[_T], object],
        failed: Callable[[WinnowError], object] | None = None,
    ) -> None:
        self.drop()
        self._task = self._tasks.start(title, work, done, failed)

    def cancel(self) -> None:
        """`failed` is told."""
        if self._task is not None:
            self._task.cancel()

    def drop(self) -> None:
        if self._task is not None and self.running:
            self._task.is_dropped = True
            self._task.cancel()
        self._task = None
