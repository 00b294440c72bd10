"""A form that starts one task, and stays open to show its progress or why it failed."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QLayout, QWidget

from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.tasks import Task
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, panel, row
from workbench.gui.widgets.dialogs import Dialog
from workbench.gui.widgets.task_meter import TaskMeter
from workbench.progress import Progress

_T = TypeVar("_T")


class TaskDialog(Dialog):
    def __init__(self, parent: QWidget, context: Context, title: str, verb: str) -> None:
        super().__init__(parent, title)
        self.context = context
        self.form = QWidget()
        self.message, self.meter = Label(role="fault", wrap=True), TaskMeter()
        self.message.hide()
        self.cancel_button, self.start_button = button("Cancel", self.reject), button(verb, self.start, role="primary")
        self.start_button.setDefault(True)
        self._task: Task | None = None

    def set_form(self, layout: QLayout, resizable: bool = False) -> None:
        """Lays the dialog out, and shows it."""
        self.form = panel(layout)
        self.form.setMinimumWidth(42 * em())
        whole = column(
            (self.form, 1), self.message, row(self.meter, None, self.cancel_button, self.start_button), margin=em()
        )
        if not resizable:
            whole.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(whole)
        self.open()

    def start(self) -> None:
        """Call `run`."""

    def worded(self, message: str) -> str:
        """A failure as this dialog says it."""
        return message

    def refused(self, error: WinnowError) -> None:
        self.message.say(self.worded(str(error)), "fault")

    def run(self, title: str, work: Callable[[Progress], _T], done: Callable[[_T], object]) -> None:
        def finished(outcome: _T) -> None:
            self._follow(None)
            done(outcome)

        def failed(error: WinnowError) -> None:
            self._follow(None)
            self.refused(error)

        self.message.say("")
        self._follow(self.context.tasks.start(title, work, finished, failed))

    def reject(self) -> None:
        """While the task runs, Cancel is for the task."""
        if self._task in self.context.tasks.running and self._task is not None:
            self._task.cancel()
        else:
            super().reject()

    def _follow(self, task: Task | None) -> None:
        self._task = task
        self.meter.follow(task)
        for widget in (self.form, self.start_button):
            widget.setEnabled(task is None)
