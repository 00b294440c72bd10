"""A data file in a syntax that is not RDF, as the triples that would state the same."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from workbench.errors import InputError
from workbench.formats.owl.rdf_vocabulary import DECLARED_AS
from workbench.formats.owl.reader import read_statements
from workbench.formats.owl.writing.rdf_form import plain
from workbench.formats.owl.writing.rdf_triples import Triples
from workbench.formats.rdf_terms import Triple
from workbench.formats.syntax import Document
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import IMPORTS, SAME_AS, TYPE
from workbench.progress import Progress


def stated_triples(document: Document, progress: Progress) -> Iterator[Triple]:
    """Its imports, declarations and plain assertions. Any other axiom is an error. The file is held in memory."""
    header, axioms = read_statements(document, progress)
    for address in header.imports:
        yield header.iri or BlankNode("ontology"), IMPORTS, address
    for line, axiom in axioms:
        if (triples := _triples(axiom, progress)) is None:
            cause = f"This {type(axiom).__name__} axiom is not a plain fact, so it cannot be imported as data."
            hint = "Move it to the ontology, or open this file as the ontology."
            raise InputError(cause, file=str(document.path), line=line, hint=hint)
        yield from triples


def _triples(axiom: ax.Axiom, progress: Progress) -> Sequence[Triple] | None:
    match axiom:
        case ax.Declaration(entity):
            return [(entity.iri, TYPE, DECLARED_AS[type(entity)])]
        case ax.ClassAssertion(ex.Class(iri), individual):
            return [(individual, TYPE, iri)]
        case ax.ObjectPropertyAssertion(ex.ObjectInverseOf(inverted), subject, target):
            return [(target, inverted.iri, subject)]
        case ax.ObjectPropertyAssertion(ex.ObjectProperty(iri), subject, target):
            return [(subject, iri, target)]
        case ax.DataPropertyAssertion() | ax.AnnotationAssertion():
            return [(axiom.subject, axiom.property.iri, axiom.object)]
        case ax.SameIndividual(individuals):
            return [(one, SAME_AS, other) for one, other in pairwise(individuals)]
        case ax.DifferentIndividuals():
            mapped = Triples(Ontology((plain(axiom),)), set(), progress)
            return [triple for triple in mapped.triples if triple[0] != mapped.header]
    return None
