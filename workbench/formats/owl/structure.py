"""What the readers of all syntaxes agree on, so that one ontology gives equal axioms from each."""

from collections.abc import Iterable

from workbench.formats.rdf_terms import LANGUAGE_TAG
from workbench.logic import axioms as ax
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, RDF, XSD

# Expressions are hashed, compared and normalised by recursion, which must stay within Python's limit.
MAX_NESTING = 100
TOO_DEEP = f"Expressions or annotations are nested more than {MAX_NESTING} deep."
MAX_CARDINALITY_DIGITS = 9
TOO_LARGE = f"A cardinality can have at most {MAX_CARDINALITY_DIGITS} digits."
PLAIN_LITERAL = RDF + "PlainLiteral"


def typed_literal(lexical: str, datatype: str) -> Literal:
    """rdf:PlainLiteral is OWL's long form of a string. It should end in `@` and any language, but often does not."""
    if datatype != PLAIN_LITERAL:
        return Literal(lexical, datatype)
    text, at, language = lexical.rpartition("@")
    if at and LANGUAGE_TAG.fullmatch(language.lower()):
        return Literal(text, LANG_STRING, language.lower())
    return Literal(text if at and not language else lexical)


def number_literal(text: str) -> Literal:
    """A number as Manchester syntax writes it, without quotes."""
    if text[-1] in "fF":
        return Literal(text[:-1], XSD + "float")
    return Literal(text, XSD + ("double" if "e" in text.lower() else "decimal" if "." in text else "integer"))


def in_order(annotations: Iterable[ax.Annotation]) -> tuple[ax.Annotation, ...]:
    """Annotations are a set, so they get an order that does not depend on the file."""
    return tuple(sorted(set(annotations), key=repr))


def identity(axiom: ax.Axiom) -> object:
    """Equal for axioms that differ only in the order of their operands, such as the two ways to state disjointness."""
    if isinstance(axiom, ax.InverseObjectProperties):
        return type(axiom), frozenset(axiom.parts()), axiom.annotations
    if isinstance(axiom, ax.SameIndividual | ax.DifferentIndividuals):
        return type(axiom), frozenset(axiom.individuals), len(axiom.individuals), axiom.annotations
    if (operands := getattr(axiom, "operands", None)) and not isinstance(axiom, ax.DisjointUnion):
        return type(axiom), frozenset(operands), len(operands), axiom.annotations
    return axiom


def distinct(axioms: Iterable[ax.Axiom]) -> tuple[ax.Axiom, ...]:
    first: dict[object, ax.Axiom] = {}
    for axiom in axioms:
        first.setdefault(identity(axiom), axiom)
    return tuple(first.values())
