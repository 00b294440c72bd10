"""The rooms that nodes, labels and passing edges take in the layers.

Nodes lie in the even layers and labels in the odd ones. Whatever the direction on screen, `along` and `length` go
from layer to layer, and `across` and `breadth` run within one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

# In em
LANE = 0.6  # between edges that run side by side
LOOP_HEIGHT = 1.7
LOOP_ROOM = 1.8  # the least length that a self-loop takes
TURN = 0.7  # the radius with which an edge turns back to the layer that it came from
_LABEL_GAP = 0.35
_BRIDGE_END = 0.5


class Extent(NamedTuple):
    length: float
    breadth: float


class Link(NamedTuple):
    """An edge between numbered nodes."""

    number: int
    source: int
    target: int
    label: Extent


@dataclass(eq=False)
class Slot:
    layer: int
    length: float
    low: float  # how far it reaches from its axis, to either side
    high: float
    is_node: bool = False
    before: list["Slot"] = field(default_factory=list)
    after: list["Slot"] = field(default_factory=list)
    index: int = 0
    along: float = 0
    across: float = 0


@dataclass
class Bundle:
    """The edges between two nodes, which run side by side through `slots`."""

    first: int
    last: int
    links: list[Link]
    slots: list[Slot]
    labelled: Slot
    lanes: list[float]  # how far from the axis of `labelled` each label lies


class Layers:
    def __init__(
        self, extents: Mapping[int, Extent], ranks: Mapping[int, int], links: Sequence[Link], em: float
    ) -> None:
        self.em = em
        self.extents = extents
        self.rows: list[list[Slot]] = [[] for _ in range(2 * max(ranks.values()) + 2)]
        self.loops: dict[int, list[Link]] = {}
        self.bundles: list[Bundle] = []
        # Edges within a layer go straight across if their ends are neighbours, and otherwise turn in the next one.
        self.turns: dict[Link, Slot] = {}
        self.bridges: dict[Link, Slot] = {}

        pairs: dict[tuple[int, int], list[Link]] = {}
        level = []
        for link in links:
            first, last = sorted((link.source, link.target), key=ranks.__getitem__)
            if first == last:
                self.loops.setdefault(first, []).append(link)
            elif ranks[first] == ranks[last]:
                level.append(link)
            else:
                pairs.setdefault((first, last), []).append(link)
        self.nodes = {node: self._add_node(node, 2 * ranks[node]) for node in extents}
        for (first, last), parallel in pairs.items():
            self._add_bundle(first, last, sorted(parallel, key=lambda link: link.source != first))
        for link in level:
            self._add_turn(link)

    def loop_rooms(self, node: int) -> list[float]:
        """The length that each of the node's self-loops takes, side by side."""
        return [max(link.label.length + _LABEL_GAP * self.em, LOOP_ROOM * self.em) for link in self.loops.get(node, ())]

    def build_bridges(self) -> None:
        """Once the layers are in order, replace each turn between neighbours by room for a straight line."""
        for link, turn in list(self.turns.items()):
            row = self.rows[turn.layer - 1]
            low, high = sorted(row.index(end) for end in turn.before)
            if high - low > 1 or link.source in self.loops or link.target in self.loops:
                continue
            for end in turn.before:
                end.after.remove(turn)
            self.rows[turn.layer].remove(self.turns.pop(link))
            reach = link.label.breadth / 2 + _BRIDGE_END * self.em
            self.bridges[link] = Slot(turn.layer - 1, link.label.length, reach, reach)
            row.insert(high, self.bridges[link])

    def _add(self, layer: int, length: float, breadth: float) -> Slot:
        slot = Slot(layer, length, breadth / 2, breadth / 2)
        self.rows[layer].append(slot)
        return slot

    def _add_node(self, node: int, layer: int) -> Slot:
        extent = self.extents[node]
        slot = self._add(layer, max(extent.length, sum(self.loop_rooms(node))), extent.breadth)
        slot.is_node = True
        if node in self.loops:
            slot.low += LOOP_HEIGHT * self.em + max(link.label.breadth for link in self.loops[node])
        return slot

    def _add_bundle(self, first: int, last: int, links: list[Link]) -> None:
        start, end = self.nodes[first], self.nodes[last]
        slots = [self._add(layer, 0, (len(links) - 1) * LANE * self.em) for layer in range(start.layer + 1, end.layer)]
        for one, other in pairwise([start, *slots, end]):
            _join(one, other)
        labelled = slots[len(slots) // 4 * 2]
        breadths = [max(link.label.breadth, LANE * self.em) + _LABEL_GAP * self.em for link in links]
        labelled.length = max(link.label.length for link in links)
        labelled.low = labelled.high = (sum(breadths) - _LABEL_GAP * self.em) / 2
        self.bundles.append(Bundle(first, last, links, slots, labelled, side_by_side(breadths)))

    def _add_turn(self, link: Link) -> None:
        radius = TURN * self.em
        layer = self.nodes[link.source].layer + 1
        self.turns[link] = self._add(layer, radius + link.label.length, max(2 * radius, link.label.breadth))
        for end in (link.source, link.target):
            _join(self.nodes[end], self.turns[link])


def side_by_side(sizes: Sequence[float]) -> list[float]:
    """The middle of each in a row that is centred on 0."""
    middles, position = [], -sum(sizes) / 2
    for size in sizes:
        middles.append(position + size / 2)
        position += size
    return middles


def number(row: Sequence[Slot]) -> None:
    for index, slot in enumerate(row):
        slot.index = index


def _join(first: Slot, second: Slot) -> None:
    first.after.append(second)
    second.before.append(first)
