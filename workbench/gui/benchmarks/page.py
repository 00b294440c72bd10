"""The form, and beside it the latest results of the experiment that it shows."""

import threading
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QScrollArea, QTabWidget, QWidget

from workbench.bench.experiments import EXPERIMENTS, PROJECT
from workbench.bench.results import Benchmark
from workbench.bench.running import benchmark
from workbench.bench.tables import TABLES, verdict
from workbench.errors import CancelledError, InputError, WinnowError
from workbench.gui.benchmarks.form import Form
from workbench.gui.benchmarks.pictures import ChartView, png_file
from workbench.gui.benchmarks.table_view import TableView
from workbench.gui.context import Context
from workbench.gui.tasks import Task
from workbench.gui.theme import em
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.basics import Label, button, column, panel, row, split
from workbench.gui.workspace import Pane

_WHEN_EMPTY = {
    "Matches": "The matches are counted after the queries are timed, unless that is switched off.",
    "Growth": "Growth is measured between two or more sets of generated data.",
}
_SECONDS_TO_DRAW = 0.5


class _Scroller(QScrollArea):
    """It scrolls up and down only."""

    def minimumSizeHint(self) -> QSize:
        width = inner.minimumSizeHint().width() if (inner := self.widget()) else 0
        return QSize(width + self.verticalScrollBar().sizeHint().width(), super().minimumSizeHint().height())


