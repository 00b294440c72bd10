"""The imported files and the mappings, the single facts that were deleted from them, and the database."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.database import MoveDialog
from workbench.gui.data.importing import ask_import, import_paths
from workbench.gui.data.mappings.actions import MappingActions
from workbench.gui.data.mappings.modes import materialise
from workbench.gui.data.mappings.steps import Place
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
from workbench.project.mappings.mapping_info import MappingInfo
from workbench.project.sources import SourceInfo, is_table


class Sources(Pane):
    def __init__(self, context: Context, act: MappingActions) -> None:
        super().__init__(context)
        self._act = act
        empty = "No data yet. Import a CSV, XLSX or RDF file, or drop one on the window."
        self.list = Listing("Sources", ["File", "Facts"], empty)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.changed = Notice("Import again", lambda: self._import([s for s in self._sources if s.changed]))
        self.stale = Notice("Refresh", lambda: materialise(context, [m for m in self._mappings if m.changed]))
        self.deleted = Notice("Restore", self._restore)
        self.database = Label(role="muted", wrap=True)
        self._sources: list[SourceInfo] = []
        self._mappings: list[MappingInfo] = []  # listed after them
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
        self.setLayout(column(top, (self.list, 1), self.changed, self.stale, self.deleted, bottom, self.database))
        self.list.itemSelectionChanged.connect(self._enable)
        self.list.itemActivated.connect(self._open_mapping)
        context.mappings_listed.connect(self._follow_mappings)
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
        if not self._selected():  # a mapping's removal asks a question of its own
            for info in self._selected_mappings()[:1]:
                if mapping := self._act.desk.mappings.get(info.name):
                    self._act.remove(mapping)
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
        self._sources, self._edits, self._mappings = sources, edits, self.context.mappings
        self.list.clear()
        for source in sources:
            state = "changed" if source.changed else "" if source.exists else "file is gone"
            kind = "table" if is_table(source.file) else "file"
            self._add_item(source.name, state, f"{source.facts or 0:,}", kind, str(source.file))
        for info in self._mappings:
            is_unread = info.assertions is None or (info.materialised and info.facts is None)
            state = "not loaded" if is_unread else "changed" if info.changed else ""
            tip = "\n".join([f"A mapping of {info.source_db}. Double-click to edit it.", *info.warnings[:5]])
            self._add_item(info.name, state, f"{info.facts or 0:,}" if info.materialised else "virtual", "mapping", tip)
        stale = sum(info.changed for info in self._mappings)
        self.stale.say(f"{counted(stale, 'mapping')} changed since the last refresh." if stale else "")
        changed = sum(source.changed for source in sources)
        self.changed.say(f"{counted(changed, 'file')} changed since the import." if changed else "")
        self.deleted.say(f"{counted(len(edits.deleted), 'deleted fact')} left out." if edits.deleted else "")

    def _add_item(self, name: str, state: str, facts: str, kind: str, tip: str) -> None:
        item = QTreeWidgetItem([f"{name} ({state})" if state else name, facts])
        item.setIcon(0, icon("warning" if state else kind))
        item.setToolTip(0, tooltip(tip))
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.list.addTopLevelItem(item)

    def _follow_mappings(self) -> None:
        if self.context.mappings != self._mappings:
            self._show(self._sources, self._edits)

    def _places(self) -> list[int]:
        return [self.list.indexOfTopLevelItem(item) for item in self.list.selectedItems()]

    def _selected(self) -> list[SourceInfo]:
        return [self._sources[place] for place in self._places() if place < len(self._sources)]

    def _selected_mappings(self) -> list[MappingInfo]:
        return [self._mappings[at] for place in self._places() if (at := place - len(self._sources)) >= 0]

    def _open_mapping(self) -> None:
        for info in self._selected_mappings()[:1]:
            self.context.requested.emit("data", Place(info.name))

    def _import(self, sources: list[SourceInfo]) -> None:
        if sources:
            import_paths(self, self.context, [source.file for source in sources])

    def _restore(self) -> None:
        self.context.edit("restore the deleted facts", Edit(), (self._edits, FactEdits(self._edits.added)))

    def _enable(self) -> None:
        self._actions[0].setEnabled(bool(self._selected()))
        self._actions[1].setEnabled(bool(self.list.selectedItems()))
