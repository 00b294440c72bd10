"""From a precise justification in the summary to one among real individuals."""

from sqlalchemy import select

from workbench.answering.summary.precision import Placing
from workbench.answering.summary.summary import Summary


def instance(summary: Summary, placing: Placing, root: int | None = None) -> list[int]:
    """An individual for each node. Precision lets any member do, as long as its neighbours are chosen after it."""
    pattern, abox, f = placing.pattern, summary.abox, summary.f.table.c
    edges = [*pattern.edges, *((far, role ^ 1, near) for near, role, far in pattern.edges)]
    free = placing.crowded(summary) if pattern.groups else set(range(len(placing.groups)))
    chosen: dict[int, int] = {}

    def member(node: int, near: int | None = None, role: int = 0) -> int:
        members = summary.f.members(summary.current(placing.groups[node]))
        if near is not None and (scan := abox.edges(role)):
            ends = select(scan.terms[1]).where(*scan.conditions, scan.terms[0] == near)
            members = members.where(f.individual.in_(ends))
        return int(abox.rows(members.order_by(f.individual).limit(1))[0][0])

    for start in range(len(placing.groups)):
        if start not in chosen:
            chosen[start] = root if start == 0 and root is not None else member(start)
            reached = [start] if start in free else []
            for node in reached:  # grows while it is read
                for near, role, far in edges:
                    if near == node and far in free and far not in chosen:
                        chosen[far] = member(far, chosen[near], role)
                        reached.append(far)
    return [chosen[node] for node in sorted(chosen)]
