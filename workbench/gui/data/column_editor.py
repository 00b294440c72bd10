"""The columns of a wide table, and a form for what the selected ones state."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFormLayout, QHeaderView, QScrollArea, QTreeWidget, QTreeWidgetItem, QWidget

from workbench.formats.tables import (
    COLUMN_KINDS,
    DATE_ORDERS,
    DECIMAL_MARKS,
    Column,
    ColumnMapping,
    Preview,
    column_meaning,
    same_heading,
)
from workbench.gui.data.fields import Choice, Entry
from workbench.gui.icons import icon
from workbench.gui.theme import colours, em
from workbench.gui.widgets.basics import Label, as_list, panel, row, tooltip

_DATATYPES = "string integer decimal double boolean date dateTime time gYear anyURI"
_SEPARATORS = {"": "No", ";": "Split at ;", ",": "Split at ,", "|": "Split at |", "/": "Split at /"} | {
    " ": "Split at spaces",
    "\n": "Split at line ends",
}
_ICONS = {"value": "data property", "object": "object property", "class": "class", "ignore": "close"}
_FIELDS = {
    "value": {"property", "datatype", "language", "separator"},
    "object": {"property", "template", "separator"},
    "class": {"separator"},
}
_SPELT_BY = {"date_order": ("xsd:date",), "decimal": ("xsd:decimal", "xsd:double", "xsd:float", "xsd:int")}


class ColumnEditor(QWidget):
    changed = Signal(object)  # the new mappings, by heading
    selected = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._columns: list[Column] = []
        self._chosen: dict[str, ColumnMapping] = {}
        self.list = QTreeWidget()
        self.list.setUniformRowHeights(True)
        as_list(self.list, "Columns", ["Column", "Example", "States"])
        self.list.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.list.header().setStretchLastSection(True)
        for number in (0, 1):
            self.list.setColumnWidth(number, 12 * em())
        self.title = Label(role="heading")
        choose = partial(partial, self._choose)
        self.fields: dict[str, Choice | Entry] = {
            "kind": Choice("Read as", COLUMN_KINDS, choose("kind")),
            "property": Entry("Property", choose("property")),
            "datatype": Choice("Datatype", {f"xsd:{name}": name for name in _DATATYPES.split()}, choose("datatype")),
            "language": Entry("Language", choose("language"), "such as en"),
            "date_order": Choice("Dates", DATE_ORDERS, choose("date_order")),
            "decimal": Choice("Decimal mark", DECIMAL_MARKS, choose("decimal")),
            "template": Entry("IRI template", choose("template")),
            "separator": Choice("Several values", _SEPARATORS, choose("separator")),
        }
        self._form = QFormLayout(horizontalSpacing=em(), verticalSpacing=em() // 3)
        self._form.setContentsMargins(em() // 2, 0, em() // 2, 0)
        self._form.addRow(self.title)
        for field in self.fields.values():
            self._form.addRow(Label(field.accessibleName(), "muted"), field)
        side = QScrollArea(widgetResizable=True)
        side.setFrameShape(QScrollArea.Shape.NoFrame)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setWidget(panel(self._form))
        side.setMinimumWidth(25 * em())
        self.setLayout(row((self.list, 3), (side, 2)))
        self.list.itemSelectionChanged.connect(self._show_selected)
        self.list.itemSelectionChanged.connect(self.selected)

    @property
    def selection(self) -> list[Column]:
        return [self._columns[index.row()] for index in self.list.selectionModel().selectedRows()]

    def show_options(self, chosen: Mapping[str, ColumnMapping] | None) -> None:
        self._chosen = dict(chosen or {})
        self._show_selected()

    def show_preview(self, preview: Preview) -> None:
        is_same = [found.heading for found in preview.columns] == [found.heading for found in self._columns]
        with QSignalBlocker(self.list):
            if not is_same:
                self.list.clear()
                self.list.addTopLevelItems([QTreeWidgetItem() for _ in preview.columns])
            self._columns = preview.columns
            items = [item for number in range(len(self._columns)) if (item := self.list.topLevelItem(number))]
            for item, column in zip(items, self._columns, strict=True):
                _describe(item, column, preview)
            if items and not is_same:
                stating = (n for n, column in enumerate(self._columns) if column.mapping.kind != "ignore")
                self.list.setCurrentItem(items[next(stating, 0)])
        self._show_selected()

    def _show_selected(self) -> None:
        if not (columns := self.selection):
            self.title.setText("Select a column")
            for field in self.fields.values():
                self._form.setRowVisible(field, False)
            return
        first, chosen = columns[0], self._chosen.get(self._heading(columns[0]), ColumnMapping())
        chosen = replace(chosen, kind=None, datatype=None) if chosen.guessed else chosen
        self.title.setText(first.heading if len(columns) == 1 else f"{len(columns)} columns")
        kind = chosen.kind or first.mapping.kind or "value"
        shown = {"kind", *_FIELDS.get(kind, ())} - ({"property", "template"} if columns[1:] else set())
        shown |= {
            option for option, datatypes in _SPELT_BY.items() if (first.mapping.datatype or "").startswith(datatypes)
        }
        if first.mapping.datatype not in (None, "xsd:string", "rdf:langString"):
            shown.discard("language")
        for option, field in self.fields.items():
            field.show_chosen(getattr(chosen, option))
            field.show_guess(getattr(first.mapping, option))
            # A field that holds something stays, or a mistake in it could not be mended.
            is_used = kind != "ignore" and len(columns) == 1 and getattr(chosen, option) and option != "property"
            self._form.setRowVisible(field, option in shown or bool(is_used) or field.hasFocus())
        self.fields["separator"].show_guess(first.mapping.separator or "")
        self.fields["template"].show_guess(f"such as item/{{{first.heading}}}")

    def choose(self, option: str, value: Any, heading: str) -> None:
        self._choose(option, value, [column for column in self._columns if column.heading == heading])

    def _choose(self, option: str, value: Any, columns: Iterable[Column] | None = None) -> None:
        for column in self.selection if columns is None else columns:
            heading = self._heading(column)
            self._chosen[heading] = _changed(self._chosen.get(heading, ColumnMapping()), option, value)
        self._chosen = {heading: mapping for heading, mapping in self._chosen.items() if mapping != ColumnMapping()}
        self.changed.emit(dict(self._chosen) or None)

    def _heading(self, column: Column) -> str:
        """As it was saved, which may be in another letter case."""
        saved = same_heading(column.heading, self._chosen)
        return column.heading if saved is None or any(saved == other.heading for other in self._columns) else saved


def _changed(mapping: ColumnMapping, option: str, value: Any) -> ColumnMapping:
    """Without what the new value contradicts."""
    if mapping.guessed and option in ("kind", "property", "datatype", "language", "template"):
        mapping = replace(mapping, kind=None, datatype=None, guessed=False)
    contradicted = {
        "kind": {"datatype", "language", "template"} - _FIELDS.get(value, set()) if option == "kind" else (),
        "datatype": ("language",),
        "language": ("datatype",),
    }
    changes: dict[str, Any] = {**dict.fromkeys(contradicted.get(option, ())), option: value}
    return replace(mapping, **changes, is_saved=False)


def _describe(item: QTreeWidgetItem, column: Column, preview: Preview) -> None:
    cells = (line.cells[column.index] for line in preview.rows if column.index < len(line.cells))
    meaning, is_ignored = column_meaning(column, preview.detected), column.mapping.kind == "ignore"
    for number, text in enumerate([column.heading, next(filter(None, cells), ""), meaning]):
        item.setText(number, " ".join(text[:200].split()))
        item.setToolTip(number, tooltip(text[:500]))
    is_key = is_ignored and meaning != "ignored"
    item.setIcon(2, icon("fault" if column.problem else "individual" if is_key else _ICONS[column.mapping.kind or ""]))
    scheme = colours()
    item.setForeground(1, QColor(scheme.muted))
    item.setForeground(
        2, QColor(scheme.fault if column.problem else scheme.muted if is_ignored and not is_key else scheme.text)
    )
