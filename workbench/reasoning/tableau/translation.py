"""From OWL axioms to an RBox, inclusions between concepts, and assertions. What is lost is listed with its reason."""

from collections import defaultdict
from collections.abc import Container, Sequence
from itertools import combinations

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.fact_edits import asserted_fact
from workbench.logic.terms import Individual, Literal, Term
from workbench.logic.vocabulary import BOTTOM_PROPERTIES, DIFFERENT_FROM, SAME_AS, THING, TOP_PROPERTIES
from workbench.progress import Progress
from workbench.reasoning.hierarchy import Preorder
from workbench.reasoning.inclusions import TOP_REASON, helper_name, role_of
from workbench.reasoning.normal_form import Role
from workbench.reasoning.normalise import defined_datatypes
from workbench.reasoning.reserved import redefines_vocabulary
from workbench.reasoning.tableau.absorption import Inclusion
from workbench.reasoning.tableau.assertions import Assertion, ConceptAssertion, Different, RoleAssertion, Same
from workbench.reasoning.tableau.concepts import BOTTOM, TOP, Concepts
from workbench.reasoning.tableau.dependencies import FREE, told
from workbench.reasoning.tableau.expressions import Expressions
from workbench.reasoning.tableau.rbox import RBox
from workbench.reasoning.tableau.values import ANY_VALUE, Values
from workbench.reasoning.unused import COUNTING, UNBOUNDED, Effect, Merges, UnusedAxiom, deriving

_MAX_PAIRWISE = 50
_ANNOTATING = (
    ax.AnnotationAssertion,
    ax.SubAnnotationPropertyOf,
    ax.AnnotationPropertyDomain,
    ax.AnnotationPropertyRange,
)
_CONSTRAINTS = (
    *(ax.AsymmetricObjectProperty, ax.IrreflexiveObjectProperty),
    *(ax.DisjointObjectProperties, ax.DisjointDataProperties),
)


