"""The query's rewritings and their sizes, beside the filter's one join or the mappings' dependencies."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from workbench.answering.answers import planned
from workbench.answering.reading import Reading
from workbench.answering.rewriting import rewrite
from workbench.answering.virtual.dependencies import find_dependencies
from workbench.errors import CancelledError, WinnowError
from workbench.gui.context import Context
from workbench.gui.query.asked import Asked
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Notice, Switch, column, panel, row, split
from workbench.gui.widgets.dialogs import show_text, text_view
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted

_MAX_SHOWN = 2_000  # rules
_FILTER = "With the filter: one join for each rule of the query"
_DEPENDENCIES = "What the mappings guarantee"


class _Shown(NamedTuple):
    summary: str = ""
    rules: str = ""
    join: str = ""
    caveats: Sequence[str] = ()


class RewritingTab(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.kind = Switch("Rewriting", {"perfectref": "PerfectRef", "raw": "PerfectRef, raw", "presto": "Presto"})
        self.summary, self.rules, self.join = (
            Label(role="heading"),
            text_view("Rewriting"),
            text_view("The filter's join"),
        )
        self.incomplete, self._shown = Notice("Show", self._show_caveats), _Shown()
        left = column(row(self.kind, (self.summary, 1)), self.incomplete, (self.rules, 1), spacing=2)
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
        self._show(_Shown())
        if (asked := self._asked) is None:
            return
        self.beside.setText(_DEPENDENCIES if asked.is_virtual else _FILTER)
        is_raw = self.kind.choice == "raw"
        strategy = "perfectref" if is_raw else self.kind.choice

        def look(reading: Reading) -> _Shown:
            if reading.virtual:
                join = str(reading.remembered(find_dependencies))
            else:
                join = planned(reading, asked.question, "filter").plan.partition("\n\n")[2]
            try:
                found = rewrite(reading, asked.question, strategy, is_raw)
            except CancelledError:
                raise
            except WinnowError as error:
                return _Shown("", str(error).removeprefix("query: "), join)
            more = [f"and {found.size - _MAX_SHOWN:,} more, which winnow rewrite prints"] * (found.size > _MAX_SHOWN)
            return _Shown(
                found.summary, str(replace(found, rules=found.rules[:_MAX_SHOWN] + more)), join, found.caveats
            )

        work = self.context.reading(look, asked.strategy)
        self.task.start("Rewriting", work, self._show, lambda e: self._show(_Shown(rules=str(e))))

    def _show(self, shown: _Shown) -> None:
        self._shown, caveats = shown, len(shown.caveats)
        self.summary.setText(shown.summary)
        self.rules.setPlainText(shown.rules)
        self.join.setPlainText(shown.join)
        self.incomplete.say(f"The rewriting may be incomplete: {counted(caveats, 'caveat')}." * bool(caveats))

    def _show_caveats(self) -> None:
        show_text(self, "What the rewriting may lack", self.context.show_caveats(self._shown.caveats))
