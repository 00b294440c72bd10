"""How an ontology that was read back differs from the one that was written."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from workbench.formats.owl.structure import identity, in_order
from workbench.formats.pacing import release
from workbench.logic.axioms import Annotation, Axiom, Uninterpreted
from workbench.logic.ontology import Ontology
from workbench.logic.swrl import DLSafeRule

_IMPLIED = {"xml": "http://www.w3.org/XML/1998/namespace"}  # RDF/XML has it without a declaration
_Annotated = TypeVar("_Annotated", Axiom, Annotation)


def tidied(ontology: Ontology) -> Ontology:
    """With the annotations of everything in the order that the readers give them."""
    return replace(
        ontology, axioms=tuple(map(_tidied, ontology.axioms)), annotations=tuple(map(_tidied, ontology.annotations))
    )


def missing_axioms(ontology: Ontology, other: Ontology) -> list[Axiom]:
    """Those of `ontology` that `other` lacks. Both are `tidied`, and agree on the labels of blank nodes."""
    present = {key for axiom in other.axioms for key in _keys(axiom)}
    missing = [axiom for axiom in ontology.axioms if not present.issuperset(_keys(axiom))]
    release(present)
    return missing


def header_difference(ontology: Ontology, other: Ontology, *, with_prefixes: bool) -> str | None:
    """The first part of the header that `other` does not have as it is, as a phrase."""
    if ontology.iri != other.iri or ontology.version_iri != other.version_iri:
        return "the ontology's IRI and version IRI"
    if differing := set(ontology.imports) ^ set(other.imports):
        return f"the import of <{min(differing)}>"
    if annotations := in_order(set(ontology.annotations) ^ set(other.annotations)):
        return f"the ontology's annotation with <{annotations[0].property.iri}>"
    lost = [name for name, iri in ontology.prefixes.items() if other.prefixes.get(name, _IMPLIED.get(name)) != iri]
    return f'the prefix "{lost[0]}:"' if lost and with_prefixes else None


def _tidied(annotated: _Annotated) -> _Annotated:
    if not annotated.annotations:
        return annotated
    annotations = in_order(map(_tidied, annotated.annotations))
    return annotated if annotations == annotated.annotations else replace(annotated, annotations=annotations)


def _keys(axiom: Axiom) -> Iterator[object]:
    """How leftover triples are bundled, and the reason given for them, depend on the order of the file."""
    if isinstance(axiom, DLSafeRule):
        yield axiom.body, axiom.head, axiom.annotations
    elif not isinstance(axiom, Uninterpreted):
        yield identity(axiom)
    else:
        yield from ((Uninterpreted, each, axiom.annotations) for each in axiom.triples or [axiom.text])
