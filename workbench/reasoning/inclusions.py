"""From class expressions to inclusions between basic concepts, and to Horn rules."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from typing import TypeAlias, TypeVar

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.terms import Individual, Term
from workbench.logic.vocabulary import LITERAL, NOTHING, THING, TOP_OBJECT_PROPERTY, TOP_PROPERTIES
from workbench.reasoning.data_ranges import expanded
from workbench.reasoning.normal_form import (
    HELPER_PREFIX,
    Concept,
    Constraint,
    Exists,
    Functionality,
    NormalForm,
    Origins,
    Purpose,
    Qualification,
    Role,
    ValueTest,
)
from workbench.reasoning.unused import COUNTING, UNBOUNDED, Effect, UnusedAxiom, effect_of

_Key = TypeVar("_Key")
_Property: TypeAlias = owl.ObjectPropertyExpression | owl.DataProperty
_THING, _NOTHING, _LITERAL = owl.Class(THING), owl.Class(NOTHING), owl.Datatype(LITERAL)

TOP_REASON = "the top property relates everything to everything"


def role_of(expression: _Property) -> Role:
    if isinstance(expression, owl.ObjectInverseOf):
        return Role(expression.property.iri, inverted=True)
    return Role(expression.iri)


def helper_name(*meaning: object) -> str:
    """The same for the same meaning, in every process: helper names are stored."""
    return HELPER_PREFIX + hashlib.sha256(repr(meaning).encode()).hexdigest()[:24]


def members_of(*individuals: Individual) -> str:
    """The helper class of {a, b}."""
    return helper_name("members", owl.ObjectOneOf(individuals))


def exists(role: Role) -> Concept:
    return THING if role.name == TOP_OBJECT_PROPERTY else Exists(role)


def basic(expression: owl.ClassExpression) -> Concept | None:
    """The basic concept, A or ∃R, that `expression` is equivalent to."""
    match expression:
        case owl.Class(iri):
            return iri
        case owl.ObjectSomeValuesFrom(role, filler) | owl.ObjectMinCardinality(1, role, filler) if filler == _THING:
            return exists(role_of(role))
        case owl.DataSomeValuesFrom(data, values) | owl.DataMinCardinality(1, data, values) if values == _LITERAL:
            return Exists(role_of(data))
    return None


class Inclusions:
    """Adds to the normal form on behalf of one axiom, and notes what it must leave out."""

    def __init__(self, form: NormalForm, axiom: ax.Axiom, datatypes: Mapping[str, owl.DataRange]) -> None:
        self._form = form
        self._axiom = axiom
        self._datatypes = datatypes
        self._used = False
        self._reasons: dict[str, None] = {}
        self._effect = Effect()

    def finish(self) -> None:
        if self._reasons:
            self.state_individuals(self._axiom)
            self._form.unused.append(UnusedAxiom(self._axiom, "; ".join(self._reasons), self._used, self._effect))

    def equivalent(self, operands: tuple[owl.ClassExpression, ...]) -> None:
        # Every inclusion passes through a basic concept, if there is one; a ring could be cut by an unusable link.
        hub = next((operand for operand in operands if basic(operand) is not None), None)
        for first in operands if hub is None else (hub,):
            for second in operands:
                if first != second:
                    self.subclass(first, second)
                    self.subclass(second, first)

    def disjoint(self, operands: Iterable[owl.ClassExpression]) -> None:
        groups = [self.parts(operand) for operand in operands]
        if all(len(group) <= 1 for group in groups):
            if len(members := tuple(concept for group in groups for concept in group)) > 1:
                self.add(self._form.disjoint_concepts, members)
            return
        for index, group in enumerate(groups):
            for other in groups[:index]:
                for pair in ((first, second) for first in group for second in other):
                    self.add(self._form.disjoint_concepts, pair)

    def subclass(self, sub: owl.ClassExpression, sup: owl.ClassExpression) -> None:
        if sup == _THING:
            self.state_individuals(sub)
            return
        if sup == _NOTHING and isinstance(sub, owl.ObjectIntersectionOf) and len(sub.operands) == 2:
            self.disjoint(sub.operands)
            return
        for concept in self.parts(sub, sup):
            self.include(concept, sup)

    def parts(self, sub: owl.ClassExpression, sup: owl.ClassExpression | Effect = _NOTHING) -> list[Concept]:
        """The basic concepts that `sub` is the union of. For any other part of it, `part ⊑ sup` is left out."""
        if isinstance(sub, owl.ObjectUnionOf):
            return [concept for operand in sub.operands for concept in self.parts(operand, sup)]
        if (obstacle := _obstacle(sub)) is None:
            return [self._condition(sub)]
        effect = effect_of(sub, concluded=False) | (sup if isinstance(sup, Effect) else effect_of(sup, concluded=True))
        self.leave(f"{type(obstacle).__name__} as a condition is beyond the Horn rules", effect)
        return []

    def instances(self, expression: owl.ClassExpression, sup: owl.ClassExpression | Effect = _NOTHING) -> Concept:
        """One concept for all its `parts`."""
        if len(parts := self.parts(expression, sup)) == 1:
            return parts[0]
        helper = helper_name("instances", expression)
        for part in parts:
            self.add(self._form.concept_inclusions, (part, helper))
        return helper

    def _condition(self, expression: owl.ClassExpression) -> Concept:
        """A concept that all instances of `expression` get, and only they."""
        if (concept := basic(expression)) is not None:
            return concept
        match expression:
            case owl.DataSomeValuesFrom(data, values) | owl.DataMinCardinality(1, data, values):
                return self._value_test(role_of(data), values, Purpose.CONDITION)
            case owl.DataHasValue(data, value):
                return self._value_test(role_of(data), owl.DataOneOf((value,)), Purpose.CONDITION)
            case owl.ObjectOneOf(individuals):  # {a, b} ⊑ C says no more than C(a) and C(b)
                for individual in individuals:
                    self.state(members_of(*individuals), individual)
                self._form.nominals.add(members_of(*individuals))
                return members_of(*individuals)
            case owl.ObjectIntersectionOf(operands):
                conjuncts = sorted({self.instances(operand) for operand in operands} - {THING}, key=repr)
                return reduce(self._both, conjuncts) if conjuncts else THING
            case owl.ObjectSomeValuesFrom(role, filler) | owl.ObjectMinCardinality(1, role, filler):
                return self._next_to(role_of(role), self.instances(filler))
            case owl.ObjectHasValue(role, individual):
                return self._next_to(role_of(role), self._condition(owl.ObjectOneOf((individual,))))
            case owl.ObjectHasSelf(role):
                self.add(self._form.horn.loops, (role_of(role), helper := helper_name("loop", role)))
                return helper
        raise AssertionError(f"no condition: {expression}")

    def _both(self, one: Concept, other: Concept) -> Concept:
        self.add(self._form.horn.conjunctions, (one, other, helper := helper_name("both", one, other)))
        return helper

    def _next_to(self, role: Role, filler: Concept) -> Concept:
        self.add(self._form.horn.existentials, (role, filler, helper := helper_name("next to", role, filler)))
        return helper

    def include(self, sub: Concept, sup: owl.ClassExpression) -> None:
        if (concept := basic(sup)) is not None:
            self.add(self._form.concept_inclusions, (sub, concept))
            return
        match sup:
            case owl.ObjectIntersectionOf(operands):
                for operand in operands:
                    self.include(sub, operand)
            case owl.ObjectComplementOf(operand):
                for other in self.parts(operand):
                    self.add(self._form.disjoint_concepts, (sub, other))
            case owl.ObjectSomeValuesFrom(role, filler) | owl.ObjectMinCardinality(1, role, filler):
                self._qualified(sub, role_of(role), filler)
            case owl.DataSomeValuesFrom(data, values) | owl.DataMinCardinality(1, data, values):
                self._qualified_value(sub, role_of(data), values)
            case owl.ObjectAllValuesFrom(role, filler) if sub == THING:
                self.include(exists(role_of(role).inverse), filler)
            case owl.DataAllValuesFrom(data, values) if sub == THING:
                self.restrict_values(role_of(data), values)
            case owl.ObjectAllValuesFrom(role, filler) if not _is_top(role):  # B ⊑ ∀R.C is ∃R⁻.B ⊑ C
                self.include(self._next_to(role_of(role).inverse, sub), filler)
            case owl.ObjectMaxCardinality(0, role, filler) | owl.ObjectExactCardinality(0, role, filler):
                self.include(sub, owl.ObjectComplementOf(owl.ObjectSomeValuesFrom(role, filler)))
            case owl.ObjectHasSelf(role) if sub == THING:
                self.reflexive(role_of(role))
            case owl.ObjectHasValue(role, _) | owl.DataHasValue(role, _) | owl.ObjectHasSelf(role):
                self.state_individuals(sup)
                if not _is_top(role):  # a witness gets no such edge, but one to a witness of its own
                    self.add(self._form.horn.values, (sub, role_of(role), getattr(sup, "value", None)))
                    self.add(self._form.concept_inclusions, (sub, Exists(role_of(role))))
            case owl.ObjectMaxCardinality(1, role, owl.Class(iri)) | owl.DataMaxCardinality(
                1, role, owl.Datatype(iri)
            ) if sub == THING and iri in (THING, LITERAL):
                self.functional(role_of(role))
            case owl.ObjectMinCardinality(0) | owl.DataMinCardinality(0):
                self.state_individuals(sup)  # it is true of everything
            case _:
                if (weaker := _existential_in(sup)) is not None:
                    self.include(sub, weaker)
                reason = f"{type(sup).__name__} as a conclusion is beyond the Horn rules"
                self.leave(reason, effect_of(sup, concluded=True))

    def sub_role(self, sub: Role, sup: Role) -> None:
        if sup.name in TOP_PROPERTIES:
            return  # it is true of every role
        if sub.name == TOP_OBJECT_PROPERTY:
            self.reflexive(sup)
            self.leave(TOP_REASON, Effect(frozenset({sup.name})) | COUNTING)
        else:
            self.add(self._form.role_inclusions, (sub, sup))

    def chain(self, steps: tuple[Role, ...], sup: Role) -> None:
        if sup.name == TOP_OBJECT_PROPERTY:
            return
        if not steps or any(step.name == TOP_OBJECT_PROPERTY for step in steps):
            self.leave(TOP_REASON, Effect(frozenset({sup.name})) | COUNTING)
        elif len(steps) == 1:
            self.sub_role(steps[0], sup)
        else:
            self.add(self._form.horn.chains, (steps, sup))

    def reflexive(self, role: Role) -> None:
        """r(x, x) gives ⊤ ⊑ ∃r and ⊤ ⊑ ∃r⁻."""
        if role.name != TOP_OBJECT_PROPERTY:
            self.add(self._form.reflexive_roles, Role(role.name))
            for end in (role, role.inverse):
                self.add(self._form.concept_inclusions, (THING, Exists(end)))

    def functional(self, role: Role) -> None:
        if role.name == TOP_OBJECT_PROPERTY:
            self.leave(TOP_REASON, UNBOUNDED)
        else:
            self.constrain(Functionality(role, self._axiom))

    def constrain(self, constraint: Constraint) -> None:
        self._used = True
        self._form.constraints.append(constraint)

    def restrict_values(self, role: Role, values: owl.DataRange) -> None:
        """A range of D is ∃U.¬D ⊑ ⊥."""
        if values != _LITERAL:
            self.add(self._form.data_ranges, (role, expanded(values, self._datatypes)))
            self.add(self._form.concept_inclusions, (self._value_test(role, values, Purpose.RANGE), NOTHING))

    def _value_test(self, role: Role, values: owl.DataRange, purpose: Purpose) -> str:
        name = helper_name(role, values, purpose.name)
        test = ValueTest(role, expanded(values, self._datatypes), purpose, self._axiom)
        self._form.value_tests.setdefault(name, test)
        return name

    def _qualified_value(self, sub: Concept, role: Role, values: owl.DataRange) -> None:
        """B ⊑ ∃U.D  becomes  B ⊑ ∃U_D,  U_D ⊑ U,  and D is the range of U_D."""
        helper = Role(helper_name(role, values))
        self._form.helper_roles[helper] = Qualification(role, self._value_test(role, values, Purpose.DEMAND))
        self.add(self._form.concept_inclusions, (sub, Exists(helper)))
        self.sub_role(helper, role)
        self.add(self._form.data_ranges, (helper, expanded(values, self._datatypes)))

    def _qualified(self, sub: Concept, role: Role, filler: owl.ClassExpression) -> None:
        """B ⊑ ∃R.C  becomes  B ⊑ ∃R_C,  R_C ⊑ R,  ∃R_C⁻ ⊑ C."""
        helper = Role(helper_name(role, filler))
        self._form.helper_roles[helper] = Qualification(role, filler.iri if isinstance(filler, owl.Class) else None)
        self.add(self._form.concept_inclusions, (sub, Exists(helper)))
        self.sub_role(helper, role)
        self.include(Exists(helper.inverse), filler)

    def add(self, inclusions: dict[_Key, Origins], key: _Key) -> None:
        self._used = True
        origins = inclusions.setdefault(key, [])
        if not origins or origins[-1] is not self._axiom:
            origins.append(self._axiom)

    def state(self, predicate: str, subject: Individual, object_: Term | None = None) -> None:
        self._form.state(self._axiom, predicate, subject, object_)

    def state_individuals(self, construct: owl.Construct) -> None:
        """They exist, even if nothing else that is said of them is used."""
        for individual in dict.fromkeys(_individuals_in(construct)):
            self.state(THING, individual)

    def leave(self, reason: str, effect: Effect | None = None) -> None:
        self._reasons[reason] = None
        self._effect |= effect or Effect()


def _is_top(role: _Property) -> bool:
    return role_of(role).name in TOP_PROPERTIES


def _obstacle(expression: owl.ClassExpression) -> owl.ClassExpression | None:
    """The part that keeps a Horn rule from finding all its instances."""
    match expression:
        case owl.ObjectIntersectionOf(operands) | owl.ObjectUnionOf(operands):
            return next(filter(None, map(_obstacle, operands)), None)
        case owl.ObjectSomeValuesFrom(role, filler) | owl.ObjectMinCardinality(1, role, filler):
            return expression if _is_top(role) and filler != _THING else _obstacle(filler)
        case owl.ObjectHasValue(role, _) | owl.ObjectHasSelf(role):
            return expression if _is_top(role) else None
        case (
            owl.Class() | owl.ObjectOneOf() | owl.DataSomeValuesFrom() | owl.DataMinCardinality(1) | owl.DataHasValue()
        ):
            return None
    return expression


def _existential_in(expression: owl.ClassExpression) -> owl.ClassExpression | None:
    """The ∃R.C that a stronger restriction implies."""
    match expression:
        case owl.ObjectMinCardinality(n, role, filler) | owl.ObjectExactCardinality(n, role, filler) if n > 0:
            return owl.ObjectSomeValuesFrom(role, filler)
        case owl.DataMinCardinality(n, data, values) | owl.DataExactCardinality(n, data, values) if n > 0:
            return owl.DataSomeValuesFrom(data, values)
    return None


def _individuals_in(part: object) -> Iterator[Individual]:
    match part:
        case owl.ObjectHasValue(_, individual) | ax.NegativeDataPropertyAssertion(_, individual):
            yield individual
        case owl.ObjectOneOf(individuals) | ax.SameIndividual(individuals):
            yield from individuals
        case ax.ObjectPropertyAssertion(_, subject, object_) | ax.NegativeObjectPropertyAssertion(_, subject, object_):
            yield from (subject, object_)
        case ax.DataPropertyAssertion(_, individual):
            yield individual
        case ax.ClassAssertion(expression, individual):
            yield individual
            yield from _individuals_in(expression)
        case owl.Construct():
            for argument in part.parts():
                for member in argument if type(argument) is tuple else (argument,):
                    yield from _individuals_in(member)
