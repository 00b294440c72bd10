"""The IRIs that RDF, OWL and XML Schema give a meaning to."""

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"

STANDARD_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD}

TYPE = RDF + "type"
FIRST, REST = RDF + "first", RDF + "rest"
LANG_STRING = RDF + "langString"
LABEL = RDFS + "label"
LITERAL = RDFS + "Literal"
THING = OWL + "Thing"
NOTHING = OWL + "Nothing"
NAMED_INDIVIDUAL = OWL + "NamedIndividual"
SAME_AS = OWL + "sameAs"
DIFFERENT_FROM = OWL + "differentFrom"
IDENTITY_PROPERTIES = frozenset({SAME_AS, DIFFERENT_FROM})  # of the vocabulary of axioms, and yet data
ALL_DIFFERENT = OWL + "AllDifferent"
IMPORTS = OWL + "imports"
STRING = XSD + "string"

TOP_OBJECT_PROPERTY = OWL + "topObjectProperty"
TOP_DATA_PROPERTY = OWL + "topDataProperty"
TOP_PROPERTIES = frozenset({TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY})
BOTTOM_PROPERTIES = frozenset({OWL + "bottomObjectProperty", OWL + "bottomDataProperty"})


def _all(namespace: str, names: str) -> frozenset[str]:
    return frozenset(namespace + name for name in names.split())


BUILT_IN_ANNOTATION_PROPERTIES = _all(RDFS, "label comment seeAlso isDefinedBy") | _all(
    OWL, "versionInfo deprecated priorVersion backwardCompatibleWith incompatibleWith"
)

# Data files often carry these. They speak of the vocabulary, and no answer follows from them.
DECLARATION_VOCABULARY = (
    _all(OWL, "Ontology versionIRI Class ObjectProperty DatatypeProperty AnnotationProperty OntologyProperty")
    | _all(OWL, "DeprecatedClass DeprecatedProperty Axiom Annotation annotatedSource annotatedProperty annotatedTarget")
    | _all(OWL, "AllDifferent distinctMembers members differentFrom")
    | _all(RDFS, "Class Datatype")
    | _all(RDF, "Property")
)
_FACT_VOCABULARY = (
    BUILT_IN_ANNOTATION_PROPERTIES | BOTTOM_PROPERTIES | {THING, NOTHING, NAMED_INDIVIDUAL, RDFS + "member"}
)


def is_schema_vocabulary(iri: str) -> bool:
    """Whether a statement with this class or property is part of a declaration or an axiom, and so is no fact."""
    return iri in DECLARATION_VOCABULARY or (iri.startswith((OWL, RDFS)) and iri not in _FACT_VOCABULARY)


def is_reserved_name(iri: str) -> bool:
    """Whether an axiom about this name would change the meaning of RDF or OWL themselves."""
    return iri == TYPE or (is_schema_vocabulary(iri) and iri not in TOP_PROPERTIES)
