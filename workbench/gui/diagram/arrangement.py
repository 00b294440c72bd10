"""Where everything in a diagram goes."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainterPath, QPolygonF

from workbench.gui import theme
from workbench.gui.diagram.layers import Extent, Layers, Link
from workbench.gui.diagram.measures import Face, Measures, Text
from workbench.gui.diagram.ordering import order
from workbench.gui.diagram.placing import place
from workbench.gui.diagram.ranking import rank
from workbench.gui.diagram.routing import Curve, Router
from workbench.logic.diagrams import Diagram, EdgeKind
from workbench.logic.graphs import nx

Direction = Literal["right", "down"]

_ASPECT = 1.6  # of the view that unconnected parts are packed for
# In em
_PART_GAP = 1.5
_SHORTEST_SHELF = 16
_ARROW_LENGTH = 0.55


@dataclass(frozen=True)
class Box:
    rect: QRectF
    face: Face


@dataclass(frozen=True)
class Route:
    path: QPainterPath
    arrowhead: QPolygonF  # empty if the edge has none
    label: Text
    bounds: QRectF


@dataclass(frozen=True)
class Arrangement:
    boxes: dict[str, Box]  # by node id
    routes: tuple[Route, ...]  # in the order of the edges
    bounds: QRectF
    direction: Direction
    basis: Hashable

    def suits(self, diagram: Diagram) -> bool:
        """Whether it was made for this diagram, emphasis aside, and for the present font."""
        return self.basis == _basis(diagram)


@dataclass(frozen=True)
class _Part:
    """A connected component, in the coordinates of `routing`."""

    centres: dict[int, complex]
    curves: dict[Link, Curve]
    corner: complex
    extent: Extent


def arrange(diagram: Diagram, direction: Direction = "right") -> Arrangement:
    """The layered layout. It touches no widget, so it may run on any thread."""
    basis, measures = _basis(diagram), Measures()
    faces = [measures.face(node) for node in diagram.nodes]
    labels = [measures.edge_label(edge.label) for edge in diagram.edges]
    numbers = {node.id: number for number, node in enumerate(diagram.nodes)}
    links = [
        Link(number, numbers[edge.source], numbers[edge.target], _extent(labels[number].rect.size(), direction))
        for number, edge in enumerate(diagram.edges)
    ]
    parts = [
        _arrange_part(diagram, {node: faces[node] for node in nodes}, inside, direction, measures.em)
        for nodes, inside in _components(len(faces), links)
    ]

    boxes, routes = {}, {}
    for part, shift in _pack(parts, direction, measures.em):
        for node, centre in part.centres.items():
            rect = _centred(faces[node].size, _point(centre + shift, direction))
            boxes[diagram.nodes[node].id] = Box(rect, faces[node])
        for link, curve in part.curves.items():
            text = labels[link.number]
            label = Text(text.shown, _centred(text.rect.size(), _point(curve.label + shift, direction)))
            points = [_point(point + shift, direction) for point in curve.points]
            routes[link.number] = route(points, diagram.edges[link.number].kind, label, measures.em)
    bounds = QRectF()
    for rect in [box.rect for box in boxes.values()] + [each.bounds for each in routes.values()]:
        bounds |= rect
    return Arrangement(boxes, tuple(routes[link.number] for link in links), bounds, direction, basis)


def route(points: list[QPointF], kind: EdgeKind, label: Text, em: float) -> Route:
    """From the points of a Bézier spline. The line stops short, so that it does not blunt the arrowhead."""
    arrowhead = QPolygonF()
    if kind is not EdgeKind.MUST_EQUAL:
        heading = points[-1] - points[-2]
        heading *= _ARROW_LENGTH * em / math.hypot(heading.x(), heading.y())
        tip = points[-1] - heading * 0.15
        base, wing = tip - heading, QPointF(-heading.y(), heading.x()) * 0.4
        arrowhead = QPolygonF([tip, base + wing, base - wing])
        points = [*points[:-2], points[-2] - heading * 0.7, base]
    path = QPainterPath(points[0])
    for index in range(1, len(points), 3):
        path.cubicTo(points[index], points[index + 1], points[index + 2])
    bounds = path.boundingRect().adjusted(-1, -1, 1, 1) | arrowhead.boundingRect() | label.rect
    return Route(path, arrowhead, label, bounds)


def _basis(diagram: Diagram) -> Hashable:
    return (
        theme.scaled_font(1).key(),
        tuple((node.id, node.label, node.kind, node.detail, node.badge, node.expandable) for node in diagram.nodes),
        tuple((edge.source, edge.target, edge.label, edge.kind) for edge in diagram.edges),
    )


def _components(count: int, links: list[Link]) -> list[tuple[list[int], list[Link]]]:
    """The largest first."""
    if not count:
        return []  # each view starts empty, and the window need not wait for networkx
    graph: nx.Graph[int] = nx.empty_graph(count)
    graph.add_edges_from((link.source, link.target) for link in links)
    parts = sorted(nx.connected_components(graph), key=len, reverse=True)
    return [(sorted(part), [link for link in links if link.source in part]) for part in parts]


def _arrange_part(
    diagram: Diagram, faces: dict[int, Face], links: list[Link], direction: Direction, em: float
) -> _Part:
    arrows = [
        (link.source, link.target)
        for link in links
        if link.source != link.target and diagram.edges[link.number].kind is not EdgeKind.MUST_EQUAL
    ]
    ranks = rank({node: diagram.nodes[node].kind for node in faces}, arrows)
    layers = Layers({node: _extent(face.size, direction) for node, face in faces.items()}, ranks, links, em)
    order(layers.rows)
    layers.build_bridges()
    bands = place(layers.rows, em, flush=direction == "right")
    curves = dict(Router(layers, bands, {node: face.radius for node, face in faces.items()}).curves())

    slots = [slot for row in layers.rows for slot in row]
    low, high = min(slot.across - slot.low for slot in slots), max(slot.across + slot.high for slot in slots)
    centres = {node: complex(slot.along, slot.across) for node, slot in layers.nodes.items()}
    length = max(slot.along + slot.length / 2 for slot in slots)
    return _Part(centres, curves, complex(0, low), Extent(length, high - low))


def _pack(parts: list[_Part], direction: Direction, em: float) -> Iterator[tuple[_Part, complex]]:
    """How far to shift each part, to put them side by side on shelves."""
    gap = _PART_GAP * em
    area = sum((part.extent.length + gap) * (part.extent.breadth + gap) for part in parts)
    aspect = _ASPECT if direction == "down" else 1 / _ASPECT
    limit = max(math.sqrt(area * aspect), _SHORTEST_SHELF * em, *(part.extent.breadth for part in parts))
    along = across = reached = 0.0
    for part in parts:
        if across > limit - part.extent.breadth / 2:
            along, across = reached + gap, 0
        yield part, complex(along, across) - part.corner
        across += part.extent.breadth + gap
        reached = max(reached, along + part.extent.length)


def _extent(size: QSizeF, direction: Direction) -> Extent:
    return Extent(size.width(), size.height()) if direction == "right" else Extent(size.height(), size.width())


def _point(point: complex, direction: Direction) -> QPointF:
    return QPointF(point.real, point.imag) if direction == "right" else QPointF(point.imag, point.real)


def _centred(size: QSizeF, centre: QPointF) -> QRectF:
    return QRectF(centre - QPointF(size.width(), size.height()) / 2, size)
