"""One justification: its proof beside its picture."""

from functools import partial

from PySide6.QtWidgets import QWidget

from workbench.answering.explaining.steps import Justification
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.diagram import DiagramView, Legend, arrange
from workbench.gui.explanation.proof_tree import ProofTree
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import column, local, named, panel, split
from workbench.gui.widgets.diagram_panel import ask_export
from workbench.logic.diagrams import Diagram


class JustificationView(QWidget):
    def __init__(self, context: Context, of_conflict: bool = False) -> None:
        super().__init__()
        self.tree, self.picture = ProofTree(context, of_conflict), named(DiagramView(), "On the model")
        self._legend, self._task = Legend(), Latest(context.tasks)
        local(
            self.picture, command("Export as SVG or PNG…", self, partial(ask_export, self.picture, context), "export")
        )
        shares: dict[QWidget, int] = {self.tree: 58, panel(column((self.picture, 1), self._legend)): 42}
        self.setLayout(column(split(f"proof {of_conflict}", context.preferences, shares, vertical=of_conflict)))

    def show_justification(self, found: Justification | None, otherwise: str = "") -> None:
        self.tree.show_proof(found.proof if found else None)
        self._legend.show_for(found.picture if found else Diagram())
        self._task.drop()
        self.picture.show_message(otherwise)
        if found and found.picture.nodes:
            self._task.start(None, lambda _: arrange(found.picture), partial(self.picture.show_diagram, found.picture))
