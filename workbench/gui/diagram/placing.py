"""Coordinates for the slots. Across the layers they follow Brandes and Köpf, which keeps long edges straight."""

from itertools import pairwise, product
from typing import NamedTuple

from workbench.gui.diagram.layers import Slot, number

# In em
_SPACING = (0.55, 0.7, 0.9)  # between neighbours in a layer, by how many of the two are nodes
_STUB = 0.6  # edges run straight for this long beside a node, which leaves room for the arrowhead
_NARROWEST_GAP = 0.9
_WIDEST_GAP = 7
_LONG_ROW = 4  # with more nodes than this, a layer looks calmer flush than centred


class Band(NamedTuple):
    """The stretch that a layer takes. Edges bend only between bands, and so cannot hit anything."""

    start: float
    end: float


def place(rows: list[list[Slot]], em: float, *, flush: bool) -> list[Band]:
    """With `flush`, the nodes of a long row start on one line."""
    _place_across(rows, em)
    bands, position = [], 0.0
    for layer, row in enumerate(rows):
        stub = 0 if layer % 2 else _STUB * em
        length = max((slot.length for slot in row), default=0)
        sized = [slot for slot in row if slot.length]
        is_flush = flush and len(sized) > _LONG_ROW and all(slot.is_node for slot in sized)
        for slot in row:
            slot.along = position + stub + (slot.length if is_flush else length) / 2
        bands.append(Band(position, position + length + 2 * stub))
        steepest = max((abs(slot.across - other.across) for slot in row for other in slot.after), default=0)
        position = bands[-1].end + min(_NARROWEST_GAP * em + 0.35 * steepest, _WIDEST_GAP * em)
    return bands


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
