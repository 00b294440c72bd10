"""The lower half of the workspace: a summary, the grid of answers or matches, and what a selected match means."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QPlainTextEdit, QTableView, QTabWidget, QVBoxLayout, QWidget

from workbench.answering.matches import Matches
from workbench.answering.result import Result
from workbench.gui.context import Context
from workbench.gui.dialogs import plain_label
from workbench.gui.query.grid import GridModel
from workbench.logic.names import Names
from workbench.logic.plurals import counted


class ResultsPane(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._headline = ""
        self.summary = plain_label(wrap=True)
        font = self.summary.font()
        font.setBold(True)
        self.summary.setFont(font)
        self.notes = plain_label(wrap=True)
        self.explanation = plain_label(wrap=True)
        self.answers, self.matches = _grid("Answers"), _grid("Matches")
        self.sql, self.caveats = QPlainTextEdit(readOnly=True), QPlainTextEdit(readOnly=True)
        self.tabs = QTabWidget()
        for widget, title in ((self.answers, "Answers"), (self.matches, "Matches"), (self.sql, "SQL")):
            self.tabs.addTab(widget, title)
        self.tabs.addTab(self.caveats, "Caveats")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (self.summary, self.notes, self.tabs, self.explanation):
            layout.addWidget(part, stretch=int(part is self.tabs))
        self.say("Open a project or an example from the Project menu.")

    def say(self, message: str, detail: str = "") -> None:
        """In place of a result."""
        self.summary.setText(message)
        self.note(detail)
        for grid in (self.answers, self.matches):
            grid.setModel(None)
        for text in (self.sql, self.caveats, self.explanation):
            text.clear()

    def note(self, text: str) -> None:
        self.notes.setText(text)
        self.notes.setVisible(bool(text))

    def show_answers(self, result: Result, names: Names) -> None:
        self._headline = counted(result.count(), "answer") if result.variables else "Yes" if result else "No"
        state = "Complete" if result.complete else f"May be incomplete: see {counted(len(result.caveats), 'caveat')}"
        how = f"{state} · {sum(result.timings.values()) * 1000:,.0f} ms · {result.strategy} ({result.reason})"
        self.say(self._headline, "\n".join([how, *result.warnings]))
        self.sql.setPlainText(result.sql)
        self.caveats.setPlainText(
            "\n\n".join(result.caveats) or "None: nothing that was left out can affect this query."
        )
        _fill(self.answers, GridModel(result, names, self._context.tasks))

    def show_matches(self, matches: Matches, names: Names) -> None:
        causes = f" ({', '.join(matches.causes)})" if matches.causes else ""
        self.summary.setText(f"{self._headline} · {counted(matches.spurious, 'spurious match')} filtered{causes}")
        if matches.kept < matches.count():
            self.note(
                f"{self.notes.text()}\nMatches shows {matches.kept:,} of {matches.count():,}: some of each verdict."
            )
        _fill(self.matches, GridModel(matches, names, self._context.tasks))
        self.matches.selectionModel().currentRowChanged.connect(self._explain)

    def _explain(self, index: QModelIndex) -> None:
        model = self.matches.model()
        match = model.match_at(index.row()) if isinstance(model, GridModel) and index.isValid() else None
        self.explanation.setText((match.explanation or "This match holds in every model.") if match else "")


def _grid(name: str) -> QTableView:
    grid = QTableView(wordWrap=False)
    grid.setAccessibleName(name)
    grid.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    grid.horizontalHeader().setStretchLastSection(True)
    grid.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    grid.horizontalHeader().setResizeContentsPrecision(100)
    return grid


def _fill(grid: QTableView, model: GridModel) -> None:
    grid.setModel(model)
    model.dataChanged.connect(grid.resizeColumnsToContents, Qt.ConnectionType.SingleShotConnection)
    if model.rowCount():
        model.match_at(0)
