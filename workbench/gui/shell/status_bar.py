"""The database, the size of the data, its consistency, and the task that is running."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStatusBar

from workbench.errors import CancelledError
from workbench.gui.context import Context
from workbench.gui.data.mappings.steps import Place
from workbench.gui.health.tracker import Tracker
from workbench.gui.icons import icon
from workbench.gui.shell.serving import EndpointButton
from workbench.gui.widgets.basics import Label, button, tooltip
from workbench.gui.widgets.task_meter import TaskMeter
from workbench.logic.plurals import counted
from workbench.project.connecting import product

_MILLISECONDS_FOR_A_NOTE = 8_000


class StatusBar(QStatusBar):
    def __init__(self, context: Context, tracker: Tracker) -> None:
        super().__init__(sizeGripEnabled=False)
        self._context, self._tracker = context, tracker
        self.summary, self.note = Label(role="muted"), Label()
        self.health = button("", self._on_health, role="quiet")
        self.changes = button("", lambda: context.requested.emit("health", "changes"), role="quiet")
        self.changes.hide()
        self.meter = TaskMeter()
        self.cancel = button("Cancel", context.tasks.cancel_all, role="quiet")
        self.meter.add(self.cancel)
        self.addWidget(self.summary)
        self.addWidget(self.health)
        self.addWidget(self.changes)
        self.addWidget(self.note, 1)
        self.addPermanentWidget(self.meter)
        self.meter.hide()
        self.serving = EndpointButton(context)
        self.addPermanentWidget(self.serving)
        self._fading = QTimer(self, singleShot=True, interval=_MILLISECONDS_FOR_A_NOTE)
        self._fading.timeout.connect(self.note.clear)
        context.noted.connect(self._show_note)
        context.opened.connect(self.note.clear)
        context.tasks.changed.connect(self._show_tasks)
        context.status_changed.connect(self._show_project)
        context.mappings_listed.connect(self._show_project)
        tracker.changed.connect(self._show_changes)
        context.outdated.connect(self.changes.hide)
        self._show_project()

    def show_health(self) -> None:
        status = self._context.status
        is_unchecked = status is not None and status.consistent and not status.fully_checked
        self._context.requested.emit(
            "health", "ontology" if is_unchecked and not self._context.verdict else "conflicts"
        )

    def _show_changes(self) -> None:
        count = sum(not each.same for each in self._tracker.differences or ())
        self.changes.setText(f"Answers changed in {counted(count, 'query')}")
        self.changes.setVisible(count > 0)

    def _show_project(self) -> None:
        context, status = self._context, self._context.status
        self.health.setVisible(bool(status or context.problem))
        if context.project is None:
            self.summary.setText("No project is open")
            return
        parts = [product(context.project.db)]
        if status:
            told = status.size.told_class_facts + status.size.told_property_facts
            parts += [counted(told, "told fact"), counted(status.size.individuals, "individual")]
            parts += [f"{counted(status.size.model_facts, 'fact')} in the model"] if status.size.individuals else []
        if virtual := context.virtual_mappings:  # their facts are not counted, so a nought would mislead
            parts[1:] = [f"{counted(told, 'told fact')} stored"] if status and told else []
            parts.append(counted(len(virtual), "virtual mapping"))
        self.summary.setText(" · ".join(parts))
        sources = (f"{each.name} reads {each.source_db}. Its facts are not stored or counted." for each in virtual)
        self.summary.setToolTip(tooltip("\n".join([context.project.db, *sources])))
        if context.problem:
            state = "warning", "Out of date: click to update"
        elif context.is_stale or status is None:
            state = "again", "Updating"
        elif not status.consistent or (context.verdict and context.verdict.found):
            state = "fault", "Inconsistent"
        elif context.mapping_fault:
            state = "fault", "A mapping cannot be read"
        elif context.verdict and context.verdict.fully_checked and context.project.unique_names:
            state = "good", "Consistent without unique names"
        else:
            state = (
                ("good", "Consistent")
                if (context.verdict or status).fully_checked
                else ("warning", "No conflict found; not all axioms checked")
            )
        self.health.setIcon(icon(state[0]))
        self.health.setText(state[1])
        self.health.setToolTip(tooltip(str(context.problem or (context.mapping_fault or ("", "Check the project"))[1])))

    def _on_health(self) -> None:
        if (problem := self._context.problem) is None:
            fault, status = self._context.mapping_fault, self._context.status
            is_of_mapping = status and status.consistent
            self._context.requested.emit("data", Place(fault[0])) if fault and is_of_mapping else self.show_health()
            return
        if not isinstance(problem, CancelledError):
            self._context.report(problem)
        self._context.refresh(is_stale=True)

    def _show_note(self, text: str) -> None:
        self.note.setText(text)
        self.note.setToolTip(tooltip(text))
        self._fading.start()

    def _show_tasks(self) -> None:
        self.meter.follow(
            next((task for task in self._context.tasks.running if task.title and not task.is_dropped), None)
        )