class Translation:
    def __init__(
        self,
        concepts: Concepts,
        rbox: RBox,
        axioms: Sequence[ax.Axiom],
        value_tests: Container[str] | None,
        progress: Progress,
    ) -> None:
        self.inclusions: list[Inclusion] = []
        self.stored: dict[Assertion, ax.Axiom] = {}  # what a store has among its told facts
        self.unstored: dict[Assertion, ax.Axiom] = {}
        self._concepts = concepts
        self._rbox = rbox
        self._datatypes = defined_datatypes(axioms)
        self._values = Values(concepts, self._datatypes)
        self.expressions = Expressions(concepts, rbox, self._values)
        self._said: dict[ax.Axiom, list[int]] = defaultdict(list)  # the concepts that an axiom may put in a label
        self._left: dict[ax.Axiom, tuple[str, Effect]] = {}
        self._sub_data: list[tuple[str, str, list[ax.Axiom]]] = []
        self._functional_data: list[ax.FunctionalDataProperty] = []
        self._told_values: list[tuple[ax.Axiom, str, Individual, Literal]] = []

        # The RBox comes first, because it tells which roles are simple.
        rest = []
        for axiom in axioms:
            progress.check()
            if isinstance(axiom, _ANNOTATING):
                continue
            if redefines_vocabulary(axiom):
                self._left[axiom] = "it changes the meaning of the vocabulary of RDF or OWL", UNBOUNDED
            elif not self._role_axiom(axiom):
                rest.append(axiom)
        for axiom in rest:
            progress.check()
            if not (self._class_axiom(axiom) or self._assertion(axiom)):
                self._leave(axiom)
        self._finish(value_tests)

    def unused(self) -> list[UnusedAxiom]:
        inexact = self.expressions.inexact | self._values.inexact
        found = {
            axiom: UnusedAxiom(axiom, why, axiom in self._said, effect) for axiom, (why, effect) in self._left.items()
        }
        for axiom, said in self._said.items() if inexact else ():
            parts = (part for concept in said for part in self._concepts.within(concept))
            if reasons := sorted({inexact[part] for part in parts if part in inexact}):
                effect = UNBOUNDED if TOP_REASON in reasons else deriving(axiom) | COUNTING
                found.setdefault(axiom, UnusedAxiom(axiom, "; ".join(reasons), True, effect))
        return list(found.values())

    def _role_axiom(self, axiom: ax.Axiom) -> bool:
        match axiom:
            case ax.SubObjectPropertyOf(_, sup) | ax.SubDataPropertyOf(_, sup) if role_of(sup).name in TOP_PROPERTIES:
                pass
            case ax.SubObjectPropertyOf(owl.ObjectPropertyChain(chain), sup):
                return chain == (sup, sup) and self._transitive(axiom, sup)
            case ax.SubObjectPropertyOf(sub, sup):
                assert not isinstance(sub, owl.ObjectPropertyChain)
                self._sub_roles(axiom, [(sub, sup)])
            case ax.SubDataPropertyOf(below, above):
                self._sub_roles(axiom, [(below, above)])
            case ax.EquivalentObjectProperties(roles) | ax.EquivalentDataProperties(roles):
                self._sub_roles(axiom, [pair for other in roles[1:] for pair in ((roles[0], other), (other, roles[0]))])
            case ax.InverseObjectProperties(first, second):
                self._sub_roles(axiom, [(first, second), (second, first)], inverted=True)
            case ax.SymmetricObjectProperty(role):
                self._sub_roles(axiom, [(role, role)], inverted=True)
            case ax.TransitiveObjectProperty(role):
                self._transitive(axiom, role)
            case _:
                return False
        return True

    def _transitive(self, axiom: ax.Axiom, role: owl.ObjectPropertyExpression) -> bool:
        self._rbox.make_transitive(self._rbox.number(role_of(role)), told(axiom))
        return True

    def _sub_roles(
        self,
        axiom: ax.Axiom,
        pairs: Sequence[Sequence[owl.ObjectPropertyExpression | owl.DataProperty]],
        inverted: bool = False,
    ) -> None:
        for pair in pairs:
            sub, sup = map(role_of, pair)
            if sub.name in TOP_PROPERTIES and sup.name not in TOP_PROPERTIES:
                self._left[axiom] = TOP_REASON, UNBOUNDED
            elif isinstance(pair[0], owl.DataProperty):
                self._sub_data.append((sub.name, sup.name, [axiom]))
                self.inclusions.append(Inclusion(self._values.some(sub.name), self._values.some(sup.name), told(axiom)))
            else:
                self._rbox.include(self._rbox.number(sub), self._rbox.number(sup) ^ inverted, told(axiom))

    def _class_axiom(self, axiom: ax.Axiom) -> bool:
        translate, thing = self.expressions.translate, owl.Class(THING)
        match axiom:
            case ax.SubClassOf(sub, sup):
                self._include(axiom, translate(sub), translate(sup))
                return all(each.property.iri != ax.IDENTIFIED_BY for each in axiom.annotations)
            case ax.EquivalentClasses(operands):
                self._equivalent(axiom, sorted(operands, key=lambda operand: not isinstance(operand, owl.Class)))
            case ax.DisjointClasses(operands):
                self._disjoint(axiom, operands)
            case ax.DisjointUnion(union, operands):
                self._equivalent(axiom, (union, owl.ObjectUnionOf(operands)))
                self._disjoint(axiom, operands)
            case ax.ObjectPropertyDomain(role, domain):
                self._include(axiom, translate(owl.ObjectSomeValuesFrom(role, thing)), translate(domain))
            case ax.ObjectPropertyRange(role, range_):
                self._include(axiom, self.expressions.exists(role_of(role).inverse), translate(range_))
            case ax.DataPropertyDomain(data, domain):
                self._include(axiom, translate(owl.DataSomeValuesFrom(data, ANY_VALUE)), translate(domain))
            case ax.DataPropertyRange(data, values) if data.iri not in TOP_PROPERTIES:
                self._include(axiom, self._values.restrict(data.iri, values, axiom), BOTTOM)
            case ax.FunctionalDataProperty(data) if data.iri not in TOP_PROPERTIES:
                self._functional_data.append(axiom)
            case ax.FunctionalObjectProperty(role):
                self._include(axiom, TOP, translate(owl.ObjectMaxCardinality(1, role, thing)))
            case ax.InverseFunctionalObjectProperty(role):
                inverse = role.property if isinstance(role, owl.ObjectInverseOf) else owl.ObjectInverseOf(role)
                self._include(axiom, TOP, translate(owl.ObjectMaxCardinality(1, inverse, thing)))
            case ax.ReflexiveObjectProperty(role):
                self._include(axiom, TOP, translate(owl.ObjectHasSelf(role)))
            case ax.DatatypeDefinition(datatype, _):
                return datatype.iri in self._datatypes
            case _:
                return False
        return True

    def _equivalent(self, axiom: ax.Axiom, operands: Sequence[owl.ClassExpression]) -> None:
        first, *others = map(self.expressions.translate, operands)
        for other in others:
            self._include(axiom, first, other)
            self._include(axiom, other, first)

    def _disjoint(self, axiom: ax.Axiom, operands: Sequence[owl.ClassExpression]) -> None:
        members = [self.expressions.translate(operand) for operand in operands]
        if len(members) <= _MAX_PAIRWISE:
            for first, second in combinations(members, 2):
                self._include(axiom, first, second ^ 1)
            return
        # Each member spells its number in atoms of our own, which takes n log n inclusions.
        group = len(self.inclusions)
        bits = [self._concepts.atom(("bit", group, place)) for place in range(len(members).bit_length())]
        for number, member in enumerate(members):
            spelt = (bit ^ (number >> place & 1) for place, bit in enumerate(bits))
            self._include(axiom, member, self._concepts.conjunction(spelt))

    def _include(self, axiom: ax.Axiom, sub: int, sup: int) -> None:
        self.inclusions.append(Inclusion(sub, sup, told(axiom)))
        self._said[axiom] += sub ^ 1, sup

    def _assertion(self, axiom: ax.Axiom) -> bool:
        if fact := asserted_fact(axiom):
            self._fact(axiom, *fact)
            return True
        match axiom:
            case ax.ClassAssertion(expression, individual):
                helper = self._concepts.atom(helper_name(expression))
                self._include(axiom, helper, self.expressions.translate(expression))
                self.stored.setdefault(ConceptAssertion(individual, helper), axiom)
            case ax.NegativeObjectPropertyAssertion(role, subject, object_):
                self._deny(axiom, subject, owl.ObjectHasValue(role, object_))
            case ax.NegativeDataPropertyAssertion(data, subject, value):
                self._deny(axiom, subject, owl.DataHasValue(data, value))
            case ax.SameIndividual(individuals):
                self.unstored.setdefault(Same(individuals), axiom)
            case ax.DifferentIndividuals(individuals):
                self.unstored.setdefault(Different(individuals), axiom)
            case ax.Declaration(owl.NamedIndividual(iri)):
                self.stored.setdefault(ConceptAssertion(iri, TOP), axiom)
            case _:
                return isinstance(axiom, ax.Declaration)
        return True

    def _deny(self, axiom: ax.Axiom, subject: Individual, expression: owl.ClassExpression) -> None:
        concept = self.expressions.translate(expression) ^ 1
        self._said[axiom].append(concept)
        self.unstored.setdefault(ConceptAssertion(subject, concept), axiom)

    def _fact(self, axiom: ax.Axiom, predicate: str, subject: Individual, object_: Term | None) -> None:
        assertion: Assertion
        if object_ is None:
            assertion = ConceptAssertion(subject, self.expressions.named(predicate))
        elif isinstance(object_, Literal):
            assertion = ConceptAssertion(subject, self._values.some(predicate))
            self._told_values.append((axiom, predicate, subject, object_))
        elif predicate in (SAME_AS, DIFFERENT_FROM):
            assertion = (Same if predicate == SAME_AS else Different)((subject, object_))
        else:
            assertion = RoleAssertion(self._rbox.number(Role(predicate)), subject, object_)
        self.stored.setdefault(assertion, axiom)

    def _leave(self, axiom: ax.Axiom) -> None:
        kind = type(axiom).__name__
        match axiom:
            case ax.Uninterpreted(reason, _, mentions):
                self._left[axiom] = reason, Effect(mentions, Merges.NAMES if SAME_AS in mentions else Merges.NEVER)
            case ax.SubObjectPropertyOf(_, sup):
                self._left[axiom] = "property chains are beyond SHIN", deriving(sup)
            case ax.HasKey() | ax.Identification() | ax.SubClassOf():
                self._left[axiom] = "keys are beyond SHIN", COUNTING
            case _:
                self._left[axiom] = f"{kind} is beyond SHIN", Effect() if isinstance(axiom, _CONSTRAINTS) else UNBOUNDED

    def _finish(self, value_tests: Container[str] | None) -> None:
        """Give their meaning to the atoms that stand for more than a class."""
        concepts, expressions = self._concepts, self.expressions
        for bottom in sorted(BOTTOM_PROPERTIES):
            self.inclusions.append(Inclusion(concepts.some(self._rbox.number(Role(bottom))), BOTTOM, FREE))
        self.inclusions += (Inclusion(atom, implied, FREE) for atom, implied in expressions.implied.items())
        occurring: dict[int, ax.Axiom] = {}
        for axiom, said in self._said.items():
            pending = list(said)
            while pending:
                if (concept := pending.pop()) not in occurring:
                    occurring[concept] = axiom
                    pending += (*concepts.parts[concept], expressions.implied.get(concept, TOP))
        self._finish_nominals(occurring)
        self._finish_values(occurring, value_tests)

    def _finish_nominals(self, occurring: dict[int, ax.Axiom]) -> None:
        nominal = self.expressions.nominal
        concluded: dict[object, int] = {}
        for atom, individuals in list(self.expressions.nominals.items()):
            if atom in occurring:
                concluded |= {individual: nominal(individual) for individual in individuals}
                self.inclusions.append(Inclusion(atom, self._concepts.disjunction(map(nominal, individuals)), FREE))
            if axiom := occurring.get(atom) or occurring.get(atom ^ 1):
                for individual in individuals:
                    self.inclusions.append(Inclusion(nominal(individual), atom, FREE))
                    self.unstored.setdefault(ConceptAssertion(individual, nominal(individual)), axiom)
        # A generated node can have such a class, and then is what the individual is known to be.
        for assertion, axiom in (self.stored | self.unstored).items() if concluded else ():
            if isinstance(assertion, Different):
                members = [concluded[each] for each in assertion.individuals if each in concluded]
                self.inclusions += (Inclusion(a, b ^ 1, told(axiom)) for a, b in combinations(members, 2))
            elif isinstance(assertion, ConceptAssertion) and assertion.individual in concluded:
                self.inclusions.append(Inclusion(concluded[assertion.individual], assertion.concept, told(axiom)))

    def _finish_values(self, occurring: Container[int], value_tests: Container[str] | None) -> None:
        values = self._values
        values.order = Preorder(self._sub_data)
        self.inclusions += values.inclusions(occurring, value_tests)
        for axiom, name, subject, literal in self._told_values:
            passed = values.concepts_from(name, literal)
            for concept in passed or ():
                self.stored.setdefault(ConceptAssertion(subject, concept), axiom)
            if passed is None and value_tests is None:
                self._left[axiom] = "its value cannot be tested against a data range", UNBOUNDED
        # A store compares the told values itself.
        valued = {name for _, name, _, _ in self._told_values if value_tests is None}
        for functional in self._functional_data:
            name = functional.property.iri
            if values.may_be_identified(name) or not valued.isdisjoint(values.order.below(name)):
                self._left[functional] = "values are not counted in SHIN", deriving(functional) | COUNTING
