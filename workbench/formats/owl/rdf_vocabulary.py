"""The IRIs that the mapping of OWL 2 to RDF is written in."""

from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.terms import Term
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, OWL, RDF, RDFS, XSD


def _owl(names: str) -> frozenset[str]:
    return frozenset(OWL + name for name in names.split())


SWRL = "http://www.w3.org/2003/11/swrl#"

FIRST, REST, NIL = RDF + "first", RDF + "rest", RDF + "nil"
PROPERTY, RESOURCE, LANG_RANGE = RDF + "Property", RDFS + "Resource", RDF + "langRange"
SUBCLASS_OF, SUBPROPERTY_OF = RDFS + "subClassOf", RDFS + "subPropertyOf"
DOMAIN, RANGE = RDFS + "domain", RDFS + "range"
ONTOLOGY, VERSION_IRI, RESTRICTION = OWL + "Ontology", OWL + "versionIRI", OWL + "Restriction"
EQUIVALENT_CLASS, DISJOINT_WITH = OWL + "equivalentClass", OWL + "disjointWith"
EQUIVALENT_PROPERTY, PROPERTY_DISJOINT_WITH = OWL + "equivalentProperty", OWL + "propertyDisjointWith"
INVERSE_OF, CHAIN, HAS_KEY = OWL + "inverseOf", OWL + "propertyChainAxiom", OWL + "hasKey"
FUNCTIONAL = OWL + "FunctionalProperty"
INTERSECTION_OF, UNION_OF, ONE_OF = OWL + "intersectionOf", OWL + "unionOf", OWL + "oneOf"
COMPLEMENT_OF, DATATYPE_COMPLEMENT_OF = OWL + "complementOf", OWL + "datatypeComplementOf"
ON_DATATYPE, WITH_RESTRICTIONS = OWL + "onDatatype", OWL + "withRestrictions"
ON_PROPERTY, ON_CLASS, ON_DATA_RANGE = OWL + "onProperty", OWL + "onClass", OWL + "onDataRange"
SOME_VALUES_FROM, ALL_VALUES_FROM = OWL + "someValuesFrom", OWL + "allValuesFrom"
HAS_VALUE, HAS_SELF = OWL + "hasValue", OWL + "hasSelf"
MEMBERS, DISTINCT_MEMBERS = OWL + "members", OWL + "distinctMembers"
ALL_DISJOINT_CLASSES, ALL_DISJOINT_PROPERTIES = OWL + "AllDisjointClasses", OWL + "AllDisjointProperties"
ALL_DIFFERENT, NEGATIVE_ASSERTION = OWL + "AllDifferent", OWL + "NegativePropertyAssertion"
SOURCE_INDIVIDUAL, ASSERTION_PROPERTY = OWL + "sourceIndividual", OWL + "assertionProperty"
TARGET_INDIVIDUAL, TARGET_VALUE = OWL + "targetIndividual", OWL + "targetValue"
ANNOTATED = (OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget")

# In the order in which a saved file has its entities.
DECLARED_AS: dict[type[ex.Entity], str] = {
    ex.AnnotationProperty: OWL + "AnnotationProperty",
    ex.Datatype: RDFS + "Datatype",
    ex.ObjectProperty: OWL + "ObjectProperty",
    ex.DataProperty: OWL + "DatatypeProperty",
    ex.Class: OWL + "Class",
    ex.NamedIndividual: NAMED_INDIVIDUAL,
}
CLASS_TYPES = frozenset({OWL + "Class", RDFS + "Class"})
DATATYPE_TYPES = frozenset({RDFS + "Datatype", OWL + "DataRange"})
ANNOTATION_PROPERTY_TYPES = _owl("AnnotationProperty OntologyProperty")
DEPRECATED_TYPES = _owl("DeprecatedClass DeprecatedProperty")
REIFICATION_TYPES = _owl("Axiom Annotation")
# A node of one of these types stands for an axiom that one triple cannot state.
AXIOM_TYPES = frozenset({ALL_DISJOINT_CLASSES, ALL_DISJOINT_PROPERTIES, ALL_DIFFERENT, NEGATIVE_ASSERTION})

CARDINALITIES = _owl("minCardinality maxCardinality cardinality")
QUALIFIED_CARDINALITIES = _owl("minQualifiedCardinality maxQualifiedCardinality qualifiedCardinality")
CONSTRAINTS = CARDINALITIES | QUALIFIED_CARDINALITIES | {SOME_VALUES_FROM, ALL_VALUES_FROM, HAS_VALUE, HAS_SELF}
# Each of these makes its subject a class expression or a data range.
CONSTRUCTORS = frozenset(
    {INTERSECTION_OF, UNION_OF, ONE_OF, COMPLEMENT_OF, DATATYPE_COMPLEMENT_OF, ON_DATATYPE, ON_PROPERTY}
)
ONTOLOGY_REFERENCES = _owl("imports priorVersion backwardCompatibleWith incompatibleWith")

OBJECT_CHARACTERISTICS = {
    OWL + "InverseFunctionalProperty": ax.InverseFunctionalObjectProperty,
    OWL + "ReflexiveProperty": ax.ReflexiveObjectProperty,
    OWL + "IrreflexiveProperty": ax.IrreflexiveObjectProperty,
    OWL + "SymmetricProperty": ax.SymmetricObjectProperty,
    OWL + "AsymmetricProperty": ax.AsymmetricObjectProperty,
    OWL + "TransitiveProperty": ax.TransitiveObjectProperty,
}

_DATATYPES = (
    _owl("real rational")
    | {RDFS + "Literal"}
    | {RDF + name for name in ("PlainLiteral", "XMLLiteral", "langString", "HTML", "JSON")}
)


def is_built_in_datatype(term: Term) -> bool:
    return isinstance(term, str) and (term.startswith(XSD) or term in _DATATYPES)
