"""Where individuals are merged: perhaps (the paper's PotentialRuleSet), or for certain (its DefnRuleSet).

Both speak of groups. `mergers.py` applies them to individuals, with the rules that they share.
"""

from collections.abc import Hashable, Iterable
from functools import cache
from typing import NamedTuple, Protocol

from workbench.answering.summary.summary import Summary
from workbench.reasoning.tableau import ConceptAssertion, Forest, Tableau
from workbench.reasoning.tableau.concepts import AT_LEAST, SOME


class Limit(NamedTuple):
    """≤n T, of which generated nodes may take some."""

    role: int
    room: int  # for named neighbours


class RuleSet(Protocol):
    def limits(self, group: int) -> Iterable[Limit]: ...

    def merge_key(self, group: int) -> Hashable:
        """NamedMerge: neighbours for which there is no room are merged with those that have the same key."""

    def gained(self, group: int, role: int, other: int) -> Iterable[int]:
        """UnnamedMerge: the roles that the edge to a neighbour gets from a generated node."""


class PotentialRuleSet:
    """It builds one model of 𝒜 by the choices of F′, as in the proof of Theorem 1. What is false there is no answer."""

    def __init__(self, summary: Summary, forest: Forest) -> None:
        self._shin, self._forest = summary.abox.shin, forest
        self._generators, self.generated = cache(self._find_generators), cache(self._on_edge)

    def merge_key(self, group: int) -> Hashable:
        return self._forest.alpha(group)

    def gained(self, group: int, role: int, other: int) -> Iterable[int]:
        return self.generated(group, other)

    def generating(self, group: int) -> set[int]:
        return {role for _, role in self._generators(group)}

    def may_gain(self, group: int, role: int) -> bool:
        """Whether UnnamedMerge could give an edge of this role one that it lacks."""
        has = self._shin.rbox.above(role).keys()
        return any(not self.generated(group, far) <= has for far in self._forest.edges(group).get(role, ()))

    def may_loop(self, group: int, role: int) -> bool:
        """Whether a member may have an edge to a generated node and back, of a transitive role below this."""
        forest, edges = self._forest, self._forest.edges(group)
        return any(
            {each, each ^ 1} <= roles
            for each in self._shin.rbox.transitive_below(role)
            for roles in (forest.generated_roles(group), *(self.generated(group, far) for far in edges.get(each, ())))
        )

    def limits(self, group: int) -> list[Limit]:
        edges, generated = self._forest.edges(group), self._forest.generated_roles(group)

        def can_share_edge(one: int, other: int) -> bool:
            return {one, other} <= generated or not set(edges.get(one, ())).isdisjoint(edges.get(other, ()))

        return [
            Limit(role, most - sum(least for least, own in self._generators(group) if can_share_edge(own, role)))
            for most, role in sorted(self._forest.at_most(group))
        ]

    def _find_generators(self, group: int) -> list[tuple[int, int]]:
        """(m, S) for each ∃S.C and ≥m S in 𝓛′(α(group))."""
        concepts = self._shin.concepts
        found = (concept for concept in self._forest.label(group) if concepts.kind[concept] in (SOME, AT_LEAST))
        return [(concepts.number[concept], concepts.role[concept]) for concept in found]

    def _on_edge(self, group: int, other: int) -> frozenset[int]:
        """The roles from a member to a node that is generated for it as a copy of α(other). This is the paper's φ̂."""
        edges, far = self._forest.edges(group), self._forest.alpha(other)
        if not (own := [role for _, role in self._generators(group) if far in edges.get(role, ())]):
            return frozenset()
        back = [role ^ 1 for _, role in self._generators(other) if far in edges.get(role ^ 1, ())]
        return frozenset(above for role in (*own, *back) for above in self._shin.rbox.above(role))


class DefnRuleSet:
    """What it takes of an individual follows from its group's label alone, and so holds in each model."""

    def __init__(self, summary: Summary, potential: PotentialRuleSet) -> None:
        self._summary, self._shin, self._potential = summary, summary.abox.shin, potential
        self._follows = cache(self._test)

    def limits(self, group: int) -> Iterable[Limit]:
        roles = sorted({limit.role for limit in self._potential.limits(group)})
        return [Limit(role, 0) for role in roles if self._has(group, self._shin.concepts.at_most(1, role))]

    def merge_key(self, group: int) -> Hashable:
        return None

    def gained(self, group: int, role: int, other: int) -> Iterable[int]:
        above, some = self._shin.rbox.above, self._shin.concepts.some
        own = (each for each in self._potential.generating(group) if role in above(each))
        return [sup for each in own if self._has(group, some(each)) for sup in above(each)]

    def _has(self, group: int, concept: int) -> bool:
        return self._follows(self._summary.groups[group].label, concept)

    def _test(self, label: frozenset[int], concept: int) -> bool:
        assertions = [ConceptAssertion(0, each) for each in (*sorted(label), concept ^ 1)]
        return Tableau(self._shin, self._summary.abox.reading.progress).add(assertions) is not None
