"""Pictures of what the ontology makes of the data."""

from PySide6.QtWidgets import QTabWidget

from workbench.answering.model_pictures import View
from workbench.answering.summary.record import SummaryRun
from workbench.gui.context import Context
from workbench.gui.model.canonical import CanonicalModelPane
from workbench.gui.model.loops import LoopsPane
from workbench.gui.model.summary import SummaryPane
from workbench.gui.theme import em
from workbench.gui.widgets.basics import column, named
from workbench.gui.workspace import Workspace
from workbench.logic.terms import BlankNode


class ModelWorkspace(Workspace):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.canonical, self.loops, self.summary = CanonicalModelPane(context), LoopsPane(context), SummaryPane(context)
        self.tabs = named(QTabWidget(), "View of the model")
        self.tabs.addTab(self.canonical, "Canonical model")
        self.tabs.addTab(self.loops, "Loops")
        self.tabs.addTab(self.summary, "Summary")
        self.setLayout(column(self.tabs, margin=em() * 2 // 3))

    def reveal(self, target: object) -> None:
        if isinstance(target, LoopsPane | SummaryPane):
            self.tabs.setCurrentWidget(target)
        elif isinstance(target, SummaryRun):
            self.summary.show_query(target)
            self.tabs.setCurrentWidget(self.summary)
        elif isinstance(target, str | BlankNode):
            self.tabs.setCurrentWidget(self.canonical)
            self.canonical.start.setText(self.context.names.show(target))
            self.canonical.show_view(View(target))

    def find_something(self) -> None:
        (self.canonical, self.loops, self.summary)[self.tabs.currentIndex()].panel.search.take_focus()
