"""RDF data files as streams of facts."""

from collections.abc import Iterator
from pathlib import Path

from workbench.formats.files import plain_name
from workbench.formats.owl.assertions import stated_triples
from workbench.formats.rdf_terms import Triple
from workbench.formats.syntax import Document, Syntax, open_document
from workbench.formats.triples import RDF_SYNTAXES, read_triples
from workbench.logic.terms import Fact
from workbench.logic.vocabulary import TYPE
from workbench.progress import Progress

# In these syntaxes an empty file is valid. In the others it is a failed save or download.
_TURTLE_SUFFIXES = (".ttl", ".turtle", ".nt", ".nq", ".trig", ".n3")

RDF_SUFFIXES = frozenset({*_TURTLE_SUFFIXES, ".rdf", ".rdfs", ".owl", ".xml", ".ofn", ".fss", ".owx", ".omn", ".obo"})


def read_facts(path: Path, progress: Progress) -> Iterator[Fact]:
    """Every statement of the file, numbered from 1. `progress` advances by the bytes read from the disk.

    An error can come after any number of facts, so keep none of them until the last has been read.
    """
    with open_document(path, progress) as document:
        for number, (subject, predicate, value) in enumerate(_triples(document, progress), 1):
            if predicate == TYPE and type(value) is str:
                yield value, subject, None, number
            else:
                yield predicate, subject, value, number


def _triples(document: Document, progress: Progress) -> Iterator[Triple]:
    if document.syntax in RDF_SYNTAXES:
        return read_triples(document, {}, progress)
    if document.syntax is Syntax.EMPTY and plain_name(document.path).lower().endswith(_TURTLE_SUFFIXES):
        return iter(())
    return stated_triples(document, progress)
