"""Long lines in the first column of a list: wrapped, and highlighted if they are axioms."""

from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QObject, QPointF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QTextLayout, QTextOption
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from workbench.gui.theme import colours, em
from workbench.gui.widgets.grid import Index
from workbench.gui.widgets.syntax import axiom_colours, utf16_length

_KIND = Qt.ItemDataRole.UserRole
_MAX_LENGTH = 1_500
_LOOKS = (QEvent.Type.StyleChange, QEvent.Type.PaletteChange, QEvent.Type.FontChange)


def wrapped(text: str, kind: str, reason: str = "") -> QTreeWidgetItem:
    """An "axiom", a "sentence", a "heading", or "more". The `reason` goes below it, as a sentence."""
    text = text if len(text) <= _MAX_LENGTH else f"{text[:_MAX_LENGTH]}…"
    item = QTreeWidgetItem([f"{text}\n{reason[0].upper()}{reason[1:]}." if reason else text])
    item.setData(0, _KIND, kind)
    return item


class _Line(NamedTuple):
    layout: QTextLayout
    offset: QPointF
    size: QSize


class Wrapping(QStyledItemDelegate):
    """Draws the `wrapped` items of `view`."""

    def __init__(self, view: QTreeWidget) -> None:
        super().__init__(view)
        self._view = view
        # Qt asks for each size many times.
        self._laid_out = lru_cache(maxsize=2_000)(self._lay_out)
        self._rewrap = QTimer(self, singleShot=True, interval=0)
        self._rewrap.timeout.connect(view.doItemsLayout)
        view.header().sectionResized.connect(lambda: self._rewrap.start())
        view.setItemDelegateForColumn(0, self)
        view.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _LOOKS:
            self._laid_out.cache_clear()
            self._rewrap.start()
        return False

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        if not index.data(_KIND):
            super().paint(painter, option, index)
            return
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours().selection))
        line = self._line(index)
        line.layout.draw(painter, QPointF(option.rect.topLeft()) + line.offset)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._line(index).size if index.data(_KIND) else super().sizeHint(option, index)

    def _line(self, index: Index) -> _Line:
        indent = self._view.indentation() * (self._view.rootIsDecorated() + index.parent().isValid())
        return self._laid_out(index.data(), index.data(_KIND), self._view.columnWidth(0) - indent)

    def _lay_out(self, text: str, kind: str, width: int) -> _Line:
        axiom, _, reason = text.partition("\n")
        text, font, unit, scheme = text.replace("\n", "\u2028"), self._view.font(), em(), colours()
        font.setBold(kind == "heading")
        layout, option = QTextLayout(text, font), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        main = "text" if kind in ("axiom", "sentence") else "muted"
        spans = [(0, len(text), main), (len(text) - len(reason), len(text), "muted")]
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
