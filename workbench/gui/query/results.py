"""The lower part of a query's page: a headline, and the result seen in several ways."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFileDialog, QTabWidget, QWidget

from workbench.answering.answers import resting_on_witnesses
from workbench.answering.result import Row
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.icons import icon
from workbench.gui.query.asked import Asked
from workbench.gui.query.matches_tab import MatchesTab
from workbench.gui.query.plan_tab import PlanTab
from workbench.gui.query.rewriting_tab import RewritingTab
from workbench.gui.query.rows import answer_rows
from workbench.gui.query.timing_tab import TimingTab
from workbench.gui.query.why_tab import WhyTab
from workbench.gui.tasks import Latest
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, SearchField, column, local, named, panel, row, toggle, tool
from workbench.gui.widgets.dialogs import text_view
from workbench.gui.widgets.grid import Grid, GridRow
from workbench.logic.plurals import counted
from workbench.project.exporting import export_rows
from workbench.project.notes import Run

_EXPORTS = "CSV (*.csv);;TSV (*.tsv);;XLSX workbook (*.xlsx);;JSON (*.json);;XML (*.xml)"
_GRAPH_EXPORTS = f"Turtle (*.ttl);;N-Triples (*.nt);;RDF/XML (*.rdf);;{_EXPORTS}"
_COMPLETE = "None. Nothing that the engine leaves out can add an answer to this query."


class Results(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.headline, self.detail = Label(role="heading", wrap=True), Label(role="muted", wrap=True)
        self.answers, self.matches = Grid("Answers", context.tasks), MatchesTab(context)
        self.answers.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # IRIs differ at their ends
        self.plan, self.timing, self.caveats = PlanTab(context), TimingTab(context), text_view("Caveats")
        self.why, self.rewriting = WhyTab(context), RewritingTab(context)
        self.search = SearchField("Filter the rows")
        self.search.setMaximumWidth(12 * em())
        self.only_new = toggle("Only the new", False)
        self.only_new.setIcon(icon("new"))
        self.only_new.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.only_new.setToolTip("Show only the answers that the other strategies do not find")
        self.export_action = command("Export the rows…", self, self._ask_export, "export")
        self.tabs = named(QTabWidget(), "View of the result")
        pages = {
            "Answers": self.answers,
            "Matches": self.matches,
            "Why": self.why,
            "Plan": self.plan,
            "Rewriting": self.rewriting,
            "Timing": self.timing,
            "Caveats": self.caveats,
        }
        for title, page in pages.items():
            self.tabs.addTab(page, title)
        self.why_action = command("Why?", self, self._explain_current, "why")
        local(self.answers, self.why_action)
        self.answers.activated.connect(self._explain_current)
        self._row_tools = panel(
            row(self.only_new, tool(self.why_action, with_text=True), self.search, tool(self.export_action))
        )
        top = row((column(self.headline, self.detail, spacing=1), 1), self._row_tools)
        self.setLayout(column(top, (self.tabs, 1), spacing=em() // 4))
        self.asked: Asked | None = None
        self.prefers_matches = False  # turn to them if some are spurious
        self._marking = Latest(context.tasks)
        self._on_witnesses: set[tuple[int, ...]] = set()
        self.only_new.toggled.connect(lambda: self.asked and self._show_answers(self.asked, self._on_witnesses))
        self.search.settled.connect(self._filter)
        self.tabs.currentChanged.connect(lambda index: self._row_tools.setEnabled(index < 2))
        self.matches.judged.connect(self._judged)
        context.display_changed.connect(self._list_caveats)
        self.say("Press Ctrl+Enter to run the query.")

    def say(self, headline: str, detail: str = "", role: str = "heading") -> None:
        """In place of a result."""
        self.show_run(None, ())
        self.headline.say(headline, role)
        self.detail.say(detail, "muted")

    def show_run(self, asked: Asked | None, runs: Sequence[Run]) -> None:
        self.asked = asked
        with QSignalBlocker(self.only_new):
            self.only_new.setChecked(False)
        self.only_new.setVisible(bool(asked and asked.result.variables and asked.result.new))
        self._marking.drop()
        self.matches.show_run(asked)
        self.plan.show_run(asked)
        self.why.show_run(asked)
        self.rewriting.show_run(asked)
        self.timing.show_run(asked, runs)
        doubts = [*asked.result.caveats, *asked.result.warnings] if asked else []
        self._list_caveats()
        self.tabs.setTabText(self.tabs.indexOf(self.caveats), f"Caveats ({len(doubts):,})" if doubts else "Caveats")
        if asked is None:
            self.answers.show_source(None, "")
            return
        result = asked.result
        state = "Complete" if result.complete else f"May be incomplete: {counted(len(result.caveats), 'caveat')}"
        state = " · ".join([*result.tally, state])
        how = f"{state} · {result.seconds * 1000:,.0f} ms · {result.strategy} ({result.reason})"
        self.headline.say(self._count(asked), "heading")
        self.detail.say("\n".join([how, *result.warnings[:3]]), "warning" if doubts else "muted")
        self._show_answers(asked, set())
        look = self._context.reading(
            lambda reading: resting_on_witnesses(reading, asked.question, result), asked.strategy
        )
        self._marking.start(
            "Marking answers", look, lambda found: self._show_answers(asked, found) if found else None, lambda _: None
        )

    def cancel(self) -> None:
        for task in (self._marking, self.matches.task, self.timing.task):
            task.cancel()

    def explain(self, terms: Row | str) -> None:
        """A row, or its text."""
        self.prefers_matches = False
        if isinstance(terms, str):
            self.why.field.setText(terms)
            self.why.submit()
        else:
            self.why.explain(terms)
        self.tabs.setCurrentWidget(self.why)

    def _explain_current(self) -> None:
        """With no row selected, one can be typed."""
        rows, place = self.answers.rows, self.answers.currentIndex().row()
        if rows and place >= 0 and self.answers.isVisible() and (found := rows.row_at(place)):
            self.explain(found.value)
        else:
            self.tabs.setCurrentWidget(self.why)
            self.why.field.setFocus()

    def export(self, file: Path) -> None:
        """The rows that pass the filter, in the order shown."""
        if (asked := self.asked) is None:
            return
        matches = self.matches.matches if self.tabs.currentWidget() is self.matches else None
        project = self._context.project

        def write(rows: Iterable[GridRow]) -> None:
            if project is not None:
                project.must_not_be_own(file)
            export_rows(file, matches or asked.result, (row.value for row in rows), asked.names)

        grid = self.matches.grid if matches else self.answers
        grid.with_rows("Exporting", False, write, lambda _: self._context.noted.emit(f"Exported to {file}."))

    def _list_caveats(self) -> None:
        doubts = [*self.asked.result.warnings, *self.asked.result.caveats] if self.asked else []
        self.caveats.setPlainText(self._context.show_caveats(doubts) or (_COMPLETE if self.asked else ""))

    def _count(self, asked: Asked) -> str:
        if not (result := asked.result).variables:
            return "Yes, as only the summary shows" if result.new else "Yes" if result else "No"
        new = f", {len(result.new):,} of them new" if result.new else ", none of them new" * bool(result)
        return counted(result.count(), "triple" if result.is_graph else "answer") + new * (result.summary is not None)

    def _show_answers(self, asked: Asked, on_witnesses: set[tuple[int, ...]]) -> None:
        result, self._on_witnesses = asked.result, on_witnesses
        if result.variables:
            empty = "No answers. The Why tab says what is missing."
        elif result and result.mark(0) != "sure":
            is_likely = result.mark(0) == "likely"
            empty = "Likely: it holds in every repair." if is_likely else "Possible: it holds in some repair."
        elif result:
            empty = f"Yes: it holds in every model{', thanks to a witness' if on_witnesses else ''}."
        else:
            empty = "No: it does not follow from the ontology and the data."
        self.answers.show_source(answer_rows(result, asked.names, on_witnesses, self.only_new.isChecked()), empty)

    def _judged(self) -> None:
        if (asked := self.asked) and (matches := self.matches.matches) and asked.result.summary is None:
            number = (
                f"{'' if matches.all_spurious_counted else 'at least '}{counted(matches.spurious, 'spurious match')}"
            )
            causes = f" ({', '.join([*matches.causes][:3])})" if matches.causes else ""
            filtered = (
                f"{number} filtered{causes}"
                if matches.spurious or not matches.all_spurious_counted
                else "no spurious matches"
            )
            self.headline.say(f"{self._count(asked)} · {filtered}")
            if self.prefers_matches and matches.spurious:
                self.tabs.setCurrentWidget(self.matches)
            self.prefers_matches = False

    def _filter(self) -> None:
        for grid in (self.answers, self.matches.grid):
            grid.set_filter(self.search.text())

    def _ask_export(self) -> None:
        is_graph = self.asked and self.asked.result.is_graph and self.tabs.currentWidget() is not self.matches
        offered = ("result.ttl", _GRAPH_EXPORTS) if is_graph else ("result.csv", _EXPORTS)
        file, kind = QFileDialog.getSaveFileName(self, "Export the rows", *offered)
        if file:
            self.export(Path(file if Path(file).suffix else file + kind.partition("*")[2].rstrip(")")))
