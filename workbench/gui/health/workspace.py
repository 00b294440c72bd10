"""What is wrong with the project, why something follows, what an edit has changed, and what other reasoners miss."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from workbench.answering.stored_fact import StoredFact
from workbench.gui.context import Context
from workbench.gui.health.answers import AnswersPane
from workbench.gui.health.conflicts import ConflictsPane
from workbench.gui.health.findings import FindingsPane
from workbench.gui.health.full_check import FullCheck
from workbench.gui.health.repairs import RepairsPane
from workbench.gui.health.tracker import Tracker
from workbench.gui.health.why import WhyPane
from workbench.gui.theme import em
from workbench.gui.widgets.basics import column, named
from workbench.gui.workspace import Pane, Workspace
from workbench.logic.axioms import Axiom

if TYPE_CHECKING:
    from workbench.gui.health.reasoners.page import ReasonersPage


class _Reasoners(Pane):
    """Its page is loaded and built when it is first seen, so the window starts no slower."""

    @cached_property
    def page(self) -> "ReasonersPage":
        from workbench.gui.health.reasoners.page import ReasonersPage

        return self.adopt(ReasonersPage(self.context))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.page.show()


class HealthWorkspace(Workspace):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.tracker = Tracker(context)
        self.conflicts, self.repairs, self.findings = (
            ConflictsPane(context),
            RepairsPane(context),
            FindingsPane(context),
        )
        self.why, self.answers = WhyPane(context), AnswersPane(context, self.tracker)
        self.reasoners = _Reasoners(context)
        self._pages: dict[str, QWidget] = {
            "conflicts": self.conflicts,
            "repairs": self.repairs,
            "ontology": self.findings,
            "why": self.why,
            "changes": self.answers,
            "reasoners": self.reasoners,
        }
        self.tabs = named(QTabWidget(), "View of the project's health")
        for name, page in self._pages.items():
            self.tabs.addTab(page, name.capitalize())
        self.full_check = FullCheck(context)
        self.setLayout(column(self.full_check, (self.tabs, 1), margin=em() * 2 // 3))
        self.findings.counted.connect(self._count_findings)
        context.model_changed.connect(self.invalidate)

    def fill(self) -> None:
        if not self.findings.isVisible():  # for its count
            self.findings.fill()

    def reveal(self, target: object) -> None:
        if isinstance(target, Axiom | StoredFact):
            self.why.explain(target)
        elif target == "check":
            target = "conflicts"
            if self.context.verdict is None:
                self.full_check.check()
        self.tabs.setCurrentWidget(self._pages[target] if isinstance(target, str) else self.why)

    def find_something(self) -> None:
        self.reveal("why")
        self.why.entry.editor.setFocus()

    def _count_findings(self, count: int) -> None:
        self.tabs.setTabText(self.tabs.indexOf(self.findings), f"Ontology ({count:,})" if count else "Ontology")
