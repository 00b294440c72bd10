"""The source's tables, with their columns, types and keys."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidgetItem, QWidget

from workbench.gui.commands import command
from workbench.gui.icons import icon
from workbench.gui.theme import colours, em
from workbench.gui.widgets.basics import Label, Listing, SearchField, column, local, row, tool, tooltip
from workbench.logic.schemas import ColumnInfo, TableInfo

_TABLE, _COLUMN = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
_FEW = 4  # so few tables are shown with their columns


class SchemaBrowser(QWidget):
    table_chosen = Signal(object)  # to be looked at
    table_activated = Signal(object)  # to be mapped
    column_activated = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.tables: Sequence[TableInfo] = ()
        self.count, self.search = Label(role="muted"), SearchField("Table or column")
        self.tree = Listing("Tables", ["", ""], "")
        self.tree.setRootIsDecorated(True)
        self.tree.setIndentation(em() * 3 // 4)
        self.tree.setUniformRowHeights(True)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.start_action = command("Start an assertion for the table", self, self._start, "add")
        local(self.tree, self.start_action)
        top = row(Label("Tables", "heading"), self.count, None, tool(self.start_action))
        self.setLayout(column(top, self.search, (self.tree, 1)))
        self.search.settled.connect(self._list)
        self.tree.itemExpanded.connect(self._list_columns)
        self.tree.itemActivated.connect(self._activate)
        self.tree.currentItemChanged.connect(self._choose)
        self.tree.itemClicked.connect(self._choose)
        self._choose()

    def show_tables(self, tables: Sequence[TableInfo], empty_text: str) -> None:
        self.tree.say_if_empty("No table or column has that name." if tables else empty_text)
        if tables != self.tables:
            self.tables = tables
            self._list()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self.tables:  # items hold their colours
            self._list()

    def _list(self) -> None:
        wanted, has_schemas = self.search.text().strip().casefold(), len({each.schema for each in self.tables}) > 1
        items = []
        for number, table in enumerate(self.tables):
            title = f"{table.schema}.{table.name}" if has_schemas else table.name
            if wanted in title.casefold() or any(wanted in each.name.casefold() for each in table.columns):
                items.append(item := QTreeWidgetItem([title]))
                item.setIcon(0, icon("view" if table.is_view else "table"))
                item.setToolTip(0, tooltip(f"{table.sql}\nDouble-click to start an assertion for it."))
                item.setData(0, _TABLE, number)
                item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        with QSignalBlocker(self.tree):
            self.tree.clear()
        self.start_action.setEnabled(False)
        self.tree.addTopLevelItems(items)
        for item in items:
            item.setFirstColumnSpanned(True)
            item.setExpanded(len(items) <= _FEW)
        self.count.setText(f"{len(items):,}" if self.tables else "")

    def _list_columns(self, parent: QTreeWidgetItem) -> None:
        table = self.tables[number := parent.data(0, _TABLE)]
        for each in () if parent.childCount() else table.columns:
            links = _links(table, each)
            item = QTreeWidgetItem([each.name, f"→ {links[0]}" if links else each.type.lower()])
            is_key = each.name in table.primary_key
            item.setIcon(0, icon("key" if is_key else "link" if links else "column"))
            item.setForeground(1, QColor(colours().muted))
            remarks = ["primary key"] * is_key + ["not null"] * (not each.nullable) + [f"refers to {x}" for x in links]
            for place in (0, 1):
                item.setToolTip(place, tooltip(f"{each.name}: {', '.join(filter(None, [each.type, *remarks]))}"))
            item.setData(0, _TABLE, number)
            item.setData(0, _COLUMN, each.name)
            parent.addChild(item)

    def _current(self) -> TableInfo | None:
        return self.tables[item.data(0, _TABLE)] if (item := self.tree.currentItem()) else None

    def _choose(self) -> None:
        self.start_action.setEnabled(self.tree.currentItem() is not None)
        if table := self._current():
            self.table_chosen.emit(table)

    def _start(self) -> None:
        if table := self._current():
            self.table_activated.emit(table)

    def _activate(self, item: QTreeWidgetItem) -> None:
        if (name := item.data(0, _COLUMN)) is None:
            self._start()
        else:
            self.column_activated.emit(name)


def _links(table: TableInfo, column: ColumnInfo) -> list[str]:
    return [
        f"{key.table}.{referred}"
        for key in table.foreign_keys
        for own, referred in zip(key.columns, key.referred, strict=False)
        if own == column.name
    ]
