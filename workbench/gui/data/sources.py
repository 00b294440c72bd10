"""The imported files, the single facts that were deleted from them, and the database."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.database import MoveDialog
from workbench.gui.data.importing import ask_import, import_paths
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.basics import (
    Label,
    Listing,
    Notice,
    button,
    column,
    local,
    row,
    tool,
    tooltip,
)
from workbench.gui.workspace import Pane
from workbench.logic.edits import Edit
from workbench.logic.fact_edits import FactEdits
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.connecting import product
from workbench.project.fact_files import read_fact_edits
from workbench.project.sources import SourceInfo, is_table


class Sources(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        empty = "No data yet. Import a CSV, XLSX or RDF file, or drop one on the window."
        self.list = Listing("Sources", ["File", "Facts"], empty)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.changed = Notice("Import again", lambda: self._import([s for s in self._sources if s.changed]))
        self.deleted = Notice("Restore", self._restore)
        self.database = Label(role="muted", wrap=True)
        self._sources: list[SourceInfo] = []
        self._edits = FactEdits()
        self._task = Latest(context.tasks)
        self._actions = (
            command("Import again…", self, lambda: self._import(self._selected()), "again"),
            command("Delete", self, self.remove, "delete"),
        )
        self._actions[1].setText("Remove…")
        local(self.list, *self._actions)
        top = row(
            Label("Sources", "heading"),
            None,
            *map(tool, self._actions),
            button("Import…", lambda: ask_import(self, context), "import"),
        )
        bottom = row(Label("Database", "heading"), None, button("Move…", lambda: MoveDialog(self, context)))
        self.setLayout(column(top, (self.list, 1), self.changed, self.deleted, bottom, self.database))
        self.list.itemSelectionChanged.connect(self._enable)
        for signal in (context.model_changed, context.opened):
            signal.connect(self.invalidate)
        self._enable()

    def fill(self) -> None:
        if (project := self.context.project) is None:
            return
        self.database.setText(project.db if ":" in project.db else f"{product(project.db)}, in the project's folder")

        def work(progress: Progress) -> tuple[list[SourceInfo], FactEdits]:
            return project.sources(progress=progress), read_fact_edits(project.directory)

        if self.context.status is None:
            self._show([], FactEdits())
        else:
            self._task.start(
                None, work, lambda found: self._show(*found), lambda _: None
            )  # the status bar has the error

    def showEvent(self, event: QShowEvent) -> None:
        self.invalidate()  # a file may have changed on disk meanwhile
        super().showEvent(event)

    def remove(self) -> None:
        if not (sources := self._selected()) or (project := self.context.project) is None:
            return

        def work(progress: Progress) -> None:
            project.remove_sources([source.name for source in sources], progress=progress)

        which = sources[0].name if len(sources) == 1 else counted(len(sources), "source")
        gone = (
            "" if all(source.exists for source in sources) else " Its file is gone, so it could not be imported again."
        )
        question = (
            f"Remove {which} and {counted(sum(source.facts or 0 for source in sources), 'fact')} from the project?"
        )
        start = lambda: self.context.tasks.start("Removing", work, lambda _: self.context.note_new_sources())  # noqa: E731
        dialogs.choose(self, f"{question}{gone or ' No file is deleted.'}", {"Remove": start})

    def _show(self, sources: list[SourceInfo], edits: FactEdits) -> None:
        self._sources, self._edits = sources, edits
        self.list.clear()
        for source in sources:
            state = "changed" if source.changed else "" if source.exists else "file is gone"
            item = QTreeWidgetItem([f"{source.name} ({state})" if state else source.name, f"{source.facts or 0:,}"])
            item.setIcon(0, icon("warning" if state else "table" if is_table(source.file) else "file"))
            item.setToolTip(0, tooltip(str(source.file)))
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.list.addTopLevelItem(item)
        changed = sum(source.changed for source in sources)
        self.changed.say(f"{counted(changed, 'file')} changed since the import." if changed else "")
        self.deleted.say(f"{counted(len(edits.deleted), 'deleted fact')} left out." if edits.deleted else "")

    def _selected(self) -> list[SourceInfo]:
        return [self._sources[self.list.indexOfTopLevelItem(item)] for item in self.list.selectedItems()]

    def _import(self, sources: list[SourceInfo]) -> None:
        if sources:
            import_paths(self, self.context, [source.file for source in sources])

    def _restore(self) -> None:
        self.context.edit("restore the deleted facts", Edit(), (self._edits, FactEdits(self._edits.added)))

    def _enable(self) -> None:
        for action in self._actions:
            action.setEnabled(bool(self.list.selectedItems()))
