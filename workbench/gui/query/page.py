"""One query: its editor above its result."""

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QMenu, QToolButton

from workbench.answering.answers import answer
from workbench.answering.planning import STRATEGIES, SUMMARY
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.tolerance.semantics import SEMANTICS
from workbench.errors import CancelledError, InconsistentError, InputError, WinnowError
from workbench.formats.completion import complete_query
from workbench.formats.queries import parse_query
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.query.asked import Asked
from workbench.gui.query.history import History
from workbench.gui.query.results import Results
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Notice, button, column, named, panel, row, split, tool
from workbench.gui.widgets.code_editor import CodeEditor, Mark
from workbench.gui.widgets.offer import Offer
from workbench.gui.widgets.syntax import query_colours
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.notes import Run

_SECONDS_TO_RERUN_UNASKED = 2
_RUNS_IN_MENU = 20
_STRATEGY_TIP = """Strategy: all but the last give the same answers
summary: those too that need unions, negation, ∀ or counting (SHIN). Different names may then be one thing"""
_SEMANTICS_TIP = """Semantics: they differ on inconsistent data only
certain: refuse to answer
iar: the sure answers, which rest on no conflicting fact
ar: the likely ones too, which hold in every repair
brave: the possible ones too, which hold in some repair"""
_MAY_BE_MORE = "More answers may follow from the axioms that this strategy leaves out."
_CLASH = "By the axioms that this strategy leaves out, the data is inconsistent."
_PLACEHOLDER = "q(?x) <- Student(?x), takesCourse(?x, ?c)\nor SPARQL. Ctrl+Space completes a name."


