"""All that an instance of some concepts is, given what its witnesses hand up to it. This is EL's completion.

Nothing is handed down to a witness, so one witness does for each role. `gaps` finds where a model would need more.
"""

import threading
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from workbench.logic.axioms import Axiom
from workbench.logic.datatypes import value_of
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import NOTHING, THING
from workbench.reasoning.data_ranges import contains
from workbench.reasoning.horn.triggers import Valuing
from workbench.reasoning.inclusions import members_of
from workbench.reasoning.normal_form import Concept, Exists, Purpose, Role

if TYPE_CHECKING:
    from workbench.reasoning.tbox import TBox


class Reason(NamedTuple):
    """Why a concept was concluded: from `premises` of the same thing, or with a `role`, of its witness."""

    premises: tuple[Concept, ...]
    axioms: Collection[Axiom] = ()
    role: Role | None = None
    label: Role | None = None  # by which the rule reads the edge to that witness


@dataclass(eq=False)
class _Context:
    role: Role | None = None  # from its parent
    concepts: set[Concept] = field(default_factory=set)
    reasons: dict[Concept, Reason] = field(default_factory=dict)  # in the order of their conclusion
    gives: dict[str, Reason] = field(default_factory=dict)  # to its parent
    parents: list[tuple["_Context", Reason | None]] = field(default_factory=list)  # see `_adopt`
    groups: dict[int, Concept] = field(default_factory=dict)  # of disjoint concepts, each with the one that it is


class Saturation:
    def __init__(self, tbox: "TBox") -> None:
        self._tbox = tbox
        self._triggers = tbox.triggers
        self._above = tbox.hierarchy.concepts.above
        self._witnesses: dict[Hashable, _Context] = {}
        self._pending: list[tuple[_Context, Concept]] = []
        self._lock = threading.Lock()
        form, demands = tbox.form, tbox.generation.demands
        self._demands = {demand for demand in demands if not tbox.generation.leads_to_value(demand.role)}
        self._groups_of: dict[Concept, list[tuple[Concept, ...]]] = {}
        for group in form.disjoint_concepts:
            for member in group:
                self._groups_of.setdefault(member, []).append(group)

    def closure(self, concepts: Iterable[Concept]) -> frozenset[Concept]:
        """With ⊥ if there can be no such thing."""
        with self._lock:
            self._add(context := _Context(), THING, *concepts)
            self._run()
            return frozenset(context.concepts)

    def types(self, role: Role) -> frozenset[Concept]:
        return frozenset(self._finished(role).concepts)

    def reasons(self, role: Role) -> Mapping[Concept, Reason]:
        """For what a rule concludes of the role's witness. Each rests on earlier ones only."""
        return self._finished(role).reasons

    def gives(self, role: Role) -> Mapping[str, Reason]:
        """What something is because it has the role's witness."""
        return self._finished(role).gives if Exists(role) in self._demands else {}

    def _finished(self, role: Role) -> _Context:
        with self._lock:
            context = self._witness(role)
            self._run()
            return context

    def _witness(self, role: Role, *concepts: Concept) -> _Context:
        if (context := self._witnesses.get(key := (role, *concepts))) is None:
            context = self._witnesses[key] = _Context(role)
            self._add(context, THING, Exists(role.inverse), *concepts)
        return context

    def _add(self, context: _Context, *concepts: Concept) -> None:
        for concept in concepts:
            if concept not in context.concepts:
                context.concepts |= (new := self._above(concept) - context.concepts)
                self._pending += [(context, each) for each in new]

    def _conclude(self, context: _Context, concept: Concept, reason: Reason) -> None:
        if concept not in context.concepts:
            context.reasons[concept] = reason
            self._add(context, concept)

    def _run(self) -> None:
        triggers, above, touched = self._triggers, self._tbox.hierarchy.roles.above, set[_Context]()
        while self._pending:
            context, concept = self._pending.pop()
            if others := triggers.conjunctions.get(concept):
                for other in others.keys() & context.concepts:
                    for head, axiom in others[other].items():
                        self._conclude(context, head, Reason((concept, other), [axiom]))
            for role, head, axioms, _ in triggers.handings(concept):
                if role is None:
                    self._conclude(context, head, Reason((concept,), axioms))
                elif context.role and role in above(context.role):
                    self._give(context, head, Reason((concept,), axioms, context.role, role))
            if isinstance(concept, Exists) and concept in self._demands:
                touched.add(self._adopt(context, self._witness(concept.role)))
            for valuing in triggers.valuings.get(concept, ()):
                touched.update(self._value(context, concept, valuing))
            self._check(context, concept)
        for context in touched:  # it is finished, and so will give no more
            context.parents.clear()

    def _adopt(self, parent: _Context, child: _Context, valuing: Reason | None = None) -> _Context:
        """With the reason for a `valuing`, the child stands for an individual, and is no witness."""
        child.parents.append((parent, valuing))
        for head, reason in child.gives.items():
            self._receive(parent, head, reason, valuing)
        return child

    def _receive(self, parent: _Context, head: str, reason: Reason, valuing: Reason | None) -> None:
        self._conclude(parent, head, Reason(valuing.premises, [*valuing.axioms, *reason.axioms]) if valuing else reason)

    def _give(self, context: _Context, head: str, reason: Reason) -> None:
        if head not in context.gives:
            context.gives[head] = reason
            for parent, valuing in context.parents:
                self._receive(parent, head, reason, valuing)

    def _value(self, context: _Context, concept: Concept, valuing: Valuing) -> Iterable[_Context]:
        """Of an individual, only its name is taken into account."""
        role, value, axiom = valuing
        if isinstance(value, Literal):
            known = value_of(value)
            for name, test in self._tbox.tests_of(role.name).items():
                if known and test.purpose is Purpose.CONDITION and contains(test.range, known):
                    self._conclude(context, name, Reason((concept,), [axiom]))
        elif value is not None:
            return [self._adopt(context, self._witness(role, members_of(value)), Reason((concept,), [axiom]))]
        return []

    def _check(self, context: _Context, concept: Concept) -> None:
        if concept == NOTHING:
            self._give(context, NOTHING, Reason((NOTHING,), (), context.role, context.role))
        elif self._tbox.clashes.is_unsatisfiable(concept):
            self._conclude(context, NOTHING, Reason((concept,), self._tbox.clashes.why_unsatisfiable(concept)))
        for group in self._groups_of.get(concept, ()):
            if (other := context.groups.setdefault(id(group), concept)) != concept:
                origins = self._tbox.form.disjoint_concepts[group]
                self._conclude(context, NOTHING, Reason((other, concept), origins[:1]))
