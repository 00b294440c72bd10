"""The roots of a complete and clash-free completion forest. What is false in it is not entailed."""

from collections.abc import Hashable, KeysView, Mapping
from typing import NamedTuple

from workbench.logic.graphs import reached
from workbench.reasoning.tableau.concepts import AND, AT_LEAST, AT_MOST, ATOM, OR, SOME
from workbench.reasoning.tableau.dependencies import Dependency
from workbench.reasoning.tableau.graph import Node
from workbench.reasoning.tableau.shin import Shin


class _Root(NamedTuple):
    names: tuple[Hashable, ...]
    label: dict[int, Dependency]
    neighbours: dict[int, list[Hashable]]
    generated_roles: frozenset[int]


class Forest:
    """Each method takes any individual c, and speaks of α(c)."""

    def __init__(self, shin: Shin, nodes: Mapping[Hashable, Node]) -> None:
        self._shin = shin
        self._roots: dict[Hashable, _Root] = {}
        self._merged_by_choice: set[Hashable] = set()
        copies: dict[Node, _Root] = {}
        for individual, node in nodes.items():
            while node.merged:
                node, why = node.merged
                if why[0]:
                    self._merged_by_choice.add(individual)
            if node not in copies:
                copies[node] = _copy(node)
            self._roots[individual] = copies[node]

    @property
    def individuals(self) -> KeysView[Hashable]:
        return self._roots.keys()

    def alpha(self, individual: Hashable) -> Hashable:
        """The individual into which it has been merged, or itself."""
        return self._roots[individual].names[0]

    def same_as(self, individual: Hashable) -> tuple[Hashable, ...]:
        """All that have the same α, itself included."""
        return self._roots[individual].names

    def label(self, individual: Hashable) -> KeysView[int]:
        return self._roots[individual].label.keys()

    def is_deterministic(self, individual: Hashable, concept: int) -> bool:
        """Whether it is in the label through no choice, and so is entailed."""
        why = self._roots[individual].label.get(concept)
        return why is not None and not why[0] and individual not in self._merged_by_choice

    def may_hold(self, individual: Hashable, concept: int) -> bool:
        """False only if `individual : concept` is not entailed. The label alone does not tell: unfolding is lazy."""
        root, concepts = self._roots[individual], self._shin.concepts
        kind, parts = concepts.kind[concept], concepts.parts[concept]
        if concept in root.label or concept ^ 1 in root.label:
            return concept in root.label
        if kind == ATOM:
            return self._shin.tbox.defined.get(concept) in root.label
        if kind in (AND, OR):
            return (all if kind == AND else any)(self.may_hold(individual, part) for part in parts)
        if kind in (SOME, AT_LEAST):
            return concepts.role[concept] in root.neighbours or concepts.role[concept] in root.generated_roles
        return True

    def edges(self, individual: Hashable) -> Mapping[int, list[Hashable]]:
        """By role, the α of its neighbours among the roots: under ⊑* and inverses, but not transitivity."""
        return self._roots[individual].neighbours

    def neighbours(self, individual: Hashable, role: int) -> list[Hashable]:
        """The α of the roots that it has an R to, with transitivity. The forest must have all individuals."""
        found = dict.fromkeys(self.edges(individual).get(role, ()))
        for transitive in self._shin.rbox.transitive_below(role):
            found |= dict.fromkeys(self._along(individual, transitive))
            # The way there and back can lead through a generated node.
            if {transitive, transitive ^ 1} <= self.generated_roles(individual):
                found[self.alpha(individual)] = None
        return list(found)

    def _along(self, individual: Hashable, role: int) -> list[Hashable]:
        return reached(self.edges(individual).get(role, ()), lambda other: self.edges(other).get(role, ()))

    def generated_roles(self, individual: Hashable) -> frozenset[int]:
        """Each R of which it has a generated R-neighbour."""
        return self._roots[individual].generated_roles

    def at_most(self, individual: Hashable) -> list[tuple[int, int]]:
        """(n, R) for each ≤n R in the label. A functional role's is there only if the root has such a neighbour."""
        concepts = self._shin.concepts
        limits = (concept for concept in self.label(individual) if concepts.kind[concept] == AT_MOST)
        return [(concepts.number[limit], concepts.role[limit]) for limit in limits]

    def at_least(self, individual: Hashable) -> list[tuple[int, int]]:
        """(n, R) for each ≥n R in the label, and (1, R) for each ∃R.C."""
        concepts = self._shin.concepts
        demands = (concept for concept in self.label(individual) if concepts.kind[concept] in (SOME, AT_LEAST))
        return [(concepts.number[demand], concepts.role[demand]) for demand in demands]


def _copy(node: Node) -> _Root:
    neighbours: dict[int, list[Hashable]] = {}
    generated = set()
    for role in node.neighbours:
        for other in node.living(role):
            if other.parent:
                generated.add(role)
            else:
                neighbours.setdefault(role, []).append(other.names[0])
    return _Root(tuple(node.names), dict(node.label), neighbours, frozenset(generated))
