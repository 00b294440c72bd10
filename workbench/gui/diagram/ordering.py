"""The order within each layer: sweeps by barycentre and swaps of neighbours, keeping the fewest crossings."""

from bisect import bisect_right, insort

from workbench.gui.diagram.layers import Slot, number

# The sweeps are limited by the number of slots visited and not by the clock, so that the result is repeatable.
_EFFORT = 40_000
_MOST_SWEEPS = 16


def order(rows: list[list[Slot]]) -> None:
    sweeps = max(2, min(_MOST_SWEEPS, _EFFORT // sum(map(len, rows))))
    _start_depth_first(rows)
    best, fewest = [list(row) for row in rows], crossings(rows)
    for sweep in range(sweeps):
        if not fewest:
            break
        forwards = sweep % 2 == 0
        for row in rows if forwards else reversed(rows):
            _sort_by_barycentre(row, forwards)
        for row in reversed(rows) if forwards else rows:
            _swap_neighbours(row, on_ties=sweep % 4 >= 2)
        if (count := crossings(rows)) < fewest:
            best, fewest = [list(row) for row in rows], count
    rows[:] = best


def crossings(rows: list[list[Slot]]) -> int:
    count = 0
    for row in rows:
        seen: list[int] = []
        for slot in row:
            for index in sorted(other.index for other in slot.after):
                count += len(seen) - bisect_right(seen, index)
                insort(seen, index)
    return count


def _start_depth_first(rows: list[list[Slot]]) -> None:
    """A tree then has no crossings, and keeps the order that it was given in."""
    stack = [slot for row in rows for slot in row][::-1]
    seen = set()
    for row in rows:
        row.clear()
    while stack:
        if (slot := stack.pop()) not in seen:
            seen.add(slot)
            slot.index = len(rows[slot.layer])
            rows[slot.layer].append(slot)
            stack += reversed(slot.after + slot.before)


def _sort_by_barycentre(row: list[Slot], forwards: bool) -> None:
    """A slot with no neighbour on that side stays where it is."""
    centres = {
        slot: sum(other.index for other in others) / len(others)
        for slot in row
        if (others := slot.before if forwards else slot.after)
    }
    moved = iter(sorted(centres, key=centres.__getitem__))
    row[:] = [next(moved) if slot in centres else slot for slot in row]
    number(row)


def _swap_neighbours(row: list[Slot], *, on_ties: bool) -> None:
    for index in range(len(row) - 1):
        first, second = row[index], row[index + 1]
        now = swapped = 0
        for ours, theirs in ((first.before, second.before), (first.after, second.after)):
            for one in ours:
                for other in theirs:
                    now += one.index > other.index
                    swapped += one.index < other.index
        if swapped < now or (on_ties and swapped == now > 0):
            row[index], row[index + 1] = second, first
    number(row)
