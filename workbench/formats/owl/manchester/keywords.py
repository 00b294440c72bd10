"""The words of Manchester syntax, and the constructs that they stand for."""

from collections.abc import Callable

from workbench.formats.owl.rdf_vocabulary import LANG_RANGE
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.vocabulary import XSD

VARIABLES = "urn:swrl:var#"  # where Protégé puts `?x`
BUILT_INS = "http://www.w3.org/2003/11/swrlb#"

FRAMES: dict[str, type[ex.Entity]] = {
    "AnnotationProperty:": ex.AnnotationProperty,
    "Datatype:": ex.Datatype,
    "ObjectProperty:": ex.ObjectProperty,
    "DataProperty:": ex.DataProperty,
    "Class:": ex.Class,
    "Individual:": ex.NamedIndividual,
}
# For each kind of frame, the sections in which an item makes an axiom with the frame's subject, and the item's kind.
SECTIONS: dict[type[ex.Entity], dict[str, tuple[Callable[..., ax.Axiom], type]]] = {
    ex.AnnotationProperty: {
        "SubPropertyOf:": (ax.SubAnnotationPropertyOf, ex.AnnotationProperty),
        "Domain:": (ax.AnnotationPropertyDomain, str),
        "Range:": (ax.AnnotationPropertyRange, str),
    },
    ex.Datatype: {"EquivalentTo:": (ax.DatatypeDefinition, ex.Datatype)},
    ex.ObjectProperty: {
        "SubPropertyOf:": (ax.SubObjectPropertyOf, ex.ObjectProperty),
        "EquivalentTo:": (ax.EquivalentObjectProperties, ex.ObjectProperty),
        "DisjointWith:": (ax.DisjointObjectProperties, ex.ObjectProperty),
        "InverseOf:": (ax.InverseObjectProperties, ex.ObjectProperty),
        "Domain:": (ax.ObjectPropertyDomain, ex.Class),
        "Range:": (ax.ObjectPropertyRange, ex.Class),
    },
    ex.DataProperty: {
        "SubPropertyOf:": (ax.SubDataPropertyOf, ex.DataProperty),
        "EquivalentTo:": (ax.EquivalentDataProperties, ex.DataProperty),
        "DisjointWith:": (ax.DisjointDataProperties, ex.DataProperty),
        "Domain:": (ax.DataPropertyDomain, ex.Class),
        "Range:": (ax.DataPropertyRange, ex.Datatype),
    },
    ex.Class: {
        "SubClassOf:": (ax.SubClassOf, ex.Class),
        "EquivalentTo:": (ax.EquivalentClasses, ex.Class),
        "DisjointWith:": (ax.DisjointClasses, ex.Class),
    },
    ex.NamedIndividual: {
        "SameAs:": (ax.SameIndividual, ex.NamedIndividual),
        "DifferentFrom:": (ax.DifferentIndividuals, ex.NamedIndividual),
    },
}
OTHER_SECTIONS: dict[type[ex.Entity], tuple[str, ...]] = {
    ex.AnnotationProperty: (),
    ex.Datatype: (),
    ex.ObjectProperty: ("Characteristics:", "SubPropertyChain:"),
    ex.DataProperty: ("Characteristics:",),
    ex.Class: ("DisjointUnionOf:", "HasKey:"),
    ex.NamedIndividual: ("Types:", "Facts:"),
}
# The axioms that take any number of operands, and the keywords that list them outside any frame.
LISTS: dict[Callable[..., ax.Axiom], str] = {
    ax.EquivalentClasses: "EquivalentClasses:",
    ax.DisjointClasses: "DisjointClasses:",
    ax.EquivalentObjectProperties: "EquivalentProperties:",
    ax.EquivalentDataProperties: "EquivalentProperties:",
    ax.DisjointObjectProperties: "DisjointProperties:",
    ax.DisjointDataProperties: "DisjointProperties:",
    ax.SameIndividual: "SameIndividual:",
    ax.DifferentIndividuals: "DifferentIndividuals:",
}
# Each for objects, and then for data.
RESTRICTIONS: dict[str, tuple[Callable[..., ex.ClassExpression], Callable[..., ex.ClassExpression]]] = {
    "some": (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
    "only": (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
    "value": (ex.ObjectHasValue, ex.DataHasValue),
    "min": (ex.ObjectMinCardinality, ex.DataMinCardinality),
    "max": (ex.ObjectMaxCardinality, ex.DataMaxCardinality),
    "exactly": (ex.ObjectExactCardinality, ex.DataExactCardinality),
}
FACETS = {
    "<": XSD + "maxExclusive",
    "<=": XSD + "maxInclusive",
    ">": XSD + "minExclusive",
    ">=": XSD + "minInclusive",
    "langRange": LANG_RANGE,
    **{name: XSD + name for name in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
}
OPERATORS = frozenset({*RESTRICTIONS, "and", "or", "not", "that", "inverse", "Self"})
HEADINGS = frozenset(
    {"Prefix:", "Ontology:", "Import:", "Annotations:", "Rule:", *FRAMES, *LISTS.values()}
    | {section for table in (SECTIONS, OTHER_SECTIONS) for sections in table.values() for section in sections}
)
