"""The ⊔- and ≤-rules: what they force, and what they leave to choose.

Branching is semantic. A choice is between C and ¬C, or between x = y and x ≠ y, so it rests on nothing itself.
"""

from collections import Counter
from itertools import combinations
from typing import NamedTuple, TypeAlias

from workbench.reasoning.tableau.concepts import BOTTOM
from workbench.reasoning.tableau.dependencies import Dependency, jointly
from workbench.reasoning.tableau.graph import Graph, Node


class Disjunct(NamedTuple):
    node: Node
    concept: int

    def take(self, graph: Graph, dependency: Dependency) -> None:
        graph.add(self.node, self.concept, dependency)

    def refuse(self, graph: Graph, dependency: Dependency) -> None:
        graph.add(self.node, self.concept ^ 1, dependency)


class Merger(NamedTuple):
    node: Node
    first: Node
    second: Node

    def take(self, graph: Graph, dependency: Dependency) -> None:
        graph.merge(self.first, self.second, dependency)

    def refuse(self, graph: Graph, dependency: Dependency) -> None:
        group = next(graph.serials)
        graph.separate(self.first, group, dependency)
        graph.separate(self.second, group, dependency)


Option: TypeAlias = Disjunct | Merger


def force(graph: Graph, node: Node) -> None:
    """Boolean constraint propagation, and the mergers of ≤1."""
    concepts, label, settled = graph.shin.concepts, node.label, node.settled
    for index in range(settled, len(node.disjunctions)):
        concept = node.disjunctions[index]
        parts = concepts.parts[concept]
        if label.keys().isdisjoint(parts):
            possible = [part for part in parts if part ^ 1 not in label]
            if len(possible) > 1:
                continue
            dependency = jointly((label[concept], *(label[part ^ 1] for part in parts if part not in possible)))
            graph.add(node, possible[0] if possible else BOTTOM, dependency)
        if index == settled:
            settled += 1
    if settled != node.settled:
        graph.assign(node, "settled", settled)
    for limit in node.at_most:
        edges = node.neighbours.get(concepts.role[limit])
        if edges and len(edges) > 1 and concepts.number[limit] == 1:
            others = node.living(concepts.role[limit])
            for other in others[1:]:
                if not (node.alive and other.alive and others[0].alive):
                    break
                graph.merge(others[0], other, jointly((label[limit], edges[others[0]], edges[other])))
                graph.touched[node] = None
            if not node.alive:
                return


def open_disjunct(graph: Graph, node: Node, failures: Counter[int]) -> Disjunct | None:
    """Of the first disjunction that is not satisfied, the disjunct that has failed least often."""
    if node.settled == len(node.disjunctions):
        return None
    parts = graph.shin.concepts.parts[node.disjunctions[node.settled]]
    return Disjunct(node, min((part for part in parts if part ^ 1 not in node.label), key=failures.__getitem__))


def open_merger(graph: Graph, node: Node) -> Merger | None:
    concepts = graph.shin.concepts
    for limit in node.at_most:
        role, number = concepts.role[limit], concepts.number[limit]
        if len(node.neighbours.get(role, ())) <= number or len(others := node.living(role)) <= number:
            continue
        # Those that are known to differ from something come first, as they may show that no merger can help.
        others.sort(key=lambda other: -len(other.groups))
        apart = _pairwise_apart(graph, others, number + 1)
        if len(apart) > number:
            reasons = {id(why): why for pair in combinations(apart, 2) for why in _why_apart(*pair)}
            graph.clash(
                node, jointly((node.label[limit], *map(node.neighbours[role].__getitem__, apart), *reasons.values()))
            )
            continue
        # A generated node goes first: to merge two individuals says more about them than may be needed.
        extra = max((other for other in others if other not in apart), key=lambda other: other.parent is not None)
        partners = (each for each in apart if not _why_apart(extra, each))
        return Merger(node, extra, max(partners, key=lambda each: len(each.label.keys() & extra.label.keys())))
    return None


def _pairwise_apart(graph: Graph, nodes: list[Node], enough: int) -> dict[Node, set[int]]:
    """Some that cannot be merged, each with the negations of its label."""
    apart: dict[Node, set[int]] = {}
    for node in nodes:
        groups, label = node.groups.keys(), node.label
        for other, negations in apart.items():
            if groups.isdisjoint(other.groups) and negations.isdisjoint(label):
                break
        else:
            graph.progress.check()
            apart[node] = {concept ^ 1 for concept in label}
            if len(apart) == enough:
                break
    return apart


def _why_apart(first: Node, second: Node) -> tuple[Dependency, ...]:
    """Nothing, unless merging them would clash at once."""
    for group, why in first.groups.items():
        if group in second.groups:
            return why, second.groups[group]
    for concept, why in first.label.items():
        if concept ^ 1 in second.label:
            return why, second.label[concept ^ 1]
    return ()
