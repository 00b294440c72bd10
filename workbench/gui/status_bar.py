"""The database, the size of the data, its consistency, and the task that is running."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QPushButton, QStatusBar

from workbench.gui.context import Context
from workbench.gui.dialogs import plain_label
from workbench.logic.plurals import counted


class StatusBar(QStatusBar):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.summary = plain_label()
        self._stage = plain_label()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumWidth(12 * self.fontMetrics().height())
        self.cancel = QPushButton("Cancel")
        self.addWidget(self.summary, 1)
        for widget in (self._stage, self._bar, self.cancel):
            self.addPermanentWidget(widget)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._show_tasks)
        self.cancel.clicked.connect(context.tasks.cancel_all)
        context.tasks.changed.connect(self._show_tasks)
        context.changed.connect(self._show_project)
        self._show_tasks()

    def _show_project(self) -> None:
        project, status = self._context.project, self._context.status
        if project and status:
            facts = counted(status.size.told_class_facts + status.size.told_property_facts, "told fact")
            checked = "consistent" if status.fully_checked else "no conflict found, some axioms unchecked"
            parts = (project.db, facts, counted(status.size.individuals, "individual"))
            self.summary.setText(" · ".join([*parts, checked if status.consistent else "inconsistent"]))

    def _show_tasks(self) -> None:
        task = next((task for task in reversed(self._context.tasks.running) if task.title), None)
        for widget in (self._stage, self._bar, self.cancel):
            widget.setVisible(task is not None)
        if task is None:
            self._timer.stop()
            return
        self._timer.start()
        self._stage.setText(task.stage)
        self._bar.setMaximum(0 if task.fraction is None else 1_000)
        self._bar.setValue(int((task.fraction or 0) * 1_000))
