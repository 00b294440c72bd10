"""A proof as a tree. A click on an axiom or a told fact goes there."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QTreeWidgetItem

from workbench.answering.explaining.steps import AxiomText, Step
from workbench.answering.stored_fact import StoredFact
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.explanation.dropping import drop_axiom, drop_facts, not_in_a_file
from workbench.gui.icons import icon
from workbench.gui.theme import colours
from workbench.gui.widgets.basics import Listing, local, tooltip
from workbench.logic.axioms import Axiom

_TEXT, _ORIGIN, _DROP = range(3)


class ProofTree(Listing):
    def __init__(self, context: Context, offers_drop: bool) -> None:
        super().__init__("Proof", [""] * 3, "")
        self._context = context
        self.targets: dict[QTreeWidgetItem, Axiom | StoredFact] = {}
        self._proof: Step | None = None
        self.setRootIsDecorated(True)
        self.setMouseTracking(True)
        self.setColumnHidden(_DROP, not offers_drop)
        self.itemClicked.connect(lambda item, column: self.drop(item) if column == _DROP else self.follow(item))
        self.itemEntered.connect(self._point)
        local(
            self,
            command("Go there", self, lambda: self.follow(self.currentItem())),
            command("Drop", self, lambda: self.drop(self.currentItem()), "delete"),
        )
        context.display_changed.connect(self._refill)

    def show_proof(self, proof: Step | None) -> None:
        self._proof = proof
        self._refill()

    def follow(self, item: QTreeWidgetItem | None) -> None:
        target, outline = self.targets.get(item) if item else None, self._context.outline
        if isinstance(target, StoredFact):
            self._context.requested.emit("data", target)
        elif target is not None and outline and outline.closure.holders(target):
            self._context.requested.emit("ontology", target)
        elif target is not None:
            self._context.noted.emit(not_in_a_file(self._context))

    def drop(self, item: QTreeWidgetItem | None) -> None:
        if isinstance(target := self.targets.get(item) if item else None, StoredFact):
            drop_facts(self._context, [target])
        elif target is not None:
            drop_axiom(self._context, target)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.follow(self.currentItem())
        else:
            super().keyPressEvent(event)

    def _refill(self) -> None:
        self.targets = {}
        self.clear()
        if self._proof is not None:
            self.addTopLevelItem(self._item(self._proof, set()))
            self.expandAll()

    def _item(self, step: Step, shown: set[Step]) -> QTreeWidgetItem:
        if step.fact is not None:
            return self._link(step.text, "table", step.fact.origin, step.fact)
        item = QTreeWidgetItem([step.text])
        item.setToolTip(_TEXT, tooltip(step.text))
        if step in shown and step.premises:
            item.setText(_ORIGIN, "as above")
            item.setForeground(_ORIGIN, QColor(colours().muted))
            return item
        shown.add(step)
        item.addChildren([self._axiom(each) for each in step.axioms])
        item.addChildren([self._item(premise, shown) for premise in step.premises])
        return item

    def _axiom(self, text: AxiomText) -> QTreeWidgetItem:
        item = self._link(self._context.show(text.axiom), "ontology", text.origin or "axiom", text.axiom)
        if text.origin:  # a mapping yields it, so the ontology has nothing to show or to drop
            del self.targets[item]
            item.setText(_DROP, "")
            item.setData(_TEXT, Qt.ItemDataRole.ForegroundRole, None)
        return item

    def _link(self, text: str, icon_name: str, origin: str, target: Axiom | StoredFact) -> QTreeWidgetItem:
        item = QTreeWidgetItem([text, origin if len(origin) < 45 else f"…{origin[-43:]}", "Drop"])
        item.setIcon(_TEXT, icon(icon_name))
        for column, colour, tip in ((_TEXT, "accent", text), (_ORIGIN, "muted", origin), (_DROP, "fault", "")):
            item.setForeground(column, QColor(getattr(colours(), colour)))
            item.setToolTip(column, tooltip(tip))
        self.targets[item] = target
        return item

    def _point(self, item: QTreeWidgetItem) -> None:
        self.setCursor(Qt.CursorShape.PointingHandCursor if item in self.targets else Qt.CursorShape.ArrowCursor)
