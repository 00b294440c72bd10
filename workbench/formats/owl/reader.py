"""From an ontology file to an `Ontology`, whatever its syntax."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.owl.functional_reader import read_functional
from workbench.formats.owl.graph import Graph, LimitError
from workbench.formats.owl.identifications import as_meant
from workbench.formats.owl.manchester.frames import read_manchester
from workbench.formats.owl.obo.mapping import read_obo
from workbench.formats.owl.owlxml_reader import read_owlxml
from workbench.formats.owl.rdf_mapping import map_graph
from workbench.formats.owl.statements import Statements
from workbench.formats.owl.structure import PLAIN_LITERAL, typed_literal
from workbench.formats.rdf_terms import Triple
from workbench.formats.syntax import Document, Syntax, open_document
from workbench.formats.triples import RDF_SYNTAXES, line_of, read_triples
from workbench.logic.expressions import Entity
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Literal
from workbench.progress import Progress

# Each also with `.gz`. They are for finding files: the syntax is told from the content.
ONTOLOGY_SUFFIXES = (
    ".owl",
    ".rdf",
    ".rdfs",
    ".xml",
    ".ttl",
    ".turtle",
    ".n3",
    ".nt",
    ".ofn",
    ".fss",
    ".owx",
    ".omn",
    ".obo",
)

_READERS = {
    Syntax.FUNCTIONAL: read_functional,
    Syntax.OWL_XML: read_owlxml,
    Syntax.OBO: read_obo,
}


def read_ontology(path: Path, progress: Progress | None = None, imported: frozenset[Entity] = frozenset()) -> Ontology:
    """All that the file states, in its order. Imports are listed, and never followed.

    `imported` are the properties and datatypes that its imports declare. It starts its own stage of `progress`.
    """
    progress = progress or Progress()
    progress.start(f"Reading {path.name}", _size(path))
    with open_document(path, progress) as document:
        return replace(as_meant(_read(document, progress, imported)), imported=imported)


def _read(document: Document, progress: Progress, imported: frozenset[Entity]) -> Ontology:
    if document.syntax in RDF_SYNTAXES:
        prefixes: dict[str, str] = {}
        return read_graph(read_triples(document, prefixes, progress), prefixes, document.path, progress, imported)
    return read_statements(document, progress, imported).ontology()


def read_statements(document: Document, progress: Progress, imported: frozenset[Entity] = frozenset()) -> Statements:
    """Of a document in any syntax that is not RDF."""
    if document.syntax is Syntax.MANCHESTER:
        return read_manchester(document, progress, imported)
    if reader := _READERS.get(document.syntax):
        return reader(document, progress)
    raise document.refusal()


def _size(path: Path) -> int | None:
    try:
        return path.stat().st_size or None
    except OSError:
        return None  # opening it will say why


def read_graph(
    triples: Iterable[Triple],
    prefixes: dict[str, str],
    path: Path,
    progress: Progress,
    imported: frozenset[Entity] = frozenset(),
) -> Ontology:
    """`prefixes` need only be complete once the triples have been read."""
    graph = Graph(map(_without_long_form, triples), progress)
    try:
        return map_graph(graph, prefixes, imported)
    except LimitError as error:
        line = line_of(path, graph.triples[graph.current], progress)
        raise InputError(str(error), file=str(path), line=line) from None
    finally:
        graph.release()


def _without_long_form(triple: Triple) -> Triple:
    subject, predicate, value = triple
    if isinstance(value, Literal) and value.datatype == PLAIN_LITERAL:
        return subject, predicate, typed_literal(value.lexical, value.datatype)
    return triple
