"""All the problems of a mapping. Each leads to its place."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidgetItem

from workbench.gui.context import Context
from workbench.gui.data.mappings.checking import Checker
from workbench.gui.data.mappings.drafts import Draft
from workbench.gui.data.mappings.problems import Problem
from workbench.gui.icons import icon
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, Listing, button, column, row, tooltip
from workbench.gui.workspace import Pane
from workbench.logic.axioms import Declaration
from workbench.logic.edits import Edit
from workbench.logic.plurals import counted

_MAX_LISTED = 500
_STATES = {
    "": "Checking…",
    "stopped": "The check did not finish.",
    "typed": "Only the syntax was checked, since the source has not answered.",
    "schema": "Checked against the schema and the ontology.",
    "rows": "Checked against the schema, the ontology and every row.",
}


class ProblemList(Pane):
    chosen = Signal(object, object)  # a draft and its problem

    def __init__(self, context: Context, checker: Checker) -> None:
        super().__init__(context)
        self._checker = checker
        self.list, self.state = Listing("Problems", ["Assertion", "Problem"], ""), Label(role="muted", wrap=True)
        self.list.setUniformRowHeights(True)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.list.header().setStretchLastSection(True)
        self.list.setColumnWidth(0, 11 * em())
        self.rows_button = button("Check the rows too", lambda: checker.check(in_rows=True), role="quiet")
        self.rows_button.setToolTip("Read every row, to find IRIs that are not valid, NULL keys and ill-typed values")
        self.declare_button = button("", self._declare, role="quiet")
        self.setLayout(column((self.list, 1), row((self.state, 1), self.declare_button, self.rows_button)))
        self._listed: list[tuple[Draft | None, Problem]] = []
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)

    def fill(self) -> None:
        found, state = sorted(self._checker.problems(), key=lambda each: not each[1].is_error), self._checker.state
        self.state.setText(_STATES[state] + f" The first {_MAX_LISTED} are listed." * (len(found) > _MAX_LISTED))
        self.rows_button.setEnabled(self._checker.tables is not None)
        unknown = [self.context.names.prefixed(entity.iri) for entity in self._checker.unknown]
        self.declare_button.setText(f"Declare {counted(len(unknown), 'name')}")
        self.declare_button.setToolTip(tooltip(f"Add to the ontology: {', '.join(unknown[:40])}"))
        self.declare_button.setVisible(bool(unknown))
        self.list.say_if_empty("No problem was found." if state else "")
        if found[:_MAX_LISTED] != self._listed:
            self._listed = found[:_MAX_LISTED]
            self.list.clear()
            self.list.addTopLevelItems([_item(*each) for each in self._listed])

    def _declare(self) -> None:
        declarations = tuple(map(Declaration, self._checker.unknown))
        self.context.edit(f"declare {counted(len(declarations), 'name')}", Edit(declarations))

    def _choose(self, item: QTreeWidgetItem) -> None:
        draft, problem = self._listed[self.list.indexOfTopLevelItem(item)]
        if draft:
            self.chosen.emit(draft, problem)


def _item(draft: Draft | None, problem: Problem) -> QTreeWidgetItem:
    item = QTreeWidgetItem([draft.id if draft else "The file", " ".join(problem.text.split())])
    item.setIcon(0, icon(problem.colour))
    item.setToolTip(1, tooltip(problem.text))
    return item
