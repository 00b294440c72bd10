"""The size of the summary that a run has tested."""

from workbench.answering.summary.record import SummaryRun
from workbench.answering.summary_pictures import figures
from workbench.gui.context import Context
from workbench.gui.query.asked import Asked
from workbench.gui.widgets.basics import Notice


class SummaryFigures(Notice):
    def __init__(self, context: Context) -> None:
        super().__init__("Draw the summary", lambda: context.requested.emit("model", self._run))
        self.setProperty("role", "card")  # it is no warning
        self._run: SummaryRun | None = None

    def show_run(self, asked: Asked | None) -> None:
        run = self._run = asked.result.summary if asked else None
        self.say(figures(run) if run else "", with_button=bool(run and run.stages))
