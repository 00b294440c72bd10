"""The words and signs of the syntax, and what each stands for."""

from collections.abc import Callable
from typing import TypeAlias

from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.vocabulary import RDF, XSD

Kind: TypeAlias = type[ex.Entity]

DECLARATIONS: dict[str, Kind] = {
    "Class": ex.Class,
    "ObjectProperty": ex.ObjectProperty,
    "DataProperty": ex.DataProperty,
    "AnnotationProperty": ex.AnnotationProperty,
    "Datatype": ex.Datatype,
    "Individual": ex.NamedIndividual,
}
KIND_NAMES: dict[Kind, str] = {
    ex.Class: "class",
    ex.ObjectProperty: "object property",
    ex.DataProperty: "data property",
    ex.AnnotationProperty: "annotation property",
    ex.Datatype: "datatype",
    ex.NamedIndividual: "individual",
}
CHARACTERISTICS: dict[str, Callable[..., ax.Axiom]] = {
    "Functional": ax.FunctionalObjectProperty,
    "InverseFunctional": ax.InverseFunctionalObjectProperty,
    "Reflexive": ax.ReflexiveObjectProperty,
    "Irreflexive": ax.IrreflexiveObjectProperty,
    "Symmetric": ax.SymmetricObjectProperty,
    "Asymmetric": ax.AsymmetricObjectProperty,
    "Transitive": ax.TransitiveObjectProperty,
}
LISTS = (
    "EquivalentClasses",
    "DisjointClasses",
    "EquivalentProperties",
    "DisjointProperties",
    "SameIndividual",
    "DifferentIndividuals",
)
OPENERS = (*DECLARATIONS, *CHARACTERISTICS, *LISTS)
CONNECTIVES = (
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "DisjointUnionOf",
    "HasKey",
    "IdentifiedBy",
    "SubPropertyOf",
    "InverseOf",
    "Domain",
    "Range",
    "Type",
    "SameAs",
    "DifferentFrom",
)
SECTIONS = ("Characteristics", "SubPropertyChain", "Facts", "Annotations")  # of frames
CARDINALITIES = ("min", "max", "exactly")
RESTRICTIONS = ("some", "only", "value", "Self", *CARDINALITIES)
BOOLEANS = ("true", "false")

FACETS = {
    ">=": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "<=": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
    **{word: XSD + word for word in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
    "langRange": RDF + "langRange",
}

_SPELT_OUT = (*OPENERS, *CONNECTIVES, *SECTIONS, *RESTRICTIONS, "and", "or", "not", "inverse")

# From each spelling, in lower case, to the one that the grammar knows.
WORDS = {word.lower(): word for word in _SPELT_OUT} | {"types": "Type", "that": "and", "exists": "∃", "forall": "∀"}
SIGNS = {sign: sign for sign in ("⊑", "⊒", "∃", "∀", "⊤", "⊥", "⁻", ">=", "<=", "=", ">", "<")} | {
    "[=": "⊑",
    "⊆": "⊑",
    "≡": "EquivalentTo",
    "==": "EquivalentTo",
    "≈": "SameAs",
    "≠": "DifferentFrom",
    "!=": "DifferentFrom",
    "⊓": "and",
    "&": "and",
    "⊔": "or",
    "|": "or",
    "¬": "not",
    "~": "not",
    "≥": ">=",
    "≤": "<=",
    "∘": "o",
    "◦": "o",
    "⁻¹": "⁻",
    "^-": "⁻",
}
QUANTIFIERS = {"∃": "some", "∀": "only", ">=": "min", "<=": "max", "=": "exactly"}


def is_reserved(word: str) -> bool:
    """Whether a bare name would be taken for part of the syntax."""
    return word.lower() in WORDS or word in BOOLEANS
