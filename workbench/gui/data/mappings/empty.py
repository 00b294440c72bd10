"""What the Mappings tab shows until the project has one."""

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QWidget

from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, panel, row

_PURPOSE = (
    "A mapping says which facts the rows of a SQLite, DuckDB or PostgreSQL database stand for. "
    "You can then query that database through the ontology. It is only ever read."
)
_WAYS = (
    "Start with no assertions, and add one by double-clicking a table.",
    "R2RML, or an .obda file from Ontop. You can also drop it on the window.",
    "Make a class for each table and a property for each column, with their mapping.",
)


class Empty(QWidget):
    def __init__(self, ways: Sequence[QAction]) -> None:
        super().__init__()
        grid = QGridLayout()
        self.buttons = [button(action.text(), action.trigger) for action in ways]
        for place, (each, meaning) in enumerate(zip(self.buttons, _WAYS, strict=True)):
            grid.addWidget(each, place, 0)
            grid.addWidget(Label(meaning, "muted", wrap=True), place, 1)
        grid.setColumnStretch(1, 1)
        grid.setSpacing(em() * 2 // 3)
        parts = Label("Leave the data where it is", "title"), Label(_PURPOSE, wrap=True), grid
        card = panel(column(*parts, margin=3 * em() // 2, spacing=em()), "card")
        card.setMaximumWidth(46 * em())
        self.setLayout(column(None, row(None, (card, 20), None), None, None))
