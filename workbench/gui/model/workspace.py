"""Two pictures of what the ontology makes of the data."""

from PySide6.QtWidgets import QTabWidget

from workbench.answering.model_pictures import View
from workbench.gui.context import Context
from workbench.gui.model.canonical import CanonicalModelPane
from workbench.gui.model.loops import LoopsPane
from workbench.gui.theme import em
from workbench.gui.widgets.basics import column, named
from workbench.gui.workspace import Workspace
from workbench.logic.terms import BlankNode


class ModelWorkspace(Workspace):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.canonical, self.loops = CanonicalModelPane(context), LoopsPane(context)
        self.tabs = named(QTabWidget(), "View of the model")
        self.tabs.addTab(self.canonical, "Canonical model")
        self.tabs.addTab(self.loops, "Loops")
        self.setLayout(column(self.tabs, margin=em() * 2 // 3))

    def reveal(self, target: object) -> None:
        if target is self.loops:
            self.tabs.setCurrentWidget(self.loops)
        elif isinstance(target, str | BlankNode):
            self.tabs.setCurrentWidget(self.canonical)
            self.canonical.start.setText(self.context.names.show(target))
            self.canonical.show_view(View(target))

    def find_something(self) -> None:
        (self.loops if self.loops.isVisible() else self.canonical).panel.search.take_focus()
