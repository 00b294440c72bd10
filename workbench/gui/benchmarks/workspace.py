"""The Benchmarks workspace. Its page is loaded and built when it is first needed, so the window starts no slower."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent

from workbench.gui.commands import SHORTCUTS
from workbench.gui.workspace import Workspace

if TYPE_CHECKING:
    from workbench.gui.benchmarks.page import BenchmarkPage


class BenchmarksWorkspace(Workspace):
    @cached_property
    def page(self) -> "BenchmarkPage":
        from workbench.gui.benchmarks.page import BenchmarkPage

        return self.adopt(BenchmarkPage(self.context))

    def run(self, experiment: str) -> None:
        self.page.form.choose(experiment)
        self.page.run()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.page.form.experiments.setFocus()

    def event(self, event: QEvent) -> bool:
        # The keys of Run and Cancel are the Query menu's too. Two shortcuts on one key would both be ignored.
        if isinstance(event, QKeyEvent) and (title := _command(event)):
            if event.type() == QEvent.Type.KeyPress:
                (self.page.run if title == "Run" else self.page.cancel)()
            event.accept()
            return True
        return super().event(event)


def _command(event: QKeyEvent) -> str | None:
    pressed = QKeySequence(event.key() | (event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier).value)
    return next((title for title in ("Run", "Cancel") if pressed in map(QKeySequence, SHORTCUTS[title])), None)
