"""Sources on the left, facts on the right."""

from workbench.answering.stored_fact import StoredFact
from workbench.gui.context import Context
from workbench.gui.data.facts import FactBrowser
from workbench.gui.data.sources import Sources
from workbench.gui.theme import em
from workbench.gui.widgets.basics import column, split
from workbench.gui.workspace import Workspace


class DataWorkspace(Workspace):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.sources, self.facts = Sources(context), FactBrowser(context)
        self.setLayout(
            column(split("data", context.preferences, {self.sources: 28, self.facts: 72}), margin=em() * 2 // 3)
        )

    def reveal(self, target: object) -> None:
        if isinstance(target, StoredFact):
            self.facts.show_fact(target)
        elif isinstance(target, tuple):
            self.facts.search.clear()
            self.facts.show_predicate(target)

    def find_something(self) -> None:
        self.facts.search.take_focus()
