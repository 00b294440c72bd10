"""A whole ontology in OWL 2 functional syntax."""

from collections.abc import Iterator

from workbench.formats.owl.functional_writer import FunctionalWriter
from workbench.formats.owl.writing.axiom_text import AxiomText
from workbench.formats.owl.writing.prefixes import Prefixes
from workbench.formats.pacing import in_pieces
from workbench.logic.ontology import Ontology
from workbench.progress import Progress


class FunctionalText(AxiomText):
    def __init__(self, ontology: Ontology, progress: Progress) -> None:
        super().__init__(ontology, progress)
        prefixes = Prefixes(ontology.prefixes)
        self._writer = FunctionalWriter(prefixes.name, annotated=True)
        axioms = self._paragraphs(lambda axiom: self._writer.construct(axiom) + "\n")
        body = [*in_pieces(self._header()), *in_pieces(axioms), ")\n"]
        declared = sorted(prefixes.declared.items())
        self.pieces = ["".join(f"Prefix({name}:=<{iri}>)\n" for name, iri in declared) + "\n" * bool(declared), *body]

    def _header(self) -> Iterator[str]:
        ontology = self.stated
        yield f"Ontology({' '.join(f'<{iri}>' for iri in (ontology.iri, ontology.version_iri) if iri)}\n"
        yield from (f"Import(<{address}>)\n" for address in sorted(set(ontology.imports)))
        yield from sorted({self._writer.construct(annotation) + "\n" for annotation in ontology.annotations})
