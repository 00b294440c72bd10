"""Identification assertions in files. OWL has none, so each is a tautology whose annotation lists the paths:

    SubClassOf(Annotation(<urn:winnow:identifiedBy> "<urn:homeTeam>, <urn:playedIn> o <urn:League>?") :Match owl:Thing)

Other tools keep that axiom, and draw nothing from it.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from workbench.errors import InputError
from workbench.formats.owl.structure import distinct, in_order
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import THING

if TYPE_CHECKING:
    from workbench.formats.axioms.paths import PathText

_PROPERTY = ex.AnnotationProperty(ax.IDENTIFIED_BY)
_DECLARATION = ax.Declaration(_PROPERTY)


def as_stored(ontology: Ontology) -> Ontology:
    """With nothing but OWL in it."""
    if not any(isinstance(axiom, ax.Identification) for axiom in ontology.axioms):
        return ontology
    text = _path_text(ontology)
    axioms = [_stored(axiom, text) if isinstance(axiom, ax.Identification) else axiom for axiom in ontology.axioms]
    return replace(ontology, axioms=distinct([*axioms, _DECLARATION]))


def as_meant(ontology: Ontology) -> Ontology:
    """The inverse of `as_stored`. An axiom whose paths cannot be read stays as it is."""
    if not any(map(_lists_paths, ontology.axioms)):
        return ontology
    text = _path_text(ontology)
    axioms = [each for axiom in ontology.axioms for each in _meant(axiom, text)]
    if not any(isinstance(axiom, ax.Identification) for axiom in axioms):
        return ontology
    return replace(ontology, axioms=distinct(axiom for axiom in axioms if axiom != _DECLARATION))


def _path_text(ontology: Ontology) -> "PathText":
    from workbench.formats.axioms.paths import PathText  # that package imports this one

    return PathText(ontology.iris(ex.DataProperty))


def _stored(axiom: ax.Identification, text: "PathText") -> ax.Axiom:
    paths = ax.Annotation(_PROPERTY, Literal(text.written(axiom.paths)))
    return ax.SubClassOf(axiom.keyed, ex.Class(THING), annotations=in_order([*axiom.annotations, paths]))


def _lists_paths(axiom: ax.Axiom) -> bool:
    if not axiom.annotations or not isinstance(axiom, ax.SubClassOf) or axiom.sup != ex.Class(THING):
        return False
    lists = [each for each in axiom.annotations if each.property == _PROPERTY]
    return bool(lists) and all(isinstance(each.value, Literal) and not each.annotations for each in lists)


def _meant(axiom: ax.Axiom, text: "PathText") -> Iterator[ax.Axiom]:
    if not (isinstance(axiom, ax.SubClassOf) and _lists_paths(axiom)):
        yield axiom
        return
    try:
        lists = [text.read(str(each.value)) for each in axiom.annotations if each.property == _PROPERTY]
    except InputError:
        yield axiom
        return
    others = tuple(each for each in axiom.annotations if each.property != _PROPERTY)
    yield from (ax.Identification(axiom.sub, paths, annotations=others) for paths in lists)
