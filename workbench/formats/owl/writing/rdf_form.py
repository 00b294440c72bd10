"""The changes that the mapping to RDF forces on an ontology. None alters its meaning or drops an annotation."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from workbench.formats.owl.structure import identity
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.swrl import DLSafeRule
from workbench.progress import Progress

_CHAINED = (ax.EquivalentClasses, ax.EquivalentObjectProperties, ax.EquivalentDataProperties, ax.SameIndividual)
_LISTED = (ax.DisjointClasses, ax.DisjointObjectProperties, ax.DisjointDataProperties, ax.DifferentIndividuals)


def rdf_form(ontology: Ontology, progress: Progress) -> Ontology:
    """The ontology as its triples state it. An axiom that is there with annotations is not there without them too."""
    annotations = list(ontology.annotations)
    variants: dict[object, list[ax.Axiom]] = {}
    for axiom in (each for whole in ontology.axioms for each in _as_stated(whole)):
        progress.check()
        if isinstance(axiom, ax.AnnotationAssertion) and axiom.subject == ontology.iri:
            annotations.append(ax.Annotation(axiom.property, axiom.object, annotations=axiom.annotations))
        else:
            variants.setdefault(identity(axiom if needs_node(axiom) else plain(axiom)), []).append(axiom)
    axioms: list[ax.Axiom] = []
    while variants:
        _, same = variants.popitem()
        axioms += same if len(same) == 1 else _merged(same)
    return replace(ontology, axioms=tuple(reversed(axioms)), annotations=tuple(dict.fromkeys(annotations)))


def needs_node(axiom: ax.Axiom) -> bool:
    """Whether a blank node stands for it and bears its annotations, since no one triple can."""
    if isinstance(axiom, _LISTED):
        return len(operands(axiom)) != 2
    return isinstance(axiom, ax.NegativeObjectPropertyAssertion | ax.NegativeDataPropertyAssertion | DLSafeRule)


def plain(axiom: ax.Axiom) -> ax.Axiom:
    return replace(axiom, annotations=()) if axiom.annotations else axiom


def operands(axiom: ax.Axiom) -> tuple[object, ...]:
    """Those of an axiom that takes any number, or else its parts."""
    parts = tuple(axiom.parts())
    return parts[0] if type(parts[0]) is tuple else parts


def _merged(same: list[ax.Axiom]) -> list[ax.Axiom]:
    """They share one triple, so they take their order of operands from the first."""
    annotated = dict.fromkeys(axiom.annotations for axiom in same if axiom.annotations)
    return [replace(same[0], annotations=each) for each in annotated] or same[:1]


def _as_stated(axiom: ax.Axiom) -> Iterator[ax.Axiom]:
    if isinstance(axiom, _CHAINED) and len(operands(axiom)) > 2:
        yield from (_name_first(_with_operands(axiom, pair)) for pair in pairwise(operands(axiom)))
    elif isinstance(axiom, _CHAINED + _LISTED):
        yield _name_first(axiom)
    elif isinstance(axiom, ax.ObjectPropertyAssertion) and isinstance(axiom.property, ex.ObjectInverseOf):
        yield replace(axiom, property=axiom.property.property, subject=axiom.object, object=axiom.subject)
    elif isinstance(axiom, ax.InverseObjectProperties) and isinstance(axiom.first, ex.ObjectInverseOf):
        # A blank node with two owl:inverseOf would not tell which of them defines it.
        if isinstance(axiom.second, ex.ObjectInverseOf):
            yield replace(axiom, first=axiom.first.property, second=axiom.second.property)
        else:
            yield replace(axiom, first=axiom.second, second=axiom.first)
    else:
        yield axiom


def _name_first(axiom: ax.Axiom) -> ax.Axiom:
    """So that the triple stands under the entity."""
    pair = operands(axiom)
    is_named = [isinstance(each, ex.Entity | str) for each in pair]
    return _with_operands(axiom, pair[::-1]) if is_named == [False, True] else axiom


def _with_operands(axiom: ax.Axiom, pair: tuple[object, ...]) -> ax.Axiom:
    return type(axiom)(pair, annotations=axiom.annotations)  # type: ignore[misc, arg-type]
