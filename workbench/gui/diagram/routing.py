"""The curve of each edge. A point is a complex number: its real part is `along` and its imaginary part `across`."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from workbench.gui.diagram.layers import LANE, LOOP_HEIGHT, TURN, Bundle, Layers, Link, Slot, side_by_side
from workbench.gui.diagram.placing import Band

_CLOSEST_PORTS = 0.42  # em; any closer and arrowheads would run into each other


class Curve(NamedTuple):
    points: list[complex]  # the start at the source, then three for each cubic Bézier segment
    label: complex


class Router:
    def __init__(self, layers: Layers, bands: Mapping[int, Band], radii: Mapping[int, float]) -> None:
        self._layers, self._bands, self._radii, self._em = layers, bands, radii, layers.em
        self._ports: dict[tuple[Link, int], complex] = {}
        for (node, side), ends in self._ends().items():
            self._spread_ports(node, side, sorted(ends))

    def curves(self) -> Iterator[tuple[Link, Curve]]:
        for bundle in self._layers.bundles:
            for lane, link in enumerate(bundle.links):
                yield link, self._through(bundle, lane)
        for link, slot in self._layers.turns.items():
            yield link, self._turn(link, slot)
        for link, slot in self._layers.bridges.items():
            yield link, self._bridge(link, slot)
        for node in self._layers.loops:
            yield from self._loops(node)

    def _waypoints(self, bundle: Bundle) -> list[Slot]:
        return [slot for slot in bundle.slots if slot.layer in self._bands]

    def _across(self, bundle: Bundle, lane: int, slot: Slot) -> float:
        if slot is bundle.labelled:
            return slot.across + bundle.lanes[lane]
        return slot.across + (lane - (len(bundle.links) - 1) / 2) * LANE * self._em

    def _ends(self) -> dict[tuple[int, int], list[tuple[float, Link]]]:
        """For each side of each node, the edges there and where they head for."""
        ends = defaultdict(list)
        for bundle in self._layers.bundles:
            stops = [self._layers.nodes[bundle.first], *self._waypoints(bundle), self._layers.nodes[bundle.last]]
            for lane, link in enumerate(bundle.links):
                ends[bundle.first, 1].append((self._across(bundle, lane, stops[1]), link))
                ends[bundle.last, -1].append((self._across(bundle, lane, stops[-2]), link))
        for link, slot in self._layers.turns.items():
            for node in (link.source, link.target):
                ends[node, 1].append((slot.across, link))
        return ends

    def _spread_ports(self, node: int, side: int, ends: list[tuple[float, Link]]) -> None:
        """Each edge has a port of its own if there is room. If not, runs of edges that point one way share one."""
        slot, (length, breadth) = self._layers.nodes[node], self._layers.extents[node]
        room = breadth - 0.7 * self._em
        most = 1 + int(room / (_CLOSEST_PORTS * self._em))
        incoming = [link.target == node for _, link in ends]
        ports = list(range(len(ends))) if len(ends) <= most else _shared_ports(incoming, most)
        step = min(room / max(*ports, 1), 1.2 * self._em)
        offsets = [(port - max(ports) / 2) * step for port in ports]
        if len(ends) <= most:
            _straighten(offsets, [across - slot.across for across, _ in ends], room / 2, _CLOSEST_PORTS * self._em)
        for (_, link), offset in zip(ends, offsets, strict=True):
            reach = length / 2 - _inset(offset, breadth, self._radii[node])
            self._ports[link, node] = complex(slot.along + side * reach, slot.across + offset)

    def _through(self, bundle: Bundle, lane: int) -> Curve:
        link = bundle.links[lane]
        points = [self._ports[link, bundle.first]]
        for slot in self._waypoints(bundle):
            self._shift(points, slot.layer, self._across(bundle, lane, slot))
        end = self._ports[link, bundle.last]
        self._shift(points, bundle.slots[-1].layer + 1, end.imag)
        _line(points, end)
        label = complex(bundle.labelled.along, self._across(bundle, lane, bundle.labelled))
        return Curve(points if link.source == bundle.first else points[::-1], label)

    def _shift(self, points: list[complex], layer: int, across: float) -> None:
        """Go straight on to the gap before the layer, and there swing over to `across`."""
        now = points[-1].imag
        if abs(across - now) > 0.01:
            previous = self._bands.get(layer - 1) or self._bands[layer - 2]
            start, end = previous.end, self._bands[layer].start
            middle = (start + end) / 2
            _line(points, complex(start, now))
            points += [complex(middle, now), complex(middle, across), complex(end, across)]

    def _turn(self, link: Link, slot: Slot) -> Curve:
        radius = TURN * self._em
        start = slot.along - slot.length / 2
        there, back = [self._ports[link, link.source]], [self._ports[link, link.target]]
        side = math.copysign(radius, there[0].imag - back[0].imag)
        for points, across in ((there, slot.across + side), (back, slot.across - side)):
            self._shift(points, slot.layer, across)
            _line(points, complex(start, across))
        bulge = [there[-1] + 1.25 * radius, back[-1] + 1.25 * radius]
        return Curve(there + bulge + back[::-1], complex(start + radius + link.label.length / 2, slot.across))

    def _bridge(self, link: Link, slot: Slot) -> Curve:
        source, target = self._layers.nodes[link.source], self._layers.nodes[link.target]
        side = math.copysign(1, target.across - source.across)
        start = complex(slot.along, source.across + side * source.high)
        end = complex(slot.along, target.across - side * target.high)
        points = [start]
        _line(points, end)
        return Curve(points, (start + end) / 2)

    def _loops(self, node: int) -> Iterator[tuple[Link, Curve]]:
        """Petals on one side of the node, each with its label at the tip."""
        slot, (length, breadth) = self._layers.nodes[node], self._layers.extents[node]
        links, centre = self._layers.loops[node], complex(slot.along, slot.across)
        stride = min(0.85 * length / len(links), 2 * self._em)
        height = LOOP_HEIGHT * self._em
        tips, bases = side_by_side(self._layers.loop_rooms(node)), side_by_side([stride] * len(links))
        for link, tip, base in zip(links, tips, bases, strict=True):
            start, end = (
                complex(foot, _inset(foot, length, self._radii[node]) - breadth / 2)
                for foot in (base - 0.28 * stride, base + 0.28 * stride)
            )
            apex = complex(base + 0.8 * (tip - base), -breadth / 2 - 0.74 * height)
            # These two control points make the curve pass through the apex.
            pull = (8 * apex - start - end) / 6
            outwards = apex - (start + end) / 2
            spread = 1j * outwards / abs(outwards) * min(1.2 * self._em, 0.9 * stride + 0.2 * self._em)
            label = complex(tip, -breadth / 2 - height - link.label.breadth / 2)
            yield link, Curve([centre + each for each in (start, pull - spread, pull + spread, end)], centre + label)


def _straighten(offsets: list[float], wanted: list[float], reach: float, apart: float) -> None:
    """Move each port into line with its edge where the others leave room, which saves the edge a kink."""
    for index in (*range(len(offsets)), *reversed(range(len(offsets)))):
        low = offsets[index - 1] + apart if index else -reach
        high = offsets[index + 1] - apart if index + 1 < len(offsets) else reach
        if abs(wanted[index]) <= reach and low <= high:
            offsets[index] = min(max(wanted[index], low), high)


def _shared_ports(incoming: list[bool], most: int) -> list[int]:
    runs = [0]
    for index in range(1, len(incoming)):
        runs.append(runs[-1] + (incoming[index] != incoming[index - 1]))
    return runs if runs[-1] < most else [int(each != incoming[0]) for each in incoming]


def _inset(offset: float, side: float, radius: float) -> float:
    """How far a rounded corner has drawn back from the box, at this offset from the middle of a side."""
    into = min(max(abs(offset) - (side / 2 - radius), 0), radius)
    return radius - math.sqrt(radius**2 - into**2)


def _line(points: list[complex], end: complex) -> None:
    step = (end - points[-1]) / 3
    points += [end - 2 * step, end - step, end]
