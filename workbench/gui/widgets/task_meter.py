"""A task's stage and how far it is."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from workbench.gui.tasks import Task
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, named, row


class TaskMeter(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.stage, self._bar = Label(role="muted"), named(QProgressBar(textVisible=False), "Progress")
        self._bar.setFixedWidth(8 * em())
        self._row = row(self.stage, self._bar)
        self.setLayout(self._row)
        self._task: Task | None = None
        self._timer = QTimer(self, interval=120)
        self._timer.timeout.connect(self._update)
        self.hide()

    def add(self, widget: QWidget) -> None:
        """It comes and goes with the meter."""
        self._row.addWidget(widget)

    def follow(self, task: Task | None) -> None:
        """It appears only after a moment, so that quick work causes no flicker."""
        self._task = task
        if task is None:
            self._timer.stop()
            self.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        if task := self._task:
            self.stage.setText(task.stage)
            self._bar.setMaximum(0 if task.fraction is None else 1_000)
            self._bar.setValue(int((task.fraction or 0) * 1_000))
            self.show()
