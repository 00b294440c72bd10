"""Keeps the saved queries' answers, to tell what each edit does to them."""

from PySide6.QtCore import QObject, Signal

from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.tasks import Latest
from workbench.progress import Progress
from workbench.project.regressions import Asked, Difference, between, snapshot

_SECONDS_UNASKED = 10  # for all the queries together


class Tracker(QObject):
    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context, self._task = context, Latest(context.tasks)
        self._before: dict[str, Asked] = {}
        self.differences: list[Difference] | None = None  # None before the first edit
        self.is_too_slow = self._is_patient = False
        context.opened.connect(self._reset)
        context.outdated.connect(self._task.drop)
        context.model_changed.connect(self.look)

    def insist(self) -> None:
        self.is_too_slow, self._is_patient = False, True
        self.look()

    def look(self, *, after_edit: bool = True) -> None:
        if (project := self._context.project) is None or self.is_too_slow or self._context.is_stale:
            return
        before, seconds = self._before, None if self._is_patient else _SECONDS_UNASKED

        def work(progress: Progress) -> tuple[dict[str, Asked], list[Difference]]:
            with project.reading(progress, seconds) as reading:
                now = snapshot(reading, project.directory)
            return now, between(before, now, reading.names)

        def done(found: tuple[dict[str, Asked], list[Difference]]) -> None:
            self._before = found[0]
            self.differences = found[1] if before and after_edit else self.differences
            self.changed.emit()

        self._task.start("Running the saved queries" if self._is_patient else None, work, done, self._failed)

    def follow_saved_queries(self) -> None:
        if not self._task.running:
            self.look(after_edit=False)

    def _failed(self, _: WinnowError) -> None:
        self.is_too_slow, self.differences = True, None
        self.changed.emit()

    def _reset(self) -> None:
        self._before, self.differences = {}, None
        self.is_too_slow = self._is_patient = False
        self.changed.emit()
