"""What the readers of all syntaxes agree on, so that one ontology gives equal axioms from each."""

from collections.abc import Iterable

from workbench.logic import axioms as ax

# Expressions are hashed, compared and normalised by recursion, which must stay within Python's limit.
MAX_NESTING = 100
TOO_DEEP = f"Expressions or annotations are nested more than {MAX_NESTING} deep."
MAX_CARDINALITY_DIGITS = 9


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
