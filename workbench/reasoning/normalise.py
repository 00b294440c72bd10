"""From OWL axioms to the normal form. What cannot be used is listed with its reason."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TypeVar

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.fact_edits import asserted_fact
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Individual, Term
from workbench.logic.vocabulary import (
    BOTTOM_PROPERTIES,
    BUILT_IN_ANNOTATION_PROPERTIES,
    DIFFERENT_FROM,
    LITERAL,
    NOTHING,
    SAME_AS,
    STANDARD_PREFIXES,
    THING,
    TOP_PROPERTIES,
)
from workbench.reasoning.normal_form import HELPER_PREFIX, Concept, Exists, NormalForm, Origins, Qualification, Role
from workbench.reasoning.reserved import is_reserved, redefines_vocabulary
from workbench.reasoning.unused import COUNTING, UNBOUNDED, Effect, Merges, UnusedAxiom, deriving, effect_of

_Key = TypeVar("_Key")
_Property = owl.ObjectPropertyExpression | owl.DataProperty
_THING, _NOTHING, _LITERAL = owl.Class(THING), owl.Class(NOTHING), owl.Datatype(LITERAL)


def normalise(ontology: Ontology) -> NormalForm:
    objects, data = ontology.iris(owl.ObjectProperty), ontology.iris(owl.DataProperty)
    logical = objects | data
    form = NormalForm(
        data_properties=data - objects,
        annotation_properties=(ontology.iris(owl.AnnotationProperty) | BUILT_IN_ANNOTATION_PROPERTIES) - logical,
    )
    for bottom in sorted(BOTTOM_PROPERTIES):
        form.concept_inclusions[Exists(Role(bottom)), NOTHING] = []
    form.irreflexive_roles[Role(DIFFERENT_FROM)] = []
    has_top_property = not TOP_PROPERTIES.isdisjoint(logical)
    has_reserved = any(map(is_reserved, ontology.entities))
    for axiom in ontology.axioms:
        _AxiomNormaliser(form, axiom).run(has_top_property, has_reserved)
    return form


def _role(expression: _Property) -> Role:
    if isinstance(expression, owl.ObjectInverseOf):
        return Role(expression.property.iri, inverted=True)
    return Role(expression.iri)


def _helper_name(*meaning: object) -> str:
    """The same for the same meaning, in every process: helper names are stored."""
    return HELPER_PREFIX + hashlib.sha256(repr(meaning).encode()).hexdigest()[:24]


def _basic(expression: owl.ClassExpression) -> Concept | None:
    """The basic concept, A or ∃R, that `expression` is equivalent to."""
    match expression:
        case owl.Class(iri):
            return iri
        case owl.ObjectSomeValuesFrom(role, filler) | owl.ObjectMinCardinality(1, role, filler) if filler == _THING:
            return Exists(_role(role))
        case owl.DataSomeValuesFrom(data, values) | owl.DataMinCardinality(1, data, values) if values == _LITERAL:
            return Exists(_role(data))
    return None


class _AxiomNormaliser:
    """Adds the part of one axiom that is DL-Lite_R, and records the rest."""

    def __init__(self, form: NormalForm, axiom: ax.Axiom) -> None:
        self._form = form
        self._axiom = axiom
        self._used = False
        self._reasons: dict[str, None] = {}
        self._effect = Effect()

    def run(self, has_top_property: bool, has_reserved: bool) -> None:
        """The flags are the ontology's, and spare most axioms a search."""
        if (has_reserved or isinstance(self._axiom, ax.Uninterpreted)) and redefines_vocabulary(self._axiom):
            self._leave("it changes the meaning of the vocabulary of RDF or OWL", UNBOUNDED)
        elif has_top_property and self._relies_on_top_property():
            self._leave("the top property relates everything to everything", deriving(self._axiom) | COUNTING)
        elif not (self._class_axiom() or self._property_axiom() or self._assertion()):
            self._leave_whole()
        if self._reasons:
            self._state_individuals(self._axiom)
            self._form.unused.append(UnusedAxiom(self._axiom, "; ".join(self._reasons), self._used, self._effect))

    def _relies_on_top_property(self) -> bool:
        match self._axiom:
            case ax.Declaration():
                return False
            case ax.SubObjectPropertyOf(_, owl.Entity(iri)) | ax.SubDataPropertyOf(_, owl.Entity(iri)):
                if iri in TOP_PROPERTIES:
                    return False
        return any(entity.iri in TOP_PROPERTIES for entity in self._axiom.entities())

    def _class_axiom(self) -> bool:
        match self._axiom:
            case ax.SubClassOf(sub, sup):
                self._subclass(sub, sup)
            case ax.EquivalentClasses(operands):
                self._equivalent(operands)
            case ax.DisjointClasses(operands):
                self._disjoint(operands)
            case ax.DisjointUnion(union, operands):
                self._equivalent((union, owl.ObjectUnionOf(operands)))
                self._disjoint(operands)
            case ax.ObjectPropertyDomain(role, domain) | ax.DataPropertyDomain(role, domain):
                self._include(Exists(_role(role)), domain)
            case ax.ObjectPropertyRange(role, range_):
                self._include(Exists(_role(role).inverse), range_)
            case _:
                return False
        return True

    def _property_axiom(self) -> bool:
        form = self._form
        match self._axiom:
            case ax.SubObjectPropertyOf(owl.ObjectPropertyChain(), _):
                return False
            case ax.SubObjectPropertyOf(sub, sup) | ax.SubDataPropertyOf(sub, sup):
                assert not isinstance(sub, owl.ObjectPropertyChain)
                self._add(form.role_inclusions, (_role(sub), _role(sup)))
            case ax.SubAnnotationPropertyOf(owl.Entity(below), owl.Entity(above)) if (
                above in form.annotation_properties
            ):
                self._add(form.role_inclusions, (Role(below), Role(above)))
            case ax.EquivalentObjectProperties(operands) | ax.EquivalentDataProperties(operands):
                self._equivalent_roles([_role(operand) for operand in operands])
            case ax.InverseObjectProperties(first, second):
                self._equivalent_roles([_role(first), _role(second).inverse])
            case ax.SymmetricObjectProperty(role):
                self._add(form.role_inclusions, (_role(role), _role(role).inverse))
            case ax.AsymmetricObjectProperty(role):
                self._add(form.disjoint_roles, (_role(role), _role(role).inverse))
            case ax.IrreflexiveObjectProperty(role):
                self._add(form.irreflexive_roles, Role(_role(role).name))
            case ax.DisjointObjectProperties(operands):
                self._add(form.disjoint_roles, tuple(_role(operand) for operand in operands))
            case ax.DisjointDataProperties(data):
                self._add(form.disjoint_roles, tuple(_role(operand) for operand in data))
                self._leave("values are compared as written, so 1 and 01 count as different")
            case _:
                return False
        return True

    def _assertion(self) -> bool:
        if fact := asserted_fact(self._axiom):
            self._state(*fact)
            return True
        match self._axiom:
            case ax.ClassAssertion(expression, individual):
                helper = _helper_name(expression)
                self._include(helper, expression)
                self._state(helper, individual)
            case ax.Declaration(owl.NamedIndividual(iri)):
                self._state(THING, iri)
            case ax.DifferentIndividuals(individuals):
                # Nothing is ever merged, so only a name that is listed twice can break it.
                for individual, times in Counter(individuals).items():
                    self._state(THING, individual)
                    if times > 1:
                        self._state(DIFFERENT_FROM, individual, individual)
            case _:
                return False
        return True

    def _leave_whole(self) -> None:
        match self._axiom:
            case ax.Declaration():
                pass
            case ax.SubAnnotationPropertyOf(_, owl.Entity(iri)):
                # What it annotates would also become an individual.
                self._leave(
                    "an annotation gives no fact of an object or data property", Effect(frozenset({iri, THING}))
                )
            case ax.AnnotationPropertyDomain(_, iri) | ax.AnnotationPropertyRange(_, iri):
                if not iri.startswith(tuple(STANDARD_PREFIXES.values())) or iri == NOTHING:
                    self._leave(
                        "an annotation gives no class, though in RDFS it would", Effect(frozenset({iri, THING}))
                    )
            case ax.SubObjectPropertyOf(_, sup):
                self._leave("property chains are beyond OWL 2 QL", deriving(sup))
            case ax.TransitiveObjectProperty(role):
                self._leave("transitivity is beyond OWL 2 QL", deriving(role))
            case ax.ReflexiveObjectProperty(role):
                self._leave("reflexivity is not supported", deriving(role))
            case ax.FunctionalObjectProperty() | ax.InverseFunctionalObjectProperty() | ax.FunctionalDataProperty():
                self._leave("functionality is not checked or used", COUNTING)
            case ax.HasKey(keyed) | ax.Identification(keyed):
                self._leave("keys are not checked or used", COUNTING | effect_of(keyed, concluded=False))
            case ax.SameIndividual():
                self._leave("individuals are not merged", Effect(merges=Merges.NAMES))
            case ax.DataPropertyRange(_, values) | ax.DatatypeDefinition(_, values):
                if values != _LITERAL:
                    self._leave("values are not checked against data ranges", effect_of(values, concluded=True))
            case ax.NegativeObjectPropertyAssertion() | ax.NegativeDataPropertyAssertion():
                self._leave("negative assertions are not checked")
            case ax.Uninterpreted(reason, _, mentions):
                self._leave(reason, Effect(mentions, Merges.NAMES if SAME_AS in mentions else Merges.NEVER))
            case _:
                raise AssertionError(f"no rule for {self._axiom}")

    def _equivalent(self, operands: tuple[owl.ClassExpression, ...]) -> None:
        # Every inclusion passes through a basic concept, if there is one; a ring could be cut by an unusable link.
        hub = next((operand for operand in operands if _basic(operand) is not None), None)
        for first in operands if hub is None else (hub,):
            for second in operands:
                if first != second:
                    self._subclass(first, second)
                    self._subclass(second, first)

    def _equivalent_roles(self, roles: list[Role]) -> None:
        for other in roles[1:]:
            self._add(self._form.role_inclusions, (roles[0], other))
            self._add(self._form.role_inclusions, (other, roles[0]))

    def _disjoint(self, operands: Iterable[owl.ClassExpression]) -> None:
        groups = [self._parts(operand, _NOTHING) for operand in operands]
        if all(len(group) <= 1 for group in groups):
            if len(members := tuple(concept for group in groups for concept in group)) > 1:
                self._add(self._form.disjoint_concepts, members)
            return
        for index, group in enumerate(groups):
            for other in groups[:index]:
                for pair in ((first, second) for first in group for second in other):
                    self._add(self._form.disjoint_concepts, pair)

    def _subclass(self, sub: owl.ClassExpression, sup: owl.ClassExpression) -> None:
        if sup == _THING:
            self._state_individuals(sub)
            return
        if sup == _NOTHING and isinstance(sub, owl.ObjectIntersectionOf) and len(sub.operands) == 2:
            self._disjoint(sub.operands)
            return
        for concept in self._parts(sub, sup):
            self._include(concept, sup)

    def _parts(self, sub: owl.ClassExpression, sup: owl.ClassExpression) -> list[Concept]:
        """The basic concepts that `sub` is the union of. For any other part of it, `part ⊑ sup` is left out."""
        if (concept := _basic(sub)) is not None:
            return [concept]
        if isinstance(sub, owl.ObjectUnionOf):
            return [concept for operand in sub.operands for concept in self._parts(operand, sup)]
        effect = effect_of(sub, concluded=False) | effect_of(sup, concluded=True)
        self._leave(f"{type(sub).__name__} as a condition is beyond OWL 2 QL", effect)
        return []

    def _include(self, sub: Concept, sup: owl.ClassExpression) -> None:
        if (concept := _basic(sup)) is not None:
            self._add(self._form.concept_inclusions, (sub, concept))
            return
        match sup:
            case owl.ObjectIntersectionOf(operands):
                for operand in operands:
                    self._include(sub, operand)
            case owl.ObjectComplementOf(operand):
                for other in self._parts(operand, _NOTHING):
                    self._add(self._form.disjoint_concepts, (sub, other))
            case owl.ObjectSomeValuesFrom(role, filler) | owl.ObjectMinCardinality(1, role, filler):
                self._qualified(sub, _role(role), filler)
            case owl.DataSomeValuesFrom(data, values) | owl.DataMinCardinality(1, data, values):
                self._add(self._form.concept_inclusions, (sub, Exists(_role(data))))
                self._leave("values are not checked against data ranges", effect_of(values, concluded=True))
            case owl.ObjectAllValuesFrom(role, filler) if sub == THING:
                self._include(Exists(_role(role).inverse), filler)
            case owl.ObjectMinCardinality(0) | owl.DataMinCardinality(0):
                self._state_individuals(sup)  # it is true of everything
            case _:
                if (weaker := _existential_in(sup)) is not None:
                    self._include(sub, weaker)
                self._leave(f"{type(sup).__name__} as a conclusion is beyond OWL 2 QL", effect_of(sup, concluded=True))

    def _qualified(self, sub: Concept, role: Role, filler: owl.ClassExpression) -> None:
        """B ⊑ ∃R.C  becomes  B ⊑ ∃R_C,  R_C ⊑ R,  ∃R_C⁻ ⊑ C."""
        helper = Role(_helper_name(role, filler))
        self._form.helper_roles[helper] = Qualification(role, filler.iri if isinstance(filler, owl.Class) else None)
        self._add(self._form.concept_inclusions, (sub, Exists(helper)))
        self._add(self._form.role_inclusions, (helper, role))
        self._include(Exists(helper.inverse), filler)

    def _add(self, inclusions: dict[_Key, Origins], key: _Key) -> None:
        self._used = True
        origins = inclusions.setdefault(key, [])
        if not origins or origins[-1] is not self._axiom:
            origins.append(self._axiom)

    def _state(self, predicate: str, subject: Individual, object_: Term | None = None) -> None:
        self._form.facts.append((predicate, subject, object_, len(self._form.facts) + 1))

    def _state_individuals(self, construct: owl.Construct) -> None:
        """They exist, even if nothing else that is said of them is used."""
        for individual in dict.fromkeys(_individuals_in(construct)):
            self._state(THING, individual)

    def _leave(self, reason: str, effect: Effect | None = None) -> None:
        self._reasons[reason] = None
        self._effect |= effect or Effect()


def _existential_in(expression: owl.ClassExpression) -> owl.ClassExpression | None:
    """The ∃R.C that a stronger restriction implies."""
    match expression:
        case owl.ObjectMinCardinality(n, role, filler) | owl.ObjectExactCardinality(n, role, filler) if n > 0:
            return owl.ObjectSomeValuesFrom(role, filler)
        case owl.DataMinCardinality(n, data, _) | owl.DataExactCardinality(n, data, _) if n > 0:
            return owl.DataSomeValuesFrom(data, _LITERAL)
        case owl.ObjectHasValue(role, _) | owl.ObjectHasSelf(role):
            return owl.ObjectSomeValuesFrom(role, _THING)
        case owl.DataHasValue(data, _):
            return owl.DataSomeValuesFrom(data, _LITERAL)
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
