"""The key to a diagram."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from workbench.gui import theme
from workbench.gui.diagram.arrangement import route
from workbench.gui.diagram.measures import Text
from workbench.gui.diagram.painting import STACKED, Artist
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Node, NodeKind

_FONT = 0.9
# In em
_ROW = 1.6
_SAMPLE = 1.9
_MARGIN = 0.4
_GAP = 1.1


class Legend(QWidget):
    """A sample and the name of each kind of node and edge, in a row that wraps."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.kinds: list[NodeKind | EdgeKind] = []
        self.setAccessibleName("Legend")
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_for(self, diagram: Diagram) -> None:
        present = {node.kind for node in diagram.nodes} | {edge.kind for edge in diagram.edges}
        kinds: list[NodeKind | EdgeKind] = [*NodeKind, *EdgeKind]
        self.kinds = [kind for kind in kinds if kind in present]
        self.setAccessibleDescription(", ".join(self.kinds))
        self.updateGeometry()
        self.update()

    def heightForWidth(self, width: int) -> int:
        return self._size(width).height()

    def sizeHint(self) -> QSize:
        return self._size(float("inf"))

    def minimumSizeHint(self) -> QSize:
        return QSize(self._size(0).width(), self.sizeHint().height())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.updateGeometry()
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        em = theme.em()
        with QPainter(self) as painter:
            artist = Artist(painter)
            for kind, cell in zip(self.kinds, self._cells(self.width()), strict=True):
                start = QPointF(cell.left(), cell.center().y())
                if isinstance(kind, NodeKind):
                    lift = 0.6 if kind in STACKED else 0.45
                    sample = QRectF(start.x() + 0.3 * em, start.y() - lift * em, (1.95 - lift) * em, 0.9 * em)
                    artist.shape(Node("", "", kind), sample)
                else:
                    points = [start + QPointF(_SAMPLE * em * step / 3, 0) for step in range(4)]
                    artist.edge(Edge("", "", "", kind), route(points, kind, Text("", QRectF()), em))
                painter.setFont(theme.scaled_font(_FONT))
                painter.setPen(QColor(theme.colours().muted))
                name = cell.adjusted((_SAMPLE + _MARGIN) * em, 0, em, 0)
                painter.drawText(name, Qt.AlignmentFlag.AlignVCenter, kind.value)

    def _cells(self, width: float) -> list[QRectF]:
        em, metrics = theme.em(), QFontMetricsF(theme.scaled_font(_FONT))
        cells: list[QRectF] = []
        x, y = _MARGIN * em, 0.0
        for kind in self.kinds:
            needed = (_SAMPLE + _MARGIN) * em + metrics.horizontalAdvance(kind.value)
            if cells and x + needed + _MARGIN * em > width + 1:
                x, y = _MARGIN * em, y + _ROW * em
            cells.append(QRectF(x, y, needed, _ROW * em))
            x += needed + _GAP * em
        return cells

    def _size(self, width: float) -> QSize:
        cells = self._cells(width)
        if not cells:
            return QSize(0, 0)
        return QSize(round(max(cell.right() for cell in cells) + _MARGIN * theme.em()), round(cells[-1].bottom()))
