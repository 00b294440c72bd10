"""The matches with their verdicts, above the picture of the selected one."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from workbench.answering.judging import BEFORE_OPERATORS, judge
from workbench.answering.matches import Matches
from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.data.mappings.modes import StoredOnly
from workbench.gui.query.asked import Asked
from workbench.gui.query.match_view import MatchView
from workbench.gui.query.rows import match_rows
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Notice, column, panel, split
from workbench.gui.widgets.grid import Grid

# Unasked, at most so many rows are judged, and so many of each verdict are listed.
_JUDGED_UNASKED, _LISTED_UNASKED, _LISTED_ON_REQUEST = 100_000, 1_000, 500_000


class MatchesTab(QWidget):
    judged = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.grid, self.picture = Grid("Matches", context.tasks), MatchView(context)
        self.notice = Notice("Count and list all", lambda: self._judge(everything=True))
        self.stored_only = StoredOnly(context, "the canonical model, where matches lie, lacks the mapped facts.")
        rows = panel(column(self.stored_only, self.notice, (self.grid, 1)))
        self.setLayout(column(split("matches", context.preferences, {rows: 44, self.picture: 56}, vertical=True)))
        self.matches: Matches | None = None
        self.task = Latest(context.tasks)
        self._asked: Asked | None = None
        self.grid.current_changed.connect(lambda: self.picture.show_match(self.matches, self.grid.current_index()))

    def show_run(self, asked: Asked | None) -> None:
        self._asked, self.matches = asked, None
        self.task.drop()
        self.picture.strategy = asked.strategy if asked else "auto"
        self.notice.say("")
        if asked and asked.is_virtual:
            self.grid.show_source(None, "No matches can be listed. The Why tab explains each answer.")
        else:
            self.grid.show_source(None, "Judging the matches…" if asked else "Run a query to see its matches.")
            self._judge(everything=False)

    def _judge(self, everything: bool) -> None:
        if asked := self._asked:
            bounds = (_LISTED_ON_REQUEST, None) if everything else (_LISTED_UNASKED, _JUDGED_UNASKED)
            look = self._context.reading(lambda reading: judge(reading, asked.question, *bounds), asked.strategy)
            self.task.start("Judging the matches", look, lambda matches: self._show(matches, everything), self._failed)

    def _show(self, matches: Matches, everything: bool) -> None:
        self.matches = matches
        self.grid.show_source(match_rows(matches), "The query has no match, genuine or spurious.")
        if matches.kept < matches.count() or not matches.all_judged:
            total = f"{'' if matches.all_judged else 'at least '}{matches.count():,}"
            self.notice.say(
                f"A sample of each verdict: {matches.kept:,} of {total} matches.", with_button=not everything
            )
        elif self._asked and self._asked.result.new:
            self.notice.say("The new answers have no match in the canonical model, so are not here.", with_button=False)
        else:
            self.notice.say(BEFORE_OPERATORS if BEFORE_OPERATORS in matches.warnings else "", with_button=False)
        if self.grid.rows and self.grid.rows.order == range(matches.kept) and matches.kept:
            self.grid.selectRow(matches.most_telling())
        self.judged.emit()

    def _failed(self, error: WinnowError) -> None:
        self.notice.say(f"The matches were not listed. {error}")
        if self.matches is None:
            self.grid.show_source(None, "")
