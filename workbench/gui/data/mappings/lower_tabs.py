"""What is below an assertion's fields: its facts, its rows, the mapping's problems, and a table's first rows."""

from PySide6.QtWidgets import QTabWidget, QWidget

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings.checking import Checker
from workbench.gui.data.mappings.preview import ROWS, Preview, sample_source
from workbench.gui.data.mappings.problem_list import ProblemList
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, column, named, panel, row, toggle, tool
from workbench.gui.widgets.grid import Grid
from workbench.logic.schemas import TableInfo
from workbench.project.mappings import mapping_tools


class LowerTabs(QWidget):
    def __init__(self, context: Context, checker: Checker, preview: Preview) -> None:
        super().__init__()
        self._context, self._checker, self._preview = context, checker, preview
        self.problems, self.table = ProblemList(context, checker), Grid("First rows of the table", context.tasks)
        self.summary, self.in_full = Label(role="muted"), toggle("Full IRIs", False)
        self.again = command("Preview again", self, lambda: None, "again")
        self.stop = command("Stop the preview", self, self.cancel, "stop")
        self._tools = tool(self.again), tool(self.stop)
        self.facts = panel(column((preview.facts, 1), row((self.summary, 1), self.in_full), spacing=2))
        self.tabs = named(QTabWidget(), "Preview and problems")
        for page, title in (
            (self.facts, "Facts"),
            (preview.rows, "Rows"),
            (self.problems, "Problems"),
            (self.table, ""),
        ):
            self.tabs.addTab(page, title)
        self.tabs.setCornerWidget(panel(row(*self._tools)))
        self.setLayout(column(self.tabs))
        self.setMinimumHeight(8 * em())
        self._sampling = Latest(context.tasks)
        self.in_full.toggled.connect(preview.show_in_full)
        preview.changed.connect(lambda: self.summary.setText(preview.summary))
        context.tasks.changed.connect(self._follow_tasks)
        self._follow_tasks()
        self.hide_table()

    def cancel(self) -> None:
        self._preview.task.cancel()
        self._sampling.cancel()

    def count_problems(self, count: int, has_errors: bool) -> None:
        place = self.tabs.indexOf(self.problems)
        self.tabs.setTabText(place, f"Problems ({count:,})" if count else "Problems")
        self.tabs.setTabIcon(
            place,
            icon(
                "fault"
                if has_errors
                else "warning"
                if count
                else "good"
                if self._checker.state in ("schema", "rows")
                else "again"
            ),
        )
        self.problems.invalidate()

    def show_table(self, table: TableInfo) -> None:
        if (project := self._context.project) is None or self._checker.mapping is None:
            return
        db, place = self._checker.mapping.info.source_db, self.tabs.indexOf(self.table)
        self.tabs.setTabText(place, table.name[:24].replace("&", "&&"))
        self.tabs.setTabIcon(place, icon("table"))
        self.tabs.setTabVisible(place, True)
        self.tabs.setCurrentIndex(place)
        self.table.show_source(None, "Reading…")
        self._sampling.start(
            "Reading the table",
            lambda progress: mapping_tools.sample(project, db, table, progress, ROWS),
            lambda sample: self.table.show_source(sample_source(sample), "The table has no rows."),
            lambda error: self.table.show_source(None, str(error)),
        )

    def leave_table(self) -> None:
        if self.tabs.currentWidget() is self.table:
            self.tabs.setCurrentWidget(self.facts)

    def hide_table(self) -> None:
        self._sampling.drop()
        self.leave_table()
        self.tabs.setTabVisible(self.tabs.indexOf(self.table), False)

    def _follow_tasks(self) -> None:
        is_running = self._preview.task.running or self._sampling.running
        self._tools[0].setVisible(not is_running)
        self._tools[1].setVisible(is_running)
