"""One of a benchmark's tables. It is changed in place, so that new results do not move what is being read."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QBrush, QColor, QGuiApplication, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from workbench.bench.growth import ALL_QUERIES
from workbench.bench.tables import DISAGREE, Table
from workbench.formats.results import pasted_row
from workbench.gui.commands import command
from workbench.gui.theme import colours, em
from workbench.gui.widgets.basics import local, paint_empty_state

_NO_TABLE = Table("", (), (), 0)


class TableView(QTableWidget):
    table = _NO_TABLE

    def __init__(self, name: str) -> None:
        super().__init__()
        self._empty_text = ""
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setSectionsClickable(False)
        local(self, command("Copy", self, self.copy))

    def show_table(self, table: Table | None, empty_text: str) -> None:
        self.table = table = table if table and table.rows else _NO_TABLE
        self._empty_text = empty_text
        self.setColumnCount(len(table.headers))
        self.setRowCount(len(table.rows))
        for column, header in enumerate(table.headers):
            self.setHorizontalHeaderItem(column, self._item(header, column))
        for row, cells in enumerate(table.rows):
            tint = colours().fault_tint if DISAGREE in cells else colours().raised if ALL_QUERIES in cells else None
            for column, text in enumerate(cells):
                self.setItem(row, column, item := self._item(text, column))
                item.setBackground(QColor(tint) if tint else QBrush())
        self.verticalHeader().setDefaultSectionSize(em() * 5 // 3)
        self.resizeColumnsToContents()
        spare = (self.width() - em() - self.horizontalHeader().length()) // max(len(table.headers), 1)
        for column in range(len(table.headers)):
            self.setColumnWidth(column, self.columnWidth(column) + min(max(spare, 0), 2 * em()))
        self.viewport().update()

    def copy(self) -> None:
        """The selected rows, under the headings."""
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        rows = [[header.replace("\n", " ") for header in self.table.headers], *(self.table.rows[row] for row in chosen)]
        QGuiApplication.clipboard().setText("".join(map(pasted_row, rows)))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if self.table.rows and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self.show_table(self.table, self._empty_text)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.table.rows:
            paint_empty_state(self, self._empty_text, event)

    def _item(self, text: str, column: int) -> QTableWidgetItem:
        side = Qt.AlignmentFlag.AlignLeft if column < self.table.labels else Qt.AlignmentFlag.AlignRight
        item = QTableWidgetItem(text)
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        return item
