"""Paths through the unravelled model, with the told facts and the axioms that each step rests on."""

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from workbench.logic.axioms import Axiom
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Concept, Exists, Key, Role
from workbench.reasoning.tbox import TBox

_Fact = TypeVar("_Fact", covariant=True)


class Support(NamedTuple, Generic[_Fact]):
    facts: tuple[_Fact, ...] = ()
    axioms: tuple[Axiom, ...] = ()

    def plus(self, other: "Support[_Fact]") -> "Support[_Fact]":
        return Support(tuple(dict.fromkeys(self.facts + other.facts)), self.axioms + other.axioms)


class Told(Protocol[_Fact]):
    """The told facts around an individual. Terms are numbers, and literals with one value have one number."""

    def concepts(self, individual: int) -> Sequence[Concept]: ...

    def stating(self, individual: int, concept: Concept) -> Support[_Fact]:
        """A fact that gives it one of its `concepts`."""

    def neighbours(self, individual: int, role: Role) -> Iterator[tuple[int, _Fact]]:
        """Along one told role, each with its fact."""

    def is_blank(self, term: int) -> bool: ...


class _Element(NamedTuple):
    """A named term, or the witness that these roles lead down to from it."""

    root: int
    roles: tuple[Role, ...] = ()


class Walker(Generic[_Fact]):
    """Every existential gets its witness here, needed or not, which is a universal model too."""

    def __init__(self, tbox: TBox, told: Told[_Fact]) -> None:
        self._hierarchy = tbox.hierarchy
        self._generation = tbox.generation
        self._told = told

    def breach(self, key: Key, one: int, other: int) -> Support[_Fact] | None:
        """Why the two individuals are both instances that share an end of each path; None if they are not."""
        support: Support[_Fact] = Support()
        for path in key.paths:
            ours, theirs = (self._ends(individual, path) for individual in (one, other))
            shared = (end for end in ours if end in theirs and not (key.named_only and self._told.is_blank(end.root)))
            if (end := next(shared, None)) is None:
                return None
            support = support.plus(ours[end]).plus(theirs[end])
        for individual in (one, other):
            if (instance := self._instance(_Element(individual), key.keyed)) is None:
                return None
            support = support.plus(instance)
        return support

    def _ends(self, individual: int, path: Sequence[Role | Concept]) -> dict[_Element, Support[_Fact]]:
        reached: dict[_Element, Support[_Fact]] = {_Element(individual): Support()}
        for step in path:
            onward: dict[_Element, Support[_Fact]] = {}
            for element, support in reached.items():
                for end, more in self._step(element, step):
                    onward.setdefault(end, support.plus(more))
            reached = onward
        return reached

    def _step(self, element: _Element, step: Role | Concept) -> Iterator[tuple[_Element, Support[_Fact]]]:
        if not isinstance(step, Role):
            if (instance := self._instance(element, step)) is not None:
                yield element, instance
            return
        roles = self._hierarchy.roles
        if step.name in self._hierarchy.reflexive and THING in self._types(element):
            yield element, Support((), tuple(self._hierarchy.why_reflexive(step.name)))
        if not element.roles:
            for role in sorted(roles.below(step)):
                for neighbour, fact in self._told.neighbours(element.root, role):
                    yield _Element(neighbour), Support((fact,), tuple(roles.why(role, step)))
        elif step in roles.above(up := element.roles[-1].inverse):
            yield _Element(element.root, element.roles[:-1]), Support((), tuple(roles.why(up, step)))
        for role in self._generation.roles:
            if step in roles.above(role) and (needing := self._instance(element, Exists(role))) is not None:
                child = _Element(element.root, (*element.roles, role))
                yield child, needing.plus(Support((), tuple(roles.why(role, step))))

    def _types(self, element: _Element) -> frozenset[Concept]:
        if element.roles:
            return self._generation.types(element.roles[-1])
        concepts = self._told.concepts(element.root)
        return self._hierarchy.closure(concepts) if concepts else frozenset()

    def _instance(self, element: _Element, concept: Concept) -> Support[_Fact] | None:
        hierarchy = self._hierarchy
        if concept not in self._types(element):
            return None
        if concept in hierarchy.closure([]):
            return Support((), tuple(hierarchy.why(THING, concept)))
        if element.roles:
            return Support((), tuple(hierarchy.why(Exists(element.roles[-1].inverse), concept)))
        cause = next(told for told in self._told.concepts(element.root) if concept in hierarchy.concepts.above(told))
        return self._told.stating(element.root, cause).plus(Support((), tuple(hierarchy.why(cause, concept))))
