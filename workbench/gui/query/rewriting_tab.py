"""The query's rewritings and their sizes, beside the filter's one join or the mappings' dependencies."""

from dataclasses import replace

from workbench.answering.answers import planned
from workbench.answering.reading import Reading
from workbench.answering.rewriting import rewrite
from workbench.answering.virtual.dependencies import find_dependencies
from workbench.errors import CancelledError, WinnowError
from workbench.gui.context import Context
from workbench.gui.query.asked import Asked
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Switch, column, panel, row, split
from workbench.gui.widgets.dialogs import text_view
from workbench.gui.workspace import Pane

_MAX_SHOWN = 2_000  # rules
_FILTER = "With the filter: one join for each rule of the query"
_DEPENDENCIES = "What the mappings guarantee"


class RewritingTab(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.kind = Switch("Rewriting", {"perfectref": "PerfectRef", "raw": "PerfectRef, raw", "presto": "Presto"})
        self.summary, self.rules, self.join = (
            Label(role="heading"),
            text_view("Rewriting"),
            text_view("The filter's join"),
        )
        left = column(row(self.kind, (self.summary, 1)), (self.rules, 1), spacing=2)
        self.beside = Label(_FILTER, "muted")
        self.beside.setMinimumHeight(self.kind.sizeHint().height())
        right = column(self.beside, (self.join, 1), spacing=2)
        self.setLayout(column(split("rewriting", context.preferences, {panel(left): 64, panel(right): 36})))
        self.task = Latest(context.tasks)
        self._asked: Asked | None = None
        self.kind.changed.connect(self.invalidate)

    def show_run(self, asked: Asked | None) -> None:
        self._asked = asked
        self.task.drop()
        self.invalidate()

    def fill(self) -> None:
        self._show(("", "", ""))
        if (asked := self._asked) is None:
            return
        self.beside.setText(_DEPENDENCIES if asked.is_virtual else _FILTER)
        is_raw = self.kind.choice == "raw"
        strategy = "perfectref" if is_raw else self.kind.choice

        def look(reading: Reading) -> tuple[str, str, str]:
            if reading.virtual:
                join = str(reading.remembered(find_dependencies))
            else:
                join = planned(reading, asked.question, "filter").plan.partition("\n\n")[2]
            try:
                found = rewrite(reading, asked.question, strategy, is_raw)
            except CancelledError:
                raise
            except WinnowError as error:
                return "", str(error).removeprefix("query: "), join
            more = [f"and {found.size - _MAX_SHOWN:,} more, which winnow rewrite prints"] * (found.size > _MAX_SHOWN)
            return found.summary, str(replace(found, rules=found.rules[:_MAX_SHOWN] + more)), join

        work = self.context.reading(look, asked.strategy)
        self.task.start("Rewriting", work, self._show, lambda e: self._show(("", str(e), "")))

    def _show(self, texts: tuple[str, str, str]) -> None:
        self.summary.setText(texts[0])
        self.rules.setPlainText(texts[1])
        self.join.setPlainText(texts[2])
