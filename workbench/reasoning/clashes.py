"""What the negative inclusions rule out: unsatisfiable concepts, and concepts or roles that exclude each other."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, TypeAlias, TypeVar

from workbench.logic.axioms import Axiom
from workbench.logic.vocabulary import NOTHING, THING
from workbench.reasoning.hierarchy import Hierarchy, Preorder
from workbench.reasoning.normal_form import Concept, Exists, Jointly, NormalForm, Origins, Role, enough

_Member = TypeVar("_Member", Concept, Role)


class _Disjoint(NamedTuple):
    """A concept lies below two disjoint concepts, or is ∃R for a role below two disjoint roles."""

    members: tuple[Concept, Concept] | tuple[Role, Role]
    origins: Origins


class _Follows(NamedTuple):
    """A concept is unsatisfiable because another one is."""

    other: Concept
    origins: Origins


_Cause: TypeAlias = _Disjoint | _Follows | None


class Clashes:
    def __init__(self, form: NormalForm, hierarchy: Hierarchy) -> None:
        self._form = form
        self._hierarchy = hierarchy
        self._groups_of: dict[Concept, list[tuple[tuple[Concept, ...], int]]] = defaultdict(list)
        self._pairs: dict[tuple[Concept, Concept], list[Axiom]] = {}
        for group in form.disjoint_concepts:
            for index, member in enumerate(group):
                self._groups_of[member].append((group, index))

    def is_unsatisfiable(self, concept: Concept) -> bool:
        """Whether an instance would clash, itself or in a witness any number of steps away."""
        return concept in self._causes or THING in self._causes

    def why_unsatisfiable(self, concept: Concept) -> list[Axiom]:
        concept = concept if concept in self._causes else THING
        axioms: list[Axiom] = []
        while isinstance(cause := self._causes[concept], _Follows):
            axioms += enough(cause.origins)
            concept = cause.other
        if cause is not None:
            for member in cause.members:
                if isinstance(member, Role):
                    assert isinstance(concept, Exists)
                    axioms += self._hierarchy.roles.why(concept.role, member)
                else:
                    axioms += self._hierarchy.why(concept, member)
            axioms += enough(cause.origins)
        return axioms

    def among_concepts(self, concepts: Collection[Concept]) -> Iterator[tuple[tuple[Concept, ...], list[Axiom]]]:
        """The one or two of `concepts` that no individual can be, with the axioms that say so."""
        satisfiable = []
        for concept in concepts:
            if self.is_unsatisfiable(concept):
                yield (concept,), self.why_unsatisfiable(concept)
            else:
                satisfiable.append(concept)
        if next(self.disjoint_in(self._hierarchy.closure(satisfiable)), None) is None:
            return
        for pair in combinations(satisfiable, 2):
            if pair not in self._pairs:
                self._pairs[pair] = self._why_disjoint(*pair)
            if axioms := self._pairs[pair]:
                yield pair, axioms

    def _why_disjoint(self, first: Concept, second: Concept) -> list[Axiom]:
        for one, other, origins in self.disjoint_in(self._hierarchy.closure([first, second])):
            if not self._hierarchy.implies(first, one):
                one, other = other, one
            return self._hierarchy.why(first, one) + self._hierarchy.why(second, other) + enough(origins)
        return []

    def among_roles(self, roles: Collection[Role]) -> Iterator[tuple[Role, Role, list[Axiom]]]:
        """The pairs of `roles` that cannot both lead from one thing to another."""
        order = self._hierarchy.roles
        for group, origins in self._form.disjoint_roles.items():
            present = [(member, below) for member in group if (below := sorted(order.below(member) & set(roles)))]
            for (one, firsts), (other, seconds) in combinations(present, 2):
                for first in firsts:
                    for second in seconds:
                        yield first, second, order.why(first, one) + order.why(second, other) + enough(origins)

    def irreflexive(self, roles: Collection[Role]) -> Iterator[tuple[Role, list[Axiom]]]:
        """Those of `roles` that cannot lead from a thing to itself."""
        order = self._hierarchy.roles
        for irreflexive, axioms in self._irreflexive_roles():
            for role in sorted(order.below(irreflexive) & set(roles)):
                yield role, order.why(role, irreflexive) + axioms

    def _irreflexive_roles(self) -> Iterator[tuple[Role, list[Axiom]]]:
        """Those that are said to be, and those that are disjoint from a reflexive one."""
        for role, origins in self._form.irreflexive_roles.items():
            yield role, enough(origins)
        for group, origins in self._form.disjoint_roles.items():
            for index, member in enumerate(group):
                if member.name in self._hierarchy.reflexive:
                    axioms = self._hierarchy.why_reflexive(member.name) + enough(origins)
                    yield from ((other, axioms) for other in group[:index] + group[index + 1 :])

    def disjoint_in(self, types: Iterable[Concept]) -> Iterator[tuple[Concept, Concept, Origins]]:
        seen: dict[int, Concept] = {}  # by the group's identity: a long tuple is slow to hash
        for concept in sorted(self._groups_of.keys() & types, key=repr):
            for group, _ in self._groups_of[concept]:
                if id(group) in seen:
                    yield seen[id(group)], concept, self._form.disjoint_concepts[group]
                seen[id(group)] = concept

    @cached_property
    def _causes(self) -> dict[Concept, _Cause]:
        """Each unsatisfiable concept with its cause: the seeds, then down the hierarchy and across each role."""
        causes: dict[Concept, _Cause] = {NOTHING: None}
        for role, axioms in self._irreflexive_roles():
            if role.name in self._hierarchy.reflexive:
                causes.setdefault(THING, _Follows(NOTHING, Jointly(self._hierarchy.why_reflexive(role.name) + axioms)))
        for concept, seed in self._seeds():
            causes.setdefault(concept, seed)
        children = self._hierarchy.concepts.children
        pending = deque(causes)
        while pending:
            concept = pending.popleft()
            below = list(children.get(concept, {}).items())
            if isinstance(concept, Exists):
                below.append((Exists(concept.role.inverse), []))
            for sub, origins in below:
                if sub not in causes:
                    causes[sub] = _Follows(concept, origins)
                    pending.append(sub)
        return causes

    def _seeds(self) -> Iterator[tuple[Concept, _Disjoint]]:
        concepts = self._hierarchy.concepts
        for group, origins in self._form.disjoint_concepts.items():
            for concept, pair in _below_two(concepts, group):
                yield concept, _Disjoint(pair, origins)
            # A member that holds of everything leaves no room for the others.
            for index, member in enumerate(group):
                if member in concepts.above(THING):
                    for other in group[:index] + group[index + 1 :]:
                        yield THING if other in concepts.above(THING) else other, _Disjoint((member, other), origins)
        for roles, origins in self._form.disjoint_roles.items():
            for role, role_pair in _below_two(self._hierarchy.roles, roles):
                yield Exists(role), _Disjoint(role_pair, origins)


def _below_two(
    order: Preorder[_Member], group: tuple[_Member, ...]
) -> Iterator[tuple[_Member, tuple[_Member, _Member]]]:
    """Whatever lies below two members of a group, with those two."""
    if len(group) == 2:  # the usual case, and much faster
        for node in sorted(order.below(group[0]) & order.below(group[1]), key=repr):
            yield node, (group[0], group[1])
        return
    first_above: dict[_Member, _Member] = {}
    for member in group:
        below = order.below(member)
        for node in sorted(below & first_above.keys(), key=repr):
            yield node, (first_above[node], member)
        first_above |= dict.fromkeys(below, member)
