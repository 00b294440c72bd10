"""The repairs, while they are few."""

from PySide6.QtWidgets import QTreeWidgetItem

from workbench.answering.consistency.conflicts import all_conflicts
from workbench.answering.stored_fact import StoredFact
from workbench.gui.context import Context
from workbench.gui.explanation.dropping import drop_facts
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Listing, button, column, row, tooltip
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted

_MAX_LISTED = 50
_WHAT = "A repair keeps as many of the told facts as it can without a conflict."


class RepairsPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.headline, self.list = Label(role="heading", wrap=True), Listing("Repairs", ["It drops"], "")
        self.apply = button("Drop these facts", self._apply, "delete")
        top = row((column(self.headline, Label(_WHAT, "muted", wrap=True), spacing=1), 1), self.apply)
        self.setLayout(column(top, (self.list, 1)))
        self._repairs: list[tuple[StoredFact, ...]] = []
        self._task = Latest(context.tasks)
        context.model_changed.connect(self.invalidate)
        context.outdated.connect(lambda: self.apply.setEnabled(False))

    def fill(self) -> None:
        if self.context.status:
            look = self.context.reading(lambda reading: all_conflicts(reading).repairs(_MAX_LISTED))
            self._task.start("Listing the repairs", look, self._show, lambda error: self.headline.say(str(error)))

    def _show(self, repairs: list[tuple[StoredFact, ...]] | None) -> None:
        self._repairs = [dropped for dropped in repairs or () if dropped]
        if repairs is None:
            self.headline.say(f"There are more than {_MAX_LISTED} repairs. They are listed once they are fewer.")
        elif not self._repairs:
            self.headline.say("Nothing needs repair." if repairs else "No repair: the ontology contradicts itself.")
        else:
            self.headline.say(counted(len(repairs), "repair"))
        self.list.clear()
        for dropped in self._repairs:
            self.list.addTopLevelItem(item := QTreeWidgetItem([", ".join(fact.text for fact in dropped[:100])]))
            item.setToolTip(0, tooltip("\n".join(map(str, dropped[:30]))))
        self.apply.setEnabled(bool(self._repairs))
        if first := self.list.topLevelItem(0):
            self.list.setCurrentItem(first)

    def _apply(self) -> None:
        if (place := self.list.currentIndex().row()) >= 0:
            drop_facts(self.context, self._repairs[place])
