"""The assertions of a mapping, with a mark on each that has a problem or is not saved."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QListView

from workbench.gui.data.mappings.drafts import Draft
from workbench.gui.icons import icon
from workbench.gui.theme import em
from workbench.gui.widgets.basics import paint_empty_state, tooltip
from workbench.gui.widgets.grid import Index

_ROOT = QModelIndex()


class _Rows(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.drafts: Sequence[Draft] = ()
        self.icons: Mapping[int, str] = {}
        self.unsaved: set[int] = set()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.drafts)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        draft = self.drafts[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return (draft.id[:200] or "(no id)") + " •" * (draft.key in self.unsaved)
        if role == Qt.ItemDataRole.DecorationRole:
            return icon(self.icons.get(draft.key, "mapping"))
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(f"{draft.id}\n\n{draft.source[:500]}\n\n{draft.target[:500]}")
        return None


class AssertionList(QListView):
    chosen = Signal(int)  # a key

    def __init__(self) -> None:
        super().__init__(uniformItemSizes=True)
        self.setAccessibleName("Assertions")
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setIconSize(QSize(em() + 2, em() + 2))
        self.rows = _Rows()
        self.setModel(self.rows)
        self.empty_text = ""

    def show_drafts(self, drafts: Sequence[Draft], icons: Mapping[int, str], unsaved: set[int]) -> None:
        rows = self.rows
        is_same = [draft.key for draft in drafts] == [draft.key for draft in rows.drafts]
        looks_same = is_same and (icons, unsaved) == (rows.icons, rows.unsaved)
        if not (looks_same and all(one.id == other.id for one, other in zip(drafts, rows.drafts, strict=True))):
            self.viewport().update()
        if not is_same:
            rows.beginResetModel()
        rows.drafts, rows.icons, rows.unsaved = drafts, icons, unsaved
        if not is_same:
            rows.endResetModel()

    def select(self, key: int | None) -> None:
        row = next((row for row, draft in enumerate(self.rows.drafts) if draft.key == key), -1)
        if row != self.currentIndex().row():
            with QSignalBlocker(self):
                self.setCurrentIndex(self.rows.index(row))

    def selected(self) -> list[Draft]:
        return [self.rows.drafts[row] for row in sorted(index.row() for index in self.selectedIndexes())]

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid():
            self.chosen.emit(self.rows.drafts[current.row()].key)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.drafts:
            paint_empty_state(self, self.empty_text, event)
