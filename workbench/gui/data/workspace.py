"""The sources beside their facts, and the mappings."""

from collections.abc import Mapping

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget

from workbench.answering.stored_fact import StoredFact
from workbench.gui.context import Context
from workbench.gui.data.facts import FactBrowser
from workbench.gui.data.mappings.steps import Place
from workbench.gui.data.mappings.tab import MappingsTab
from workbench.gui.data.sources import Sources
from workbench.gui.theme import em
from workbench.gui.widgets.basics import column, named, split
from workbench.gui.workspace import Workspace


class DataWorkspace(Workspace):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.mappings = MappingsTab(context)
        self.sources, self.facts = Sources(context, self.mappings.act), FactBrowser(context)
        self.tabs = named(QTabWidget(), "View of the data")
        self.tabs.addTab(split("data", context.preferences, {self.sources: 28, self.facts: 72}), "Facts")
        self.tabs.addTab(self.mappings, "Mappings")
        self.setLayout(column(self.tabs, margin=em() * 2 // 3))
        context.opened.connect(lambda: self.tabs.setCurrentIndex(0))

    def reveal(self, target: object) -> None:
        if isinstance(target, StoredFact):  # a virtual one is in no list
            target = Place.of(target, self.context.virtual_mappings) or target
        self.tabs.setCurrentIndex(int(isinstance(target, Place)))
        if isinstance(target, Place):
            self.mappings.reveal(target)
        elif isinstance(target, StoredFact):
            self.facts.show_fact(target)
        elif isinstance(target, tuple):
            self.facts.search.clear()
            self.facts.show_predicate(target)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.context.mappings:  # a source is not watched, and neither is a file that was gone
            self.context.list_mappings()

    def find_something(self) -> None:
        (self.mappings.editor.search if self.mappings.isVisible() else self.facts.search).take_focus()

    def has_unsaved(self) -> bool:
        return self.mappings.desk.has_unsaved()

    def unsaved_texts(self) -> dict[str, str]:
        return self.mappings.desk.unsaved_texts()

    def recover(self, texts: Mapping[str, str]) -> None:
        self.mappings.desk.recover(texts)
