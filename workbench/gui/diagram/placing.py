"""Coordinates for the slots. Across the layers they follow Brandes and Köpf, which keeps long edges straight."""

import math
from itertools import pairwise, product
from typing import NamedTuple

from workbench.gui.diagram.layers import Slot, number

# In em
_SPACING = (0.6, 0.8, 1.1)  # between neighbours in a layer, by how many of the two are nodes
_STUB = 0.6  # edges run straight for this long beside a node, which leaves room for the arrowhead
_NARROWEST_GAP = 0.8
_WIDEST_GAP = 8
_LONG_ROW = 4  # with more nodes than this, a layer looks calmer flush than centred


class Band(NamedTuple):
    """The stretch that a layer takes. Edges bend only between bands, and so cannot hit anything."""

    start: float
    end: float


def place(rows: list[list[Slot]], em: float, *, flush: bool) -> dict[int, Band]:
    """The band of each layer. One without labels has none, so that edges cross it in one sweep.

    With `flush`, the nodes of a long row line up on the side of their edges.
    """
    _place_across(rows, em)
    bands: dict[int, Band] = {}
    for layer, row in enumerate(rows):
        if length := max((slot.length for slot in row), default=0):
            stub = 0 if layer % 2 else _STUB * em
            start = 0.0
            if bands:
                previous = next(reversed(bands))
                start = bands[previous].end + _gap(rows[previous], layer - previous, em)
            bands[layer] = Band(start, start + length + 2 * stub)
            lean = _lean(row) if flush else 0
            for slot in row:
                slot.along = start + stub + (length + lean * (length - slot.length)) / 2
    return bands


def _gap(row: list[Slot], steps: int, em: float) -> float:
    """The further that edges have to swing to reach the layer `steps` on, the more room they get."""
    swings = [(slot, slot) for slot in row]
    for _ in range(steps):
        swings = [(start, other) for start, reached in swings for other in reached.after]
    widest = max((abs(start.across - end.across) for start, end in swings), default=0)
    # The root is generous to small diagrams, whose curves are looked at closely.
    return min(steps * _NARROWEST_GAP * em + 1.2 * math.sqrt(widest * em), _WIDEST_GAP * em)


def _lean(row: list[Slot]) -> int:
    """-1 to line up at the start of the band, 1 at its end, and 0 to centre."""
    sized = [slot for slot in row if slot.length]
    if len(sized) <= _LONG_ROW or not all(slot.is_node for slot in sized):
        return 0
    return -1 if any(slot.before for slot in sized) else 1


def _place_across(rows: list[list[Slot]], em: float) -> None:
    """Align towards each of the four corners, and take the mean of the middle two results."""
    layouts = []
    for forwards, sign in product((True, False), (1, -1)):
        turned = [row[::sign] for row in (rows if forwards else reversed(rows))]
        for row in turned:
            number(row)
        layouts.append(_compact(turned, _align(turned, forwards), sign, em))
    narrowest = min(layouts, key=lambda layout: max(layout.values()) - min(layout.values()))
    shifts = [
        side(narrowest.values()) - side(layout.values()) for layout, side in zip(layouts, (min, max) * 2, strict=True)
    ]
    for slot in narrowest:
        _, second, third, _ = sorted(layout[slot] + shift for layout, shift in zip(layouts, shifts, strict=True))
        slot.across = (second + third) / 2


def _align(rows: list[list[Slot]], forwards: bool) -> dict[Slot, Slot]:
    """For each slot, the first of the block that it lies on one line with."""
    roots = {slot: slot for row in rows for slot in row}
    for row in rows:
        others = [sorted(slot.before if forwards else slot.after, key=lambda other: other.index) for slot in row]
        reached = -1
        for slot, candidates, limit in zip(row, others, _limits(row, others), strict=True):
            for median in candidates[(len(candidates) - 1) // 2 : len(candidates) // 2 + 1]:
                if reached < median.index and (median.index < limit or _is_inner(slot, median)):
                    roots[slot], reached = roots[median], median.index
                    break
    return roots


def _is_inner(slot: Slot, other: Slot) -> bool:
    return not slot.is_node and not other.is_node


def _limits(row: list[Slot], others: list[list[Slot]]) -> list[float]:
    """How far each slot may reach without cutting off a long edge further on, which has the right of way."""
    limits, limit = [], float("inf")
    for slot, candidates in zip(reversed(row), reversed(others), strict=True):
        limits.append(limit)
        if candidates and _is_inner(slot, candidates[0]):
            limit = min(limit, candidates[0].index)
    return limits[::-1]


def _compact(rows: list[list[Slot]], roots: dict[Slot, Slot], sign: int, em: float) -> dict[Slot, float]:
    """Push the blocks to one side, then let each close up to those that follow it."""
    following: dict[Slot, list[tuple[Slot, float]]] = {root: [] for root in roots.values()}
    waiting = dict.fromkeys(following, 0)
    for row in rows:
        for one, other in pairwise(row):
            reach = one.high + other.low if sign > 0 else one.low + other.high
            following[roots[one]].append((roots[other], reach + _SPACING[one.is_node + other.is_node] * em))
            waiting[roots[other]] += 1
    positions = dict.fromkeys(following, 0.0)
    queue = [root for root, count in waiting.items() if not count]
    for root in queue:
        for other, distance in following[root]:
            positions[other] = max(positions[other], positions[root] + distance)
            waiting[other] -= 1
            if not waiting[other]:
                queue.append(other)
    for root in reversed(queue):
        if following[root]:
            positions[root] = min(positions[other] - distance for other, distance in following[root])
    return {slot: sign * positions[root] for slot, root in roots.items()}
