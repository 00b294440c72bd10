"""Axioms about the vocabulary of RDF and OWL. They can turn any fact into an axiom, so anything may follow."""

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.fact_edits import asserted_fact
from workbench.logic.vocabulary import (
    DECLARATION_VOCABULARY,
    OWL,
    RDFS,
    is_reserved_name,
    is_schema_vocabulary,
)

_PROPERTY_LINKS = frozenset(
    {RDFS + "subPropertyOf", *(OWL + name for name in ("equivalentProperty", "inverseOf", "propertyChainAxiom"))}
    | {OWL + "onProperty", OWL + "sameAs"}
)
_CLASS_LINKS = frozenset({RDFS + "subClassOf", OWL + "equivalentClass", RDFS + "domain", RDFS + "range"})


def is_reserved(entity: owl.Entity) -> bool:
    if isinstance(entity, owl.Class):
        return _is_reserved_class(entity.iri)
    is_property = isinstance(entity, owl.ObjectProperty | owl.DataProperty | owl.AnnotationProperty)
    return is_property and is_reserved_name(entity.iri)


def redefines_vocabulary(axiom: ax.Axiom) -> bool:
    """Such as `:kind rdfs:subPropertyOf rdf:type`."""
    if isinstance(axiom, ax.Uninterpreted):
        return any(
            (link in _PROPERTY_LINKS and is_reserved_name(end)) or (link in _CLASS_LINKS and _is_reserved_class(end))
            for subject, link, value in axiom.triples
            for end in (subject, value)
            if isinstance(end, str)
        )
    return not (isinstance(axiom, ax.Declaration) or asserted_fact(axiom)) and any(map(is_reserved, axiom.entities()))


def _is_reserved_class(iri: str) -> bool:
    """Such as owl:TransitiveProperty. Nothing follows from being an owl:Class."""
    return iri.startswith(OWL) and is_schema_vocabulary(iri) and iri not in DECLARATION_VOCABULARY
