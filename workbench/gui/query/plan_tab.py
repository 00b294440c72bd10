"""The plan, the SQL, and the database's own plan."""

import re

from workbench.answering.answers import planned
from workbench.gui.context import Context
from workbench.gui.query.asked import Asked
from workbench.gui.query.summary_figures import SummaryFigures
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, column, panel, split
from workbench.gui.widgets.dialogs import text_view
from workbench.gui.workspace import Pane


class PlanTab(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.plan, self.sql, self.explain = views = [
            text_view(name) for name in ("Plan", "SQL", "The database's EXPLAIN")
        ]
        panes = {panel(column(Label(view.accessibleName(), "muted"), view, spacing=2)): 1 for view in views}
        self.summary = SummaryFigures(context)
        self.setLayout(column(self.summary, (split("plan", context.preferences, dict(panes.items())), 1)))
        self._asked: Asked | None = None
        self._task = Latest(context.tasks)

    def show_run(self, asked: Asked | None) -> None:
        self._asked = asked
        self._task.drop()
        self.summary.show_run(asked)
        self.invalidate()

    def fill(self) -> None:
        asked = self._asked
        self.plan.setPlainText(asked.result.plan if asked else "")
        # The SQL for a source has the user's own in it, with strings that must stay as they are.
        self.sql.setPlainText(
            "" if asked is None else asked.result.sql if asked.is_virtual else _in_lines(asked.result.sql)
        )
        self.explain.clear()
        if asked:
            look = self.context.reading(
                lambda reading: planned(reading, asked.question, asked.strategy).database_plan, asked.strategy
            )
            title = "Planning" if asked.result.summary else None  # that tests the summary again
            self._task.start(
                title, look, self.explain.setPlainText, lambda error: self.explain.setPlainText(str(error))
            )


def _in_lines(sql: str) -> str:
    """One table or condition a line. A generated function is laid out already."""
    function, separator, statement = sql.rpartition("$filter$;")
    return (
        function + separator + re.sub(r" (?=UNION )", "\n", re.sub(r" (?=AND )|(?<=,) (?=model_)", "\n  ", statement))
    )
