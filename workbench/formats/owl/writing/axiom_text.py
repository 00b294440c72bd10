"""What is common to the syntaxes that write axioms as such, and not as triples."""

from collections.abc import Callable, Iterator
from pathlib import Path

from workbench.formats.owl.reader import read_statements
from workbench.formats.owl.structure import distinct
from workbench.formats.owl.writing.blank_nodes import blank_nodes, keeps_its_label, relabelled
from workbench.formats.owl.writing.grouping import Places, owner
from workbench.formats.pacing import paced_sorted, release
from workbench.formats.rdf_terms import UnwritableError
from workbench.formats.syntax import document_of
from workbench.logic import axioms as ax
from workbench.logic.ontology import Ontology
from workbench.logic.refactorings import is_loose_triples
from workbench.progress import Progress


class AxiomText:
    """A subclass sets `pieces`, the text. It should be read as `stated`: the ontology, with labels that fit."""

    pieces: list[str]
    reason = ""  # why an axiom was left out

    def __init__(self, ontology: Ontology, progress: Progress) -> None:
        if any(map(is_loose_triples, ontology.axioms)):
            raise UnwritableError(
                "Only RDF can hold triples that are no axiom. The check lists them among the unused axioms."
            )
        nodes = blank_nodes(ontology)
        self.stated = relabelled(ontology, nodes, {node for node in nodes if not keeps_its_label(node)})
        self._progress = progress

    def read_back(self, path: Path, text: Iterator[str]) -> Ontology:
        return read_statements(document_of(path, text), self._progress).ontology()

    def _paragraphs(self, written: Callable[[ax.Axiom], str]) -> Iterator[str]:
        """One for each entity: its declaration, its annotations, and then its other axioms."""
        places = Places(self.stated.axioms)

        def entry(axiom: ax.Axiom) -> tuple[int, str, bool, bool, str]:
            self._progress.check()
            is_later = not isinstance(axiom, ax.Declaration), not isinstance(axiom, ax.AnnotationAssertion)
            return *places.of(owner(axiom)), *is_later, written(axiom)

        entries = paced_sorted(map(entry, distinct(self.stated.axioms)))
        previous = None
        for _, iri, _, _, text in entries:
            yield text if iri == previous else "\n" + text
            previous = iri
        release(entries)
