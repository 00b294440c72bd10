"""The conflicts by cause, beside the proof of the selected one."""

from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from workbench.answering.consistency.conflicts import Conflict, Conflicts, all_conflicts
from workbench.answering.explaining.steps import AxiomText, Justification
from workbench.answering.summary_verdict import FirstConflict
from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.explanation.justification_view import JustificationView
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Listing, button, column, panel, row, split, tooltip
from workbench.gui.widgets.grid import Cell, Grid, GridRow, GridSource
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted

_HINT = "Drop any one fact or axiom, and this conflict is gone. No source file is changed, and Undo brings it back."
_UNCHECKED = "Not all axioms were checked: the Ontology tab lists what is left out."
_IN_SHIN = "The tableau has found a model, and no axiom that it leaves out could cause a conflict."
_BEYOND_SHIN = (
    "The tableau has found a model of the axioms within SHIN. Something else could still hide a conflict: "
    "winnow check --strategy summary lists it."
)
_OTHER_NAMES = " Unlike this project, it lets two names stand for one thing."
_TOLERATED = "Until they are resolved, queries run under the semantics iar, ar or brave."
_BY_TABLEAU = "The tableau stops at its first. Only the strategy summary sees it, and refuses to answer."


class ConflictsPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.headline, self.detail = Label(role="heading", wrap=True), Label(role="muted", wrap=True)
        self.causes = Listing("Causes", ["Axiom that is broken", "Conflicts"], "")
        self.grid, self.proof = Grid("Conflicts", context.tasks), JustificationView(context, of_conflict=True)
        self.hint = Label(role="muted", wrap=True)
        lists = split("causes", context.preferences, {self.causes: 30, self.grid: 70}, vertical=True)
        shares: dict[QWidget, int] = {lists: 40, panel(column(self.hint, (self.proof, 1))): 60}
        self._body = split("conflicts", context.preferences, shares)
        self._onward = button("Show what else the check finds", lambda: context.requested.emit("health", "ontology"))
        top = column(self.headline, self.detail, spacing=1)
        self.setLayout(column(top, row(self._onward, None), (self._body, 100), None))
        self.conflicts: Conflicts | FirstConflict | None = None
        self._shown = range(0)  # those of the selected cause
        self._finding, self._proving = Latest(context.tasks), Latest(context.tasks)
        self.causes.currentItemChanged.connect(self._show_cause)
        self.grid.current_changed.connect(self._prove)
        for signal in (context.model_changed, context.checked, context.display_changed):
            signal.connect(self.invalidate)
        context.opened.connect(lambda: self._show(None))
        self._show(None)

    def fill(self) -> None:
        if (verdict := self.context.verdict) and verdict.found:
            self._finding.drop()
            self._show(verdict.found)
        elif self.context.status:
            look = self.context.reading(all_conflicts)
            self._finding.start("Finding the conflicts", look, self._show, self._failed)

    def _failed(self, error: WinnowError) -> None:
        self._show(None)
        self.headline.say("The conflicts could not be looked for.", "heading")
        self.detail.say(str(error))

    def _show(self, conflicts: Conflicts | FirstConflict | None) -> None:
        place = max(0, self.causes.currentIndex().row())
        self.conflicts = conflicts
        self._body.setVisible(bool(conflicts and conflicts.kept))
        self._onward.setVisible(conflicts is not None and not conflicts.kept)
        if conflicts is None or not conflicts.kept:
            self.headline.say("" if conflicts is None else "No conflict.", "heading")
            self.detail.say("" if conflicts is None else self._how_sure())
        else:
            count = f"{'' if conflicts.whole else 'At least '}{counted(conflicts.kept, 'conflict')}"
            self.headline.say(f"{count}, against {counted(len(conflicts.causes), 'axiom')}", "heading")
            self.detail.say(_BY_TABLEAU if isinstance(conflicts, FirstConflict) else _TOLERATED)
        with QSignalBlocker(self.causes):
            self.causes.clear()
            for cause, number in conflicts.causes.items() if conflicts else ():
                text = self.context.show(cause.axiom) if isinstance(cause, AxiomText) else cause
                self.causes.addTopLevelItem(item := QTreeWidgetItem([text, f"{number:,}"]))
                item.setToolTip(0, tooltip(text))
            if last := self.causes.topLevelItem(min(place, self.causes.topLevelItemCount() - 1)):
                self.causes.setCurrentItem(last)
        self._show_cause()

    def _how_sure(self) -> str:
        if verdict := self.context.verdict:
            is_other = bool(self.context.project and self.context.project.unique_names)
            return (_IN_SHIN if verdict.fully_checked else _BEYOND_SHIN) + _OTHER_NAMES * is_other
        return _UNCHECKED if (status := self.context.status) and not status.fully_checked else ""

    def _show_cause(self) -> None:
        conflicts, place = self.conflicts, self.causes.currentIndex().row()
        if conflicts is None or place < 0:
            self.grid.show_source(None, "")
            return
        shown = self._shown = range(*[0, *accumulate(conflicts.causes.values())][place : place + 2])

        def pick(indices: Sequence[int]) -> list[GridRow]:
            return [*map(_row, conflicts.pick(shown[index] for index in indices))]

        self.grid.show_source(GridSource(["Facts", "Told in"], len(shown), pick), "")
        self.grid.selectRow(0)

    def _prove(self) -> None:
        conflicts, index = self.conflicts, self.grid.current_index()
        self._proving.drop()
        if conflicts is None or index is None or index >= len(self._shown):
            self.hint.say("")
            self.proof.show_justification(None, "Select a conflict to see it drawn.")
            return
        place = self._shown[index]

        def show(found: tuple[Conflict, Justification]) -> None:
            self.hint.say(f"{_HINT} It is a conflict only {found[0].assumption}." if found[0].assumption else _HINT)
            self.proof.show_justification(found[1])

        self._proving.start(None, lambda _: (conflicts.pick([place])[0], conflicts.why(place)), show)


def _row(conflict: Conflict) -> GridRow:
    facts = ", ".join(fact.text for fact in conflict.facts) or "The ontology alone"
    return GridRow([Cell(facts), Cell("; ".join(fact.origin for fact in conflict.facts), "muted")], conflict)
