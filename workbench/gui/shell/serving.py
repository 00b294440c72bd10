"""Starting and stopping the SPARQL endpoint."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QFormLayout, QMenu, QPushButton, QSpinBox, QWidget

from workbench.answering.tolerance.semantics import SEMANTICS
from workbench.endpoint.options import MAX_ROWS, PORT, TIMEOUT
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.icons import icon
from workbench.gui.widgets.basics import Label, named
from workbench.gui.widgets.task_dialog import TaskDialog
from workbench.progress import Progress

if TYPE_CHECKING:
    from workbench.endpoint.server import Endpoint


class EndpointButton(QPushButton):
    """It is in the status bar while an endpoint runs, and has the commands for it."""

    def __init__(self, context: Context) -> None:
        super().__init__(icon("endpoint"), "")
        self.setProperty("role", "quiet")
        self.setToolTip("The SPARQL endpoint is running")
        self._context = context
        self.endpoint: Endpoint | None = None
        self._start = command("Start a SPARQL endpoint…", self, lambda: ServeDialog(self, context, self._show))
        self._running = (
            command("Copy the endpoint's URL", self, self._copy),
            command("Stop the endpoint", self, self._stop),
        )
        self.commands = self._start, *self._running
        self.setMenu(menu := QMenu(self))
        menu.addActions(self._running)
        context.opened.connect(self._stop)
        self._show(None)

    def _show(self, endpoint: "Endpoint | None") -> None:
        self.endpoint = endpoint
        self.setText(endpoint.url if endpoint else "")
        self.setVisible(endpoint is not None)
        self._start.setEnabled(endpoint is None and self._context.project is not None)
        for action in self._running:
            action.setEnabled(endpoint is not None)

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.text())
        self._context.noted.emit("The endpoint's URL is copied.")

    def _stop(self) -> None:
        if self.endpoint is not None:
            self._context.write_later(self.endpoint.close)  # it waits for the queries that it cancels
            self._context.noted.emit("The endpoint has stopped.")
        self._show(None)


class ServeDialog(TaskDialog):
    def __init__(self, parent: QWidget, context: Context, started: Callable[["Endpoint"], None]) -> None:
        super().__init__(parent, context, "Start a SPARQL endpoint", "Start")
        self._started = started
        self.port = QSpinBox(maximum=65_535)
        self.port.setSpecialValueText("Any that is free")
        last = context.preferences.text("endpoint port")
        self.port.setValue(int(last) if last.isdecimal() and len(last) <= 5 else PORT)
        self.timeout = QSpinBox(minimum=1, maximum=86_400, value=TIMEOUT, suffix=" s")
        self.max_rows = QSpinBox(minimum=1, maximum=10**9, value=MAX_ROWS)
        self.max_rows.setGroupSeparatorShown(True)
        self.semantics, self.ground = QComboBox(), QCheckBox("Match named individuals only, and keep duplicates")
        self.semantics.addItems(SEMANTICS)
        fields = QFormLayout()
        fields.setContentsMargins(0, 0, 0, 0)
        about = "Programs on this computer can then query the project, with its unsaved edits. They cannot change it."
        fields.addRow(Label(about, role="muted", wrap=True))
        titles = {
            "&Port": self.port,
            "&Time-out": self.timeout,
            "Most &rows": self.max_rows,
            "&Semantics": self.semantics,
        }
        for title, field in titles.items():
            fields.addRow(title, named(field, title.replace("&", "")))
        fields.addRow("", self.ground)
        if context.status and not context.status.consistent:
            self.message.say("The data is inconsistent: under the semantics certain, queries are refused.", "warning")
        self.set_form(fields)

    def start(self) -> None:
        if (project := self.context.project) is None:
            return
        port, timeout, max_rows = self.port.value(), self.timeout.value(), self.max_rows.value()
        semantics, ground = self.semantics.currentText(), self.ground.isChecked()

        def work(progress: Progress) -> "Endpoint":
            from workbench.endpoint.server import serve  # most users never need its libraries

            return serve(
                project,
                port=port,
                timeout=timeout,
                max_rows=max_rows,
                semantics=semantics,
                ground=ground,
                progress=progress,
            )

        self.run("Starting the endpoint", work, partial(self._done, port))

    def _done(self, port: int, endpoint: "Endpoint") -> None:
        self.context.preferences.set("endpoint port", str(port))
        self._started(endpoint)
        self.accept()
