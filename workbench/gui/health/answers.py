"""The answers that saved queries gained and lost: by the last edit, and against their pins."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QTreeWidgetItem

from workbench.answering.result import Row
from workbench.gui.context import Context
from workbench.gui.health.tracker import Tracker
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest
from workbench.gui.theme import colours
from workbench.gui.widgets.basics import Label, Listing, Notice, button, column, panel, row, split, tooltip
from workbench.gui.workspace import Pane
from workbench.project.regressions import Difference

_MAX_LISTED = 200  # of the rows that one query has gained, or lost


class _Differences(Listing):
    def __init__(self, name: str, context: Context, empty_text: str, icon_name: str) -> None:
        super().__init__(name, [""], empty_text)
        self.setRootIsDecorated(True)
        self._icon_name = icon_name
        self._rows: dict[QTreeWidgetItem, tuple[str, Row]] = {}
        self._context = context
        self.itemActivated.connect(self._explain)

    def _explain(self, item: QTreeWidgetItem) -> None:
        if item in self._rows:
            self._context.requested.emit("query", self._rows[item])

    def show_differences(self, differences: Sequence[Difference]) -> None:
        self._rows = {}
        self.clear()
        for each in sorted(differences, key=lambda each: each.same):
            self.addTopLevelItem(top := QTreeWidgetItem([f"{each.query}: {each.summary}"]))
            top.setIcon(0, icon("good" if each.same else self._icon_name))
            top.setToolTip(0, tooltip(each.problem or self._context.show_caveats(each.caveats[:10])))
            for sign, colour, rows in (("+", "good", each.gained), ("−", "fault", each.lost)) if each.variables else ():
                for terms in rows[:_MAX_LISTED]:
                    top.addChild(item := QTreeWidgetItem([f"{sign} {each.show(terms)}"]))
                    item.setForeground(0, QColor(getattr(colours(), colour)))
                    item.setToolTip(0, "Double-click to see why")
                    self._rows[item] = each.query, terms
                if rows[_MAX_LISTED:]:
                    top.addChild(QTreeWidgetItem([f"{sign} and {len(rows) - _MAX_LISTED:,} more"]))
            top.setExpanded(top.childCount() <= 20)


class AnswersPane(Pane):
    def __init__(self, context: Context, tracker: Tracker) -> None:
        super().__init__(context)
        self._tracker, self._testing = tracker, Latest(context.tasks)
        unchanged = "After an edit, the answers that each saved query has gained and lost are here."
        unpinned = "No answers are pinned. In the Query workspace, the pin keeps a saved query's answers as expected."
        self.edited = _Differences("Changed by the last edit", context, unchanged, "warning")
        self.pinned = _Differences("Against the pinned answers", context, unpinned, "fault")
        self.slow = Notice("Run them anyway", tracker.insist)
        self.problem, self.again = Label(role="fault", wrap=True), button("Test again", self.invalidate, "again")
        left = column(row(Label("The last edit", "heading"), None), self.slow, (self.edited, 1))
        right = column(row(Label("Pinned answers", "heading"), None, self.again), self.problem, (self.pinned, 1))
        self.again.setProperty("role", "quiet")
        self.setLayout(column(split("answers", context.preferences, {panel(left): 50, panel(right): 50})))
        tracker.changed.connect(self._show_last_edit)
        context.model_changed.connect(self.invalidate)

    def showEvent(self, event: QShowEvent) -> None:
        self._is_outdated = True  # a pin may have been made meanwhile
        super().showEvent(event)

    def fill(self) -> None:
        if (project := self.context.project) and self.context.status:
            self.problem.say("")
            self._testing.start(
                "Testing",
                lambda progress: project.test(progress=progress),
                self.pinned.show_differences,
                lambda error: self.problem.say(str(error)),
            )

    def _show_last_edit(self) -> None:
        self.slow.say(self._tracker.excuse)
        self.edited.show_differences(self._tracker.differences or ())
