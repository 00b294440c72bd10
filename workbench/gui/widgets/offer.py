"""A notice whose button starts long work, and then cancels it."""

from collections.abc import Callable

from PySide6.QtWidgets import QBoxLayout

from workbench.gui.tasks import Latest, Tasks
from workbench.gui.widgets.basics import Notice
from workbench.gui.widgets.task_meter import TaskMeter


class Offer(Notice):
    def __init__(self, verb: str, start: Callable[[], object], work: Latest, tasks: Tasks) -> None:
        """`start` starts `work`."""
        super().__init__(verb, self._clicked)
        self._verb, self._start, self.work = verb, start, work
        self.meter = TaskMeter()
        if isinstance(layout := self.layout(), QBoxLayout):
            layout.insertWidget(1, self.meter)
        tasks.changed.connect(self._follow)

    def say(self, text: str, with_button: bool = True) -> None:
        """Call it after starting the work."""
        super().say(text, with_button)
        self._follow()

    def _clicked(self) -> None:
        self.work.cancel() if self.work.running else self._start()

    def _follow(self) -> None:
        self.button.setText("Cancel" if self.work.running else self._verb)
        self.meter.follow(self.work.task)
