"""A data file in functional syntax, as the triples that would state the same."""

from collections.abc import Iterator

from workbench.formats.owl.functional_outline import outline_of
from workbench.formats.owl.functional_reader import read_statements
from workbench.formats.owl.rdf_vocabulary import DECLARED_AS
from workbench.formats.rdf_terms import Triple
from workbench.formats.syntax import Document
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import IMPORTS, TYPE
from workbench.progress import Progress


def functional_triples(document: Document, progress: Progress) -> Iterator[Triple]:
    """Its imports, declarations and plain assertions. Any other axiom is an error. The file is held in memory."""
    outline = outline_of(document.path, "".join(document.text), progress)
    header, axioms = read_statements(outline, progress)
    for address in header.imports:
        yield header.iri or BlankNode("ontology"), IMPORTS, address
    for statement, axiom in axioms:
        if (triple := _triple(axiom)) is None:
            cause = f"This {statement.keyword} axiom is not a plain fact, so it cannot be imported as data."
            raise outline.error(cause, statement.start, "Move it to the ontology, or open this file as the ontology.")
        yield triple


def _triple(axiom: ax.Axiom) -> Triple | None:
    match axiom:
        case ax.Declaration(entity):
            return entity.iri, TYPE, DECLARED_AS[type(entity)]
        case ax.ClassAssertion(ex.Class(iri), individual):
            return individual, TYPE, iri
        case ax.ObjectPropertyAssertion(ex.ObjectInverseOf(inverted), subject, target):
            return target, inverted.iri, subject
        case ax.ObjectPropertyAssertion(ex.ObjectProperty(iri), subject, target):
            return subject, iri, target
        case ax.DataPropertyAssertion() | ax.AnnotationAssertion():
            return axiom.subject, axiom.property.iri, axiom.object
    return None
