"""⊑* for concepts and roles: in DL-Lite_R, reachability."""

from collections.abc import Callable, Hashable, Iterable
from itertools import pairwise
from typing import Generic, TypeVar

from workbench.logic.axioms import Axiom
from workbench.logic.graphs import nx
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Concept, Exists, NormalForm, Origins, Role, enough

_Node = TypeVar("_Node", bound=Hashable)


class Preorder(Generic[_Node]):
    """The reflexive and transitive closure of some inclusions, worked out only where it is asked for."""

    def __init__(self, inclusions: Iterable[tuple[_Node, _Node, Origins]]) -> None:
        self.graph: nx.DiGraph[_Node] = nx.DiGraph()
        self.graph.add_edges_from((sub, sup, {"origins": origins}) for sub, sup, origins in inclusions)
        self._above: dict[_Node, frozenset[_Node]] = {}
        self._below: dict[_Node, frozenset[_Node]] = {}

    def above(self, node: _Node) -> frozenset[_Node]:
        if node not in self._above:
            self._above[node] = self._reached(node, self.graph.successors)
        return self._above[node]

    def below(self, node: _Node) -> frozenset[_Node]:
        if node not in self._below:
            self._below[node] = self._reached(node, self.graph.predecessors)
        return self._below[node]

    def why(self, sub: _Node, sup: _Node) -> list[Axiom]:
        """The user's axioms along a shortest chain from `sub` up to `sup`."""
        chain = [] if sub == sup else nx.shortest_path(self.graph, sub, sup)
        return [origin for step in pairwise(chain) for origin in enough(self.graph.edges[step]["origins"])]

    def _reached(self, node: _Node, neighbours: Callable[[_Node], Iterable[_Node]]) -> frozenset[_Node]:
        """Most searches are short, and networkx takes longer to set one up than to run it."""
        reached, pending = {node}, [node] if node in self.graph else []
        while pending:
            for other in neighbours(pending.pop()):
                if other not in reached:
                    reached.add(other)
                    pending.append(other)
        return frozenset(reached)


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

    def why(self, concept: Concept, implied: Concept) -> list[Axiom]:
        """Why `implied` is in the closure of `concept`."""
        return self.concepts.why(concept if implied in self.concepts.above(concept) else THING, implied)

    def why_reflexive(self, name: str) -> list[Axiom]:
        role, sup, origins = self._reflexive[name]
        return enough(origins) + self.roles.why(role, sup)
