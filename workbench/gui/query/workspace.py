"""Saved queries on the left; the editor above its results."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QInputDialog,
    QLabel,
    QListWidget,
    QSplitter,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from workbench.answering.matches import Matches
from workbench.answering.planning import STRATEGIES
from workbench.answering.report import Status
from workbench.answering.result import Result
from workbench.errors import InputError, WinnowError
from workbench.gui.context import Context
from workbench.gui.query.editor import QueryEditor
from workbench.gui.query.results import ResultsPane
from workbench.gui.tasks import Task
from workbench.progress import Progress
from workbench.project.saved_queries import find_query

_MATCHES_PER_VERDICT = 1_000


class QueryWorkspace(QSplitter):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._task: Task | None = None
        self._runs = 0  # a run that is overtaken shows nothing
        self.saved = QListWidget()
        self.saved.setAccessibleName("Saved queries")
        self.editor = QueryEditor()
        self.strategy = QComboBox()
        self.strategy.setAccessibleName("Strategy")
        self.strategy.addItems(STRATEGIES)
        self.results = ResultsPane(context)
        self.run_action = self._action("&Run", ["Ctrl+Return", "Ctrl+Enter"], self.run)
        self.cancel_action = self._action("&Cancel", ["Esc"], self.cancel)
        self.save_action = self._action("&Save as…", ["Ctrl+S"], self._ask_save)
        self._lay_out()
        self.saved.currentTextChanged.connect(self._load)
        context.opened.connect(self._reset)
        context.changed.connect(self._mark_stale)

    def run_named(self, query: str) -> None:
        """`query` is a file, the name of a saved query, or the text itself."""
        for item in self.saved.findItems(query, Qt.MatchFlag.MatchExactly):
            self.saved.setCurrentItem(item)
        if self._load(query):
            self.run(prefer_matches=True)

    def run(self, prefer_matches: bool = False) -> None:
        if (project := self._context.project) is None:
            return
        self.cancel()
        self._runs = run = self._runs + 1
        text, strategy, tasks = self.editor.toPlainText(), self.strategy.currentText(), self._context.tasks

        def answer(progress: Progress) -> tuple[Result, Status]:
            return project.query(text, strategy, progress=progress), project.status(progress=progress)

        def answered(outcome: tuple[Result, Status]) -> None:
            if run == self._runs:
                self._context.update(outcome[1])
                self.results.show_answers(outcome[0], outcome[1].names)
                self._task = tasks.start("Judging the matches", judge, judged, not_judged)

        def failed(error: WinnowError) -> None:
            if run == self._runs:
                self._failed(error)

        def judge(progress: Progress) -> Matches:
            return project.matches(text, sample=_MATCHES_PER_VERDICT, progress=progress)

        def judged(matches: Matches) -> None:
            if run == self._runs and self._context.status:
                self.results.show_matches(matches, self._context.status.names)
                if prefer_matches and matches.spurious:
                    self.results.tabs.setCurrentWidget(self.results.matches)

        def not_judged(error: WinnowError) -> None:
            if run == self._runs:
                self.results.note(f"{self.results.notes.text()}\nThe matches were not listed. {error}")

        self.results.say("Running…")
        self._task = tasks.start("Running the query", answer, answered, failed)

    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancel()

    def _failed(self, error: WinnowError) -> None:
        headline, _, detail = str(error).partition("\n")
        self.results.say(headline, detail)
        if isinstance(error, InputError) and error.file == "query" and error.line and isinstance(error.column, int):
            self.editor.mark_error(error.line, error.column)

    def _load(self, query: str) -> bool:
        if not query or (project := self._context.project) is None:
            return False
        try:
            text, _ = find_query(query, project.directory)
        except InputError as error:
            self._context.report(error)
            return False
        # Typed in, so that Undo brings back what was there.
        self.editor.selectAll()
        self.editor.insertPlainText(text)
        return True

    def _ask_save(self) -> None:
        if (project := self._context.project) is None:
            return
        current = self.saved.currentItem()
        name, chosen = QInputDialog.getText(self, "Save the query", "Name:", text=current.text() if current else "")
        if chosen:
            try:
                project.save_query(name, self.editor.toPlainText())
            except WinnowError as error:
                self._context.report(error)
            self._list_saved()

    def _reset(self) -> None:
        self._runs += 1
        self.editor.clear()
        self.results.say("Pick a saved query or write one, and press Ctrl+Enter.")
        self._list_saved()
        self.saved.setCurrentRow(0)
        self.editor.setFocus()

    def _mark_stale(self) -> None:
        if self.results.answers.model() is not None:
            self.results.note("The data has changed since this query ran. Run it again.")

    def _list_saved(self) -> None:
        self.saved.clear()
        if self._context.project:
            self.saved.addItems(list(self._context.project.saved_queries()))

    def _action(self, title: str, keys: list[str], triggered: Callable[[], None]) -> QAction:
        action = QAction(title, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: triggered())
        self.addAction(action)
        return action

    def _lay_out(self) -> None:
        bar = QToolBar()
        bar.addActions(self.actions())
        bar.addSeparator()
        bar.addWidget(QLabel(" Strategy "))
        bar.addWidget(self.strategy)
        rows = QSplitter(Qt.Orientation.Vertical)
        rows.addWidget(self.editor)
        rows.addWidget(self.results)
        rows.setSizes([160, 560])
        for parts in ((QLabel("Saved queries"), self.saved), (bar, rows)):
            column = QVBoxLayout(page := QWidget())
            column.addWidget(parts[0])
            column.addWidget(parts[1], stretch=1)
            self.addWidget(page)
        self.setSizes([200, 1080])
