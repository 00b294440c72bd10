"""What of an ABox can matter to the tableau. The rest stays out of the summary.

A model of the summary can be given each fact that is left out: no rule waits for it, or the Horn model has already
drawn the rule's conclusions.
"""

from collections.abc import Iterable

from workbench.reasoning.normal_form import Concept, Exists
from workbench.reasoning.tableau import TOP, ConceptAssertion, Shin
from workbench.reasoning.tableau.concepts import ALL, AT_MOST, ATOM, NOT_ATOM
from workbench.reasoning.tbox import TBox


class Signature:
    def __init__(self, tbox: TBox) -> None:
        self.shin = shin = tbox.derived(Shin.of)
        self.meanings: dict[int, Concept] = {}  # of the concepts in labels
        self._hierarchy, rules, concepts = tbox.hierarchy, shin.tbox, shin.concepts
        lists = [rules.universal, *rules.unfolding.values(), *rules.domains.values()]
        lists += (conclusions for partners in rules.binary.values() for conclusions in partners.values())
        concluded = {concept for conclusions in lists for concept, _ in conclusions}
        concluded.update(each.concept for each in shin.extra_assertions if isinstance(each, ConceptAssertion))
        parts = {part for concept in concluded for part in concepts.within(concept)}
        self._atoms = {part & ~1 for part in parts if concepts.kind[part] in (ATOM, NOT_ATOM)}
        self._atoms.update(rules.binary, rules.defined, rules.defined.values())
        self.counted = sorted({concepts.role[part] for part in parts if concepts.kind[part] == AT_MOST})
        self.roles = self.roles_of(parts)
        self._numbers: dict[Concept, int] = {}

    def roles_of(self, parts: Iterable[int]) -> set[int]:
        """Those whose edges a ∀ or a ≤ among these concepts reads. The model has the edges of their sub-roles."""
        concepts, rbox = self.shin.concepts, self.shin.rbox
        read = {concepts.role[part] for part in parts if concepts.kind[part] in (ALL, AT_MOST)}
        return {self._first_like(each) for role in read for each in (role, *rbox.transitive_below(role))}

    def is_in_labels(self, concept: int) -> bool:
        """Whether each individual that has it in the Horn model has it in its label."""
        return concept in self._atoms

    def label(self, told: Iterable[Concept]) -> frozenset[int]:
        """The concept set of the individuals of one told type."""
        every = {self._number(concept): concept for concept in self._hierarchy.closure(told)}
        rules, concepts = self.shin.tbox, self.shin.concepts

        def matters(number: int, concept: Concept) -> bool:
            if number == TOP or number in self._atoms:
                return number != TOP
            if concepts.kind[number] == ATOM:
                conclusions = rules.unfolding.get(number, ())
            elif isinstance(concept, Exists):
                role = concepts.role[number]
                conclusions = () if self._first_like(role) in self.roles else rules.domains.get(role, ())
            else:
                return True
            return any(each not in every for each, _ in conclusions)

        label = {number: concept for number, concept in every.items() if matters(number, concept)}
        self.meanings.update(label)
        return frozenset(label)

    def _number(self, concept: Concept) -> int:
        if concept not in self._numbers:
            self._numbers[concept] = self.shin.concept(concept)
        return self._numbers[concept]

    def _first_like(self, role: int) -> int:
        """One name for a role, its inverse and all that are equivalent to either."""
        above = self.shin.rbox.above
        return min(other & ~1 for other in above(role) if role in above(other))