class BenchmarkPage(Pane):
    _measured = Signal(object, object)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.found: dict[str, Benchmark] = {}  # by experiment
        self._endings: dict[str, str] = {}  # of those that were cut short
        self._running: tuple[str, Task] | None = None
        self.form, self.problem, self.verdict = Form(), Label(role="fault", wrap=True), Label(wrap=True)
        self.run_button, self.cancel_button = (
            button("Run", self.run, "run", "primary"),
            button("Cancel", self.cancel, "stop"),
        )
        self.run_button.setToolTip("Ctrl+Enter runs the benchmark, and Esc cancels it")
        self.export_button = button("Export…", self.ask_export, "export")
        self.export_button.setToolTip("The tables as CSV, and the chart as SVG and PNG")
        self.chart, self.notes = ChartView(), dialogs.text_view("Notes")
        self.notes.setPlaceholderText("Disagreements, time-outs and caveats are listed here.")
        self.tables = {name: TableView(name) for name in TABLES}
        self._captions = {name: Label(role="heading") for name in TABLES}
        self.tabs = QTabWidget()
        self._lay_out()
        self._measured.connect(self._take, Qt.ConnectionType.QueuedConnection)
        self.form.experiments.currentIndexChanged.connect(self._on_chosen)
        self.tabs.currentChanged.connect(self.invalidate)
        context.opened.connect(self._on_opened)
        context.mappings_listed.connect(self._offer_strategies)
        context.tasks.changed.connect(self._notice_a_stop)
        self.invalidate()

    def run(self) -> None:
        if self._running:
            return
        experiment = self.form.experiment
        try:
            options = self.form.options()
            if (subject := self.context.project if experiment == PROJECT else experiment) is None:
                raise InputError("Open a project first, or choose one of the paper's experiments.")
        except InputError as error:
            self.problem.say(str(error))
            return
        self.problem.say("")
        task = self.context.tasks.start(
            "Benchmark",
            lambda progress: benchmark(subject, **options, progress=progress, watch=self._watch),
            lambda _: self._end(""),
            partial(self._failed, self.found.get(experiment)),
        )
        self._running = experiment, task
        self.invalidate()

    def cancel(self) -> None:
        if self._running:
            self._running[1].cancel()

    def ask_export(self) -> None:
        start = self.context.preferences.text("location", str(Path.home()))
        if directory := QFileDialog.getExistingDirectory(self, "A folder for the tables and the chart", start):
            self.export(Path(directory))

    def export(self, directory: Path) -> None:
        found = self.found[self.form.experiment]
        files = found.files() | png_file(found)

        def write() -> None:
            done = f"Wrote {len(files)} files in {directory}."
            self.context.tasks.start(
                "Exporting", lambda _: found.write(directory, files), lambda _: self.context.noted.emit(done)
            )

        if there := [name for name in files if (directory / name).exists()]:
            dialogs.choose(self, f"{directory} has {', '.join(there)} already.", {"Replace": write})
        else:
            write()

    def fill(self) -> None:
        experiment = self.form.experiment
        found, tab = self.found.get(experiment), self.tabs.currentIndex()
        records, notes = (found.records, found.notes) if found else (None, [])
        if self._running and self.run_button.hasFocus():
            self.cancel_button.setEnabled(True)
            self.cancel_button.setFocus()
        elif not self._running and self.cancel_button.hasFocus():
            self.run_button.setEnabled(True)
            self.run_button.setFocus()
        self.run_button.setEnabled(not self._running)
        self.cancel_button.setEnabled(bool(self._running))
        self.export_button.setEnabled(bool(records and records.timings))
        self._show_verdict(experiment, found)
        self.tabs.setTabText(self.tabs.count() - 1, f"Notes ({len(notes):,})" if notes else "Notes")
        if (text := "\n\n".join(notes)) != self.notes.toPlainText():
            self.notes.setPlainText(text)
        invitation = "Nothing has been measured yet." if records else self._invitation(experiment)
        if tab == 0:
            self.chart.show_chart(records, invitation)
        elif (name := self.tabs.tabText(tab)) in TABLES:
            table = TABLES[name](records) if records else None
            self._captions[name].say(table.title if table else "")
            self.tables[name].show_table(table, _WHEN_EMPTY.get(name, invitation) if records else invitation)

    def _invitation(self, experiment: str) -> str:
        if experiment != PROJECT:
            return f"Click Run to time the eleven queries of LUBM∃ on {EXPERIMENTS[experiment].summary}."
        if self.context.project is None:
            return "Open a project to time its saved queries."
        return "Click Run to time the project's saved queries. The project is not changed."

    def _show_verdict(self, experiment: str, found: Benchmark | None) -> None:
        is_running = self._running is not None and self._running[0] == experiment
        state = "Running…" if is_running else self._endings.get(experiment, "")
        if found is None or not found.records.data_sets or (is_running and not found.records.timings):
            self.verdict.say(state, "muted")
            return
        records = found.records
        has_gaps = any(each.problem for each in records.timings) or any(each.problem for each in records.data_sets)
        is_compared = any(records.agrees(*question) for question in records.by_question)
        role = "warning" if has_gaps else "good" if is_compared and not state else "muted"
        self.verdict.say(f"{state} {verdict(records)}".strip(), role if found.agree else "fault")

    def _watch(self, found: Benchmark) -> None:
        """On the worker's thread. It waits, since drawing would slow down the query that is timed next."""
        self._measured.emit(found, drawn := threading.Event())
        drawn.wait(_SECONDS_TO_DRAW)

    def _take(self, found: Benchmark, drawn: threading.Event) -> None:
        if self._running:
            self.found[found.records.setup.experiment] = found
            self.invalidate()
            self.repaint()
        drawn.set()

    def _failed(self, before: Benchmark | None, error: WinnowError) -> None:
        assert self._running is not None
        is_cancelled = isinstance(error, CancelledError)
        self.problem.say("" if is_cancelled else str(error))
        if self.found.get(self._running[0]) is before:  # it never started, so the earlier results stand
            self._end(self._endings.get(self._running[0], ""))
        else:
            self._end("Cancelled before the end." if is_cancelled else "Stopped before the end.")

    def _end(self, ending: str) -> None:
        if self._running:
            self._endings[self._running[0]] = ending
        self._running = None
        self.invalidate()

    def _on_chosen(self) -> None:
        self.problem.say("")
        self._offer_strategies()
        self.invalidate()

    def _offer_strategies(self) -> None:
        self.form.set_virtual(self.form.experiment == PROJECT and bool(self.context.virtual_mappings))

    def _on_opened(self) -> None:
        self.found.pop(PROJECT, None)
        self._endings.pop(PROJECT, None)
        self._on_chosen()

    def _lay_out(self) -> None:
        self.problem.hide()
        self.tabs.addTab(self.chart, "Chart")
        for name, table in self.tables.items():
            self.tabs.addTab(panel(column(self._captions[name], table)), name)
        self.tabs.addTab(self.notes, "Notes")
        self.tabs.tabBar().setAccessibleName("Results")
        scroller = _Scroller(widgetResizable=True)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        buttons = row(self.run_button, self.cancel_button, None)
        scroller.setWidget(panel(column(Label("Benchmarks", "title"), self.form, buttons, self.problem, None)))
        results = panel(column(row((self.verdict, 100), None, self.export_button), (self.tabs, 1)))
        shares: dict[QWidget, int] = {scroller: 27, results: 73}
        self.setLayout(column(split("benchmarks", self.context.preferences, shares), margin=em() * 2 // 3))

    def _notice_a_stop(self) -> None:
        """Opening another project stops every task and tells none, and so does an unexpected error."""
        if self._running and self._running[1] not in self.context.tasks.running:
            self._end("Stopped before the end.")
