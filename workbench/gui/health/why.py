"""Why a fact or an inclusion follows."""

from PySide6.QtWidgets import QWidget

from workbench.answering.explaining.entailments import why_axiom, why_fact
from workbench.answering.stored_fact import StoredFact
from workbench.gui.context import Context
from workbench.gui.explanation.pane import ExplanationPane
from workbench.gui.widgets.basics import column
from workbench.gui.widgets.entry import Entry
from workbench.logic.axioms import Axiom
from workbench.logic.names import Names
from workbench.project.editing import known_axiom

_HINT = "Such as Person(ann), Student SubClassOf Person, or Student SubClassOf Nothing"


def _read(text: str, names: Names) -> Axiom:
    return known_axiom(text, names, "statement")


class WhyPane(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()

        def submit(text: str) -> None:
            self.explain(_read(text, context.names))

        self.entry = Entry("A fact or an inclusion", _HINT, lambda: context.names, submit, _read, verb="Explain")
        self.pane = ExplanationPane(context, "")
        self.setLayout(column(self.entry, (self.pane, 1)))
        context.opened.connect(lambda: self.pane.ask(None))

    def explain(self, target: Axiom | StoredFact) -> None:
        if isinstance(target, StoredFact):
            self.pane.ask(lambda reading, limit: why_fact(reading, target.statement, limit))
        else:
            self.pane.ask(lambda reading, limit: why_axiom(reading, target, limit))
