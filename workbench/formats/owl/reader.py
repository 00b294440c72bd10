"""From an ontology file to an `Ontology`, whatever its syntax."""

from pathlib import Path

from workbench.errors import InputError
from workbench.formats.owl.functional_reader import read_functional
from workbench.formats.owl.graph import Graph, LimitError
from workbench.formats.owl.rdf_mapping import map_graph
from workbench.formats.syntax import Document, Syntax, open_document
from workbench.formats.triples import RDF_SYNTAXES, line_of, read_triples
from workbench.logic.ontology import Ontology
from workbench.progress import Progress


def read_ontology(path: Path, progress: Progress | None = None) -> Ontology:
    """All that the file states, in its order. Imports are listed, and never followed.

    It starts its own stage of `progress`.
    """
    progress = progress or Progress()
    progress.start(f"Reading {path.name}", _size(path))
    with open_document(path, progress) as document:
        if document.syntax is Syntax.FUNCTIONAL:
            return read_functional(document, progress)
        if document.syntax in RDF_SYNTAXES:
            return _read_rdf(document, progress)
        raise document.refusal()


def _size(path: Path) -> int | None:
    try:
        return path.stat().st_size or None
    except OSError:
        return None  # opening it will say why


def _read_rdf(document: Document, progress: Progress) -> Ontology:
    prefixes: dict[str, str] = {}
    graph = Graph(read_triples(document, prefixes, progress), progress)
    try:
        return map_graph(graph, prefixes)
    except LimitError as error:
        line = line_of(document.path, graph.triples[graph.current], progress)
        raise InputError(str(error), file=str(document.path), line=line) from None
