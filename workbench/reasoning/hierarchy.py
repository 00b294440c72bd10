"""⊑* for concepts and roles: in DL-Lite_R, reachability."""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Generic, TypeVar

from workbench.logic.axioms import Axiom
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Concept, Exists, NormalForm, Origins, Role, enough

_Node = TypeVar("_Node", bound=Hashable)


class Preorder(Generic[_Node]):
    """The reflexive and transitive closure of some inclusions, worked out only where it is asked for."""

    def __init__(self, inclusions: Iterable[tuple[_Node, _Node, Origins]]) -> None:
        # Plain dictionaries: networkx takes several times as long to build a graph, and to walk it.
        self.parents: dict[_Node, dict[_Node, Origins]] = {}
        self.children: dict[_Node, dict[_Node, Origins]] = {}
        for sub, sup, origins in inclusions:
            self.parents.setdefault(sub, {})[sup] = self.children.setdefault(sup, {})[sub] = origins
        self._above: dict[_Node, frozenset[_Node]] = {}
        self._below: dict[_Node, frozenset[_Node]] = {}

    def above(self, node: _Node) -> frozenset[_Node]:
        if node not in self._above:
            self._above[node] = frozenset(_reached(node, self.parents, set()))
        return self._above[node]

    def below(self, node: _Node) -> frozenset[_Node]:
        if node not in self._below:
            self._below[node] = frozenset(_reached(node, self.children, set()))
        return self._below[node]

    def why(self, sub: _Node, sup: _Node) -> list[Axiom]:
        """The user's axioms along the `chain`."""
        return [origin for low, up in pairwise(self.chain(sub, sup)) for origin in enough(self.parents[low][up])]

    def chain(self, sub: _Node, sup: _Node) -> list[_Node]:
        """A shortest one from `sub` up to `sup`."""
        reached_from = {sub: sub}
        pending = deque([sub])
        while sup not in reached_from:
            node = pending.popleft()
            new = [parent for parent in self.parents.get(node, ()) if parent not in reached_from]
            reached_from |= dict.fromkeys(new, node)
            pending += new
        chain = [sup]
        while chain[-1] != sub:
            chain.append(reached_from[chain[-1]])
        return chain[::-1]

    def equivalents(self) -> Iterator[list[_Node]]:
        """The classes of equivalent nodes, each after all that are above it. This is Kosaraju's algorithm."""
        finished: list[_Node] = []
        seen: set[_Node] = set()
        for start in self.children:
            pending = [(start, False)]
            while pending:
                node, is_done = pending.pop()
                if is_done:
                    finished.append(node)
                elif node not in seen:
                    seen.add(node)
                    pending.append((node, True))
                    pending += [(child, False) for child in self.children.get(node, ())]
        placed: set[_Node] = set()
        return (_reached(node, self.parents, placed) for node in reversed(finished) if node not in placed)


def _reached(start: _Node, neighbours: Mapping[_Node, Iterable[_Node]], seen: set[_Node]) -> list[_Node]:
    """Without passing through `seen`, to which they are added."""
    seen.add(start)
    reached = [start]
    for node in reached:  # grows while it is read
        for other in neighbours.get(node, ()):
            if other not in seen:
                seen.add(other)
                reached.append(other)
    return reached


class Hierarchy:
    def __init__(self, form: NormalForm) -> None:
        # R ⊑ S gives R⁻ ⊑ S⁻, and each of them ∃R ⊑ ∃S.
        roles = [
            inclusion
            for (sub, sup), origins in form.role_inclusions.items()
            for inclusion in ((sub, sup, origins), (sub.inverse, sup.inverse, origins))
        ]
        concepts = [(sub, sup, origins) for (sub, sup), origins in form.concept_inclusions.items()]
        self.roles: Preorder[Role] = Preorder(roles)
        self.concepts: Preorder[Concept] = Preorder(concepts + [(Exists(r), Exists(s), why) for r, s, why in roles])
        # r(x, x) and r ⊑* S give S(x, x), whichever way round S is.
        self._reflexive = {
            sup.name: (role, sup, origins)
            for role, origins in form.reflexive_roles.items()
            for sup in sorted(self.roles.above(role))
        }
        self.reflexive = frozenset(self._reflexive)

    def closure(self, concepts: Iterable[Concept]) -> frozenset[Concept]:
        """All that an individual is, given that it is each of `concepts`."""
        return self.concepts.above(THING).union(*map(self.concepts.above, concepts))

    def implies(self, concept: Concept, implied: Concept) -> bool:
        return implied in self.concepts.above(concept) or implied in self.concepts.above(THING)

    def why(self, concept: Concept, implied: Concept) -> list[Axiom]:
        """Why `implied` is in the closure of `concept`."""
        return self.concepts.why(concept if implied in self.concepts.above(concept) else THING, implied)

    def why_reflexive(self, name: str) -> list[Axiom]:
        role, sup, origins = self._reflexive[name]
        return enough(origins) + self.roles.why(role, sup)
