"""The Horn rules by the concept that sets them off."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.logic.axioms import Axiom
from workbench.logic.terms import Term
from workbench.logic.vocabulary import THING
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.horn.paths import Paths, State, start
from workbench.reasoning.inclusions import helper_name
from workbench.reasoning.normal_form import Concept, HornForm, Role, enough


class Handing(NamedTuple):
    """∃R.A ⊑ B, for the A that it is listed under. With no role, A ⊑ B."""

    role: Role | None
    head: str
    axioms: Sequence[Axiom]  # the first is the one with the existential
    goal: str  # what it leads to in the end


class Valuing(NamedTuple):
    """A ⊑ ∃R.{v}, or with no value A ⊑ ∃R.Self"""

    role: Role
    value: Term | None
    axiom: Axiom


class _Under(NamedTuple):
    """What the helper class of a path that is partly read stands for."""

    state: State
    goal: str
    axiom: Axiom


class Triggers:
    def __init__(self, horn: HornForm, hierarchy: Hierarchy) -> None:
        self.paths = Paths(horn, hierarchy)
        self.conjunctions: dict[Concept, dict[Concept, dict[str, Axiom]]] = {}  # by each conjunct and the other
        self.valuings: dict[Concept, list[Valuing]] = {}
        self._starts: dict[Concept, list[_Under]] = defaultdict(list)
        self._handings: dict[Concept, list[Handing]] = {}
        for (one, other, head), origins in horn.conjunctions.items():
            for first, second in ((one, other), (other, one)):
                self.conjunctions.setdefault(first, {}).setdefault(second, {})[head] = origins[0]
        for (concept, role, value), origins in horn.values.items():
            self.valuings.setdefault(concept, []).append(Valuing(role, value, origins[0]))
        for (role, filler, head), origins in horn.existentials.items():
            self._starts[filler].append(_Under(start(role), head, origins[0]))
        self._everywhere = [
            Handing(None, head, [*enough(origins), *hierarchy.why_reflexive(role.name)], head)
            for (role, head), origins in horn.loops.items()
            if role.name in hierarchy.reflexive
        ]

    def handings(self, concept: Concept) -> Sequence[Handing]:
        """Chains are unfolded only here, as a large ontology has far more paths than its data can take."""
        if concept not in self._starts and concept != THING:
            return ()
        if concept not in self._handings:
            found = [each for under in self._starts.get(concept, ()) for each in self._onward(under)]
            self._handings[concept] = found + self._everywhere * (concept == THING)
        return self._handings[concept]

    def _onward(self, under: _Under) -> Iterator[Handing]:
        for role, state, axioms in self.paths.moves(under.state):
            why = [under.axiom, *axioms]
            if not state:
                yield Handing(role, under.goal, why, under.goal)
            else:
                name = helper_name(under.goal, state)
                self._starts.setdefault(name, [under._replace(state=state)])
                yield Handing(role, name, why, under.goal)
