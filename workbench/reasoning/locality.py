"""Axioms that are left out and yet cannot cause a conflict.

Take a model of the axioms that are used. Keep what it says of the *guarded* names, those that some conflict could be
derived from, and make every other class and property hold of everything. That is still a model, and it is one of each
axiom that is ⊤-local for the guarded names: true whenever all other names hold of everything.
"""

from collections import Counter
from collections.abc import Container

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import FIRST, OWL, RDF, RDFS, REST, THING, TYPE
from workbench.reasoning.inclusions import role_of

_CONSTRUCTORS = frozenset(OWL + name for name in ("intersectionOf", "unionOf", "complementOf", "oneOf")) | {
    OWL + name for name in ("someValuesFrom", "allValuesFrom", "hasValue", "minCardinality", "maxCardinality")
}
_SCAFFOLDING = frozenset({FIRST, REST, OWL + "onProperty"})
_EXPRESSION_TYPES = frozenset({OWL + "Class", OWL + "Restriction", RDFS + "Class", RDF + "List"})


def is_top_local(axiom: ax.Axiom, guarded: Container[str]) -> bool:
    match axiom:
        case ax.SubClassOf(_, sup):
            # Paths that could not be read may be a key.
            is_key = any(each.property.iri == ax.IDENTIFIED_BY for each in axiom.annotations)
            return not is_key and _is_top(sup, guarded)
        case ax.ObjectPropertyDomain(_, sup) | ax.ObjectPropertyRange(_, sup) | ax.DataPropertyDomain(_, sup):
            return _is_top(sup, guarded)
        case ax.ClassAssertion(sup, _):
            return _is_top(sup, guarded)
        case ax.EquivalentClasses(operands):
            return all(_is_top(operand, guarded) for operand in operands)
        case ax.SubObjectPropertyOf(_, role) | ax.TransitiveObjectProperty(role):
            return role_of(role).name not in guarded
        # These mean nothing in OWL. They are judged as RDFS would read them, so the verdict holds for both.
        case ax.AnnotationPropertyDomain(_, iri) | ax.AnnotationPropertyRange(_, iri):
            return iri not in guarded
        case ax.SubAnnotationPropertyOf(_, above):
            return above.iri not in guarded
        case ax.Uninterpreted():
            return _only_builds_expressions(axiom)
    return False


def _is_top(expression: owl.ClassExpression, guarded: Container[str]) -> bool:
    match expression:
        case owl.Class(iri):
            return iri == THING or iri not in guarded
        case owl.ObjectIntersectionOf(operands):
            return all(_is_top(operand, guarded) for operand in operands)
        case owl.ObjectUnionOf(operands):
            return any(_is_top(operand, guarded) for operand in operands)
        case owl.ObjectAllValuesFrom(_, filler):
            return _is_top(filler, guarded)
        case owl.ObjectSomeValuesFrom(role, filler) | owl.ObjectMinCardinality(0 | 1, role, filler):
            return role_of(role).name not in guarded and _is_top(filler, guarded)
        case owl.ObjectHasValue(role, _) | owl.ObjectHasSelf(role):
            return role_of(role).name not in guarded
    return False


def _only_builds_expressions(axiom: ax.Uninterpreted) -> bool:
    """An expression that no axiom uses states nothing, unless one node is given two definitions."""
    definitions = Counter(subject for subject, predicate, _ in axiom.triples if predicate in _CONSTRUCTORS)
    return (
        bool(axiom.triples)
        and all(times == 1 for times in definitions.values())
        and all(
            isinstance(subject, BlankNode)
            and (value in _EXPRESSION_TYPES if predicate == TYPE else predicate in _CONSTRUCTORS | _SCAFFOLDING)
            for subject, predicate, value in axiom.triples
        )
    )