class QueryPage(Pane):
    modified = Signal()

    def __init__(self, context: Context, history: History, name: str, text: str) -> None:
        super().__init__(context)
        self.name, self.saved_text = name, text
        self._history = history
        self.editor = CodeEditor(
            "Query", query_colours, lambda text, at: complete_query(text, at, context.names), whole_text=True
        )
        self.editor.edits_the_project = False
        self.editor.setPlaceholderText(_PLACEHOLDER)
        self.editor.setPlainText(text)
        self.strategy, self.ground = named(QComboBox(), "Strategy"), QCheckBox("Named only")
        self.strategy.addItems(STRATEGIES)
        self.strategy.setToolTip(_STRATEGY_TIP)
        self.semantics = named(QComboBox(), "Semantics")
        self.semantics.addItems(SEMANTICS)
        self.semantics.setToolTip(_SEMANTICS_TIP)
        self.tolerate = Notice("Ask under brave", self._run_bravely)
        self._to_explain: Row | str | None = None  # once the query has run
        self.ground.setToolTip("Match named individuals only, and keep duplicates")
        self.problem, self.results = Label(role="fault", wrap=True), Results(context)
        self.stale = Notice("Run again", self.run)
        self.run_button = button("Run", self.run, "run", "primary")
        self.run_button.setToolTip("Ctrl+Enter runs the query, and Esc cancels it")
        self._running, self._checking = Latest(context.tasks), Latest(context.tasks)
        self._finding = Latest(context.tasks)
        self.remaining = Offer("Find the remaining answers", self._find_remaining, self._finding, context.tasks)
        self.clash = Notice("Show the conflict", lambda: context.requested.emit("health", "check"))
        self._last: tuple[Question, str] | None = None  # what to run again when the model changes
        self._lay_out()
        self.editor.changed.connect(self.modified)
        self.editor.settled.connect(self._check)
        context.outdated.connect(self._mark_stale)
        context.model_changed.connect(self.invalidate)

    @property
    def text(self) -> str:
        return self.editor.toPlainText()

    @property
    def is_modified(self) -> bool:
        return self.text.strip() != self.saved_text.strip()

    def follow_file(self, text: str) -> None:
        """Take over what another tool has saved, unless the user has typed something else."""
        if text.strip() != self.saved_text.strip() and not self.is_modified:
            self.saved_text = text
            self.editor.replace_text(text)

    def run(self) -> None:
        self.editor.hide_suggestions()
        if self.context.project:
            self._run(
                Question(self.text, "query", self.ground.isChecked(), self.semantics.currentText()),
                self.strategy.currentText(),
            )

    def explain(self, terms: Row | str) -> None:
        if self.context.status and not self.context.status.consistent and self.semantics.currentText() == "certain":
            self.semantics.setCurrentText("iar")
        self._to_explain = terms
        self.run()

    def pin(self) -> None:
        if (project := self.context.project) is None:
            return
        if self.is_modified or self.name not in project.saved_queries():
            self.context.noted.emit("Save the query first: its answers are pinned under its name.")
            return
        pin = partial(project.pin, self.name, semantics=self.semantics.currentText(), ground=self.ground.isChecked())
        note = f"Pinned the answers of {self.name}. The Health workspace and winnow test compare with them."
        self.context.tasks.start(
            "Pinning", lambda progress: pin(progress=progress), lambda _: self.context.noted.emit(note)
        )

    def _run_bravely(self) -> None:
        self.semantics.setCurrentText("brave")
        self.run()

    def _find_remaining(self) -> None:
        """The rows so far stay until it ends, and if it fails."""

        def found(asked: Asked) -> None:
            self._last = asked.question, asked.strategy
            self.strategy.setCurrentText(asked.strategy)
            self._answered(asked)
            self.results.tabs.setCurrentWidget(self.results.answers)

        def failed(error: WinnowError) -> None:
            if isinstance(error, InconsistentError):
                self.remaining.say("")
                self.clash.say(_CLASH)
            else:
                self.remaining.say(_MAY_BE_MORE if isinstance(error, CancelledError) else str(error))

        if asked := self.results.asked:
            self._finding.start("Finding the remaining answers", self._work(asked.question, SUMMARY), found, failed)
            self.remaining.say("Testing the remaining candidates on a summary of the data…")

    def cancel(self) -> None:
        self._running.cancel()
        self._finding.cancel()
        for task in (self.results.why.pane.task, self.results.rewriting.task):
            task.cancel()
        self.results.cancel()

    def dispose(self) -> None:
        for task in (self._running, self._finding, self._checking):
            task.drop()
        self.results.say("")
        self.deleteLater()

    def fill(self) -> None:
        self._check()
        asked, status = self.results.asked, self.context.status
        if self._last is None or status is None or self._running.running or self._finding.running:
            return
        if asked and asked.generation == status.generation:
            self.stale.say("")
        elif asked and asked.basis == status.basis:  # on a busy source, running it again by itself would never end
            self.stale.say("A mapped database may have changed since this ran.")
        elif asked is None or asked.result.seconds < _SECONDS_TO_RERUN_UNASKED:
            self._run(*self._last)
        else:
            self.stale.say("The ontology or the data has changed since this ran.")

    def _work(self, question: Question, strategy: str) -> Callable[[Progress], Asked]:
        def look(reading: Reading) -> Asked:
            result, state = answer(reading, question, strategy), reading.state
            flags = bool(reading.virtual), result.summary_may_help
            return Asked(question, strategy, result, state.names, state.generation, state.basis, *flags)

        return self.context.reading(look, strategy)

    def _run(self, question: Question, strategy: str) -> None:
        self._last = question, strategy
        self._finding.drop()
        self.remaining.say("")
        self.tolerate.say("")
        self.clash.say("")
        self.results.cancel()
        self.results.detail.say("Running… Esc cancels.", "muted")
        self._running.start("Running the query", self._work(question, strategy), self._answered, self._failed)

    def _answered(self, asked: Asked) -> None:
        result, status = asked.result, self.context.status
        self._history.add(
            Run(self.name, asked.question.text, time.time(), asked.strategy, result.seconds, result.count())
        )
        self.stale.say("")
        self.remaining.say(_MAY_BE_MORE if asked.summary_may_help else "")
        self.results.show_run(asked, self._history.of(self.name))
        if result.summary is not None:
            self.context.summarised.emit(result.summary)
        if self._to_explain is not None:
            self.results.explain(self._to_explain)
            self._to_explain = None
        if self.context.is_stale or (status and status.basis != asked.basis):
            self._mark_stale()
        if self.context.is_stale or (status and status.generation != asked.generation):
            self._catch_up()

    def _catch_up(self) -> None:
        if not self.context.is_refreshing:
            self.context.refresh()

    def _failed(self, error: WinnowError) -> None:
        self.stale.say("")
        if isinstance(error, InputError) and error.file == "query":
            self._show_problem(error)
            self.results.say("The query cannot run.", str(error).removeprefix("query, "), "fault")
            return
        if isinstance(error, CancelledError):
            self._last = None
        if isinstance(error, InconsistentError) and self.semantics.currentText() == "certain":
            self.tolerate.say("You can still ask. Each row is then marked sure, likely or possible.")
        self._to_explain = None
        headline, _, detail = str(error).partition("\n")
        self.results.say(headline, detail, "fault" if isinstance(error, InconsistentError) else "heading")

    def _check(self) -> None:
        text = self.text
        if not text.strip() or self.context.status is None:
            self._checking.drop()
            self._show_problem(None)
            return
        look = self.context.reading(
            lambda reading: parse_query(text, reading.names, reading), self.strategy.currentText()
        )
        self._checking.start(None, look, lambda _: self._show_problem(None), self._show_problem)

    def _show_problem(self, error: WinnowError | None) -> None:
        if isinstance(error, InputError) and error.file == "query":
            self.editor.set_marks([Mark.at(error)])
            self.problem.setText(f"{error.cause} {error.hint or ''}".strip())
        else:
            self.editor.set_marks([])
            self.problem.clear()

    def _mark_stale(self) -> None:
        if self.results.asked:
            self.stale.say("The ontology or the data has changed since this ran.")

    def _fill_history(self, menu: QMenu) -> None:
        menu.clear()
        latest = {run.text: run for run in self._history.runs}
        for run in sorted(latest.values(), key=lambda run: -run.time)[:_RUNS_IN_MENU]:
            body = " ".join(line.strip() for line in run.text.splitlines() if not line.lstrip().startswith("#"))
            when = time.strftime("%d %b %H:%M", time.localtime(run.time))
            title = f"{when}   {body[:70]}\t{counted(run.answers, 'answer')}"
            menu.addAction(title.replace("&", "&&"), partial(self.editor.replace_text, run.text))
        if not latest:
            menu.addAction("No query has run yet").setEnabled(False)

    def _lay_out(self) -> None:
        history = tool(command("History", self, lambda: None, "history"), with_text=True)
        history.setMenu(menu := QMenu(history))
        history.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        menu.aboutToShow.connect(lambda: self._fill_history(menu))
        tools = row(self.run_button, self.strategy, self.semantics, self.ground, (self.problem, 1), history)
        panes = {
            panel(column((self.editor, 1), tools)): 21,
            panel(column(self.stale, self.tolerate, self.remaining, self.clash, (self.results, 1))): 79,
        }
        self.setLayout(column(split("query", self.context.preferences, dict(panes.items()), vertical=True)))
