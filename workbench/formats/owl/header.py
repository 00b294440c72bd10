"""Which ontology a file holds, without reading its axioms."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.owl.rdf_vocabulary import ONTOLOGY, ONTOLOGY_REFERENCES, VERSION_IRI
from workbench.formats.owl.reader import read_ontology
from workbench.formats.rdf_terms import Triple
from workbench.formats.syntax import open_document
from workbench.formats.triples import RDF_SYNTAXES, read_triples
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE
from workbench.progress import Progress

# Editors put the header first, but a file that is sorted by subject can have it anywhere.
_MAX_TRIPLES = 200_000
_TRIPLES_AFTER = 500


class OntologyHeader(NamedTuple):
    iri: str | None
    version_iri: str | None


def ontology_header(path: Path) -> OntologyHeader | None:
    """None if the file cannot be read, or is RDF with no `owl:Ontology`. A fault further on may go unnoticed."""
    try:
        with open_document(path) as document:
            if document.syntax in RDF_SYNTAXES:
                return _rdf_header(read_triples(document, {}, Progress()))
        ontology = read_ontology(path)
    except InputError:
        return None
    return OntologyHeader(ontology.iri, ontology.version_iri)


def _rdf_header(triples: Iterator[Triple]) -> OntologyHeader | None:
    """Of several, the one that reading the whole file would choose."""
    headers: list[Term] = []
    versions: dict[Term, str] = {}
    referred: set[Term] = set()
    last = _MAX_TRIPLES
    for number, (subject, predicate, value) in enumerate(triples):
        if predicate == TYPE and value == ONTOLOGY:
            headers.append(subject)
        elif predicate == VERSION_IRI and isinstance(value, str):
            versions.setdefault(subject, value)
        elif predicate in ONTOLOGY_REFERENCES and value != subject:
            referred.add(value)
        if subject in headers[-1:] and subject not in referred:
            last = min(_MAX_TRIPLES, number + _TRIPLES_AFTER)
        if number >= last:
            break
    if not headers:
        return None
    main = min(headers, key=lambda node: (node in referred, node not in versions))
    return OntologyHeader(main if isinstance(main, str) else None, versions.get(main))
