"""Axioms under headings, highlighted, each with how much of it the engine uses."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QPointF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QTextLayout, QTextOption
from PySide6.QtWidgets import (
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from workbench.gui.context import Context
from workbench.gui.icons import icon
from workbench.gui.theme import colours, em
from workbench.gui.widgets.basics import as_list, paint_empty_state
from workbench.gui.widgets.grid import Index
from workbench.gui.widgets.syntax import axiom_colours, utf16_length
from workbench.logic.axioms import Axiom
from workbench.logic.edits import MAIN

_KIND = Qt.ItemDataRole.UserRole
_AT_ONCE = 30
_USE_ICONS = {"used": "good", "partly used": "warning", "not used": "fault"}


class _Line(NamedTuple):
    layout: QTextLayout
    offset: QPointF
    size: QSize


class _Delegate(QStyledItemDelegate):
    """Wraps long lines. A second line is the reason why an axiom is not used."""

    def __init__(self, view: QTreeWidget) -> None:
        super().__init__(view)
        self._view = view
        # Qt asks for each size many times. `forget` must be called when the look changes.
        self._laid_out = lru_cache(maxsize=2_000)(self._lay_out)
        self.forget = self._laid_out.cache_clear

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours().selection))
        line = self._line(index)
        line.layout.draw(painter, QPointF(option.rect.topLeft()) + line.offset)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._line(index).size

    def _line(self, index: Index) -> _Line:
        return self._laid_out(index.data(), index.data(_KIND), self._view.columnWidth(0))

    def _lay_out(self, text: str, kind: str, width: int) -> _Line:
        axiom, _, reason = text.partition("\n")
        text, font, unit, scheme = text.replace("\n", "\u2028"), self._view.font(), em(), colours()
        font.setBold(kind == "heading")
        layout, option = QTextLayout(text, font), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        spans = [(0, len(text), "text" if kind == "axiom" else "muted"), (len(text) - len(reason), len(text), "muted")]
        spans += axiom_colours(axiom) if kind == "axiom" else []
        layout.setFormats([_format(text, start, end, getattr(scheme, colour)) for start, end, colour in spans])
        height = 0.0
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(max(width - 1.5 * unit, 4 * unit))
            line.setPosition(QPointF(0, height))
            height += line.height()
        layout.endLayout()
        above = unit * (0.75 if kind == "heading" else 0.25)
        return _Line(layout, QPointF(unit * 0.75, above), QSize(unit, int(above + height + unit / 4)))


def _format(text: str, start: int, end: int, colour: str) -> QTextLayout.FormatRange:
    span = QTextLayout.FormatRange()
    span.start, span.length = utf16_length(text[:start]), utf16_length(text[start:end])
    span.format.setForeground(QColor(colour))
    return span


class AxiomList(QTreeWidget):
    def __init__(self, name: str, context: Context, with_use: bool = True) -> None:
        super().__init__()
        as_list(self, name, [""] * (3 if with_use else 1))  # the axiom, its use, and its file
        self._context = context
        self._empty_text = ""
        self._axioms: dict[QTreeWidgetItem, Axiom] = {}
        self._rest: dict[QTreeWidgetItem, Sequence[Axiom | str]] = {}
        self.wanted: Axiom | None = None  # it is selected, however far down its list it is
        self._delegate = _Delegate(self)
        self.setItemDelegateForColumn(0, self._delegate)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.itemClicked.connect(self._show_more)
        self.itemActivated.connect(self._show_more)
        self._rewrap = QTimer(self, singleShot=True, interval=0)
        self._rewrap.timeout.connect(self.doItemsLayout)
        self.header().sectionResized.connect(lambda: self._rewrap.start())

    def show_sections(self, sections: dict[str, Sequence[Axiom | str]], empty_text: str = "") -> None:
        """A string is a line that is no axiom of the ontology."""
        self._axioms, self._rest, self._empty_text = {}, {}, empty_text
        self.clear()
        self.setColumnHidden(2, not (outline := self._context.outline) or len(outline.closure.parts) == 1)
        for title, entries in sections.items():
            if entries:
                heading = self._item(f"{title}  {len(entries):,}", "heading")
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
                if self.wanted is not None and self.wanted in entries[_AT_ONCE:]:
                    entries = [self.wanted, *(entry for entry in entries if entry != self.wanted)]
                self.addTopLevelItems([heading, *self._items(entries)])
        for item in [item for item, axiom in self._axioms.items() if axiom == self.wanted][-1:]:
            self.setCurrentItem(item)
            self.setFocus()

    def selected_axioms(self) -> list[Axiom]:
        return [self._axioms[item] for item in self.selectedItems() if item in self._axioms]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            paint_empty_state(self, self._empty_text, event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        looks = (QEvent.Type.StyleChange, QEvent.Type.PaletteChange, QEvent.Type.FontChange)
        if event.type() in looks and hasattr(self, "_rewrap"):  # it is also called while the widget is made
            self._delegate.forget()
            self._rewrap.start()

    def _items(self, entries: Sequence[Axiom | str]) -> list[QTreeWidgetItem]:
        items = [
            self._item(entry, "axiom") if isinstance(entry, str) else self._axiom(entry) for entry in entries[:_AT_ONCE]
        ]
        if rest := entries[_AT_ONCE:]:
            items.append(self._item(f"Show more ({len(rest):,} left)", "more"))
            self._rest[items[-1]] = rest
        return items

    def _axiom(self, axiom: Axiom) -> QTreeWidgetItem:
        use = self._context.outline.use(axiom) if self._context.outline else None
        reason = f"\n{use.reason[0].upper()}{use.reason[1:]}." if use and use.reason else ""
        text = self._context.show(axiom)
        item = self._item((text if len(text) <= 1_500 else f"{text[:1_500]}…") + reason, "axiom")
        if (outline := self._context.outline) and len(outline.closure.parts) > 1 and self.columnCount() > 1:
            holders = outline.closure.holders(axiom)
            item.setText(2, "" if holders == [MAIN] else ", ".join(outline.closure.parts[n].file.name for n in holders))
            item.setForeground(2, QColor(colours().muted))
        if use and use.extent:
            item.setText(1, use.extent)
            item.setIcon(1, icon(_USE_ICONS[use.extent]))
        self._axioms[item] = axiom
        return item

    def _item(self, text: str, kind: str) -> QTreeWidgetItem:
        item = QTreeWidgetItem([text])
        item.setData(0, _KIND, kind)
        return item

    def _show_more(self, item: QTreeWidgetItem) -> None:
        if (rest := self._rest.pop(item, None)) is not None:
            self.insertTopLevelItems(self.indexOfTopLevelItem(item), self._items(rest))
            item.setHidden(True)
