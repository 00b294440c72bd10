"""The look of nodes and edges. Kinds differ in shape or in line as well as in colour."""

from collections.abc import Collection
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from workbench.gui import theme
from workbench.gui.diagram.arrangement import Arrangement, Box, Route
from workbench.gui.diagram.measures import Measures, Text, Type
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind

STACKED = (NodeKind.FOLDED, NodeKind.GROUP)
# In em
_LINE = 0.08
_LAYER = 0.18  # between the cards of a stack
_EDGE_DASHES = {EdgeKind.INFERRED: (0.36, 0.22), EdgeKind.MUST_EQUAL: (0.001, 0.3)}
_WITNESS_DASHES = (0.36, 0.2)
_SMALLEST_EM = 4  # in pixels; below it text cannot be read, and the fine points only cost time
_ON_TOP = {Emphasis.FAINT: 0, Emphasis.NONE: 1, Emphasis.FOCUS: 2, Emphasis.FAULT: 3}


class _Look(NamedTuple):
    line: QColor
    fill: QColor
    text: QColor


class Artist:
    """Draws on one painter, in the colours and the font of the moment."""

    def __init__(self, painter: QPainter) -> None:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self._painter = painter
        self._colours = theme.colours()
        self._measures = Measures()
        self._em = self._measures.em
        self._scale = painter.worldTransform().m11()
        self._is_tiny = self._scale * self._em < _SMALLEST_EM

    def diagram(self, diagram: Diagram, arrangement: Arrangement, area: QRectF, current: str | None = None) -> None:
        """All that lies in the area. The edges at the `current` node stand out a little."""
        area = area.adjusted(-self._em, -self._em, self._em, self._em)
        edges = [
            each for each in zip(diagram.edges, arrangement.routes, strict=True) if area.intersects(each[1].bounds)
        ]
        edges.sort(key=lambda each: _ON_TOP[each[0].emphasis])
        nodes = [(node, box) for node in diagram.nodes if area.intersects((box := arrangement.boxes[node.id]).rect)]
        for node, box in nodes:
            self._halo(node, box)
        for edge, route in edges:
            self.edge(edge, route, is_current=current in (edge.source, edge.target))
        for node, box in nodes:
            self.shape(node, box.rect)
            if not self._is_tiny:
                self._face(node, box)

    def edge(self, edge: Edge, route: Route, *, is_current: bool = False) -> None:
        look = self._edge_look(edge)
        weight = 1.9 if edge.kind is EdgeKind.MUST_EQUAL else 1.0
        if edge.emphasis in (Emphasis.FOCUS, Emphasis.FAULT) or is_current:
            weight = max(1.6, weight)
        self._painter.strokePath(route.path, self._pen(look.line, weight, _EDGE_DASHES.get(edge.kind, ())))
        if self._is_tiny:
            return
        self._painter.setPen(self._pen(look.line))
        self._painter.setBrush(look.fill)
        self._painter.drawPolygon(route.arrowhead)
        if route.label.shown:
            self._painter.fillRect(route.label.rect, QColor(self._colours.base))
            self._text(route.label, self._measures.small, look.text)

    def shape(self, node: Node, rect: QRectF) -> None:
        look = self._node_look(node)
        weight = 1.5 if node.emphasis in (Emphasis.FOCUS, Emphasis.FAULT) else 1.0
        self._painter.setPen(self._pen(look.line, weight, _WITNESS_DASHES if node.kind is NodeKind.WITNESS else ()))
        self._painter.setBrush(look.fill)
        for depth in (2, 1, 0) if node.kind in STACKED else (0,):
            shift = depth * min(_LAYER * self._em, rect.height() / 7)
            self._painter.drawPath(self._outline(node.kind, rect.translated(shift, shift)))

    def found(self, nodes: Collection[Node], arrangement: Arrangement) -> None:
        """Marks the nodes that a search found, broadly enough to be seen from afar."""
        for node in nodes:
            reach = max(0.3 * self._em, 3 / self._scale)
            outline = self._surround(node.kind, arrangement.boxes[node.id].rect, reach)
            self._painter.setPen(self._pen(QColor(self._colours.good)))
            self._painter.setBrush(self._tint(self._colours.good, 0.3))
            self._painter.drawPath(outline)

    def focus_ring(self, node: Node, box: Box) -> None:
        pen = QPen(QColor(self._colours.text), max(0.1 * self._em, 1.5 / self._scale))
        self._painter.strokePath(self._surround(node.kind, box.rect, 0.3 * self._em), pen)

    def _halo(self, node: Node, box: Box) -> None:
        if node.emphasis in (Emphasis.FOCUS, Emphasis.FAULT):
            colour = self._tint(self._node_look(node).line, 0.16)
            self._painter.fillPath(self._surround(node.kind, box.rect, 0.3 * self._em), colour)

    def _face(self, node: Node, box: Box) -> None:
        look, face, painter = self._node_look(node), box.face, self._painter
        is_faint, muted = node.emphasis is Emphasis.FAINT, QColor(self._colours.muted)
        ink = muted if is_faint or node.kind in (NodeKind.LITERAL, NodeKind.FOLDED) else look.line
        painter.save()
        painter.translate(box.rect.topLeft())
        self._text(face.label, self._measures.label_type(node.kind), look.text)
        self._text(face.detail, self._measures.small, muted)
        if face.badge.shown:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(self._colours.raised) if is_faint else ink)
            painter.drawRoundedRect(face.badge.rect, 0.25 * self._em, 0.25 * self._em)
            self._text(face.badge, self._measures.tag, muted if is_faint else QColor(self._colours.base))
        if node.expandable:
            self._plus(face.plus, ink)
        painter.restore()

    def _plus(self, rect: QRectF, colour: QColor) -> None:
        self._painter.setPen(self._pen(colour, 0.85))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawEllipse(rect)
        for arm in (QPointF(rect.width() / 4, 0), QPointF(0, rect.width() / 4)):
            self._painter.drawLine(QLineF(rect.center() - arm, rect.center() + arm))

    def _text(self, text: Text, kind: Type, colour: QColor) -> None:
        if text.shown:
            self._painter.setFont(kind.font)
            self._painter.setPen(colour)
            self._painter.drawText(text.rect, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text.shown)

    def _surround(self, kind: NodeKind, rect: QRectF, reach: float) -> QPainterPath:
        far = reach + (2 * _LAYER * self._em if kind in STACKED else 0)
        return self._outline(kind, rect.adjusted(-reach, -reach, far, far), reach)

    def _outline(self, kind: NodeKind, rect: QRectF, grown: float = 0) -> QPainterPath:
        path = QPainterPath()
        radius = self._measures.radius(kind, rect.height() - 2 * grown)
        if kind is NodeKind.ROLE:
            path.addPolygon(_bevelled(rect, min(radius + 0.6 * grown, rect.height() / 3)))
            path.closeSubpath()
        else:
            path.addRoundedRect(rect, radius + grown, radius + grown)
        return path

    def _pen(self, colour: QColor, weight: float = 1, dashes: tuple[float, ...] = ()) -> QPen:
        width = weight * _LINE * self._em
        if self._is_tiny:
            return QPen(colour, 0)
        pen = QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
        if dashes:
            pen.setDashPattern([dash * self._em / width for dash in dashes])
            if dashes[0] > _LINE:  # only dots need round ends, which are slow to draw
                pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        return pen

    def _node_look(self, node: Node) -> _Look:
        colours = self._colours
        if node.emphasis is Emphasis.FAINT:
            return _Look(self._tint(colours.muted, 0.35), QColor(colours.base), QColor(colours.muted))
        if node.emphasis is Emphasis.FAULT:
            return _Look(QColor(colours.fault), QColor(colours.fault_tint), QColor(colours.text))
        line, fill = {
            NodeKind.INDIVIDUAL: (QColor(colours.accent), QColor(colours.accent_tint)),
            NodeKind.GROUP: (QColor(colours.accent), QColor(colours.accent_tint)),
            NodeKind.WITNESS: (QColor(colours.witness), QColor(colours.witness_tint)),
            NodeKind.ROLE: (QColor(colours.keyword), self._tint(colours.keyword, 0.09)),
            NodeKind.LITERAL: (self._tint(colours.muted, 0.45), QColor(colours.base)),
            NodeKind.FOLDED: (self._tint(colours.muted, 0.7), QColor(colours.window)),
        }[node.kind]
        return _Look(line, fill, QColor(colours.witness if node.kind is NodeKind.WITNESS else colours.text))

    def _edge_look(self, edge: Edge) -> _Look:
        """The fill is that of the arrowhead, which is hollow where something is generated or summarised."""
        colours, generates = self._colours, edge.kind is EdgeKind.GENERATES
        text = QColor(colours.muted)
        if edge.emphasis is Emphasis.FAINT:
            line = self._tint(colours.muted, 0.28)
        elif edge.emphasis is Emphasis.FAULT or edge.kind is EdgeKind.MUST_EQUAL:
            line = text = QColor(colours.fault)
        elif edge.emphasis is Emphasis.FOCUS:
            line = text = QColor(colours.keyword if generates else colours.accent)
        else:
            line = self._tint(colours.keyword if generates else colours.muted, 0.62 if generates else 0.78)
        return _Look(line, QColor(colours.base) if generates or edge.kind is EdgeKind.SUMMARY else line, text)

    def _tint(self, colour: QColor | str, strength: float) -> QColor:
        """Mixed with the background. Unlike transparency, this does not darken where lines meet."""
        top, base = QColor(colour), QColor(self._colours.base)
        return QColor.fromRgbF(
            base.redF() + (top.redF() - base.redF()) * strength,
            base.greenF() + (top.greenF() - base.greenF()) * strength,
            base.blueF() + (top.blueF() - base.blueF()) * strength,
        )


def _bevelled(rect: QRectF, cut: float) -> QPolygonF:
    left, top, right, bottom = rect.left(), rect.top(), rect.right(), rect.bottom()
    upper = [(left, top + cut), (left + cut, top), (right - cut, top), (right, top + cut)]
    lower = [(right, bottom - cut), (right - cut, bottom), (left + cut, bottom), (left, bottom - cut)]
    return QPolygonF([QPointF(x, y) for x, y in upper + lower])
