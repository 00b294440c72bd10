"""The degrees as bars: a row for each query, and a column for each system."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QTableView

from workbench.gui.theme import colours, em
from workbench.gui.widgets.basics import paint_empty_state, tooltip
from workbench.gui.widgets.grid import Index
from workbench.logic.plurals import counted
from workbench.measuring.degrees import Completeness, Degree

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_LEADING = ("", "Query", "ABoxes")


class _Degrees(QAbstractTableModel):
    def __init__(self, found: Completeness) -> None:
        super().__init__()
        self.found, self.headers = found, (*_LEADING, *found.degrees)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.found.base.queries)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == _Role.ToolTipRole and section >= len(_LEADING):
            return tooltip(self.found.verdict(self.headers[section]))
        return self.headers[section] if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        query, degree = self.found.base.queries[index.row()], self.degree(index)
        if role == _Role.DisplayRole:
            size = f"{len(query.aboxes):,}" + "+" * (not query.is_exhaustive)
            return degree.text if degree else (query.name, query.rule, size)[index.column()]
        if role == _Role.ToolTipRole and degree:
            return f"No answer is missed on {degree.passed:,} of {counted(len(query.aboxes), 'ABox')}"
        return tooltip(query.rule) if role == _Role.ToolTipRole else None

    def degree(self, index: Index) -> Degree | None:
        is_leading = index.column() < len(_LEADING)
        return None if is_leading else self.found.degrees[self.headers[index.column()]][index.row()]


class _Bar(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        model, scheme, unit = index.model(), colours(), em()
        if not isinstance(model, _Degrees) or (degree := model.degree(index)) is None:
            super().paint(painter, option, index)
            return
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(scheme.selection))
        cell = QRectF(option.rect).adjusted(unit / 2, 0, -unit / 2, 0)
        track = QRectF(cell.left(), cell.center().y() - unit / 4, cell.width() - 2.6 * unit, unit / 2)
        painter.fillRect(track, QColor(scheme.border))
        track.setWidth(track.width() * degree.value)
        painter.fillRect(track, QColor(scheme.good if degree.value == 1 else scheme.fault))
        painter.setPen(QColor(scheme.muted if degree.value == 1 else scheme.text))
        painter.drawText(
            cell.adjusted(cell.width() - 2.2 * unit, 0, unit, 0), Qt.AlignmentFlag.AlignVCenter, degree.text
        )
        painter.restore()


class DegreeChart(QTableView):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self._degrees: _Degrees | None = None
        self._empty_text = ""
        self.setAccessibleName("Completeness degrees by query and system")
        self.setItemDelegate(_Bar(self))
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)

    def show_degrees(self, found: Completeness | None, empty_text: str) -> None:
        """The first gap is chosen, or else the first query."""
        old, degrees = self.selectionModel(), _Degrees(found) if found else None
        self.setModel(degrees)
        self._degrees, self._empty_text = degrees, empty_text
        if old:
            old.deleteLater()
        if found and degrees:
            self.verticalHeader().setDefaultSectionSize(em() * 7 // 4)
            self._fit()
            cells = (
                (row, column)
                for column, own in reversed(list(enumerate(found.degrees.values(), len(_LEADING))))
                for row, each in enumerate(own)
                if each.gaps
            )
            self.setCurrentIndex(degrees.index(*next(cells, (0, 1))))
        self.chosen.emit()

    @property
    def choice(self) -> tuple[int, Degree | None] | None:
        """The place of a query, and the degree if the cell is a system's."""
        index = self.currentIndex()
        return (index.row(), self._degrees.degree(index)) if self._degrees and index.isValid() else None

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.chosen.emit()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._degrees or not self._degrees.rowCount():
            paint_empty_state(self, self._empty_text, event)

    def _fit(self) -> None:
        if (degrees := self._degrees) is None:
            return
        width = self.fontMetrics().horizontalAdvance
        widths = [max(width(title) + 2 * em(), 8 * em()) for title in degrees.headers]
        widths[0] = max((width(each.name) for each in degrees.found.base.queries[-1:]), default=0) + 3 * em() // 2
        widths[2] = width(_LEADING[2]) + 2 * em()
        widths[1] = max(self.viewport().width() - sum(widths) + widths[1], 12 * em())
        for column, each in enumerate(widths):
            self.setColumnWidth(column, each)
