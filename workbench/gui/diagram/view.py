"""The widget that shows a diagram, and lets the pointer and the keyboard at its nodes."""

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from workbench.gui import theme
from workbench.gui.diagram.arrangement import Arrangement, Direction, arrange
from workbench.gui.diagram.canvas import Canvas
from workbench.gui.diagram.export import export
from workbench.gui.diagram.painting import Artist
from workbench.gui.widgets.basics import tooltip
from workbench.logic.diagrams import Diagram, Node

_HEADINGS: dict[int, complex] = {Qt.Key.Key_Right: 1, Qt.Key.Key_Left: -1, Qt.Key.Key_Down: 1j, Qt.Key.Key_Up: -1j}
_ZOOMS: dict[int, float] = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}
_KEYS_HELP = "Arrow keys move between nodes, Enter opens one, plus and minus zoom, and 0 fits."
_READABLE = 0.8  # the least magnification at which a node that was searched for is shown
_LONGEST_TIP = 2000


class DiagramView(Canvas):
    """It paints straight from the arrangement and has no items, so a large diagram takes no time to set up."""

    clicked = Signal(str)
    selected = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.direction: Direction = "right"
        self.diagram = Diagram()
        self.arrangement = arrange(self.diagram)
        self.message = ""
        self.current: str | None = None
        self.matches: list[Node] = []
        self._nodes: dict[str, Node] = {}
        self._searched = ""
        self._last_clicked: str | None = None
        self._pressed_at: QPoint | None = None
        self._is_dragging = False
        self._shows_ring = False
        self.setAccessibleName("Diagram")
        self.viewport().setMouseTracking(True)

    def show_diagram(
        self, diagram: Diagram, arrangement: Arrangement | None = None, *, keep_view: bool = False
    ) -> None:
        """With `keep_view`, the node last clicked stays where it is on screen; without, the whole is fitted."""
        if arrangement is None and self.arrangement.direction == self.direction:
            arrangement = self.arrangement
        if arrangement is None or not arrangement.suits(diagram):
            arrangement = arrange(diagram, arrangement.direction if arrangement else self.direction)
        old, self.arrangement = self.arrangement, arrangement
        self.diagram, self.content, self.message = diagram, arrangement.bounds, ""
        self._nodes = {node.id: node for node in diagram.nodes}
        self.matches = self._matching(self._searched)
        if self.current not in self._nodes:
            self.current = None
        if keep_view:
            self._keep_view(old)
        else:
            self.fit()
        self._describe()
        self.viewport().update()

    def show_message(self, text: str) -> None:
        self.show_diagram(Diagram())
        self.message = text
        self._describe()

    def make_readable(self, node_ids: Sequence[str]) -> None:
        """If the whole is too small to read, close in on these nodes."""
        if self.magnification < _READABLE * 0.8 and node_ids:
            middle = sum(map(self._centre, node_ids), QPointF()) / len(node_ids)
            self.hold(middle, self.middle(), _READABLE)

    def search(self, text: str) -> int:
        """Mark the nodes that contain the text and centre one, the next each time. Returns how many there are."""
        text = text.strip().casefold()
        is_repeated, self._searched = text == self._searched, text
        self.matches = self._matching(text)
        if ids := [node.id for node in self.matches]:
            index = ids.index(self.current) + 1 if is_repeated and self.current in ids else 0
            found = ids[index % len(ids)]
            self.hold(self._centre(found), self.middle(), max(self.magnification, _READABLE))
            self._shows_ring = True
            self._select(found)
        self.viewport().update()
        return len(ids)

    def export(self, path: Path | str) -> None:
        """Write the whole diagram to a .svg or .png file."""
        export(self.diagram, self.arrangement, Path(path))

    def node_rect(self, node_id: str) -> QRect:
        """Where the node is in the viewport."""
        return self.viewportTransform().mapRect(self.arrangement.boxes[node_id].rect).toRect()

    def node_at(self, at: QPoint) -> Node | None:
        point = self.scene_point(QPointF(at))
        return next((self._nodes[id_] for id_, box in self.arrangement.boxes.items() if box.rect.contains(point)), None)

    def tip_at(self, at: QPoint) -> str:
        """The whole text of the node or label there, escaped so that none of it is taken for markup."""
        point = self.scene_point(QPointF(at))
        if node := self.node_at(at):
            lines = [node.label, node.detail, node.badge]
        else:
            routed = zip(self.diagram.edges, self.arrangement.routes, strict=True)
            lines = [edge.label for edge, route in routed if route.label.rect.contains(point)]
        text = "\n".join(line if len(line) <= _LONGEST_TIP else f"{line[:_LONGEST_TIP]}…" for line in lines if line)
        return tooltip(text)

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, QColor(theme.colours().base))
        artist = Artist(painter)
        artist.found(self.matches, self.arrangement)
        ringed = self.current if self._shows_ring and (self.hasFocus() or self.matches) else None
        artist.diagram(self.diagram, self.arrangement, QRectF(rect), ringed)
        if ringed is not None:
            artist.focus_ring(self._nodes[ringed], self.arrangement.boxes[ringed])

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if self.message:
            painter.save()
            painter.resetTransform()
            painter.setFont(theme.scaled_font(1))
            painter.setPen(QColor(theme.colours().muted))
            area = self.viewport().rect().adjusted(2 * theme.em(), 0, -2 * theme.em(), 0)
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)
            painter.restore()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.ApplicationFontChange) and self.diagram.nodes:
            self.show_diagram(self.diagram, self.arrangement, keep_view=not self.is_fitted)
        return super().event(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.tip_at(event.pos()), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._pressed_at = event.position().toPoint()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click has opened the node, and a second would close it again."""
        if self.node_at(event.position().toPoint()) is None:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        if self._pressed_at is not None:
            self._is_dragging |= (at - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
            if self._is_dragging:
                self.pan(at - self._pressed_at)
                self._pressed_at = at
        self._point_at(at)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        is_click = self._pressed_at is not None and not self._is_dragging
        self._pressed_at, self._is_dragging = None, False
        self._point_at(at)
        if is_click and event.button() == Qt.MouseButton.LeftButton:
            node = self.node_at(at)
            self._shows_ring = node is not None
            self.viewport().update()
            if node:
                self._click(node.id)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in _HEADINGS and self._nodes:
            self._step(_HEADINGS[key])
        elif key in _ZOOMS:
            self.zoom(_ZOOMS[key])
        elif key == Qt.Key.Key_0:
            self.fit()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.current is not None:
            self._click(self.current)
        else:
            event.ignore()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason) and self._nodes:
            self._go_to(self.diagram.nodes[0].id if self.current is None else self.current)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def _centre(self, node_id: str) -> QPointF:
        return self.arrangement.boxes[node_id].rect.center()

    def _keep_view(self, old: Arrangement) -> None:
        if old.boxes == self.arrangement.boxes and old.boxes:
            return
        kept = [id_ for id_ in old.boxes if id_ in self._nodes]
        if not kept:
            self.fit()
            return
        # A folded node goes when it is opened; then the node nearest to it stands in.
        clicked = old.boxes.get(self._last_clicked) if self._last_clicked is not None else None
        spot = clicked.rect.center() if clicked else self.scene_point(self.middle())
        anchor = min(kept, key=lambda id_: (old.boxes[id_].rect.center() - spot).manhattanLength())
        at = self.viewportTransform().map(old.boxes[anchor].rect.center())
        self.hold(self._centre(anchor), at, self.magnification)

    def _matching(self, text: str) -> list[Node]:
        return [
            node
            for node in self.diagram.nodes
            if text and any(text in part.casefold() for part in (node.label, node.detail, node.badge))
        ]

    def _point_at(self, at: QPoint) -> None:
        if self._is_dragging:
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        elif (node := self.node_at(at)) and node.expandable:
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.viewport().unsetCursor()

    def _click(self, node_id: str) -> None:
        self._last_clicked = node_id
        self._select(node_id)
        self.clicked.emit(node_id)

    def _select(self, node_id: str) -> None:
        if node_id != self.current:
            self.current = node_id
            self._describe()
            self.selected.emit(node_id)

    def _step(self, heading: complex) -> None:
        """Go to the nearest node that way, preferring those straight ahead."""
        if self.current is None:
            self._go_to(self.diagram.nodes[0].id)
            return
        here = self.arrangement.boxes[self.current].rect
        costs = {id_: _cost(here, box.rect, heading) for id_, box in self.arrangement.boxes.items()}
        nearest = min(costs, key=costs.__getitem__)
        self._go_to(nearest if math.isfinite(costs[nearest]) else self.current)

    def _go_to(self, node_id: str) -> None:
        self._shows_ring = True
        if not self.viewport().rect().contains(self.node_rect(node_id)):
            self.hold(self._centre(node_id), self.middle(), self.magnification)
        self.viewport().update()
        self._select(node_id)

    def _describe(self) -> None:
        if self.current is not None:
            node = self._nodes[self.current]
            summary = ", ".join(part for part in (node.label, node.kind, node.detail, node.badge) if part)
        else:
            summary = f"Nodes: {len(self.diagram.nodes)}, edges: {len(self.diagram.edges)}"
        self.setAccessibleDescription(f"{summary}. {_KEYS_HELP}" if self._nodes else self.message)


def _cost(start: QRectF, end: QRectF, heading: complex) -> float:
    """How far out of the way `end` is. It is infinite unless all of it lies beyond `start`."""
    between = end.center() - start.center()
    step = complex(between.x(), between.y()) / heading
    clearance = (start.width() + end.width() if heading.real else start.height() + end.height()) / 2
    return step.real + 2 * abs(step.imag) if step.real >= clearance else math.inf
