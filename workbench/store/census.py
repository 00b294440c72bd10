"""Which told types there are, for seeing without a join that no individual fits a variable."""

from collections import defaultdict
from collections.abc import Iterable

from workbench.logic.vocabulary import THING
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.store.told_types import ToldType


class Census:
    """Each answer is a set of told types."""

    def __init__(self, hierarchy: Hierarchy, types: Iterable[ToldType]) -> None:
        self._hierarchy = hierarchy
        self._told: dict[Concept, list[int]] = defaultdict(list)
        self._found: dict[Concept | Role, frozenset[int]] = {}
        for type_ in types:
            for concept in (THING, *type_.concepts):
                self._told[concept].append(type_.id)

    def stating(self, concept: Concept) -> frozenset[int]:
        """Those that have this very concept."""
        return self._any_of([concept])

    def instances(self, concept: Concept) -> frozenset[int]:
        if concept not in self._found:
            self._found[concept] = self._any_of(self._hierarchy.concepts.below(concept))
        return self._found[concept]

    def with_named_neighbour(self, role: Role) -> frozenset[int]:
        if role.name in self._hierarchy.reflexive:
            return self.instances(THING)
        if role not in self._found:
            self._found[role] = self._any_of(map(Exists, self._hierarchy.roles.below(role)))
        return self._found[role]

    def _any_of(self, concepts: Iterable[Concept]) -> frozenset[int]:
        return frozenset[int]().union(*(self._told[concept] for concept in concepts if concept in self._told))
