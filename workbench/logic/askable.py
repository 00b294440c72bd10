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
PROPERTY_DISJOINT_WITH = OWL + "propertyDisjointWith"
DOMAIN = RDFS + "domain"
RANGE = RDFS + "range"

CLASS, PROPERTY = OWL + "Class", RDF + "Property"

# Of these, a query finds all that follows. Each has the kinds of its subject and its object.
ENTAILED = {
    **dict.fromkeys((SUBCLASS_OF, EQUIVALENT_CLASS, DISJOINT_WITH), (CLASS, CLASS)),
    **dict.fromkeys((SUBPROPERTY_OF, EQUIVALENT_PROPERTY, INVERSE_OF, PROPERTY_DISJOINT_WITH), (PROPERTY, PROPERTY)),
    **dict.fromkeys((DOMAIN, RANGE), (PROPERTY, CLASS)),
}
# With the field of `Names` that lists the members.
KINDS = {
    CLASS: "classes",
    RDFS + "Class": "classes",
    PROPERTY: "properties",
    OWL + "ObjectProperty": "object_properties",
    OWL + "DatatypeProperty": "data_properties",
    OWL + "AnnotationProperty": "annotation_properties",
}

# Of individuals, with the axioms that state them.
STATED_PAIRS: dict[str, tuple[type[ax.Axiom], ...]] = {
    SAME_AS: (ax.SameIndividual,),
    DIFFERENT_FROM: (ax.DifferentIndividuals,),
}
# Of these, it finds what is stated.
CHARACTERISTICS: dict[str, tuple[type[ax.Axiom], ...]] = {
    OWL + "FunctionalProperty": (ax.FunctionalObjectProperty, ax.FunctionalDataProperty),
    OWL + "InverseFunctionalProperty": (ax.InverseFunctionalObjectProperty,),
    OWL + "ReflexiveProperty": (ax.ReflexiveObjectProperty,),
    OWL + "IrreflexiveProperty": (ax.IrreflexiveObjectProperty,),
    OWL + "SymmetricProperty": (ax.SymmetricObjectProperty,),
    OWL + "AsymmetricProperty": (ax.AsymmetricObjectProperty,),
    OWL + "TransitiveProperty": (ax.TransitiveObjectProperty,),
}

ASKABLE = {"class": frozenset({*KINDS, *CHARACTERISTICS}), "property": frozenset({*ENTAILED, *STATED_PAIRS})}
