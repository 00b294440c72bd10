"""This run by phase, the runs before it, and the strategies side by side."""

from collections.abc import Sequence

from workbench.answering.answers import Comparison, compare
from workbench.answering.reading import NEEDS_THE_MODEL
from workbench.gui import charts
from workbench.gui.context import Context
from workbench.gui.query.asked import Asked
from workbench.gui.query.summary_figures import SummaryFigures
from workbench.gui.tasks import Latest
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, row
from workbench.gui.workspace import Pane
from workbench.project.notes import Run


class TimingTab(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.phases = charts.BarChart("This run, by phase", "Run the query.")
        self.history = charts.HistoryChart("Runs of this query", "Run the query.")
        self.strategies = charts.BarChart("Strategies", "Compare them below.")
        self.compare_button, self.verdict = button("Compare strategies", self.compare), Label(wrap=True)
        all_three = row((self.phases, 1), (self.history, 1), (self.strategies, 1))
        for chart in (self.phases, self.history, self.strategies):
            chart.setMaximumHeight(20 * em())
        self.summary = SummaryFigures(context)
        self.setLayout(column(self.summary, (all_three, 100), row(self.compare_button, (self.verdict, 1)), None))
        self.task = Latest(context.tasks)
        self._asked: Asked | None = None
        self._runs: Sequence[Run] = ()

    def show_run(self, asked: Asked | None, runs: Sequence[Run]) -> None:
        self._asked, self._runs = asked, runs
        self.task.drop()
        self.summary.show_run(asked)
        self.strategies.clear()
        self.verdict.clear()
        self.compare_button.setEnabled(asked is not None and not asked.question.ground)
        self.invalidate()

    def compare(self) -> None:
        if asked := self._asked:
            self.verdict.say("Running each strategy…", "muted")
            look = self.context.reading(lambda reading: compare(reading, asked.question))
            self.task.start("Comparing", look, self._compared, lambda error: self.verdict.say(str(error), "fault"))

    def fill(self) -> None:
        if self._asked is None:
            self.phases.clear()
            self.history.clear()
        else:
            self.phases.show_bars(list(self._asked.result.timings.items()))
            self.history.show_points([(run.strategy, run.seconds) for run in self._runs])

    def _compared(self, found: Comparison) -> None:
        seconds = list(found.seconds.values())
        self.strategies.show_bars(list(found.seconds.items()), seconds.index(min(seconds)) if seconds else None)
        unfit = [name for name, why in found.refusals.items() if NEEDS_THE_MODEL in why]
        refusals = "".join(f" {name} did not run: {why}" for name, why in found.refusals.items() if name not in unfit)
        refusals += f" Virtual mappings rule out {' and '.join(unfit)}." if unfit else ""
        refusals += " summary is not among them." if self._asked and self._asked.result.summary else ""
        self.verdict.say(f"{found.verdict}{refusals}", "good" if found.agree else "fault")
