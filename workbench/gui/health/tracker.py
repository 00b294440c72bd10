"""Keeps the saved queries' answers, to tell what each edit does to them."""

from PySide6.QtCore import QObject, Signal

from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.tasks import Latest
from workbench.progress import Progress
from workbench.project.regressions import Asked, Difference, between, snapshot

_SECONDS_UNASKED = 10  # for all the queries together
_SLOW = "The saved queries take too long to run after each edit."
_VIRTUAL = "The saved queries would read a mapped database, so they are not run after each edit."


class Tracker(QObject):
    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context, self._task = context, Latest(context.tasks)
        self._before: dict[str, Asked] = {}
        self.differences: list[Difference] | None = None  # None before the first edit
        self.excuse = ""  # for not running them unasked
        self._is_too_slow = self._is_patient = False
        context.opened.connect(self._reset)
        context.outdated.connect(self._task.drop)
        context.model_changed.connect(self.look)

    def insist(self) -> None:
        self._is_too_slow, self._is_patient = False, True
        self.look()

    def look(self, *, after_edit: bool = True) -> None:
        if (project := self._context.project) is None or self._is_too_slow or self._context.is_stale:
            return
        before, seconds = self._before, None if self._is_patient else _SECONDS_UNASKED

        def work(progress: Progress) -> tuple[dict[str, Asked], list[Difference]] | None:
            with project.reading(progress, seconds) as reading:
                if seconds and reading.virtual:
                    return None  # that database is not the project's to keep busy
                now = snapshot(reading, project.directory)
            return now, between(before, now, reading.names)

        def done(found: tuple[dict[str, Asked], list[Difference]] | None) -> None:
            if found is None:
                self._before, self.differences, self.excuse = {}, None, _VIRTUAL
            else:
                self._before, self.excuse = found[0], ""
                self.differences = found[1] if before and after_edit else self.differences
            self.changed.emit()

        self._task.start("Running the saved queries" if self._is_patient else None, work, done, self._failed)

    def follow_saved_queries(self) -> None:
        if not self._task.running:
            self.look(after_edit=False)

    def _failed(self, _: WinnowError) -> None:
        self._is_too_slow, self.differences, self.excuse = True, None, _SLOW
        self.changed.emit()

    def _reset(self) -> None:
        self._before, self.differences, self.excuse = {}, None, ""
        self._is_too_slow = self._is_patient = False
        self.changed.emit()
