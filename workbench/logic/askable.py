"""The vocabulary of axioms that a query may use."""

from workbench.logic import axioms as ax
from workbench.logic.vocabulary import DIFFERENT_FROM, OWL, RDF, RDFS, SAME_AS

TOP_OBJECT_PROPERTY = OWL + "topObjectProperty"

SUBCLASS_OF = RDFS + "subClassOf"
EQUIVALENT_CLASS = OWL + "equivalentClass"
DISJOINT_WITH = OWL + "disjointWith"
SUBPROPERTY_OF = RDFS + "subPropertyOf"
EQUIVALENT_PROPERTY = OWL + "equivalentProperty"
INVERSE_OF = OWL + "inverseOf"
DOMAIN = RDFS + "domain"
RANGE = RDFS + "range"

# Of these, a query finds all that follows.
ENTAILED = frozenset(
    {SUBCLASS_OF, EQUIVALENT_CLASS, DISJOINT_WITH, SUBPROPERTY_OF, EQUIVALENT_PROPERTY, INVERSE_OF, DOMAIN, RANGE}
)
# With the field of `Names` that lists the members.
KINDS = {
    OWL + "Class": "classes",
    RDFS + "Class": "classes",
    RDF + "Property": "properties",
    OWL + "ObjectProperty": "object_properties",
    OWL + "DatatypeProperty": "data_properties",
    OWL + "AnnotationProperty": "annotation_properties",
}

# Of these, it finds what is stated.
STATED_PAIRS: dict[str, tuple[type[ax.Axiom], ...]] = {
    SAME_AS: (ax.SameIndividual,),
    DIFFERENT_FROM: (ax.DifferentIndividuals,),
    OWL + "propertyDisjointWith": (ax.DisjointObjectProperties, ax.DisjointDataProperties),
}
CHARACTERISTICS: dict[str, tuple[type[ax.Axiom], ...]] = {
    OWL + "FunctionalProperty": (ax.FunctionalObjectProperty, ax.FunctionalDataProperty),
    OWL + "InverseFunctionalProperty": (ax.InverseFunctionalObjectProperty,),
    OWL + "ReflexiveProperty": (ax.ReflexiveObjectProperty,),
    OWL + "IrreflexiveProperty": (ax.IrreflexiveObjectProperty,),
    OWL + "SymmetricProperty": (ax.SymmetricObjectProperty,),
    OWL + "AsymmetricProperty": (ax.AsymmetricObjectProperty,),
    OWL + "TransitiveProperty": (ax.TransitiveObjectProperty,),
}

ASKABLE = {"class": frozenset({*KINDS, *CHARACTERISTICS}), "property": ENTAILED.union(STATED_PAIRS)}
