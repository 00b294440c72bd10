"""Axioms, named and ordered as in the OWL 2 structural specification."""

from dataclasses import dataclass, field

from workbench.logic.expressions import (
    AnnotationProperty,
    Class,
    ClassExpression,
    Construct,
    DataProperty,
    DataRange,
    Datatype,
    Entity,
    ObjectPropertyChain,
    ObjectPropertyExpression,
)
from workbench.logic.terms import Individual, Literal, Term

# In a file, this annotation on `B ⊑ ⊤` holds the paths of an `Identification`. One that is left on an axiom after
# reading could not be understood.
IDENTIFIED_BY = "urn:winnow:identifiedBy"


@dataclass(frozen=True, slots=True)
class Annotation(Construct):
    property: AnnotationProperty
    value: Term
    annotations: tuple["Annotation", ...] = field(default=(), kw_only=True)


@dataclass(frozen=True, slots=True)
class Axiom(Construct):
    annotations: tuple[Annotation, ...] = field(default=(), kw_only=True)


@dataclass(frozen=True, slots=True)
class Declaration(Axiom):
    entity: Entity


@dataclass(frozen=True, slots=True)
class SubClassOf(Axiom):
    sub: ClassExpression
    sup: ClassExpression


@dataclass(frozen=True, slots=True)
class EquivalentClasses(Axiom):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class DisjointClasses(Axiom):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class DisjointUnion(Axiom):
    union: Class
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class SubObjectPropertyOf(Axiom):
    sub: ObjectPropertyExpression | ObjectPropertyChain
    sup: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class EquivalentObjectProperties(Axiom):
    operands: tuple[ObjectPropertyExpression, ...]


@dataclass(frozen=True, slots=True)
class DisjointObjectProperties(Axiom):
    operands: tuple[ObjectPropertyExpression, ...]


@dataclass(frozen=True, slots=True)
class InverseObjectProperties(Axiom):
    first: ObjectPropertyExpression
    second: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class ObjectPropertyDomain(Axiom):
    property: ObjectPropertyExpression
    domain: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectPropertyRange(Axiom):
    property: ObjectPropertyExpression
    range: ClassExpression


@dataclass(frozen=True, slots=True)
class FunctionalObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class InverseFunctionalObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class ReflexiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class IrreflexiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class SymmetricObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class AsymmetricObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class TransitiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class SubDataPropertyOf(Axiom):
    sub: DataProperty
    sup: DataProperty


@dataclass(frozen=True, slots=True)
class EquivalentDataProperties(Axiom):
    operands: tuple[DataProperty, ...]


@dataclass(frozen=True, slots=True)
class DisjointDataProperties(Axiom):
    operands: tuple[DataProperty, ...]


@dataclass(frozen=True, slots=True)
class DataPropertyDomain(Axiom):
    property: DataProperty
    domain: ClassExpression


@dataclass(frozen=True, slots=True)
class DataPropertyRange(Axiom):
    property: DataProperty
    range: DataRange


@dataclass(frozen=True, slots=True)
class FunctionalDataProperty(Axiom):
    property: DataProperty


@dataclass(frozen=True, slots=True)
class DatatypeDefinition(Axiom):
    datatype: Datatype
    range: DataRange


@dataclass(frozen=True, slots=True)
class HasKey(Axiom):
    keyed: ClassExpression
    object_properties: tuple[ObjectPropertyExpression, ...]
    data_properties: tuple[DataProperty, ...]


@dataclass(frozen=True, slots=True)
class IdentifyingPath(Construct):
    """π = S₁ ∘ … ∘ Sₙ. A class among the steps is the test B?, and only the last step may be a data property."""

    steps: tuple[ObjectPropertyExpression | DataProperty | ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class Identification(Axiom):
    """(id B π₁, …, πₙ) of DL-Lite_A,id: no two instances share an end of each path. It is no axiom of OWL 2."""

    keyed: ClassExpression
    paths: tuple[IdentifyingPath, ...]


@dataclass(frozen=True, slots=True)
class SameIndividual(Axiom):
    individuals: tuple[Individual, ...]


@dataclass(frozen=True, slots=True)
class DifferentIndividuals(Axiom):
    individuals: tuple[Individual, ...]


@dataclass(frozen=True, slots=True)
class ClassAssertion(Axiom):
    type: ClassExpression
    individual: Individual


@dataclass(frozen=True, slots=True)
class ObjectPropertyAssertion(Axiom):
    property: ObjectPropertyExpression
    subject: Individual
    object: Individual


@dataclass(frozen=True, slots=True)
class NegativeObjectPropertyAssertion(Axiom):
    property: ObjectPropertyExpression
    subject: Individual
    object: Individual


@dataclass(frozen=True, slots=True)
class DataPropertyAssertion(Axiom):
    property: DataProperty
    subject: Individual
    object: Literal


@dataclass(frozen=True, slots=True)
class NegativeDataPropertyAssertion(Axiom):
    property: DataProperty
    subject: Individual
    object: Literal


@dataclass(frozen=True, slots=True)
class AnnotationAssertion(Axiom):
    property: AnnotationProperty
    subject: Individual
    object: Term


@dataclass(frozen=True, slots=True)
class SubAnnotationPropertyOf(Axiom):
    sub: AnnotationProperty
    sup: AnnotationProperty


@dataclass(frozen=True, slots=True)
class AnnotationPropertyDomain(Axiom):
    property: AnnotationProperty
    domain: str


@dataclass(frozen=True, slots=True)
class AnnotationPropertyRange(Axiom):
    property: AnnotationProperty
    range: str


@dataclass(frozen=True, slots=True)
class Uninterpreted(Axiom):
    """What a file states that is no OWL 2 axiom: a SWRL rule, or triples that fit no pattern. Kept, and listed."""

    reason: str
    text: str  # as the user would recognise it
    mentions: frozenset[str]  # its IRIs: the classes and properties that it might say something of
    triples: tuple[tuple[Individual, str, Term], ...] = ()
