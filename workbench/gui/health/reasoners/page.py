"""The base is made whenever the page is seen with a new ontology. Systems are measured only on request."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFileDialog, QSpinBox

from workbench.errors import CancelledError, WinnowError
from workbench.gui.context import Context
from workbench.gui.health.reasoners.chart import DegreeChart
from workbench.gui.health.reasoners.choosing import Systems
from workbench.gui.health.reasoners.details import Details
from workbench.gui.tasks import Latest
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.basics import Label, Notice, button, column, named, row, split
from workbench.gui.widgets.task_meter import TaskMeter
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted
from workbench.measuring.degrees import Completeness
from workbench.measuring.running import measure
from workbench.progress import Progress
from workbench.project.testbase import DEPTH, NOT_ACYCLIC, TestingBase

_BASES = {"auto": "The base that suits the ontology", "chase": "Chase base", "dlp": "Base for DLP and OWL 2 RL"}
_INVITATION = "A rule engine that passes these tests misses no answer to any query, on any data."
_MAX_STEPS = 4


class ReasonersPage(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.found: Completeness | None = None
        self.headline, self.verdict = Label(role="heading", wrap=True), Label(role="muted", wrap=True)
        self.kind, self.systems = named(QComboBox(), "Testing base"), Systems()
        self.deepest = named(QSpinBox(prefix="Depth ", maximum=20, value=DEPTH), "Depth")
        self.deepest.setKeyboardTracking(False)
        self.deepest.setToolTip("The most edges in a query")
        self.measure_button = button("Measure", self._measure_or_cancel, "run", "primary")
        self.export_button = button("Export…", self._ask_export, "export")
        self.export_button.setToolTip("The ontology, the queries, the data and the expected answers")
        self.limits, self._meter = Notice("Show all", self._show_limits), TaskMeter()
        self.chart, self.details = DegreeChart(), Details(context)
        top = row((self.headline, 1), self.deepest, self.kind, self.export_button)
        panes = split("reasoners", context.preferences, {self.chart: 7, self.details: 4}, vertical=True)
        controls = row((self.systems, 1), self._meter, self.measure_button)
        self.setLayout(column(top, self.limits, controls, self.verdict, (panes, 1)))
        self._work, self._has_depth, self._is_wanted = Latest(context.tasks), False, False
        self.kind.activated.connect(self.fill)
        self.deepest.valueChanged.connect(self._bound)
        self.chart.chosen.connect(self._show_choice)
        context.tasks.changed.connect(self._follow_work)
        context.opened.connect(self._forget)
        context.ontology_changed.connect(self.invalidate)
        self._forget()
        self.invalidate()

    def fill(self) -> None:
        self._show(None)
        if (project := self.context.project) is None:
            return
        self._list_bases()
        choice = self.kind.currentData()
        queries, kind = ((), choice) if choice in _BASES else (choice, "auto")
        depth = self.deepest.value() if self._has_depth else None

        def work(progress: Progress) -> Completeness:
            return Completeness(project.testbase(queries, kind=kind, depth=depth, progress=progress), {})

        self._work.start("Making the testing base", work, self._made, self._failed)

    def measure_when_ready(self) -> None:
        self._is_wanted = True

    def _made(self, found: Completeness) -> None:
        self._show(found)
        if self._is_wanted:
            self._is_wanted = False
            self._measure_or_cancel()

    def _bound(self) -> None:
        self._has_depth = True
        self.fill()

    def _forget(self) -> None:
        self._has_depth = False
        self.deepest.hide()
        self._show(None)

    def _list_bases(self) -> None:
        choice, saved = self.kind.currentData(), self.context.project.saved_queries() if self.context.project else {}
        self.kind.clear()
        for key, title in _BASES.items():
            self.kind.addItem(title, key)
        for name, file in saved.items():
            self.kind.addItem(f"Your query {name}", str(file))
        self.kind.setCurrentIndex(max(self.kind.findData(choice), 0))

    def _show(self, found: Completeness | None) -> None:
        self.found, base = found, found.base if found else None
        self.headline.say(base.title if base else "Testing base")
        verdicts = " ".join(map(found.verdict, found.degrees)) if found else ""
        self.verdict.say(verdicts or _invitation(base), "muted")
        if base:
            with QSignalBlocker(self.deepest):
                self.deepest.setValue(self.deepest.value() if base.depth is None else base.depth)
            self.deepest.setVisible(base.depth is not None or (self._has_depth and base.kind == "chase"))
        self.limits.say(_limits(base) if base else "")
        self.export_button.setEnabled(bool(base and base.queries))
        self.chart.show_degrees(found, "Nothing follows from this ontology, so there is nothing to miss." * bool(found))
        self._follow_work()

    def _show_choice(self) -> None:
        choice = self.chart.choice
        self.details.show_query((self.found.base.queries[choice[0]], choice[1]) if self.found and choice else None)

    def _failed(self, error: WinnowError) -> None:
        is_cancelled = isinstance(error, CancelledError)
        self.verdict.say("Cancelled." if is_cancelled else str(error), "muted" if is_cancelled else "fault")
        self.deepest.setVisible(self.deepest.isVisible() or self.found is None)

    def _follow_work(self) -> None:
        is_running = self._work.running
        self.measure_button.setText("Cancel" if is_running else "Measure" if self.found else "Try again")
        self._meter.follow(self._work.task)

    def _measure_or_cancel(self) -> None:
        if self._work.running:
            self._work.cancel()
        elif self.found is None:
            self.fill()
        elif systems := self.systems.chosen:
            base = self.found.base
            self._work.start("Measuring", lambda p: measure(base, systems, progress=p), self._show, self._failed)
            self._follow_work()
        else:
            self.verdict.say("Tick a system to measure.", "fault")

    def _show_limits(self) -> None:
        if self.found:
            base, caveats = self.found.base, self.context.show_caveats(self.found.base.caveats)
            dialogs.show_text(self, "What the base does not cover", "\n".join([*base.heading(), "", caveats]))

    def _ask_export(self) -> None:
        start = Path(self.context.preferences.text("location", str(Path.home())), "testing-base")
        if self.found and (folder := QFileDialog.getSaveFileName(self, "Name a new folder", str(start))[0]):
            write, done = self.found.base.export, partial(self.context.noted.emit, f"Wrote the base to {folder}.")
            self.context.tasks.start("Exporting", lambda progress: write(folder, progress=progress), lambda _: done())


def _invitation(base: TestingBase | None) -> str:
    if base is None or not base.queries:
        return ""
    return (
        "Measure some reasoners to see which answers they miss."
        if base.caveats or base.kind == "given"
        else _INVITATION
    )


def _limits(base: TestingBase) -> str:
    steps = [f"    {step}"[:200] for step in base.cycle[:_MAX_STEPS]] + ["    …"] * (len(base.cycle) > _MAX_STEPS)
    doubt = f"A reasoner that passes may still miss answers: {counted(len(base.caveats), 'caveat')}."
    caveats = [doubt] * bool(base.caveats)
    return "\n".join([NOT_ACYCLIC] * bool(steps) + steps + caveats)
