"""Where a pattern lies in the summary, and what it takes for that to be true of 𝒜.

A placing is *precise* if each member of a node's groups has each of the node's edges. From any member of the root, a
precise tree can then be followed in 𝒜. So can any other pattern once each of its cycles has a single individual on it.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from workbench.answering.summary.patterns import Pattern
from workbench.answering.summary.summary import Summary


class Feature(NamedTuple):
    """To be in `group`, and have an edge to one of the `others`."""

    role: int
    group: int
    others: frozenset[int]


class Placing(NamedTuple):
    pattern: Pattern
    groups: list[set[int]]  # by node

    def features(self, summary: Summary) -> Iterator[Feature]:
        """It is precise if they split no group."""
        edges = list(self.pattern.edges)
        if self.pattern.groups:
            edges += [(far, role ^ 1, near) for near, role, far in edges]
        apart = {node for nodes in self.pattern.different for node in nodes}
        distinct = {group for groups in summary.graph.different for group in groups} if apart else set()
        for near, role, far in edges:
            neighbours = summary.neighbours(role)
            for group in (group for group in self.groups[near] if summary.groups[group].size > 1):
                yield Feature(role, group, frozenset(neighbours[group] & self.groups[far]))
                if far in apart:  # else each choice of distinct neighbours would take a round of its own
                    yield from (Feature(role, group, frozenset({other})) for other in neighbours[group] & distinct)

    def crowded(self, summary: Summary) -> set[int]:
        """The nodes that stand for more than one individual."""
        return {node for node, groups in enumerate(self.groups) if summary.count(summary.current(groups)) > 1}

    def on_cycles(self, summary: Summary) -> set[int]:
        """The nodes on the cycles that have no single individual, or between those."""
        return self.pattern.on_cycles(self.crowded(summary)) if self.pattern.groups else set()


def placing(pattern: Pattern, summary: Summary, roots: Collection[int]) -> Placing | None:
    """Each node keeps the groups that have a neighbour for each of its edges."""

    def fitting(node: int, groups: Collection[int]) -> set[int]:
        return {group for group in groups if pattern.labels[node] <= summary.groups[group].label}

    if pattern.groups:
        groups = [summary.current([group]) for group in pattern.groups]
        groups[0] = {group for group in groups[0] if group in roots}
    else:
        groups = [fitting(0, roots)] if pattern.labels else []
        for near, role, far in pattern.edges:
            neighbours = summary.neighbours(role)
            groups.append(fitting(far, set[int]().union(*(neighbours[group] for group in groups[near]))))
    arcs = [*reversed(pattern.edges), *((far, role ^ 1, near) for near, role, far in pattern.edges)]
    size = None
    while all(groups) and size != (size := sum(map(len, groups))):
        for near, role, far in arcs:
            neighbours = summary.neighbours(role)
            groups[near] = {group for group in groups[near] if not neighbours[group].isdisjoint(groups[far])}
    return Placing(pattern, groups) if all(groups) else None
