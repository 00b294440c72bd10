"""From class expressions to concepts.

What SHIN cannot say becomes an atom, with such inclusions as SHIN can say of it. Every model of the ontology is then
one of its translation, if each such atom is read as its expression. So nothing is derived that does not follow.
"""

from collections.abc import Callable
from functools import partial

from workbench.logic import expressions as owl
from workbench.logic.terms import Individual
from workbench.logic.vocabulary import BOTTOM_PROPERTIES, NOTHING, THING, TOP_PROPERTIES
from workbench.reasoning.inclusions import TOP_REASON, helper_name, role_of
from workbench.reasoning.normal_form import Role
from workbench.reasoning.tableau.concepts import BOTTOM, TOP, Concepts
from workbench.reasoning.tableau.rbox import RBox
from workbench.reasoning.tableau.values import ANY_VALUE, Values


class Expressions:
    def __init__(self, concepts: Concepts, rbox: RBox, values: Values) -> None:
        self.inexact: dict[int, str] = {}  # the atoms, and their negations, that say less than they stand for
        self.implied: dict[int, int] = {}  # what each of those atoms still implies
        self.nominals: dict[int, tuple[Individual, ...]] = {}
        self._concepts = concepts
        self._rbox = rbox
        self._values = values

    def named(self, name: str) -> int:
        return TOP if name == THING else BOTTOM if name == NOTHING else self._concepts.atom(name)

    def exists(self, role: Role) -> int:
        if role.name in self._values.properties:
            return TOP if role.inverted else self._values.some(role.name)
        return self._at_least(1, role, TOP)

    def nominal(self, *individuals: Individual) -> int:
        """A class that is asserted of just these. As a condition, that is all that a nominal says."""
        atom = self._concepts.atom(helper_name("members", owl.ObjectOneOf(individuals)))
        self.nominals[atom] = individuals
        self.inexact[atom] = "a nominal as a conclusion is beyond SHIN"
        return atom

    def translate(self, expression: owl.ClassExpression) -> int:
        concepts = self._concepts
        match expression:
            case owl.Class(iri):
                return self.named(iri)
            case owl.ObjectIntersectionOf(operands):
                return concepts.conjunction(map(self.translate, operands))
            case owl.ObjectUnionOf(operands):
                return concepts.disjunction(map(self.translate, operands))
            case owl.ObjectComplementOf(operand):
                return self.translate(operand) ^ 1
            case owl.ObjectOneOf(individuals):
                return self.nominal(*individuals) if individuals else BOTTOM
            case owl.ObjectSomeValuesFrom(role, filler):
                return self._at_least(1, role_of(role), self.translate(filler))
            case owl.ObjectAllValuesFrom(role, filler):
                return self._at_least(1, role_of(role), self.translate(filler) ^ 1) ^ 1
            case owl.ObjectHasValue(role, individual):
                return self._at_least(1, role_of(role), self.nominal(individual))
            case owl.ObjectHasSelf(role):
                ends = concepts.conjunction(
                    self._at_least(1, end, TOP) for end in (role_of(role), role_of(role).inverse)
                )
                return self._opaque(("self", role_of(role).name), ends, "ObjectHasSelf is beyond SHIN")
            case owl.ObjectMinCardinality(n, counted, what) | owl.DataMinCardinality(n, counted, what):
                return self._counting(counted, what)(n)
            case owl.ObjectMaxCardinality(n, counted, what) | owl.DataMaxCardinality(n, counted, what):
                return self._counting(counted, what)(n + 1) ^ 1
            case owl.ObjectExactCardinality(n, counted, what) | owl.DataExactCardinality(n, counted, what):
                at_least = self._counting(counted, what)
                return concepts.conjunction((at_least(n), at_least(n + 1) ^ 1))
            case owl.DataSomeValuesFrom(data, values):
                return self._at_least_values(1, data.iri, values)
            case owl.DataAllValuesFrom(data, values):
                other = values.operand if isinstance(values, owl.DataComplementOf) else owl.DataComplementOf(values)
                return self._at_least_values(1, data.iri, other) ^ 1
            case owl.DataHasValue(data, value):
                return self._at_least_values(1, data.iri, owl.DataOneOf((value,)))
        raise AssertionError(f"no rule for {expression}")

    def _counting(
        self, role: owl.ObjectPropertyExpression | owl.DataProperty, filler: owl.Construct
    ) -> Callable[[int], int]:
        """From n to ≥n R.C, with C translated only once."""
        if isinstance(filler, owl.ClassExpression):
            return partial(self._at_least, role=role_of(role), filler=self.translate(filler))
        assert isinstance(filler, owl.DataRange)
        return partial(self._at_least_values, name=role_of(role).name, filler=filler)

    def _at_least_values(self, number: int, name: str, filler: owl.DataRange) -> int:
        if number == 0:
            return TOP
        if name in TOP_PROPERTIES:
            return TOP if filler == ANY_VALUE else self._opaque((number, name, filler), TOP, TOP_REASON)
        some = self._values.some(name, filler)
        return some if number == 1 else self._opaque((number, name, filler), some, "values are not counted in SHIN")

    def _at_least(self, number: int, role: Role, filler: int) -> int:
        concepts, key = self._concepts, (number, role, filler)
        if number == 0:
            return TOP
        if filler == BOTTOM or role.name in BOTTOM_PROPERTIES:
            return BOTTOM
        if role.name in TOP_PROPERTIES:
            return TOP if (number, filler) == (1, TOP) else self._opaque(key, TOP, TOP_REASON)
        counted = self._rbox.number(role)
        some = concepts.some(counted, filler)
        if number == 1:
            return some
        if not self._rbox.is_simple(counted):
            return self._opaque(key, some, "a property that is transitive, or is above one, cannot be counted")
        if filler == TOP:
            return concepts.at_least(number, counted)
        weaker = concepts.conjunction((some, concepts.at_least(number, counted)))
        return self._opaque(key, weaker, "a qualified cardinality is beyond SHIN")

    def _opaque(self, meaning: object, implied: int, reason: str) -> int:
        atom = self._concepts.atom(("opaque", meaning))
        self.implied[atom] = implied
        self.inexact[atom] = self.inexact[atom ^ 1] = reason
        return atom
